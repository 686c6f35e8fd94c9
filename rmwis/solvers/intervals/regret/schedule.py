"""Which methods a part gets, in which order.

Choices depend on counts of steps, so a proof comes with the same set unless the deadline cut a phase short.
"""

import math
import time
from functools import cached_property, partial

import numpy as np

from rmwis.model import Budget, Graph
from rmwis.solvers import enumeration
from rmwis.solvers.bounds.cliques import Cliques
from rmwis.solvers.bounds.maximal import maximal_cliques
from rmwis.solvers.intervals.inner import InnerSolver
from rmwis.solvers.intervals.regret import generation, settling
from rmwis.solvers.intervals.regret.exact import compact, elimination, forest, perfect
from rmwis.solvers.intervals.regret.heuristics import Heuristics
from rmwis.solvers.intervals.regret.incumbent import RegretIncumbent
from rmwis.solvers.intervals.regret.subproblem import Subproblem
from rmwis.solvers.parallel import CORES, race

_STEPS_A_PLACE = 1_000
"""Of the first annealing, for each vertex and each end of an edge. Shorter rounds would be mostly judging."""
_MOST_TURNS = 600
"""Of fictitious play. More lift the bound by less than 1%."""
_SMALL_FOR_HIGHS = 500
"""Vertices, up to which HiGHS has a bound of its own within a fraction of a second."""
_HEAD_START = 0.1
"""Seconds in which a proof is tried before the compact program takes the other core."""


