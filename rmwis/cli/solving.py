"""`rmwis solve`, `evolve`, `evaluate`, `best-solutions` and `pareto`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console

import rmwis
from rmwis.cli import common
from rmwis.cli.algorithm import with_algorithm_options
from rmwis.cli.common import number
from rmwis.formats import atomic
from rmwis.model import Instance, Solution
from rmwis.model.criterion import parse_coefficients
from rmwis.solvers import METHODS
from rmwis.solvers.uncertainty import GIVEN
from rmwis.views.html.adversary import has_proved_rival
from rmwis.views.sentences import wording

_NOUNS = {"is": "Independent set", "vc": "Vertex cover"}
_Include = Annotated[list[str] | None, typer.Option(metavar="VERTEX", help="Must be in the answer. Repeat it, or a,b.")]
_Exclude = Annotated[list[str] | None, typer.Option(metavar="VERTEX", help="Must not be in the answer.")]


@with_algorithm_options
def solve(
    file: common.GraphFile,
    problem: common.Problem = "is",
    criterion: common.CriterionName = "absolute",
    owa: common.Owa = None,
    worst_share: common.WorstShare = None,
    gamma: common.Gamma = None,
    at_most: common.AtMost = None,
    at_least: common.AtLeast = None,
    max_cost: common.MaxCost = None,
    method: Annotated[str, typer.Option(help=", ".join(METHODS) + ".")] = "auto",
    time_limit: common.TimeLimit = 10,
    seed: common.Seed = 0,
    include: _Include = None,
    exclude: _Exclude = None,
    weights: common.WeightsFile = None,
    complement: common.Complement = False,
    as_json: common.AsJson = False,
    **algorithm: Any,
) -> None:
    """Find the best robust independent set or vertex cover."""
    coefficients = None if owa is None else parse_coefficients(owa)
    instance = common.read_instance(file, weights, complement)
    with _spinner():
        solution = rmwis.solve(
            *(instance, problem, criterion, coefficients, method, time_limit, seed),
            gamma=gamma,
            worst_share=worst_share,
            at_most=at_most,
            at_least=at_least,
            max_cost=max_cost,
            include=_labels(instance, include),
            exclude=_labels(instance, exclude),
            **algorithm,
        )
    if solution.interrupted:
        common.notice("Interrupted. This is the best answer so far.")
    if include or exclude:
        common.notice("Only the solutions that keep to --include and --exclude were compared.")
    _report(instance, problem, solution, as_json)


@with_algorithm_options
def evolve(
    file: common.GraphFile,
    problem: common.Problem = "is",
    criterion: common.CriterionName = "absolute",
    owa: common.Owa = None,
    worst_share: common.WorstShare = None,
    start_from: Annotated[
        list[str] | None, typer.Option(metavar="A,B,…", help="A solution to start from. Repeat it for several.")
    ] = None,
    history: Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Write the run's history here.")] = None,
    time_limit: Annotated[float | None, typer.Option(help="Seconds. Ctrl-C also ends the run and keeps it.")] = None,
    seed: common.Seed = 0,
    weights: common.WeightsFile = None,
    complement: common.Complement = False,
    as_json: common.AsJson = False,
    **algorithm: Any,
) -> None:
    """Run the evolutionary algorithm once, and keep its history."""
    coefficients = None if owa is None else parse_coefficients(owa)
    instance = common.read_instance(file, weights, complement)
    if start_from and algorithm.get("start") not in (None, "random"):
        raise rmwis.InputError("With --start-from the other members are random, so leave --start out.")
    algorithm |= {"start": [_labels(instance, [each]) for each in start_from]} if start_from else {}
    with _spinner():
        run = rmwis.evolve(
            instance,
            problem,
            criterion,
            coefficients,
            worst_share=worst_share,
            time_limit=time_limit,
            seed=seed,
            **algorithm,
        )
    if not run.finished:
        common.notice(f"The run was cut short in iteration {run.history.index[-1]:,}. This is its best member.")
    if as_json:
        rows = run.history.reset_index().astype(object)
        columns = rows.where(rows.notna(), None).to_dict("list")
        common.print_json({"solution": _document(run.solution), "finished": run.finished, "history": columns})
    else:
        _report(instance, problem, run.solution, as_json)
    if history:
        atomic.write({history: [run.history.to_csv(lineterminator="\n").encode()]})


def evaluate(
    file: common.GraphFile,
    vertices: Annotated[list[str], typer.Argument(metavar="VERTEX...", help="The set or cover: a b c, or a,b,c.")],
    problem: common.Problem = "is",
    criterion: common.CriterionName = "absolute",
    owa: common.Owa = None,
    worst_share: common.WorstShare = None,
    gamma: common.Gamma = None,
    at_most: common.AtMost = None,
    at_least: common.AtLeast = None,
    max_cost: common.MaxCost = None,
    time_limit: common.TimeLimit = 10,
    weights: common.WeightsFile = None,
    complement: common.Complement = False,
    as_json: common.AsJson = False,
) -> None:
    """Give the value of your own independent set or vertex cover."""
    coefficients = None if owa is None else parse_coefficients(owa)
    instance = common.read_instance(file, weights, complement)
    with _spinner():
        solution = rmwis.evaluate(
            instance,
            _labels(instance, vertices),
            problem,
            criterion,
            coefficients,
            gamma=gamma,
            worst_share=worst_share,
            at_most=at_most,
            at_least=at_least,
            max_cost=max_cost,
            time_limit=time_limit,
        )
    _report(instance, problem, solution, as_json)


def best_solutions(
    file: common.GraphFile,
    count: Annotated[int, typer.Option(help="How many are wanted.")] = 5,
    problem: common.Problem = "is",
    criterion: common.CriterionName = "absolute",
    owa: common.Owa = None,
    worst_share: common.WorstShare = None,
    gamma: common.Gamma = None,
    at_most: common.AtMost = None,
    at_least: common.AtLeast = None,
    max_cost: common.MaxCost = None,
    include: _Include = None,
    exclude: _Exclude = None,
    time_limit: common.TimeLimit = 10,
    seed: common.Seed = 0,
    weights: common.WeightsFile = None,
    complement: common.Complement = False,
    as_json: common.AsJson = False,
) -> None:
    """List the best maximal sets or minimal covers: the ties and the runners-up."""
    coefficients = None if owa is None else parse_coefficients(owa)
    instance = common.read_instance(file, weights, complement)
    with _spinner():
        solutions = rmwis.best_solutions(
            *(instance, count, problem, criterion, coefficients),
            gamma=gamma,
            worst_share=worst_share,
            at_most=at_most,
            at_least=at_least,
            max_cost=max_cost,
            include=_labels(instance, include),
            exclude=_labels(instance, exclude),
            time_limit=time_limit,
            seed=seed,
        )
    if any(solution.estimate for solution in solutions):
        common.notice("The values are estimates: the optima that they are measured against are not proved.")
    if as_json:
        common.print_json({"solutions": list(map(_document, solutions))})
        return
    print("rank", "value", *instance.scenarios, "vertices", sep="\t")
    for solution in solutions:
        figures = map(number, (solution.value, *solution.scenario_values))
        print(solution.rank or "not proved", *figures, ", ".join(solution.vertices), sep="\t")


def pareto(
    file: common.GraphFile,
    problem: common.Problem = "is",
    at_most: common.AtMost = None,
    at_least: common.AtLeast = None,
    max_cost: common.MaxCost = None,
    time_limit: common.TimeLimit = 10,
    seed: common.Seed = 0,
    weights: common.WeightsFile = None,
    complement: common.Complement = False,
    as_json: common.AsJson = False,
) -> None:
    """List the solutions that no other beats in every scenario."""
    instance = common.read_instance(file, weights, complement)
    with _spinner():
        front = rmwis.pareto_front(
            instance, problem, time_limit, seed, at_most=at_most, at_least=at_least, max_cost=max_cost
        )
    state = "The front is complete." if front.complete else "The search was cut short: the front may be incomplete."
    common.notice(f"Points: {len(front.points)}. {state}")
    if as_json:
        common.print_json(asdict(front))
        return
    print(*instance.scenarios, "vertices", sep="\t")
    for point in front.points:
        print(*map(number, point.scenario_values), ", ".join(point.vertices), sep="\t")


def recoverable(
    file: common.GraphFile,
    changes: Annotated[int, typer.Option(help="How many vertices may join or leave. A swap is two.")] = 1,
    problem: common.Problem = "is",
    at_most: common.AtMost = None,
    at_least: common.AtLeast = None,
    max_cost: common.MaxCost = None,
    time_limit: common.TimeLimit = 10,
    seed: common.Seed = 0,
    weights: common.WeightsFile = None,
    complement: common.Complement = False,
    as_json: common.AsJson = False,
) -> None:
    """Find the best plan that may be changed a little once the scenario is known."""
    instance = common.read_instance(file, weights, complement)
    limits: dict[str, Any] = {"at_most": at_most, "at_least": at_least, "max_cost": max_cost}
    with _spinner():
        plan = rmwis.recoverable(instance, changes, problem, **limits, time_limit=time_limit, seed=seed)
    if as_json:
        common.print_json(asdict(plan))
        return
    proof = "proved optimal" if plan.optimal else f"not proved: bound {number(plan.bound)}"
    print(f"Value: {number(plan.value)} ({proof})")
    print(f"First plan of {len(plan.vertices)}: {', '.join(plan.vertices)}")
    for scenario, labels in plan.repairs.items():
        print(f"  {scenario}: {', '.join(labels)}")


@contextmanager
def _spinner() -> Iterator[None]:
    console, text = Console(stderr=True), "Solving. Ctrl-C keeps the best answer."
    if console.is_terminal:
        with console.status(text) as status, common.showing_compilation(lambda wait: status.update(wait or text)):
            yield
    else:
        with common.showing_compilation():
            yield


def _labels(instance: Instance, given: list[str] | None) -> list[str]:
    """Commas separate labels, except in a text that is a label as it stands."""
    known = set(instance.vertices)
    parts = ([text] if text in known else map(str.strip, text.split(",")) for text in given or ())
    return [label for part in parts for label in part if label]


def _document(solution: Solution) -> dict[str, object]:
    return asdict(solution) | {"gap": solution.gap}


def _report(instance: Instance, problem: str, solution: Solution, as_json: bool) -> None:
    if solution.estimate:
        common.notice("The value is an estimate: the optima that it is measured against are not proved.")
    for note in wording.cautions(solution.asked()):
        common.notice(note)
    if as_json:
        common.print_json(_document(solution))
    else:
        _print_solution(instance, problem, solution)


def _print_solution(instance: Instance, problem: str, solution: Solution) -> None:
    if solution.optimal:
        proof = "proved optimal"
    elif solution.estimate:  # the true value may lie further from the bound, so there is no gap to give
        proof = "an estimate" + ("" if solution.bound is None else f", not proved: bound {number(solution.bound)}")
    elif solution.method == GIVEN:
        proof = "exact"
    elif not solution.gap or solution.bound is None:
        proof = "not proved"
    else:
        proof = f"not proved: bound {number(solution.bound)}, gap {100 * solution.gap:.3g}%"
    print(f"Value: {number(solution.value)} ({proof})")
    print(f"{_NOUNS[problem]} of {len(solution.vertices)}: {', '.join(solution.vertices)}")
    for scenario, weight in zip(instance.scenarios, solution.scenario_values, strict=True):
        print(f"  {scenario}: {number(weight)}")
    if adversary := solution.adversary:
        for verb, labels in (("lowers", adversary.lowered), ("raises", adversary.raised)):
            if labels:
                print(f"The adversary {verb}: {', '.join(labels)}")
        print(f"In its worst scenario it weighs {number(adversary.own_weight)}.")
        rival = (
            "Its strongest rival"
            if has_proved_rival(solution.asked().criterion, solution)
            else "The strongest rival found"
        )
        print(f"{rival} there weighs {number(adversary.rival_weight)}: {', '.join(adversary.rival)}")
    print(f"Method: {solution.method}, {solution.seconds:.3f} s")
