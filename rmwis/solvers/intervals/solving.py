"""From an instance with intervals to a solution with its adversary."""

import numpy as np

from rmwis.model import Budget, Criterion, Instance, LossForm, Solution
from rmwis.model.arrays import Mask
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals.adversary import WorstCase, worst_case
from rmwis.solvers.intervals.inner import InnerSolver
from rmwis.solvers.intervals.regret import RegretSearch, Report


def solve_intervals(
    instance: Instance,
    criterion: Criterion,
    budget: Budget,
    solver: InnerSolver,
    report: Report,
    forbidden: Mask | None = None,
) -> Solution:
    """The independent set, which for a cover is its complement, is maximal among the vertices not `forbidden`.

    Its rivals may hold any vertex. So forbidding a vertex's neighbours forces it into the set.
    """
    forbidden = np.zeros(instance.graph.size, bool) if forbidden is None else forbidden
    if criterion.gamma_binds(instance.weights):
        from rmwis.solvers.gamma import solve_with_gamma

        return solve_with_gamma(instance, criterion, budget, solver, report, forbidden)
    if criterion.needs_optima:
        search = RegretSearch(instance, criterion, forbidden, solver, report)
        search.run(budget)
        return solution_of(instance, criterion, search.best, search.bound, search.is_proved, search.method, budget)

    def relay(incumbent: Incumbent) -> None:
        if incumbent.method:
            report(incumbent.shown_value, incumbent.shown_bound)

    # A set fears only its lower ends, and a cover only its upper ends.
    feared = instance.weights[:1] if criterion.problem == "is" else instance.weights[1:]
    offset = np.zeros(1) if criterion.problem == "is" else feared.sum(axis=1)
    form = LossForm(instance.graph, feared * ~forbidden, offset, np.ones(1), np.ones(1), criterion.is_maximised)
    found = solver.improve(Incumbent(form, relay), budget.share(0.85))
    members = instance.graph.made_maximal(found.members & ~forbidden, np.flatnonzero(~forbidden))
    worst = worst_case(instance, criterion, members, budget, solver)
    return solution_of(instance, criterion, worst, found.shown_bound, found.proved, found.method, budget)


def solution_of(
    instance: Instance,
    criterion: Criterion,
    worst: WorstCase,
    bound: float | None,
    optimal: bool,
    method: str,
    budget: Budget,
) -> Solution:
    """With `worst_case` it gives any set's value and adversary."""
    chosen = criterion.chosen(worst.members)
    return Solution(
        vertices=instance.labels_of(chosen),
        value=worst.value,
        scenario_values=tuple(instance.weights_of(chosen).tolist()),
        bound=worst.value if optimal else bound,
        optimal=optimal,
        method=method,
        seconds=budget.elapsed,
        estimate=criterion.needs_optima and not worst.proved,
        interrupted=budget.stopped and not optimal,
        adversary=worst.described(instance, criterion),
    )
