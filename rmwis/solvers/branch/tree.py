"""A branch and bound on all cores that gives the same answer on every run.

Workers work for a fixed number of steps, and only then share their best sets and their open branches. Neither timing
nor the number of cores can change what a worker sees.
"""

import math

import numpy as np

from rmwis.model import Budget, LossForm
from rmwis.solvers.branch.kernel import advance, hand_over
from rmwis.solvers.branch.order import branching_order
from rmwis.solvers.branch.state import BEST_SIZE, DEPTH, Problem, Worker
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.parallel import ThreadPool

NAME = "branch-and-bound"
_WORKERS = 8
"""Fixed, so that the answer is the same on any number of cores. More would use more cores, and hand over more."""
_SHORTEST_TURN, _LONGEST_TURN = 10_000, 200_000
"""Steps. Long turns synchronise less, and short ones share better sets sooner (benchmark `dense`)."""
_MOST_VERTICES = 5_000
_MOST_WEIGHTS = 2_000_000


def fits(form: LossForm) -> bool:
    """Whether the graph is small enough for the search, which keeps an n × n bit matrix."""
    return form.graph.size <= _MOST_VERTICES and form.weights.size <= _MOST_WEIGHTS


class Tree:
    """Looks for sets with a loss below both the incumbent's cutoff and the ceiling."""

    def __init__(self, form: LossForm, incumbent: Incumbent, threads: ThreadPool) -> None:
        self._form, self._incumbent, self._threads = form, incumbent, threads
        self._order = branching_order(form.graph, form.gains.mean(axis=1))
        self._problem = Problem.of(form, self._order)
        self._workers = [Worker.idle(self._problem)]
        self.restart()

    def restart(self, ceiling: float = math.inf) -> None:
        self.ceiling, self.steps = ceiling, 0
        for worker in self._workers:
            worker.counters[DEPTH] = -1
        self._workers[0].start(self._form.offset)

    @property
    def is_exhausted(self) -> bool:
        return all(worker.counters[DEPTH] < 0 for worker in self._workers)

    def search(self, budget: Budget, steps: float = math.inf) -> None:
        """Goes on for about this many steps. When no branch is left, the ceiling is a bound, or the incumbent is."""
        end = self.steps + steps
        while self.steps < end and not (budget.expired or self._incumbent.proved or self.is_exhausted):
            self._take_turn()
            if self.is_exhausted and self.ceiling < self._incumbent.cutoff:
                self._incumbent.raise_bound(self.ceiling)
            elif self.is_exhausted:
                self._incumbent.declare_optimal(NAME)

    def _take_turn(self) -> None:
        busy = self._share_branches()
        turn = min(_SHORTEST_TURN + self.steps // 40, _LONGEST_TURN)
        for worker in busy:
            worker.cutoff[0] = min(self.ceiling, self._incumbent.cutoff)
        self._threads.each(lambda worker: advance(self._problem, worker, turn), busy)
        self.steps += turn * len(busy)
        for worker in busy:
            self._collect(worker)

    def _share_branches(self) -> list[Worker]:
        if self.steps and not self._threads.is_alone:
            self._workers += [Worker.idle(self._problem) for _ in range(_WORKERS - len(self._workers))]
        busy = [worker for worker in self._workers if worker.counters[DEPTH] >= 0]
        for turn, worker in enumerate([worker for worker in self._workers if worker.counters[DEPTH] < 0]):
            if self.steps and hand_over(busy[turn % len(busy)], worker):
                busy.append(worker)
        return busy

    def _collect(self, worker: Worker) -> None:
        if worker.counters[BEST_SIZE] >= 0:
            members = np.zeros(len(self._order), bool)
            members[self._order[worker.best[: worker.counters[BEST_SIZE]]]] = True
            worker.counters[BEST_SIZE] = -1
            self._incumbent.offer(members, NAME)
