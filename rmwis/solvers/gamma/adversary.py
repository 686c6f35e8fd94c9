"""The worst scenario of one solution within the budget, and the rival that is best there."""

from dataclasses import replace

import numpy as np

from rmwis.model import Budget, Criterion, Graph, Instance, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.model.budget import CLOCK
from rmwis.model.precision import Precision
from rmwis.solvers import auto, enumeration
from rmwis.solvers.gamma.duels import Duels
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals.adversary import WorstCase
from rmwis.solvers.intervals.inner import InnerSolver

_MOST_RELAXATIONS = 5
"""Plain problems before the integer program. They are far quicker, but later ones seldom help."""


def listed_sets(graph: Graph, solver: InnerSolver) -> Mask | None:
    """All maximal sets, where they are few and the user has not asked for another method."""
    return enumeration.maximal_sets(graph) if solver.search in (auto.search, enumeration.search) else None


def worst_case(
    instance: Instance, criterion: Criterion, members: Mask, budget: Budget, solver: InnerSolver, start: Mask
) -> WorstCase:
    """`start` is a rival to begin with, or the solution itself."""
    graph, duels = instance.graph, Duels(criterion, instance.weights)
    if not criterion.needs_optima:
        weights = duels.feared(members)
        found = _heaviest(graph, weights, duels.deviations.precision(), solver, budget, start)
        return duels.case(members, found.members, weights, weights[criterion.chosen(members)].sum(), found.proved)
    if (rivals := listed_sets(graph, solver)) is not None:
        return duels.worst(members, rivals, proved=True)
    worst = _relaxed(graph, duels, duels.worst(members, start[None]), solver, budget)
    if worst.proved or budget.expired:
        return worst
    with CLOCK.paused():
        from rmwis.solvers.gamma.program import strongest_rival

    return strongest_rival(graph, duels, worst, budget, solver.seed)


def _heaviest(
    graph: Graph, weights: Floats, precision: Precision, solver: InnerSolver, budget: Budget, start: Mask
) -> Incumbent:
    return solver.improve(Incumbent(LossForm.heaviest_set(graph, weights, precision)), budget, start)


def _relaxed(graph: Graph, duels: Duels, worst: WorstCase, solver: InnerSolver, budget: Budget) -> WorstCase:
    """Charges the adversary θ for each unit of budget in place of limiting it, which leaves a plain problem.

    Its optimum is a strong rival. And where θ is the best rival's own threshold, the charge costs that rival nothing:
    if it also solves the plain problem, no rival is stronger.
    """
    deviations, members, latest = duels.deviations, worst.members, worst.rival
    precision = deviations.precision(1.0 if duels.is_ratio else None)

    def threshold(rival: Mask) -> float:
        return deviations.threshold(np.abs(duels.pulls(members, rival, worst.value)) * deviations.half_widths)

    def earnings(is_in_rival: bool, price: float) -> Floats:
        pulls = duels.pulls(members, np.full(graph.size, is_in_rival), worst.value)
        return pulls * deviations.midpoints + np.maximum(np.abs(pulls) * deviations.half_widths - price, 0)

    tried = set()
    for _ in range(_MOST_RELAXATIONS):
        price = threshold(latest) if deviations.gamma else np.inf
        if (price, worst.value) in tried:
            break
        tried.add((price, worst.value))
        gains = np.maximum(earnings(True, price) - earnings(False, price), 0)
        found = _heaviest(graph, gains, precision, solver, budget.share(0.4), worst.rival)
        is_own_price = not deviations.gamma or price == threshold(worst.rival)
        lead = gains @ np.subtract(found.members, worst.rival, dtype=float)
        if found.proved and is_own_price and lead <= precision.tolerance:
            return replace(worst, proved=True)
        latest = found.members
        worst = max(worst, duels.worst(members, latest[None]), key=lambda case: case.value)
    return worst
