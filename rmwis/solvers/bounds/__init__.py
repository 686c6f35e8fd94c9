"""A quick bound for any graph: nearly that of the linear program with clique rows, in linear time and memory.

Block coordinate descent on that program's dual. A sweep costs the cliques' total size.
"""

import numpy as np

from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Floats
from rmwis.solvers.bounds.cliques import Cliques, cover_edges, share_out, shared_bound
from rmwis.solvers.incumbent import Incumbent

_SWEEPS = 200
"""More sweeps tighten the bound, ever more slowly, at the search's cost (benchmark `sparse`)."""
_STEPS_BETWEEN_LOOKS = 3_000_000
_STEPS_A_SECOND = 100_000_000
"""A rough speed, by which the cover is skipped where it could not end in time."""


def raise_clique_bound(incumbent: Incumbent, mix: Floats, budget: Budget) -> None:
    """`mix` is an average of permutations of the OWA coefficients. Where they increase, each scenario stands alone."""
    form = incumbent.form
    incumbent.raise_bound(form.trivial_bound)
    if budget.remaining * _STEPS_A_SECOND < 4 * form.graph.edge_count or budget.expired:
        return
    cliques = cover_edges(form.graph)
    if form.is_convex:
        bound = float(mix @ form.offset) - _heaviest_at_most(cliques, form.gains @ mix, budget)
    else:
        bound = _bound_by_scenario(form, cliques, budget)
    incumbent.raise_bound(bound - form.tolerance / 2)


def _bound_by_scenario(form: LossForm, cliques: Cliques, budget: Budget) -> float:
    gains = form.gains.sum(axis=0)
    for scenario in range(form.scenario_count):
        if not budget.expired:
            share = budget.share(1 / (form.scenario_count - scenario))
            gains[scenario] = min(gains[scenario], _heaviest_at_most(cliques, form.gains[:, scenario], share))
    return float(form.aggregate(form.offset - gains))


def _heaviest_at_most(cliques: Cliques, weights: Floats, budget: Budget) -> float:
    shares, unshared = np.zeros(len(cliques.members)), weights.copy()
    sweeps = min(_SWEEPS, 1 + _STEPS_BETWEEN_LOOKS // (len(shares) + 1))
    for _ in range(_SWEEPS // sweeps):
        share_out(cliques, shares, unshared, sweeps)
        if budget.expired:
            break
    return shared_bound(cliques, shares, weights)
