"""From an instance and a criterion to a loss form, through a back end, and back to the user's terms."""

import importlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from rmwis.evolution import EvolutionSettings
from rmwis.model import Budget, Criterion, InputError, Instance, Solution
from rmwis.model.budget import CLOCK, StoppedWhileWaiting
from rmwis.model.errors import check_choice, check_seed
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals import InnerSolver, Search, solve_intervals
from rmwis.solvers.optima import OPTIMA_SHARE, ScenarioOptima, scenario_optima

_BACK_ENDS = {
    "auto": "auto",
    "enumeration": "enumeration",
    "branch-and-bound": "branch",
    "milp": "milp",
    "local-search": "local_search",
    "lagrangian": "trees",
    "population": "trees.population",
}
"""Each module has `search(form, incumbent, budget, seed)`, and is imported when it is first used."""
METHODS = (*_BACK_ENDS, "ea")


@dataclass(frozen=True)
class Progress:
    seconds: float
    value: float
    bound: float | None


def solve_within(
    instance: Instance,
    criterion: Criterion,
    budget: Budget,
    *,
    method: str = "auto",
    seed: int = 0,
    evolution: EvolutionSettings | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Solution:
    """`rmwis.solve` with a budget that can be stopped. `on_progress` is called from the solvers' threads."""
    check_choice("method", method, METHODS)
    check_seed(seed)
    criterion.check(instance)
    _check_method(instance, method)
    budget = budget.share()
    if instance.has_intervals:
        tell = on_progress or (lambda _: None)
        solver = InnerSolver(_back_end(method), seed)
        return solve_intervals(instance, criterion, budget, solver, lambda *now: tell(Progress(budget.elapsed, *now)))

    def report(incumbent: Incumbent) -> None:
        if on_progress and incumbent.method:
            on_progress(Progress(budget.elapsed, incumbent.shown_value, incumbent.shown_bound))

    if method == "ea":
        from rmwis.solvers import evolutionary

        search = evolutionary.back_end(instance, criterion, evolution or EvolutionSettings(), budget)
    else:
        search = _back_end(method)
    optima = scenario_optima(instance, budget.share(OPTIMA_SHARE)) if criterion.needs_optima else None
    form = criterion.loss_form(instance, optima.set_weights if optima else None)
    incumbent = Incumbent(form, report)
    with suppress(StoppedWhileWaiting):
        search(form, incumbent, budget, seed)
    if optima:
        incumbent.raise_bound(0.0)
    incumbent.make_maximal()
    return _solution(instance, criterion, incumbent, optima, budget)


def _check_method(instance: Instance, method: str) -> None:
    if instance.has_intervals and method in ("ea", "population"):
        raise InputError(
            f"The method '{method}' needs a list of scenarios, not intervals. Expand them first: see rmwis expand."
        )
    if method in ("lagrangian", "population") and not instance.graph.is_forest:
        raise InputError(f"The method '{method}' needs a tree or forest, but this graph has a cycle. Use 'auto'.")


def _back_end(method: str) -> Search:
    with CLOCK.paused():
        return importlib.import_module(f"rmwis.solvers.{_BACK_ENDS[method]}").search


def _solution(
    instance: Instance, criterion: Criterion, incumbent: Incumbent, optima: ScenarioOptima | None, budget: Budget
) -> Solution:
    """A regret only grows with the scenario optima, so a bound against unproved ones holds for the true ones."""
    best_values = None
    if optima:
        optima = optima.improved_by(instance.weights, incumbent.members)
        best_values = optima.best_values(criterion.problem)
    chosen = criterion.chosen(incumbent.members)
    scenario_values = instance.weights_of(chosen)
    value = float(criterion.value(scenario_values, best_values)) + 0.0
    estimate = optima is not None and not optima.proved
    optimal = incumbent.proved and not estimate
    return Solution(
        vertices=instance.labels_of(chosen),
        value=value,
        scenario_values=tuple(scenario_values.tolist()),
        bound=value if optimal else incumbent.shown_bound,
        optimal=optimal,
        method=incumbent.method or "greedy",
        seconds=budget.elapsed,
        estimate=estimate,
        interrupted=budget.stopped and not optimal,
        scenario_optima=None if best_values is None else tuple(best_values.tolist()),
    )
