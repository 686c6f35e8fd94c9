"""The problems over listed scenarios to which interval problems reduce. Any back end can solve them."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from rmwis.model import Budget, Graph, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.model.budget import StoppedWhileWaiting
from rmwis.solvers import auto
from rmwis.solvers.incumbent import Incumbent

Search = Callable[[LossForm, Incumbent, Budget, int], None]


@dataclass(frozen=True)
class InnerSolver:
    search: Search = auto.search
    seed: int = 0

    @property
    def is_automatic(self) -> bool:
        return self.search is auto.search

    def improve(self, incumbent: Incumbent, budget: Budget, start: Mask | None = None) -> Incumbent:
        """Leaves a maximal set in the incumbent, even with no time at all."""
        form = incumbent.form
        if start is not None:
            incumbent.offer(start, "greedy")
        with suppress(StoppedWhileWaiting):
            self.search(form, incumbent, budget, self.seed)
        incumbent.make_maximal()
        return incumbent

    def heaviest_set(self, graph: Graph, weights: Floats, budget: Budget, start: Mask | None = None) -> Incumbent:
        found = self.improve(Incumbent(LossForm.heaviest_set(graph, weights)), budget, start)
        if start is not None and not found.proved:
            # A search that had little time is still near its start, which can be far worse than a greedy set.
            (fresh := Incumbent(found.form)).make_maximal()
            found.offer(fresh.members, fresh.method)
        return found
