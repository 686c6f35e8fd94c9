"""Scenario generation: solve for a short list of rivals, add the answer's strongest rival, and repeat.

A rival's scenario has the rival at its upper ends and all other vertices at their lower ends. That is as bad as the
rival can make things for every set at once, so a rival is never needed twice. Exact on any graph.
"""

import math

import numpy as np

from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.model.instances.limits import LIMITS
from rmwis.solvers import enumeration
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals.regret.standing import Standing

NAME = "scenario-generation"
_FIRST_SHARE, _LAST_SHARE = 0.25, 0.9
"""Of the time left, for one search over the list. It grows whenever such a search is cut short."""
_MOST_CANDIDATES = 8
"""A round judges this many of the sets that its search passed through. Judging is cheap beside searching."""


def start(standing: Standing, budget: Budget) -> None:
    """Judges the best set for the midpoints. Its regret is at most twice the least (Kasperski and Zieliński, 2006)."""
    duel, halves = standing.duel, np.full(len(standing.members), 0.5)
    midpoint = standing.solver.heaviest_set(duel.graph, duel.own_weights(halves), budget.share(0.25))
    standing.meet(midpoint.members)
    loss, _ = standing.judge(midpoint.members, NAME, budget.share(0.4))
    if duel.is_regret:
        standing.raise_bound(loss / 2 - (0.0 if midpoint.proved else midpoint.loss - midpoint.bound) - duel.tolerance)


def resume(standing: Standing, budget: Budget) -> None:
    """As `start`, but it judges the set from an earlier duel where there is one."""
    if standing.rival_count:
        standing.judge(standing.members, standing.method, budget.share(0.4))
    else:
        start(standing, budget)


def search(standing: Standing, budget: Budget) -> None:
    """After `start`."""
    share = _FIRST_SHARE
    while not (standing.proved or budget.expired or _is_full(standing)):
        before = standing.rival_count, standing.loss
        listed, candidates = _solve_listed(standing, budget.share(share))
        standing.raise_bound(standing.loss if listed.proved and not candidates else listed.bound)
        for members in candidates:
            if not (budget.expired or standing.proved):
                standing.judge(members, NAME, budget.share(0.3))
        if standing.proved:
            standing.method = NAME
        if (standing.rival_count, standing.loss) == before and (listed.proved or share == _LAST_SHARE):
            break
        if not listed.proved:
            share = min(1.5 * share, _LAST_SHARE)


def _is_full(standing: Standing) -> bool:
    return standing.rival_count >= LIMITS.scenarios or standing.rival_count * len(standing.members) > LIMITS.weights


def _solve_listed(standing: Standing, budget: Budget) -> tuple[Incumbent, list[Mask]]:
    """The search over the list, and the sets that look better there than the best so far, best first."""
    duel, rivals = standing.duel, standing.rivals
    scale, worst_only = np.ones(len(rivals)), np.eye(1, len(rivals))[0]
    form = LossForm(duel.graph, duel.own_weights(rivals), duel.offset(rivals), scale, worst_only)
    passed: dict[float, Mask] = {}

    def note(incumbent: Incumbent) -> None:
        if incumbent.loss < standing.cutoff:
            passed[incumbent.loss] = incumbent.members

    listed = standing.solver.improve(Incumbent(form, note), budget, standing.members)
    return listed, [passed[loss] for loss in sorted(passed)[:_MOST_CANDIDATES]]


def search_among_all_sets(standing: Standing, budget: Budget) -> None:
    """The same on a graph whose maximal sets can be listed, in NumPy alone. Of tied sets it takes the heaviest."""
    duel, rivals = standing.duel, enumeration.maximal_sets(standing.duel.graph)
    assert rivals is not None
    # Every maximal set of the allowed vertices is what they share with some maximal set of the whole graph.
    sets = rivals & ~duel.forbidden
    sets = sets[np.argsort(-(sets @ duel.own_weights(np.full(duel.graph.size, 0.5))), kind="stable")]
    theirs, ours, floors = _both_ways(rivals), _both_ways(sets), np.full(len(sets), -np.inf)
    best, best_rival, least = sets[0], rivals[0], math.inf
    while len(sets):
        members = duel.completed(sets[chosen := floors.argmin()])
        losses = theirs @ np.where(members, duel.losses[1], duel.losses[0]).ravel()
        rival = rivals[losses.argmax()]
        if losses.max() < least:
            best, best_rival, least = members, rival, losses.max()
        floors = np.maximum(floors, ours @ np.where(rival, duel.losses[:, 1], duel.losses[:, 0]).ravel())
        floors[chosen] = np.inf
        is_open = floors < least
        sets, ours, floors = sets[is_open], ours[is_open], floors[is_open]
        if budget.expired and len(sets):
            standing.offer(best, best_rival, True, NAME)
            standing.raise_bound(floors.min())
            return
    standing.declare_optimal(best, best_rival, NAME)


def _both_ways(sets: Mask) -> Floats:
    """Flags for lacking and for holding each vertex, so that a loss is summed with no subtraction to blur it."""
    return np.hstack([~sets, sets]).astype(float)
