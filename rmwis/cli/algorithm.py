"""The evolutionary algorithm's options, which `rmwis solve` and `rmwis evolve` share."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from rmwis.evolution import CROSSOVERS, MUTATIONS, STARTS, EvolutionSettings
from rmwis.evolution.operators import as_operator, load_operators
from rmwis.model import InputError

_PANEL = "The evolutionary algorithm"
_OPTIONS = {
    "crossover": f"{', '.join(CROSSOVERS)}, or a function in --operators.",
    "mutation": f"{', '.join(MUTATIONS)}, or a function in --operators.",
    "iterations": "Each makes one child or mutant.",
    "population_size": "The number of members. The tree method population takes it too, with 12 as its default.",
    "mutation_rate": "The share of iterations that mutate.",
    "tournament_size": "The members drawn to pick a parent, or one to replace.",
    "start": f"{', '.join(STARTS)}.",
    "keep_order": "Of two neighbours, recovery keeps the higher weight or contribution.",
    "add_order": "The order in which recovery adds vertices: random or weight.",
}
OperatorsFile = Annotated[
    Path | None,
    typer.Option("--operators", metavar="FILE.py", help="Runs this Python file, and offers its operators by name."),
]


def with_algorithm_options(command: Callable[..., None]) -> Callable[..., None]:
    """The command gains the options, and gets those that were given as `**algorithm`."""
    signature = inspect.signature(command)

    @wraps(command)
    def run(operators: Path | None, **arguments: Any) -> None:
        given = {name: value for name in _OPTIONS if (value := arguments.pop(name)) is not None}
        own = load_operators(operators) if operators else ()
        given |= {kind: as_operator(kind, given[kind], own) for kind in ("crossover", "mutation") if kind in given}
        if own and not any(operator in given.values() for operator in own):
            names = ", ".join(f"--{operator.kind} {operator.name}" for operator in own)
            raise InputError(f"No operator of {operators} is chosen. Add one of: {names}.")
        command(**arguments, **given)

    annotations = {name: _annotation(name, help) for name, help in _OPTIONS.items()} | {"operators": OperatorsFile}
    kept = [parameter for parameter in signature.parameters.values() if parameter.name != "algorithm"]
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for name, annotation in annotations.items()
    ]
    vars(run)["__signature__"] = signature.replace(parameters=[*kept, *added])
    run.__annotations__ = command.__annotations__ | annotations
    return run


def _annotation(name: str, help: str) -> Any:
    default = getattr(EvolutionSettings, name)
    return Annotated[type(default) | None, typer.Option(help=f"{help} By default {default}.", rich_help_panel=_PANEL)]
