"""The one form in which the methods see all the regrets: a sum over the vertices, which a rival set pushes up.

Against the rival Z, the worst scenario for X raises only Z∖X. So X's regret is upper(Z∖X) − lower(X∖Z). A relative
regret divides that by the rival's weight, and is below t exactly when regret − t × (the rival's weight) is below 0
against every rival (Dinkelbach, 1967). That is a sum over the vertices again, and so over the components.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rmwis.model import Graph
from rmwis.model.arrays import Floats, Indices, Mask
from rmwis.model.precision import tie_tolerance


@dataclass(frozen=True, eq=False)
class Subproblem:
    """Find the independent set whose loss against its strongest rival, another independent set, is least."""

    graph: Graph
    losses: Floats
    """`losses[x, z, v]` is what v adds where x says whether the set holds it, and z whether the rival does."""
    forbidden: Mask
    """The set may not hold these vertices. The rival may."""
    step: float
    """Every loss is a multiple of this; 0 where no such number is known."""

    @classmethod
    def of(cls, graph: Graph, ends: Floats, forbidden: Mask, step: float, problem: str, ratio: float) -> Subproblem:
        """The subproblem for these intervals. With a `ratio` of 0 the loss is the regret."""
        (lower, upper), losses = ends, np.zeros((2, 2, graph.size))
        if problem == "is":
            losses[0, 1], losses[1, 0], losses[1, 1] = (1 - ratio) * upper, -lower, -ratio * lower
        else:
            losses[0, 1], losses[1, 0], losses[0, 0] = upper, -(1 + ratio) * lower, -ratio * lower
        return cls(graph, losses, forbidden, step)

    def on(self, vertices: Indices, subgraph: Graph) -> Subproblem:
        return Subproblem(subgraph, self.losses[:, :, vertices], self.forbidden[vertices], self.step)

    def loss(self, members: Mask, rival: Mask) -> float:
        without, with_rival = np.where(members, self.losses[1], self.losses[0])
        return float(np.where(rival, with_rival, without).sum())

    def rival_weights(self, members: Mask | Floats) -> Floats:
        """What each vertex is worth to the rival of this set, or of a mix that holds each vertex so often."""
        outside, inside = self._rival_weights
        return members * inside + (1 - members) * outside

    def own_weights(self, rival: Mask | Floats) -> Floats:
        """What each vertex is worth to the set, against this rival, mix of rivals, or each row of rivals."""
        alone, shared = (self.losses[0] - self.losses[1]) * ~self.forbidden
        return rival * shared + (1 - rival) * alone

    def offset(self, rival: Mask | Floats) -> Floats:
        """The loss of the empty set. Any other set's is this less its `own_weights`."""
        return rival @ self.losses[0, 1] + (1 - rival) @ self.losses[0, 0]

    @cached_property
    def _rival_weights(self) -> Floats:
        return self.losses[:, 1] - self.losses[:, 0]

    @cached_property
    def tolerance(self) -> float:
        """Losses closer than this are a tie."""
        return float(tie_tolerance(np.abs(self.losses).max(axis=(0, 1)).sum(), self.step))

    @property
    def is_regret(self) -> bool:
        """A vertex on which set and rival agree adds nothing, so no loss is below 0."""
        return not (self.losses[0, 0].any() or self.losses[1, 1].any())

    @property
    def is_stepped(self) -> bool:
        return self.step > 2 * self.tolerance

    @property
    def margin(self) -> float:
        """An improvement lowers the loss by more than this."""
        return self.step - self.tolerance if self.is_stepped else self.tolerance

    def rounded_up(self, bound: float) -> float:
        """A bound, raised past the losses that no set can have."""
        if self.is_stepped and math.isfinite(bound):
            return self.step * math.ceil((bound - max(self.tolerance, 1e-6 * self.step)) / self.step)
        return bound

    def completed(self, members: Mask) -> Mask:
        """This set without forbidden vertices, and with all others that fit.

        A vertex that joins never raises the loss.
        """
        members = members & ~self.forbidden
        free = np.flatnonzero(self.graph.free_vertices(members) & ~self.forbidden)
        worth = (self.losses[0, 1, free] - self.losses[1, 0, free]) / (self.graph.degrees[free] + 1)
        return self.graph.made_maximal(members, free[np.argsort(-worth, kind="stable")]) if len(free) else members
