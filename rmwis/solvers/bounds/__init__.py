"""A quick bound for any graph: nearly that of the linear program with clique rows, in linear time and memory.

Block coordinate descent on that program's dual. A sweep costs the cliques' total size.
"""

import numpy as np

from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Floats
from rmwis.solvers.bounds.cliques import Cliques, share_out, shared_bound
from rmwis.solvers.bounds.maximal import clique_rows
from rmwis.solvers.incumbent import Incumbent

_SWEEPS = 200
"""More sweeps tighten the bound, ever more slowly, at the search's cost (benchmark `sparse`)."""
_STEPS_BETWEEN_LOOKS = 3_000_000
_STEPS_A_SECOND = 100_000_000
"""A rough speed, by which the cover is skipped where it could not end in time."""


def raise_clique_bound(incumbent: Incumbent, mix: Floats, budget: Budget) -> None:
    """Raises the bound to that of the cliques under this valid mix. If none is valid, each scenario stands alone."""
    form = incumbent.form
    incumbent.raise_bound(form.trivial_bound)
    if budget.remaining * _STEPS_A_SECOND < 4 * form.graph.edge_count or budget.expired:
        return
    cliques = clique_rows(form.graph)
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
    return shared_bound(cliques, clique_shares(cliques, weights, budget), weights)


def clique_shares(cliques: Cliques, weights: Floats, budget: Budget) -> Floats:
    """For each member of each clique, the share of its weight that the clique pays, so that `shared_bound` is low."""
    shares, unshared = np.zeros(len(cliques.members)), weights.copy()
    sweeps = min(_SWEEPS, 1 + _STEPS_BETWEEN_LOOKS // (len(shares) + 1))
    for _ in range(_SWEEPS // sweeps):
        share_out(cliques, shares, unshared, sweeps)
        if budget.expired:
            break
    return shares
