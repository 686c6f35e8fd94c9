"""The one form in which solvers see all twelve variants."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rmwis.model.arrays import Floats, Mask
from rmwis.model.graph import Graph
from rmwis.model.precision import Precision


@dataclass(frozen=True, eq=False)
class LossForm:
    """Find the independent set X that minimises Σ owa_i × (i-th largest of offset_s − scale_s × weight_s(X)).

    For a cover, X is its complement. The loss never rises when a vertex joins X, so maximal sets suffice.
    """

    graph: Graph
    weights: Floats
    """Scenarios × vertices."""
    offset: Floats
    scale: Floats
    owa: Floats
    is_negated: bool = False
    """The value that users see is minus the loss."""
    inherited: Precision | None = None
    """The precision of the form that this is a part of."""

    @classmethod
    def heaviest_set(cls, graph: Graph, weights: Floats, inherited: Precision | None = None) -> LossForm:
        """The plain one-scenario problem."""
        return cls(
            graph, weights.reshape(1, -1), np.zeros(1), np.ones(1), np.ones(1), is_negated=True, inherited=inherited
        )

    def restricted(self, vertices: np.ndarray, weights: Floats, offset: Floats) -> LossForm:
        """What is left to decide, once the other vertices have been settled into these weights and this offset."""
        graph = self.graph.subgraph(vertices)
        return replace(self, graph=graph, weights=weights, offset=offset, inherited=self.precision)

    @property
    def scenario_count(self) -> int:
        return len(self.offset)

    @cached_property
    def gains(self) -> Floats:
        """Vertices × scenarios: how much each vertex lowers each loss."""
        return np.ascontiguousarray(self.weights.T * self.scale)

    @cached_property
    def leading_owa(self) -> Floats:
        """Without its trailing zeros, for compiled code. A copy, because a read-only array is another type to Numba."""
        return np.array(np.trim_zeros(self.owa, "b"), float)

    @property
    def is_plain(self) -> bool:
        """Only the worst scenario counts."""
        return not self.owa[1:].any()

    @property
    def is_convex(self) -> bool:
        """The coefficients never increase, so every permutation of them, and any mix of those, bounds the loss."""
        return bool((np.diff(self.owa) <= 0).all())

    @cached_property
    def precision(self) -> Precision:
        return self.inherited or Precision.of(self.weights, self.offset, self.scale, self.owa)

    @property
    def tolerance(self) -> float:
        return self.precision.tolerance

    @property
    def step(self) -> float:
        return self.precision.step

    @property
    def margin(self) -> float:
        """An improvement lowers the loss by more than this."""
        return max(self.tolerance, self.step - self.tolerance)

    @cached_property
    def trivial_bound(self) -> float:
        """No set does better than all vertices together."""
        return self.loss(np.ones(self.graph.size, bool))

    def rounded_up(self, bound: float) -> float:
        """A bound on the loss, raised past the values that no set can have."""
        strides = self.precision.strides
        if not math.isfinite(bound):
            return bound
        if self.step:
            return self.step * math.ceil((bound - max(self.tolerance, 1e-6 * self.step)) / self.step)
        if self.is_plain and strides.all():
            counts = np.floor((self.offset - (bound - self.tolerance) / self.owa[0]) / strides)
            return max(bound, float((self.offset - counts * strides).min() * self.owa[0]))
        return bound

    def scenario_losses(self, members: Mask) -> Floats:
        return self.offset - self.scale * (self.weights @ members)

    def aggregate(self, scenario_losses: Floats) -> Floats:
        """The OWA of one vector of losses, or of one a row."""
        if self.is_plain:
            return scenario_losses.max(axis=-1) * self.owa[0]
        return np.sort(scenario_losses, axis=-1)[..., ::-1] @ self.owa

    def loss(self, members: Mask) -> float:
        return float(self.aggregate(self.scenario_losses(members)))

    def value_of(self, loss: float) -> float:
        """The figure that users see for this loss."""
        return (-loss if self.is_negated else loss) + 0.0