class Schedule:
    """The order in which the methods are tried on a part that is not small."""

    def __init__(self, incumbent: RegretIncumbent) -> None:
        self._incumbent, self._graph = incumbent, incumbent.subproblem.graph
        self._first_steps = _STEPS_A_PLACE * (self._graph.size + 2 * self._graph.edge_count)
        self._plan: elimination.EliminationOrder | None = None
        self._seconds_lost, self._can_judge = 0.0, True

    def start(self, budget: Budget) -> None:
        """A good set, in a small part of the time."""
        incumbent = self._incumbent
        if self._graph.is_forest:
            forest.search(incumbent, budget.share(0.8), forest.LONGEST_LISTS[:1])
            if not incumbent.proved:
                generation.start(incumbent, budget)
        elif not self._is_solved_at_once(budget):
            # Once a judgement has failed, another would only take the time in which to search.
            generation.resume(incumbent, budget.share(1.0 if self._can_judge else 0.1))
            self._can_judge = incumbent.is_judged
        if incumbent.is_judged and not incumbent.proved:
            self._heuristics.mix(incumbent, budget.share(0.05), self._turns(self._first_steps))
            self._heuristics.try_answers(incumbent, budget.share(0.1))
            self._heuristics.improve(incumbent, budget.share(0.2), min(self._first_steps, self._patience))

    def finish(self, budget: Budget) -> None:
        """Searches until there is a proof or no time."""
        incumbent = self._incumbent
        if self._graph.is_forest:
            forest.search(incumbent, budget.share(0.3), forest.LONGEST_LISTS[1:])
        else:
            self._is_solved_at_once(budget)
        if incumbent.proved or budget.expired:
            return
        twin = incumbent.isolated()
        if not incumbent.is_judged:
            self._anneal(incumbent, budget)
        elif (cliques := self._cliques_if_perfect) is not None:
            prove = partial(compact.search, incumbent, cliques, True, trusts_start=True)
            race(budget, prove, partial(self._stand_by, twin, cliques))
        else:
            race(budget, self._anneal_and_generate, partial(self._suggest, twin))
        incumbent.absorb(twin)
        generation.search(incumbent, budget)

    def bound(self, budget: Budget) -> None:
        """Raises the bound quickly, without looking for a better set."""
        if self._graph.is_forest:
            forest.search(self._incumbent, budget.share(0.5), forest.LONGEST_LISTS[:1])
        else:
            self._is_solved_at_once(budget)
        if not self._incumbent.proved:
            self._heuristics.mix(self._incumbent, budget.share(0.4), _MOST_TURNS)
            self._heuristics.raise_bound(self._incumbent, budget)

    def _is_solved_at_once(self, budget: Budget) -> bool:
        """Tries to solve the part by elimination or by listing.

        Elimination that failed is tried again only with far more time.
        """
        incumbent, share = self._incumbent, budget.share(0.8)
        if share.remaining > 2 * self._seconds_lost:
            planning = share.share(0.3)
            self._plan = self._plan or elimination.EliminationOrder.of(self._graph, planning)
            if self._plan:
                elimination.search(incumbent, self._plan, share)
            if not incumbent.is_precise:
                self._seconds_lost = share.elapsed if (share if self._plan else planning).expired else math.inf
        if not incumbent.is_precise and enumeration.can_enumerate(self._graph, 1):
            generation.search_among_all_sets(incumbent, budget)
        return incumbent.is_precise

    @cached_property
    def _heuristics(self) -> Heuristics:
        return Heuristics(self._incumbent)

    @cached_property
    def _cliques_if_perfect(self) -> Cliques | None:
        return perfect.cliques_if_perfect(self._graph)

    @property
    def _patience(self) -> int:
        """Steps of annealing before scenario generation. Its hopes fade fast as sets grow beyond about 50 vertices."""
        return 8 * int(self._incumbent.members.sum()) ** 4

    def _turns(self, steps: float) -> int:
        return int(min(_MOST_TURNS, min(steps, self._patience) / self._heuristics.steps_a_turn))

    def _anneal(self, incumbent: RegretIncumbent, budget: Budget, patience: float = math.inf) -> None:
        heuristics, steps = self._heuristics, self._first_steps
        if patience > steps:
            heuristics.mix(incumbent, budget.share(0.15), self._turns(patience))
            heuristics.raise_bound(incumbent, budget.share(0.35))
            if incumbent.is_judged:
                heuristics.try_answers(incumbent, budget.share(0.1))
        while (steps := 3 * steps) < patience and not (incumbent.proved or budget.expired):
            # Where no set can be judged, each try at it takes all the time that it is given. So there is one round.
            heuristics.improve(incumbent, budget, steps if incumbent.is_judged else math.inf)

    def _anneal_and_generate(self, budget: Budget) -> None:
        self._anneal(self._incumbent, budget, self._patience)
        generation.search(self._incumbent, budget)

    def _stand_by(self, twin: RegretIncumbent, cliques: Cliques, budget: Budget) -> None:
        """How long HiGHS takes is much luck, so a small graph gets a second try, which passes on only its proof."""
        if self._graph.size <= _SMALL_FOR_HIGHS:
            trying = budget.share(0.8)
            if CORES > 1:
                compact.search(twin, cliques, True, trying)
            self._incumbent.raise_bound(twin.bound if twin.proved else -math.inf)
            _wait(trying)
        self._anneal(twin, budget)

    def _suggest(self, twin: RegretIncumbent, budget: Budget) -> None:
        """Offers the sets that the compact program finds.

        The nearer a graph is to perfect, the better the compact program's sets.
        """
        _wait(Budget(min(_HEAD_START, budget.remaining / 20), budget))
        if not budget.expired and (cliques := maximal_cliques(self._graph)):
            compact.search(twin, cliques, False, budget)


def _wait(budget: Budget) -> None:
    while not budget.expired:
        time.sleep(0.005)


def warm_up(graph: Graph) -> None:
    """Calls every kernel. The graph must be too wide for elimination."""
    ring = np.column_stack([np.arange(graph.size), np.roll(np.arange(graph.size), 1)])
    ends = np.sort(np.random.default_rng(0).random((2, graph.size)), axis=0)
    for each in (Graph.from_pairs(graph.size, ring[1:]), Graph.from_pairs(graph.size, ring), graph):
        subproblem = Subproblem.of(each, ends, np.zeros(graph.size, bool), 0.0, "is", 0.0)
        Schedule(RegretIncumbent(subproblem, InnerSolver())).start(Budget())
    settling.unwanted(graph, ends, subproblem.forbidden, Budget())
