"""The strongest rival of one solution as an integer program, on HiGHS.

As in `solvers.milp`, a bound less its doubt is a proof where it leaves no room for a stronger rival. Otherwise the
strongest ones are scored here and cut off, until HiGHS finds that all the others are clearly weaker.
"""

from dataclasses import replace

import numpy as np

from rmwis.model import Budget, Graph
from rmwis.model.arrays import Floats, Mask
from rmwis.model.limit import SetLimit, completed
from rmwis.solvers.gamma.scoring import BudgetedScorer
from rmwis.solvers.intervals.adversary import WorstCase
from rmwis.solvers.intervals.inner import InnerSolver
from rmwis.solvers.milp import highs
from rmwis.solvers.milp.program import add_set_rows

_MOST_NEAR_TIES = 30
"""Each takes a run to rule out. With more, the regret stays an estimate."""
_MOST_EDGES = 2_000_000
"""Beyond this HiGHS would take gigabytes and find nothing."""
_OPTIONS = {"mip_pscost_minreliable": 1, "mip_allow_restart": False, "mip_heuristic_effort": 0.0} | {
    f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
}
"""The start is strong already, so the time goes to the proof."""


def strongest_rival(
    graph: Graph, scorer: BudgetedScorer, worst: WorstCase, budget: Budget, solver: InnerSolver
) -> WorstCase:
    """Searches for a worse case than `worst`. The result is `proved` unless time or precision ran out."""
    scored: list[Mask] = []
    while len(scored) < _MOST_NEAR_TIES and graph.edge_count <= _MOST_EDGES and not budget.expired:
        scored.append(worst.rival)
        program = _RivalProgram(graph, solver.limit, scorer, worst, scored)
        latest = program.search(budget, solver.seed)
        if program.worst.proved or latest is None:
            return program.worst
        if program.worst is worst:
            scored[-1] = latest
        worst = program.worst
    return worst


class _RivalProgram(highs.Program):
    """Maximises `BudgetedScorer.excess` at the value of `worst`, over the rivals that are not `scored` yet.

    A vertex has a binary for being in the rival, and the share of the budget that it gets inside and outside it.
    """

    def __init__(
        self, graph: Graph, limit: SetLimit | None, scorer: BudgetedScorer, worst: WorstCase, scored: list[Mask]
    ) -> None:
        super().__init__()
        self._graph, self._scorer, self._start, self.worst = graph, scorer, worst, worst
        self._limit = limit
        deviations, size = scorer.deviations, graph.size
        inside, outside = (
            scorer.coefficients(worst.members, np.full(size, is_in), worst.value) for is_in in (True, False)
        )
        stakes = np.maximum(np.abs(inside), np.abs(outside)) * deviations.ends[1]
        self._doubt, self._factor = highs.doubt(stakes), highs.LARGEST_COEFFICIENT / (stakes.max() or 1.0)
        self.constant = -self._factor * float(outside @ deviations.midpoints)
        vertices = self.add_columns(size, self._factor * (outside - inside) * deviations.midpoints, 0, 1, integer=True)
        spent = self.add_rows(1, -np.inf, deviations.gamma)
        for coefficients, sign, room in ((inside, -1, 0), (outside, 1, 1)):
            moves = np.abs(coefficients) * deviations.half_widths
            shares = self.add_columns(int((moves > 0).sum()), -self._factor * moves[moves > 0], 0, 1)
            rows = self.add_rows(len(shares), -np.inf, room)
            self.put(rows, shares, 1)
            self.put(rows, vertices[moves > 0], sign)
            self.put(spent, shares, 1)
        add_set_rows(self, vertices, graph, limit)
        for rival in scored:
            self.put(self.add_rows(1, 1, np.inf), vertices[~rival & (deviations.ends[1] > 0)], 1)

    @property
    def _needed(self) -> float:
        """A rival that is stronger than the strongest so far has an objective of at least this."""
        precision = self._scorer.deviations.precision()
        if not self._scorer.is_ratio:
            return self.worst.value + max(precision.step - precision.tolerance, 0)
        # Two ratios of multiples of the step differ by at least step² over the product of their divisors.
        return 0.9 * precision.step**2 / self._start.rival_weight if self._start.rival_weight else 0.0

    def search(self, budget: Budget, seed: int) -> Mask | None:
        """Updates `worst`. Returns the rival that HiGHS takes for the strongest, if it came to an end."""
        budget, found = budget.share(), []

        def take_solution(values: Floats) -> None:
            rival = values[: self._graph.size] > 0.5
            if not len(self._graph.conflicts(rival)) and (self._limit is None or self._limit.allows(rival)):
                found.append(completed(self._graph, self._limit, rival))
                latest = self._scorer.worst(self.worst.members, found[-1][None])
                self.worst = max(self.worst, latest, key=lambda case: case.value)

        def take_bound(objective: float) -> None:
            if self._doubt - objective / self._factor < self._needed:
                self.worst = replace(self.worst, proved=True)
                budget.stop()

        ceiling = (2 * self._doubt - self._needed) * self._factor
        run = highs.Attempt(budget, take_solution, take_bound)
        has_ended = run.minimise(self, {**_OPTIONS, "random_seed": seed % 2**31}, ceiling=ceiling)
        return found[-1] if has_ended and found else None
