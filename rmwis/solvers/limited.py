"""What `auto` does under a limit: it anneals, rules vertices out by their prices, and gives the rest to HiGHS.

A mix of scenarios, a price on each row of the limit and a share of each clique make a Lagrangian bound. A set that
holds a vertex lies above that bound by at least what the vertex's gain falls short of its charges. So only the vertices
that fall short by less than the gap can be in a better set. They are the *core*.
"""

from dataclasses import replace

import numpy as np

from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import enumeration, milp
from rmwis.solvers.bounds import clique_shares
from rmwis.solvers.bounds.cliques import shared_bound
from rmwis.solvers.bounds.maximal import clique_rows
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.local_search.limited import LimitedAnnealer
from rmwis.solvers.parallel import race
from rmwis.solvers.restriction import Restriction

_FIRST_STEPS = 6_000_000
"""Of annealing, before HiGHS starts. A better start makes the core smaller, but delays a quick proof."""


def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int, is_alone: bool) -> None:
    annealer = LimitedAnnealer(incumbent, seed)
    annealer.search(budget.share(0.3), _FIRST_STEPS if form.scenario_count > 1 else 1)
    if budget.expired or incumbent.proved:
        return
    floors = _floors(incumbent, *annealer.multipliers, budget.share(0.1))
    core = (floors <= incumbent.cutoff + form.tolerance) | incumbent.members
    if not incumbent.proved:
        # The prover hears of no set from the other core, so the first optimum that it meets is always the same.
        prover = incumbent.isolated()

        def anneal(share: Budget) -> None:
            annealer.search(share, 50 * _FIRST_STEPS if is_alone else np.inf)
            prover.raise_bound(incumbent.bound)

        race(budget, lambda share: _search_core(prover, core, share, seed), anneal)
        if prover.proved:
            incumbent.offer(prover.members, prover.method, wins_ties=True)
    if incumbent.proved:
        incumbent.declare_optimal(milp.NAME)
    elif np.isfinite(budget.remaining):  # HiGHS gave up
        annealer.search(budget)


def _floors(incumbent: Incumbent, mix: Floats, prices: Floats, budget: Budget) -> Floats:
    """Raises the bound, and returns for each vertex a loss that no allowed set which holds it can beat."""
    form, limit = incumbent.form, incumbent.form.limit
    assert limit
    if not form.is_convex:
        return np.full(form.graph.size, -np.inf)
    prices = np.where(prices > 0, prices * np.isfinite(limit.most), prices)
    net, cliques = form.gains @ mix - prices @ limit.usage, clique_rows(form.graph)
    shares = clique_shares(cliques, np.maximum(net, 0), budget)
    charged = prices @ np.where(prices > 0, limit.most, limit.least)
    bound = float(mix @ form.offset - charged) - shared_bound(cliques, shares, net)
    bound -= form.tolerance + 1e-12 * (abs(float(charged)) + float(np.abs(net).sum()))
    incumbent.raise_bound(bound)
    return bound + np.maximum(np.bincount(cliques.members, shares, len(net)) - net, 0)


def _search_core(incumbent: Incumbent, core: Mask, budget: Budget, seed: int) -> None:
    """Solves exactly on these vertices. They hold the best set so far, and every better one."""
    form = incumbent.form
    assert form.limit
    space = Restriction(form.graph, np.zeros(len(core), bool), np.flatnonzero(core).astype(np.int32))

    def report(inner: Incumbent) -> None:
        incumbent.offer(space.lifted(inner.members), inner.method or milp.NAME, wins_ties=inner.proved)
        incumbent.raise_bound(inner.loss if inner.proved else inner.bound)

    inner = Incumbent(space.form(replace(form, limit=form.limit.starting_from(incumbent.members))), report)
    if enumeration.can_enumerate(inner.form.graph, form.scenario_count, inner.form.limit):
        enumeration.search(inner.form, inner, budget)
    elif milp.fits(inner.form):
        milp.search(inner.form, inner, budget, seed)
