"""The Lagrangian method: the best mix of scenarios gives a bound, and a search around its set narrows the gap.

Under the mix, a set that differs from the best pass's in a vertex loses at least that vertex's |preference| more.
So only the vertices of small preference are in doubt. They are the *core*.

The method is ours. A pass is linear in vertices × scenarios, and the exact search is exponential in the core alone.
"""

import math

import numpy as np

from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Mask
from rmwis.solvers import enumeration, milp
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.trees.exchanges import Exchanges
from rmwis.solvers.trees.relaxation import NAME, Relaxation
from rmwis.solvers.trees.sweeps import preferences

_TRIALS_A_VERTEX, _FEWEST_TRIALS = 5, 20_000
"""More trials narrow the gap, at a cost that stays linear in the forest (benchmark `trees`)."""
_LARGE_CORE = 3_000
_TRIALS_FOR_A_LARGE_CORE = 10_000_000
"""HiGHS will not finish a core this large, so exchanges get more trials first (benchmark `trees`)."""
_FIRST_CORE, _GROWTH = 60, 2.5
"""Faster growth searches fewer parts of the core, and risks losing the last one to the deadline."""


def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int = 0, until_proved: bool = False) -> None:
    """Takes time in proportion to the forest. `until_proved` spends the rest of the budget on the gap that is left."""
    relaxation = Relaxation(form, incumbent)
    around = relaxation.best_pass(budget.share(0.8))
    if incumbent.proved or budget.expired:
        return
    forest, preference = relaxation.forest, preferences(relaxation.forest, around.surplus)
    exchanges = Exchanges.cheapest(relaxation, around, preference)
    exchanges.search(relaxation, budget, max(_TRIALS_A_VERTEX * form.graph.size, _FEWEST_TRIALS), seed)
    # The least loss of a set that turns each vertex. Where the OWA is not convex, the mix proves nothing.
    floors = forest.by_vertex(
        around.mixed_loss + np.abs(preference) if form.is_convex else np.full_like(preference, -np.inf)
    )
    chosen = forest.by_vertex(around.chosen)

    def in_doubt() -> Mask:
        return floors <= incumbent.cutoff + form.tolerance

    if until_proved and in_doubt().sum() > _LARGE_CORE:
        exchanges.search(relaxation, budget.share(0.3), _TRIALS_FOR_A_LARGE_CORE, seed)
    if until_proved and math.isfinite(budget.remaining):
        # In case time runs out: a part of the core is far quicker to search, and lifts the bound to the others' floor.
        size, share = _FIRST_CORE, budget.share(0.4)
        while _GROWTH * size < in_doubt().sum() and not (incumbent.proved or share.expired):
            floor = np.partition(floors, size)[size] - form.tolerance
            if floor > incumbent.bound:
                _search_core(incumbent, chosen, floors < floor, floor, share, seed)
            size = int(_GROWTH * size)
    if (until_proved or in_doubt().sum() <= enumeration.MOST_VERTICES) and not (incumbent.proved or budget.expired):
        _search_core(incumbent, chosen, in_doubt(), math.inf, budget, seed, may_be_slow=until_proved)


def _search_core(
    incumbent: Incumbent, chosen: Mask, is_free: Mask, floor: float, budget: Budget, seed: int, may_be_slow: bool = True
) -> None:
    """Exactly, with the other vertices as in `chosen`. No better set that turns one of those is below `floor`."""
    form, settled, budget = incumbent.form, chosen & ~is_free, budget.share()
    vertices = np.flatnonzero(is_free & form.graph.free_vertices(settled))

    def report(inner: Incumbent) -> None:
        if inner.loss < incumbent.loss:
            whole = settled.copy()
            whole[vertices] = inner.members
            incumbent.offer(whole, NAME)
        if inner.proved and floor == math.inf:
            incumbent.declare_optimal(NAME)
        incumbent.raise_bound(min(inner.bound, floor))
        if inner.bound >= floor:
            budget.stop()

    offset = form.scenario_losses(settled)
    core = form.restricted(vertices, form.weights[:, vertices], offset)
    inner = Incumbent(core, report)
    inner.offer(incumbent.members[vertices], NAME)
    if enumeration.can_enumerate(core.graph, core.scenario_count):
        enumeration.search(core, inner, budget)
    elif may_be_slow and milp.fits(core):
        milp.search(core, inner, budget, seed)
