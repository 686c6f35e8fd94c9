"""From an instance and a criterion to a loss form, through a back end, and back to the user's terms."""

import importlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from rmwis.evolution import EvolutionSettings
from rmwis.model import NO_PINS, Budget, Criterion, InputError, Instance, Pins, Solution
from rmwis.model.arrays import Mask
from rmwis.model.budget import CLOCK, StoppedWhileWaiting
from rmwis.model.errors import check_choice, check_seed
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals import InnerSolver, Search, solution_of, solve_intervals, worst_case
from rmwis.solvers.optima import OPTIMA_SHARE, ScenarioOptima, scenario_optima
from rmwis.solvers.restriction import Restriction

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
GIVEN = "given"
"""Stands for the method of a solution that was handed in."""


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
    pins: Pins = NO_PINS,
    method: str = "auto",
    seed: int = 0,
    evolution: EvolutionSettings | None = None,
    tree_population: int | None = None,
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
        forbidden = pins.masks(instance, criterion.problem)[1] if pins else None  # a maximal set then holds the rest
        return solve_intervals(
            instance, criterion, budget, solver, lambda *now: tell(Progress(budget.elapsed, *now)), forbidden=forbidden
        )

    def report(incumbent: Incumbent) -> None:
        if on_progress and incumbent.method:
            on_progress(Progress(budget.elapsed, incumbent.shown_value, incumbent.shown_bound))

    restriction = Restriction.of(instance, criterion.problem, pins)
    if method == "ea":
        from rmwis.solvers import evolutionary

        search = evolutionary.back_end(instance, criterion, evolution or EvolutionSettings(), budget, restriction)
    elif method == "population" and tree_population is not None:
        search = partial(_back_end(method), size=tree_population)  # type: ignore[call-arg]
    else:
        search = _back_end(method)
    optima = scenario_optima(instance, budget.share(OPTIMA_SHARE)) if criterion.needs_optima else None
    form = restriction.form(criterion.loss_form(instance, optima.set_weights if optima else None))
    incumbent = Incumbent(form, report)
    if pins and not form.graph.size:
        incumbent.declare_optimal("pins")
    else:
        with suppress(StoppedWhileWaiting):
            search(form, incumbent, budget, seed)
    if optima:
        incumbent.raise_bound(0.0)
    incumbent.make_maximal()
    # A regret only grows with the scenario optima, so a bound against unproved ones holds for the true ones.
    solution = scored(instance, criterion, restriction.lifted(incumbent.members), optima, budget)
    optimal = incumbent.proved and not solution.estimate
    return replace(
        solution,
        bound=solution.value if optimal else incumbent.shown_bound,
        optimal=optimal,
        method=incumbent.method or "greedy",
        interrupted=budget.stopped and not optimal,
    )


def evaluate_within(
    instance: Instance, criterion: Criterion, members: Mask, budget: Budget, known_rival: Mask | None = None
) -> Solution:
    """`rmwis.evaluate` of an independent set, or for "vc" of its complement, with a budget that can be stopped."""
    criterion.check(instance)
    if instance.has_intervals:
        worst = worst_case(instance, criterion, members, budget, known_rival=known_rival)
        return solution_of(instance, criterion, worst, None, False, GIVEN, budget)
    optima = scenario_optima(instance, budget) if criterion.needs_optima else None
    return scored(instance, criterion, members, optima, budget)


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


def scored(
    instance: Instance, criterion: Criterion, members: Mask, optima: ScenarioOptima | None, budget: Budget
) -> Solution:
    """An independent set, or for "vc" its complement, with its value over the scenarios and no claim to be best."""
    best_values = None
    if optima:
        optima = optima.improved_by(instance.weights, members)
        best_values = optima.best_values(criterion.problem)
    chosen = criterion.chosen(members)
    scenario_values = instance.weights_of(chosen)
    return Solution(
        vertices=instance.labels_of(chosen),
        value=float(criterion.value(scenario_values, best_values)) + 0.0,
        scenario_values=tuple(scenario_values.tolist()),
        bound=None,
        optimal=False,
        method=GIVEN,
        seconds=budget.elapsed,
        estimate=optima is not None and not optima.proved,
        interrupted=budget.stopped,
        scenario_optima=None if best_values is None else tuple(best_values.tolist()),
    )
