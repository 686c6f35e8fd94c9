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
from rmwis.solvers.intervals.regret.incumbent import RegretIncumbent
from rmwis.solvers.intervals.regret.subproblem import Subproblem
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
    """The compact integer program for interval regret.

    The first columns are the vertices, and the objective is the loss × `factor`.
    """

    def __init__(self, subproblem: Subproblem, cliques: Cliques) -> None:
        super().__init__()
        size, largest = subproblem.graph.size, float(np.abs(subproblem.losses).max())
        self.doubt = highs.doubt(np.abs(subproblem.losses))
        is_whole = 0 < largest <= _MOST_STEPS * subproblem.step
        self.factor = 1 / subproblem.step if is_whole else highs.LARGEST_COEFFICIENT / largest if largest else 1.0
        lacked_and_held = np.array([[False], [True]])
        alone = self.factor * subproblem.own_weights(lacked_and_held)[0]
        outside, inside = self.factor * subproblem.rival_weights(lacked_and_held)
        self.constant = self.factor * float(subproblem.losses[0, 0].sum())

        self._vertices = self.add_columns(size, -alone, 0, ~subproblem.forbidden, integer=True)
        sizes = np.diff(cliques.starts)
        self.put(np.repeat(self.add_rows(len(sizes), -np.inf, 1), sizes), cliques.members, 1)
        prices, paid = self.add_columns(len(sizes), 1, 0, np.inf), self.add_rows(size, outside, np.inf)
        self.put(paid[cliques.members], np.repeat(prices, sizes), 1)
        self.put(paid, self._vertices, outside - inside)

    def exclude(self, members: Mask) -> None:
        """Cuts off this set and its subsets."""
        self.put(self.add_rows(1, 1, np.inf), self._vertices[~members], 1)


def search(
    incumbent: RegretIncumbent, cliques: Cliques, is_perfect: bool, budget: Budget, trusts_start: bool = False
) -> None:
    """Improves the set and the bound by the compact program. The incumbent's set must already have met its rival.

    HiGHS's bound, less its doubt, is a proof where it leaves no room for a better loss. Where the weights are finer
    than that, the best sets are cut off, until HiGHS finds that all the others are clearly worse.
    """
    subproblem, program = incumbent.subproblem, CompactProgram(incumbent.subproblem, cliques)
    options = {
        **CHEAP_NODES,
        **({**PROOF_ONLY, **_CHEAPER_STILL} if trusts_start else {}),
        "random_seed": (incumbent.solver.seed + trusts_start) % 2**31,
        "mip_abs_gap": max(0.0, subproblem.margin - 3 * program.doubt) * program.factor,
    }

    def run(start: Floats | None = None, ceiling: float = math.inf) -> Mask | None:
        """The set that HiGHS takes for the best of those left, if it came to an end."""
        running = budget.share()
        found: list[tuple[Mask, float]] = []

        def take_solution(values: Floats) -> None:
            members = values[: subproblem.graph.size] > 0.5
            if len(subproblem.graph.conflicts(members)) == 0:
                members = subproblem.completed(members)
                is_new = (members != incumbent.members).any()
                found.append(
                    (members, incumbent.judge(members, NAME, budget.share(0.5))[0] if is_new else incumbent.loss)
                )

        def take_bound(objective: float) -> None:
            if is_perfect:
                incumbent.raise_bound(objective / program.factor - program.doubt)
            if incumbent.proved:
                running.stop()

        has_finished = highs.Attempt(running, take_solution, take_bound).minimise(program, options, start, ceiling)
        # A set that looks better, but was not judged in time to be kept, must not be cut off.
        return found[-1][0] if has_finished and found and found[-1][1] >= incumbent.cutoff else None

    latest: Mask | None = incumbent.members
    if not is_perfect or subproblem.margin > 3 * program.doubt:
        latest = run(start=incumbent.members.astype(float))
    for _ in range(_MOST_RUNS if is_perfect else 0):
        if latest is None or incumbent.proved or budget.expired:
            break
        program.exclude(latest)
        latest = run(ceiling=(incumbent.loss + 2 * program.doubt) * program.factor)
    if incumbent.proved:
        incumbent.method = NAME
