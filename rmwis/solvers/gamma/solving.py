"""From an instance and a criterion with a budget to a solution with its adversary."""

from rmwis.model import Budget, Criterion, Instance, Solution
from rmwis.model.arrays import Mask
from rmwis.solvers.gamma import regret
from rmwis.solvers.gamma.adversary import worst_case
from rmwis.solvers.gamma.duels import Duels
from rmwis.solvers.gamma.space import Space
from rmwis.solvers.gamma.thresholds import Thresholds
from rmwis.solvers.intervals import InnerSolver, solution_of
from rmwis.solvers.intervals.regret import Report


def solve_with_gamma(
    instance: Instance, criterion: Criterion, budget: Budget, solver: InnerSolver, report: Report, forbidden: Mask
) -> Solution:
    """As `intervals.solve_intervals`."""
    duels, space = Duels(criterion, instance.weights), Space(instance.graph, forbidden)
    solver = solver if space.graph.size else InnerSolver()
    if criterion.needs_optima:
        search = regret.Generation(instance, duels, space, solver, report)
        search.run(budget)
        return solution_of(instance, criterion, search.best, search.bound, search.is_proved, regret.NAME, budget)
    thresholds = Thresholds(instance, criterion.problem, space, solver)
    found = thresholds.best(duels.deviations.gamma, budget.share(0.9), report)
    worst = worst_case(instance, criterion, found.members, budget, solver, found.members)
    return solution_of(instance, criterion, worst, found.bound, found.proved, found.method, budget)
