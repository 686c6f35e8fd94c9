"""Aspiration search: bounds that close while a long proof is under way.

A depth-first search knows no useful bound until it ends. But refuting a value far beyond the best set is quick, and
the cost grows about exponentially as the value comes nearer. So each round refutes a value that should cost several
times the last, which also forecasts the cost of the proof itself. The early rounds add little to that.
"""

import math

from rmwis.model import Budget
from rmwis.solvers.branch.tree import Tree
from rmwis.solvers.incumbent import Incumbent

_GROWTH = math.log(5)
"""Each round costs about five times the last: less gives finer bounds and a later proof (benchmark `dense`)."""
_TOO_FEW_TO_MEASURE = 20_000
"""A round of fewer steps is too noisy to forecast from."""
_LAST_LEAP = 40
_SHORT_PROOF = 20_000_000
"""Within 40 times the last round, or this many steps, the proof is worth more than another bound."""


class AspirationSearch:
    def __init__(self, incumbent: Incumbent, tree: Tree) -> None:
        self._incumbent, self._tree = incumbent, tree
        self._rounds: list[tuple[float, int]] = []
        """The ceiling and the steps of each finished search."""
        tree.restart(incumbent.loss - 1.5 * incumbent.gain if incumbent.gain > 0 else math.inf)

    @property
    def forecast(self) -> float:
        """The steps that the proof may take; 0 while nothing is known."""
        if not self._slope:
            return 0.0
        ceiling, steps = self._rounds[-1]
        return max(steps * math.exp(min(self._slope * (self._incumbent.cutoff - ceiling), 100)), self._tree.steps)

    @property
    def is_ahead(self) -> bool:
        """Whether the current round would improve the bound."""
        return self._tree.ceiling > self._incumbent.bound

    def search(self, budget: Budget, steps: float = math.inf) -> None:
        while steps > 0 and not (budget.expired or self._incumbent.proved):
            before = self._tree.steps
            self._tree.search(budget, steps)
            steps -= self._tree.steps - before
            if self._tree.is_exhausted:
                self._rounds.append((self._tree.ceiling, self._tree.steps))
                self._tree.restart(self._next_ceiling())

    @property
    def _slope(self) -> float:
        """The growth of log(steps) with the ceiling, from the last round and the latest clearly cheaper one."""
        if not self._rounds or self._rounds[-1][1] <= _TOO_FEW_TO_MEASURE:
            return 0.0
        ceiling, steps = self._rounds[-1]
        cheaper = [(lower, cost) for lower, cost in self._rounds if 2 * cost <= steps and lower < ceiling]
        return math.log(steps / cheaper[-1][1]) / (ceiling - cheaper[-1][0]) if cheaper else 0.0

    def _next_ceiling(self) -> float:
        ceiling, steps = self._rounds[-1]
        gap = self._incumbent.cutoff - ceiling
        if gap <= 0 or len(self._rounds) > 30 or 0 < self.forecast <= max(_LAST_LEAP * steps, _SHORT_PROOF):
            return math.inf
        return ceiling + min(0.3 * gap, _GROWTH / self._slope if self._slope else math.inf)
