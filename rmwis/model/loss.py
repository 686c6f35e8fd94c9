"""The one form in which the back ends see every question over a list of scenarios."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rmwis.model.arrays import Floats, Mask
from rmwis.model.graph import Graph
from rmwis.model.limit import SetLimit
from rmwis.model.precision import Precision


@dataclass(frozen=True, eq=False)
class LossForm:
    """Find the independent set X that minimises Σ owa_i × (i-th largest of offset_s − scale_s × weight_s(X)).

    For a cover, X is its complement. The loss never rises when a vertex joins X, so maximal sets suffice.
    Under a `limit`, those are the sets that no vertex can join within it.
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
    caps: Floats | None = None
    """If given, it replaces `owa`: the loss is the worst mix that gives no scenario more than its cap (CVaR)."""
    limit: SetLimit | None = None

    @classmethod
    def heaviest_set(
        cls, graph: Graph, weights: Floats, inherited: Precision | None = None, limit: SetLimit | None = None
    ) -> LossForm:
        """The plain one-scenario problem."""
        return cls(graph, weights.reshape(1, -1), np.zeros(1), np.ones(1), np.ones(1), True, inherited, limit=limit)

    def restricted(
        self, vertices: np.ndarray, weights: Floats, offset: Floats, limit: SetLimit | None = None
    ) -> LossForm:
        """What is left to decide, once the other vertices have been settled into these weights and this offset."""
        assert (limit is None) == (self.limit is None)
        graph = self.graph.subgraph(vertices)
        return replace(self, graph=graph, weights=weights, offset=offset, inherited=self.precision, limit=limit)

    @property
    def scenario_count(self) -> int:
        return len(self.offset)

    @cached_property
    def gains(self) -> Floats:
        """Vertices × scenarios: how much each vertex lowers each loss."""
        return np.ascontiguousarray(self.weights.T * self.scale)

    @cached_property
    def leading_owa(self) -> Floats:
        """The blend as `compiling.owa` takes it. A copy, because a read-only array is another type to Numba."""
        if self.caps is not None:
            return np.append(self.caps, 1.0)
        return np.array(np.trim_zeros(self.owa, "b"), float)

    @property
    def is_plain(self) -> bool:
        """Whether only the worst scenario counts."""
        return self.caps is None and not self.owa[1:].any()

    @property
    def is_sum(self) -> bool:
        """Whether the loss is that of `even_mix` for every set, as it is for a mean or an expected value."""
        return bool((self.owa == self.owa[0]).all() if self.caps is None else self.caps.sum() <= 1 + 1e-15)

    @property
    def even_mix(self) -> Floats:
        """Weights of the scenarios that favour none. If the loss is convex, it is never below the loss under them."""
        if self.caps is not None:
            return self.caps / self.caps.sum()
        return np.full(self.scenario_count, self.owa.sum() / self.scenario_count)

    @property
    def is_convex(self) -> bool:
        """Whether the coefficients never increase. Then any mix of their permutations bounds the loss."""
        return bool((np.diff(self.owa) <= 0).all())

    @cached_property
    def precision(self) -> Precision:
        return self.inherited or Precision.of(self.weights, self.offset, self.scale, self.leading_owa)

    @property
    def tolerance(self) -> float:
        return self.precision.tolerance

    @property
    def step(self) -> float:
        return self.precision.step

    @property
    def margin(self) -> float:
        """The amount by which a loss must be lower, at least, to count as an improvement."""
        return max(self.tolerance, self.step - self.tolerance)

    @cached_property
    def trivial_bound(self) -> float:
        """The loss of all vertices together, which no set beats."""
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
        if self.caps is not None:
            return (scenario_losses * worst_mix(scenario_losses, self.caps)).sum(axis=-1)
        if self.is_plain:
            return scenario_losses.max(axis=-1) * self.owa[0]
        return np.sort(scenario_losses, axis=-1)[..., ::-1] @ self.owa

    def loss(self, members: Mask) -> float:
        return float(self.aggregate(self.scenario_losses(members)))

    def value_of(self, loss: float) -> float:
        """The figure that users see for this loss."""
        return (-loss if self.is_negated else loss) + 0.0


def worst_mix(losses: Floats, caps: Floats) -> Floats:
    """The weights of the scenarios (the last axis) that sum to 1, keep to the caps, and make the loss largest."""
    order = np.argsort(-losses, axis=-1, kind="stable")
    mix, ranked = np.empty(losses.shape), caps[order]
    np.put_along_axis(mix, order, np.clip(1 - (np.cumsum(ranked, axis=-1) - ranked), 0, ranked), axis=-1)
    return mix
