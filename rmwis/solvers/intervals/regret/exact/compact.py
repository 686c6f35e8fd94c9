"""The compact integer program, in which the dual of the rival's clique relaxation stands for all rivals at once.

    minimise Σ y_C − weight(X), where Σ_{C∋v} y_C ≥ v's weight to the rival of X, for each vertex v

On a perfect graph that is exact (Chvátal, 1975). On any other it overstates each set's loss, so its sets are worth
judging, but its bound is no bound.
"""

import math

import numpy as np

from rmwis.model import Budget
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers.bounds.cliques import Cliques
from rmwis.solvers.intervals.regret.duel import Duel
from rmwis.solvers.intervals.regret.standing import Standing
from rmwis.solvers.milp import CHEAP_NODES, PROOF_ONLY, highs

NAME = "compact-program"
_MOST_RUNS = 30
"""Each run rules out one more near tie. With more than this, scenario generation is the better hope."""
_MOST_STEPS = 1e5
"""Weights of up to this many steps enter as whole numbers."""
_CHEAPER_STILL = {
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 1,
    "mip_lp_age_limit": 1,
    "mip_allow_restart": False,
}
"""No strong branching, few cuts kept and no restarts. On bipartite graphs that took about half the time."""


class CompactProgram(highs.Program):
    """The first columns are the vertices, and the objective is the loss × `factor`."""

    def __init__(self, duel: Duel, cliques: Cliques) -> None:
        super().__init__()
        size, largest = duel.graph.size, float(np.abs(duel.losses).max())
        self.doubt = highs.doubt(np.abs(duel.losses))
        is_whole = 0 < largest <= _MOST_STEPS * duel.step
        self.factor = 1 / duel.step if is_whole else highs.LARGEST_COEFFICIENT / largest if largest else 1.0
        lacked_and_held = np.array([[False], [True]])
        alone = self.factor * duel.own_weights(lacked_and_held)[0]
        outside, inside = self.factor * duel.rival_weights(lacked_and_held)
        self.constant = self.factor * float(duel.losses[0, 0].sum())

        self._vertices = self.add_columns(size, -alone, 0, ~duel.forbidden, integer=True)
        sizes = np.diff(cliques.starts)
        self.put(np.repeat(self.add_rows(len(sizes), -np.inf, 1), sizes), cliques.members, 1)
        prices, paid = self.add_columns(len(sizes), 1, 0, np.inf), self.add_rows(size, outside, np.inf)
        self.put(paid[cliques.members], np.repeat(prices, sizes), 1)
        self.put(paid, self._vertices, outside - inside)

    def exclude(self, members: Mask) -> None:
        """Cuts off this set and its subsets."""
        self.put(self.add_rows(1, 1, np.inf), self._vertices[~members], 1)


def search(standing: Standing, cliques: Cliques, is_perfect: bool, budget: Budget, trusts_start: bool = False) -> None:
    """From a standing whose set is judged.

    HiGHS's bound, less its doubt, is a proof where it leaves no room for a better loss. Where the weights are finer
    than that, the best sets are cut off, until HiGHS finds that all the others are clearly worse.
    """
    duel, program = standing.duel, CompactProgram(standing.duel, cliques)
    options = {
        **CHEAP_NODES,
        **({**PROOF_ONLY, **_CHEAPER_STILL} if trusts_start else {}),
        "random_seed": (standing.solver.seed + trusts_start) % 2**31,
        "mip_abs_gap": max(0.0, duel.margin - 3 * program.doubt) * program.factor,
    }

    def run(start: Floats | None = None, ceiling: float = math.inf) -> Mask | None:
        """The set that HiGHS takes for the best of those left, if it came to an end."""
        running = budget.share()
        found: list[tuple[Mask, float]] = []

        def take_solution(values: Floats) -> None:
            members = values[: duel.graph.size] > 0.5
            if len(duel.graph.conflicts(members)) == 0:
                members = duel.completed(members)
                is_new = (members != standing.members).any()
                found.append(
                    (members, standing.judge(members, NAME, budget.share(0.5))[0] if is_new else standing.loss)
                )

        def take_bound(objective: float) -> None:
            if is_perfect:
                standing.raise_bound(objective / program.factor - program.doubt)
            if standing.proved:
                running.stop()

        has_finished = highs.Run(running, take_solution, take_bound).minimise(program, options, start, ceiling)
        # A set that looks better, but was not judged in time to be kept, must not be cut off.
        return found[-1][0] if has_finished and found and found[-1][1] >= standing.cutoff else None

    latest: Mask | None = standing.members
    if not is_perfect or duel.margin > 3 * program.doubt:
        latest = run(start=standing.members.astype(float))
    for _ in range(_MOST_RUNS if is_perfect else 0):
        if latest is None or standing.proved or budget.expired:
            break
        program.exclude(latest)
        latest = run(ceiling=(standing.loss + 2 * program.doubt) * program.factor)
    if standing.proved:
        standing.method = NAME
