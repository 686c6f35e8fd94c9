"""The worst scenario of one solution within the budget, and the rival that is best there."""

from dataclasses import replace

import numpy as np

from rmwis.model import Budget, Criterion, Graph, Instance, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.model.budget import CLOCK
from rmwis.model.precision import Precision
from rmwis.solvers import enumeration
from rmwis.solvers.gamma.scoring import BudgetedScorer
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals.adversary import WorstCase
from rmwis.solvers.intervals.inner import InnerSolver


def worst_case(
    instance: Instance, criterion: Criterion, members: Mask, budget: Budget, solver: InnerSolver, start: Mask
) -> WorstCase:
    """The worst scenario for this set within the budget. `start` is a rival to begin with, or the set itself."""
    graph, scorer = instance.graph, BudgetedScorer(criterion, instance.weights)
    if not criterion.needs_optima:
        weights = scorer.worst_scenario(members)
        found = _heaviest(graph, weights, scorer.deviations.precision(), solver, budget, start)
        return scorer.case(members, found.members, weights, weights[criterion.chosen(members)].sum(), found.proved)
    if solver.may_enumerate and (rivals := enumeration.maximal_sets(graph, solver.limit)) is not None:
        return scorer.worst(members, rivals, proved=True)
    worst = _relaxed(graph, scorer, scorer.worst(members, start[None]), solver, budget)
    if worst.proved or budget.expired:
        return worst
    with CLOCK.paused():
        from rmwis.solvers.gamma.program import strongest_rival

    return strongest_rival(graph, scorer, worst, budget, solver)


def _heaviest(
    graph: Graph, weights: Floats, precision: Precision | None, solver: InnerSolver, budget: Budget, start: Mask
) -> Incumbent:
    return solver.improve(Incumbent(LossForm.heaviest_set(graph, weights, precision, solver.limit)), budget, start)


def _relaxed(graph: Graph, scorer: BudgetedScorer, worst: WorstCase, solver: InnerSolver, budget: Budget) -> WorstCase:
    """Charges the adversary θ for each unit of budget in place of limiting it, which leaves a plain problem.

    Its optimum is a strong rival. And where θ is the best rival's own threshold, the charge costs that rival nothing:
    if it also solves the plain problem, no rival is stronger.
    """
    deviations, members = scorer.deviations, worst.members
    precision = deviations.precision(1.0 if scorer.is_ratio else None)

    def threshold(rival: Mask) -> float:
        return deviations.threshold(np.abs(scorer.coefficients(members, rival, worst.value)) * deviations.half_widths)

    def earnings(is_in_rival: bool, price: float) -> Floats:
        coefficients = scorer.coefficients(members, np.full(graph.size, is_in_rival), worst.value)
        return coefficients * deviations.midpoints + np.maximum(
            np.abs(coefficients) * deviations.half_widths - price, 0
        )

    too_low, too_high, is_new = 0.0, float(deviations.half_widths.max()), True
    # Halving the range of prices as often as this tells the vertices apart.
    for _ in range(graph.size.bit_length()):
        own_price = threshold(worst.rival) if deviations.gamma else np.inf
        price = own_price if is_new else (too_low + too_high) / 2
        gains = np.maximum(earnings(True, price) - earnings(False, price), 0)
        found = _heaviest(graph, gains, precision if is_new else None, solver, budget.share(0.4), worst.rival)
        lead = gains @ np.subtract(found.members, worst.rival, dtype=float)
        if is_new and found.proved and lead <= precision.tolerance:
            return replace(worst, proved=True)
        if threshold(found.members) > price:
            too_low = max(too_low, price)
        else:
            too_high = min(too_high, price)
        latest = scorer.worst(members, found.members[None])
        if is_new := latest.value > worst.value:
            worst = latest
        if budget.expired:
            break
    return worst
