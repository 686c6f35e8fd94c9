"""Scenario generation for plain intervals, where each scenario on the list belongs to a rival.

A rival's scenario has the rival at its upper ends and all other vertices at their lower ends. That is as bad as the
rival can make things for every set at once, so a rival is never needed twice.
"""

import math
from dataclasses import dataclass

import numpy as np

from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import enumeration
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals.generation import NAME, generate
from rmwis.solvers.intervals.regret.standing import Standing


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
    """Generates scenarios until there is a proof or no time. `start` must have run."""
    was_proved = standing.proved
    generate(_Rivals(standing), standing.solver, budget)
    if standing.proved and not was_proved:
        standing.method = NAME


@dataclass(frozen=True)
class _Rivals:
    """The rivals met so far, as a `ScenarioList`."""

    standing: Standing

    @property
    def proved(self) -> bool:
        return self.standing.proved

    @property
    def progress(self) -> object:
        return self.standing.rival_count, self.standing.loss

    def relaxation(self) -> tuple[LossForm, Mask, float]:
        duel, rivals = self.standing.duel, self.standing.rivals
        scale, worst_only = np.ones(len(rivals)), np.eye(1, len(rivals))[0]
        form = LossForm(duel.graph, duel.own_weights(rivals), duel.offset(rivals), scale, worst_only)
        return form, self.standing.members, self.standing.cutoff

    def take_bound(self, listed: Incumbent, has_candidates: bool, budget: Budget) -> None:
        self.standing.raise_bound(self.standing.loss if listed.proved and not has_candidates else listed.bound)

    def add_worst_case(self, members: Mask, budget: Budget) -> None:
        self.standing.judge(members, NAME, budget)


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
