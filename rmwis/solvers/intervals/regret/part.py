"""A part of the graph with its own subproblem. A small one never loads Numba."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from rmwis.model import Budget
from rmwis.model.arrays import Indices
from rmwis.model.budget import CLOCK
from rmwis.solvers.intervals.inner import InnerSolver
from rmwis.solvers.intervals.regret import generation
from rmwis.solvers.intervals.regret.incumbent import RegretIncumbent
from rmwis.solvers.intervals.regret.subproblem import Subproblem

if TYPE_CHECKING:
    from rmwis.solvers.intervals.regret.schedule import Schedule

_ALWAYS_LISTED = 20
"""Vertices. A larger part is quicker to eliminate, once Numba is loaded anyway."""


class Part:
    """A part of the graph that is searched by itself.

    `is_small` says that the whole graph's sets can be listed. A named back end gets scenario generation alone.
    """

    def __init__(
        self,
        vertices: Indices,
        subproblem: Subproblem,
        solver: InnerSolver,
        is_small: bool,
        on_change: Callable[[], None],
    ) -> None:
        self.vertices, self.incumbent = vertices, RegretIncumbent(subproblem, solver, on_change)
        self._is_automatic = solver.is_automatic
        self._is_listed = solver.is_automatic and (is_small or subproblem.graph.size <= _ALWAYS_LISTED)

    def start(self, budget: Budget) -> None:
        if self._is_listed:
            generation.search_among_all_sets(self.incumbent, budget)
        elif self._is_automatic:
            self._schedule.start(budget)
        else:
            generation.resume(self.incumbent, budget)

    def finish(self, budget: Budget) -> None:
        if self._is_listed or not self.incumbent.rival_count:
            self.start(budget)
        elif self._is_automatic:
            self._schedule.finish(budget)
        else:
            generation.search(self.incumbent, budget)

    def bound(self, budget: Budget) -> None:
        if self._is_automatic and not self._is_listed:
            self._schedule.bound(budget)
        else:
            self.start(budget)
            self.finish(budget)

    @cached_property
    def _schedule(self) -> "Schedule":
        with CLOCK.paused():
            from rmwis.solvers.intervals.regret.schedule import Schedule
        return Schedule(self.incumbent)
