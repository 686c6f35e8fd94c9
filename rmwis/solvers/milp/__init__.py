"""The integer-programming back end, on HiGHS. Strongest on sparse graphs.

HiGHS's bound, less its doubt, is a proof where it leaves no room for a better loss. Where the weights are finer than
that, the best sets are scored here and cut off, until HiGHS finds that all the others are clearly worse.
"""

import math

import numpy as np

from rmwis.model import Budget, InputError, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.model.limit import completed
from rmwis.model.precision import are_whole
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.milp import highs
from rmwis.solvers.milp.program import LossProgram

NAME = "milp"
_MOST_ENTRIES = 20_000_000
_HUGE = 1e7
"""Whole weights above this are often a large constant plus the part that matters."""
_MOST_RUNS = 30
"""Each run rules out one more near tie. With more than this, branching is the better hope."""
CHEAP_NODES = {
    # Cheap nodes: on these programs strong branching and cuts below the root cost more than they save.
    "mip_pscost_minreliable": 1,
    "mip_allow_cut_separation_at_nodes": False,
}
PROOF_ONLY = {
    "mip_heuristic_effort": 0.0,
    **{f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")},
}
"""From a good start, looking for better sets would take half the time."""
_LARGEST_GRAPH_WITHOUT_RESTARTS = 400


def fits(form: LossForm) -> bool:
    owa_entries = 50 * np.count_nonzero(np.diff(form.owa)) * form.scenario_count
    return form.weights.size + 2 * form.graph.edge_count + int(owa_entries) <= _MOST_ENTRIES


def can_prove(form: LossForm) -> bool:
    """Whether HiGHS is likely to prove an optimum. It cannot tell sets apart that differ only in very light weights."""
    return highs.resolves(form.gains) and not (form.weights.max(initial=0) > _HUGE and are_whole(form.weights))


def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int = 0, trusts_start: bool = False) -> None:
    if not fits(form):
        raise InputError("This instance is too large for the integer program. Use the method 'auto'.")
    if form.graph.size == 0:
        incumbent.declare_optimal(NAME)
    elif not budget.expired:
        _Proof(form, incumbent, seed).search(budget, trusts_start)


class _Proof:
    def __init__(self, form: LossForm, incumbent: Incumbent, seed: int) -> None:
        self._form, self._incumbent, self._seed = form, incumbent, seed
        self._program, self._doubt = LossProgram(form), highs.doubt(form.gains)

    def search(self, budget: Budget, trusts_start: bool) -> None:
        form, incumbent, program = self._form, self._incumbent, self._program
        latest: Mask | None = None
        if incumbent.members.any():
            latest = completed(form.graph, form.limit, incumbent.members)
            incumbent.offer(latest, incumbent.method or NAME)
        # Where a plain run could not end in a proof, a start that is probably the best is cut off at once.
        if latest is None or not trusts_start or form.rounded_up(incumbent.loss - 2 * self._doubt) >= incumbent.cutoff:
            latest = self._run(budget, trusts_start, start=None if latest is None else latest.astype(float))
        for run in range(_MOST_RUNS):
            if latest is None or incumbent.proved or budget.expired:
                break
            program.exclude(latest)
            if run:
                program.exclude_ties(latest)
            latest = self._run(budget, True, ceiling=incumbent.loss + 2 * self._doubt)
        if incumbent.proved:
            incumbent.declare_optimal(NAME)

    def _run(
        self, budget: Budget, trusts_start: bool, start: Floats | None = None, ceiling: float = math.inf
    ) -> Mask | None:
        """The set that HiGHS takes for the best of those left, if it came to an end."""
        form, incumbent, factor, budget = self._form, self._incumbent, self._program.factor, budget.share()
        found: list[Mask] = []

        def take_solution(values: Floats) -> None:
            members = values[: form.graph.size] > 0.5
            if len(form.graph.conflicts(members)) == 0:
                found.append(members)
                incumbent.offer(members, NAME)

        def take_bound(objective: float) -> None:
            incumbent.raise_bound(objective / factor - self._doubt)
            if incumbent.proved:
                budget.stop()

        options = {**CHEAP_NODES, **(PROOF_ONLY if trusts_start else {}), "random_seed": self._seed % 2**31}
        options["mip_allow_restart"] = not trusts_start or form.graph.size > _LARGEST_GRAPH_WITHOUT_RESTARTS
        run = highs.Attempt(budget, take_solution, take_bound)
        return found[-1] if run.minimise(self._program, options, start, ceiling * factor) and found else None
