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
from rmwis.solvers.intervals.regret.incumbent import RegretIncumbent


def start(incumbent: RegretIncumbent, budget: Budget) -> None:
    """Judges the best set for the midpoints. Its regret is at most twice the least (Kasperski and Zieliński, 2006)."""
    subproblem, halves = incumbent.subproblem, np.full(len(incumbent.members), 0.5)
    midpoint = incumbent.solver.heaviest_set(subproblem.graph, subproblem.own_weights(halves), budget.share(0.25))
    incumbent.meet(midpoint.members)
    loss, _ = incumbent.judge(midpoint.members, NAME, budget.share(0.4))
    if subproblem.is_regret:
        incumbent.raise_bound(
            loss / 2 - (0.0 if midpoint.proved else midpoint.loss - midpoint.bound) - subproblem.tolerance
        )


def resume(incumbent: RegretIncumbent, budget: Budget) -> None:
    """Gives the incumbent a first set as `start` does, but takes the one from an earlier subproblem if there is one."""
    if incumbent.rival_count:
        incumbent.judge(incumbent.members, incumbent.method, budget.share(0.4))
    else:
        start(incumbent, budget)


def search(incumbent: RegretIncumbent, budget: Budget) -> None:
    """Generates scenarios until there is a proof or no time. `start` must have run."""
    was_proved = incumbent.proved
    generate(_Rivals(incumbent), incumbent.solver, budget)
    if incumbent.proved and not was_proved:
        incumbent.method = NAME


@dataclass(frozen=True)
class _Rivals:
    """The rivals met so far, as a `ScenarioList`."""

    incumbent: RegretIncumbent

    @property
    def proved(self) -> bool:
        return self.incumbent.proved

    @property
    def progress(self) -> object:
        return self.incumbent.rival_count, self.incumbent.loss

    def relaxation(self) -> tuple[LossForm, Mask, float]:
        subproblem, rivals = self.incumbent.subproblem, self.incumbent.rivals
        scale, worst_only = np.ones(len(rivals)), np.eye(1, len(rivals))[0]
        form = LossForm(subproblem.graph, subproblem.own_weights(rivals), subproblem.offset(rivals), scale, worst_only)
        return form, self.incumbent.members, self.incumbent.cutoff

    def take_bound(self, listed: Incumbent, has_candidates: bool, budget: Budget) -> None:
        self.incumbent.raise_bound(self.incumbent.loss if listed.proved and not has_candidates else listed.bound)

    def add_worst_case(self, members: Mask, budget: Budget) -> None:
        self.incumbent.judge(members, NAME, budget)


def search_among_all_sets(incumbent: RegretIncumbent, budget: Budget) -> None:
    """The same on a graph whose maximal sets can be listed, in NumPy alone. Of tied sets it takes the heaviest."""
    subproblem, rivals = incumbent.subproblem, enumeration.maximal_sets(incumbent.subproblem.graph)
    assert rivals is not None
    # Every maximal set of the allowed vertices is what they share with some maximal set of the whole graph.
    sets = rivals & ~subproblem.forbidden
    sets = sets[np.argsort(-(sets @ subproblem.own_weights(np.full(subproblem.graph.size, 0.5))), kind="stable")]
    theirs, ours, floors = _both_ways(rivals), _both_ways(sets), np.full(len(sets), -np.inf)
    best, best_rival, least = sets[0], rivals[0], math.inf
    while len(sets):
        members = subproblem.completed(sets[chosen := floors.argmin()])
        losses = theirs @ np.where(members, subproblem.losses[1], subproblem.losses[0]).ravel()
        rival = rivals[losses.argmax()]
        if losses.max() < least:
            best, best_rival, least = members, rival, losses.max()
        floors = np.maximum(floors, ours @ np.where(rival, subproblem.losses[:, 1], subproblem.losses[:, 0]).ravel())
        floors[chosen] = np.inf
        is_open = floors < least
        sets, ours, floors = sets[is_open], ours[is_open], floors[is_open]
        if budget.expired and len(sets):
            incumbent.offer(best, best_rival, True, NAME)
            incumbent.raise_bound(floors.min())
            return
    incumbent.declare_optimal(best, best_rival, NAME)


def _both_ways(sets: Mask) -> Floats:
    """Flags for lacking and for holding each vertex, so that a loss is summed with no subtraction to blur it."""
    return np.hstack([~sets, sets]).astype(float)
