"""Where a search looks for its solution, and what it comes back with."""

from dataclasses import dataclass

import numpy as np

from rmwis.model import Graph, LossForm
from rmwis.model.arrays import Mask
from rmwis.solvers.restriction import Restriction


class Space:
    """The vertices that the solution may take. Its rivals may take any."""

    def __init__(self, graph: Graph, forbidden: Mask | None = None) -> None:
        nothing = np.zeros(graph.size, bool)
        self.vertices = np.flatnonzero(~(nothing if forbidden is None else forbidden)).astype(np.int32)
        self.graph = graph if len(self.vertices) == graph.size else graph.subgraph(self.vertices)
        self._restriction = Restriction(nothing, self.vertices)

    def form(self, whole: LossForm) -> LossForm:
        return self._restriction.form(whole)

    def lifted(self, members: Mask) -> Mask:
        return self._restriction.lifted(members)


@dataclass(frozen=True, eq=False)
class Outcome:
    members: Mask
    bound: float | None
    proved: bool
    method: str
