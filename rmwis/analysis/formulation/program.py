"""An integer program as it would stand on a blackboard: named variables, and rows in groups that say what they mean."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from rmwis.model import InputError

MOST_TERMS = 1_000_000
"""A file of this many takes a few seconds to write, and is about 20 MB long."""


class NoProgramError(InputError):
    """There is no exact program to give, and the message says why."""


class Variable(NamedTuple):
    symbol: str
    numbers: tuple[int, ...] = ()
    """From 1. With the symbol they tell it from all other variables."""
    label: str = ""
    """The vertex or scenario that the last number stands for."""
    domain: Literal["binary", "non-negative", "free"] = "non-negative"


Sum = Sequence[tuple[float, Variable | None]]
"""Coefficients with their variables. A constant has None."""


class Row(NamedTuple):
    left: Sum
    sense: Literal["<=", ">=", "="]
    right: Sum


@dataclass(frozen=True)
class Group:
    name: str
    """One plain word, for the names of its rows in a file."""
    meaning: str
    count: int
    rows: Callable[[], Iterable[Row]]
    """They are made on demand, since a page shows only the first few of a large program."""


@dataclass(frozen=True)
class Objective:
    terms: Sum
    meaning: str
    groups: Sequence[Group] = ()
    """The rows that give its variables their meaning."""


@dataclass(frozen=True)
class Program:
    is_maximised: bool
    objective: Objective
    choices: Sequence[Variable]
    """The binary of each vertex."""
    choices_meaning: str
    groups: Sequence[Group]


VALUE = Variable("z")


def weighted(coefficients: Iterable[float], variables: Iterable[Variable]) -> Sum:
    return [(float(number), variable) for number, variable in zip(coefficients, variables, strict=True) if number]


def total(variables: Iterable[Variable]) -> Sum:
    return [(1, variable) for variable in variables]


def scaled(factor: float, terms: Sum) -> Sum:
    return [(factor * number, variable) for number, variable in terms]


def merged(terms: Sum) -> Sum:
    """The same sum with each variable once and the constant first. What adds up to 0 is left out."""
    sums: dict[Variable | None, float] = {None: 0.0}
    for number, variable in terms:
        sums[variable] = sums.get(variable, 0.0) + number
    return [(number, variable) for variable, number in sums.items() if number]


def check_size(terms: int) -> None:
    if terms > MOST_TERMS:
        raise NoProgramError(f"The program would have about {terms:,} terms, and the limit is {MOST_TERMS:,}.")
