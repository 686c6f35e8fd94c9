"""The problems over listed scenarios to which interval problems reduce. Any back end can solve them."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from rmwis.model import Budget, Graph, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.model.budget import StoppedWhileWaiting
from rmwis.model.limit import SetLimit
from rmwis.solvers import auto, enumeration
from rmwis.solvers.incumbent import Incumbent

Search = Callable[[LossForm, Incumbent, Budget, int], None]
Report = Callable[[float, float | None], None]
"""Hears the value and the bound whenever one improves."""


@dataclass(frozen=True)
class InnerSolver:
    """The back end for the inner problems, with the limit that solutions and their rivals keep to."""

    search: Search = auto.search
    seed: int = 0
    limit: SetLimit | None = None

    @property
    def is_automatic(self) -> bool:
        return self.search is auto.search

    @property
    def may_enumerate(self) -> bool:
        """Whether small graphs may be answered from a list of their sets: the user asked for no other method."""
        return self.search in (auto.search, enumeration.search)

    def improve(self, incumbent: Incumbent, budget: Budget, start: Mask | None = None) -> Incumbent:
        """Searches the incumbent's form, and leaves a maximal set in it even with no time at all."""
        form = incumbent.form
        if start is not None:
            incumbent.offer(start, "greedy")
        with suppress(StoppedWhileWaiting):
            self.search(form, incumbent, budget, self.seed)
        incumbent.make_maximal()
        return incumbent

    def heaviest_set(self, graph: Graph, weights: Floats, budget: Budget, start: Mask | None = None) -> Incumbent:
        found = self.improve(Incumbent(LossForm.heaviest_set(graph, weights, limit=self.limit)), budget, start)
        if start is not None and not found.proved:
            # A search that had little time is still near its start, which can be far worse than a greedy set.
            (fresh := Incumbent(found.form)).make_maximal()
            found.offer(fresh.members, fresh.method)
        return found


@dataclass(frozen=True, eq=False)
class Outcome:
    """The independent set that a search ends with, and what is proved about the best value."""

    members: Mask
    bound: float | None
    proved: bool
    method: str
