"""The options that overrule the reader's guesses. Every command that reads a graph gets them from here."""

import inspect
from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from rmwis.formats import paths
from rmwis.formats.choices import GUESS, NO_COLUMN, Choices, reworded
from rmwis.formats.registry import READABLE
from rmwis.model import InputError, Instance

_PANEL = "Reading the file. A column is a name, or a number from 1"
_OPTIONS = {
    "format": ("NAME", f"{', '.join(sorted(READABLE))}."),
    "header": (None, "Whether the graph's table has a header."),
    "edge_columns": ("A,B", "The two ends, and perhaps a column in which 0 means no edge."),
    "weights_header": (None, "Whether the table of weights has a header."),
    "label_column": ("A", f"The labels in the table of weights, or {NO_COLUMN}."),
    "weight_columns": ("A,B,…", f"The scenarios, or {NO_COLUMN}."),
    "interval_columns": ("A,B", "The lower and the upper ends."),
    "position_columns": ("A,B", f"The x and the y of each vertex, or {NO_COLUMN}."),
    "cost_column": ("A", "Each vertex's certain cost."),
    "name_column": ("A", "Each vertex's full name."),
    "time_columns": ("A,B", "The start and the end of each booking."),
    "min_distance": ("NUMBER", "Sites conflict if they are nearer than this: kilometres for latitude and longitude."),
    "min_gap": ("NUMBER", "The least time between two bookings: minutes for dates and clock times."),
    "day_first": (None, "Whether 3/4/2026 is the third of April."),
}
_choices = ContextVar("choices", default=GUESS)


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """A command that takes --complement reads a graph. It gains the options, and `read` obeys them."""
    signature = inspect.signature(command)
    if "complement" not in signature.parameters:
        return command

    @wraps(command)
    def run(**arguments: Any) -> None:
        choices = Choices(**{name: _parsed(name, arguments.pop(name)) for name in _OPTIONS})
        token = _choices.set(choices)
        try:
            if "file" in arguments and arguments["file"] is None:
                choices.refuse("There is no graph FILE")
            command(**arguments)
        except InputError as error:
            raise InputError(reworded(str(error), _as_flag)) from None
        finally:
            _choices.reset(token)

    added = [_parameter(name, *description) for name, description in _OPTIONS.items()]
    vars(run)["__signature__"] = signature.replace(parameters=[*signature.parameters.values(), *added])
    run.__annotations__ = command.__annotations__ | {parameter.name: parameter.annotation for parameter in added}
    return run


def read(file: Path, weights: Path | None, complement: bool) -> tuple[Instance, list[str]]:
    """The instance, and what there is to say about reading it."""
    reading = paths.read(file, weights, complement, _choices.get())
    notices = (*reading.notices, *reading.hints("add --complement", "add --weights {list}"))
    summary = f"Read {file.name} as {reading.format}: {reading.summary}."
    return reading.instance, [summary, *(reworded(notice, _as_flag) for notice in notices)]


def _parameter(name: str, metavar: str | None, help: str) -> inspect.Parameter:
    option = typer.Option(metavar=metavar, help=help, rich_help_panel=_PANEL, show_default=False)
    kind: Any = {None: bool, "NUMBER": float}.get(metavar, str)
    annotation = Annotated[kind | None, option]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def _parsed(name: str, value: Any) -> Any:
    if value is None or not name.endswith("columns"):
        return value
    return [] if value in ("", NO_COLUMN) else [column.strip() for column in value.split(",")]


def _as_flag(name: str, value: Any) -> str:
    flag = name.replace("_", "-")
    if isinstance(value, bool):
        return f"--{flag}" if value else f"--no-{flag}"
    return f"--{flag} {','.join(map(str, value)) or NO_COLUMN if isinstance(value, list) else value}"
