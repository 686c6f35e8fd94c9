"""What the user may choose instead of the reader's guesses, and the preview that shows those guesses."""

import ast
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from numbers import Integral
from typing import Any

from rmwis.formats.phrases import counted, examples
from rmwis.formats.text.cells import is_integer
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.conflicts import checked_reach

Column = str | int
"""A name in the header, or a number that counts from 1."""

FIRST_END, SECOND_END, EDGE_VALUE = "first end", "second end", "0 for no edge"
LABEL, SCENARIO, LOWER, UPPER, X, Y = "label", "scenario", "lower", "upper", "position x", "position y"
COST, START, END, FULL_NAME = "cost", "start", "end", "full name"
IGNORED = "ignored"
EDGE_ROLES = (FIRST_END, SECOND_END, EDGE_VALUE, IGNORED)
WEIGHT_ROLES = (LABEL, SCENARIO, LOWER, UPPER, COST, X, Y, START, END, FULL_NAME, IGNORED)
NO_COLUMN = "none"
FOR_GRAPH = ("format", "header", "edge_columns", "time_columns", "min_distance", "min_gap", "day_first")
"""The choices that say how the edges come about. The others are about the table of weights."""


@dataclass(frozen=True)
class Choices:
    """How to read a file. None leaves a choice to the reader. `rmwis.load` describes each."""

    format: str | None = None
    header: bool | None = None
    edge_columns: Sequence[Column] | None = None
    weights_header: bool | None = None
    label_column: Column | None = None
    weight_columns: Sequence[Column] | None = None
    interval_columns: Sequence[Column] | None = None
    position_columns: Sequence[Column] | None = None
    cost_column: Column | None = None
    name_column: Column | None = None
    time_columns: Sequence[Column] | None = None
    min_distance: float | None = None
    min_gap: float | None = None
    day_first: bool | None = None

    def __post_init__(self) -> None:
        for name, value in self.made.items():
            if name.startswith("min_"):
                checked_reach(f"least {name.removeprefix('min_')}", value)
            if name.endswith(("header", "first")) and not isinstance(value, bool):
                raise InputError(f"{name} is True, False or None, not {quoted(value)}.")
            if name.endswith("columns"):
                is_several = hasattr(value, "__iter__") and not isinstance(value, str)
                object.__setattr__(self, name, tuple(value) if is_several else (value,))

    @property
    def made(self) -> dict[str, Any]:
        return {each.name: value for each in fields(self) if (value := getattr(self, each.name)) is not None}

    def for_graph(self) -> "Choices":
        return Choices(**{name: getattr(self, name) for name in FOR_GRAPH})

    def for_weights(self) -> "Choices":
        return Choices(**{name: value for name, value in self.made.items() if name not in FOR_GRAPH})

    def refuse(self, reason: str) -> None:
        """Raises `InputError` if any choice is made. One that cannot apply is never passed over."""
        for name, value in self.made.items():
            raise InputError(f"{reason}, so {option(**{name: value})} does not apply.")

    def with_roles(self, roles: Sequence[str], of_edges: bool) -> "Choices":
        """These choices, with a role for each column of the table of edges or of the table of weights."""

        def columns(*wanted: str) -> list[int]:
            return [column for role in wanted for column, own in enumerate(roles, 1) if own == role]

        if of_edges:
            ends = columns(FIRST_END, SECOND_END)
            return replace(self, edge_columns=ends + columns(EDGE_VALUE) * (len(ends) == 2))
        return replace(
            self,
            label_column=next(iter(columns(LABEL)), NO_COLUMN),
            weight_columns=columns(SCENARIO),
            interval_columns=columns(LOWER, UPPER),
            position_columns=columns(X, Y),
            cost_column=next(iter(columns(COST)), NO_COLUMN),
            name_column=next(iter(columns(FULL_NAME)), NO_COLUMN),
            time_columns=columns(START, END) or None,
        )


GUESS = Choices()


def places_of(columns: Sequence[Column], header: Sequence[str], width: int) -> list[int]:
    """The columns' places, from 0. Digits are numbers, unless every column is a name in the header."""
    are_names = all(isinstance(column, str) and column in header for column in columns)
    places = []
    for column in columns:
        is_numbered = isinstance(column, Integral) and not isinstance(column, bool)
        if is_numbered or (not are_names and isinstance(column, str) and is_integer(column)):
            if not 1 <= int(column) <= width:
                raise InputError(
                    f"There is no column {quoted(int(column))}. The table has {counted(width, 'column')}, "
                    "counted from 1."
                )
            places.append(int(column) - 1)
        elif header.count(column) == 1:
            places.append(header.index(column))
        else:
            names = f"The header has {examples(header, 12)}" if header else "No header was found"
            raise InputError(f"No one column is named {quoted(column)}. {names}. A number from 1 names a column too.")
    return places


_OPTION = re.compile(
    rf"`({'|'.join(each.name for each in fields(Choices))})"
    r"=(True|False|'[a-z\d-]{1,30}'|[1-9]\d{0,8}|0\.\d{1,9}|\[(?:[1-9]\d{0,5}(?:, [1-9]\d{0,5})*)?\])`"
)


def option(**choice: object) -> str:
    """One choice as a message names it: in Python's spelling, which `reworded` turns into another."""
    [(name, value)] = choice.items()
    return f"`{name}={list(value) if isinstance(value, tuple) else value!r}`"


def options_in(message: str) -> list[tuple[str, Any]]:
    return [(name, ast.literal_eval(value)) for name, value in dict.fromkeys(_OPTION.findall(message))]


def reworded(message: str, spell: Callable[[str, Any], str]) -> str:
    """The message with each option as the command line or the app names it."""
    return _OPTION.sub(lambda found: spell(found[1], ast.literal_eval(found[2])), message)


@dataclass(frozen=True)
class Excerpt:
    """The first rows of a table, as they were understood."""

    header: list[str] | None
    rows: list[list[str]]
    roles: list[str]
    """One for each column. Empty where columns have no roles, as in a matrix."""

    @classmethod
    def of(cls, header: list[str] | None, rows: list[list[str]], roles: Mapping[int, str] | None = None) -> "Excerpt":
        width = max(map(len, [header or [], *rows]))
        listed = [] if roles is None else [roles.get(column, IGNORED) for column in range(width)]
        return cls(header, rows[:5], listed)


@dataclass
class Preview:
    """A reader fills this in as it goes, so that its guesses can be shown even where it ends in an error."""

    format: str | None = None
    edges: Excerpt | None = None
    weights: Excerpt | None = None
    rows: list[list[str]] = field(default_factory=list)
    """The first few hundred rows of the graph's table."""
    separator: str = ""
