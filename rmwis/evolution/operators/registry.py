"""Every operator's name and description. It loads no Numba, so the compiled code stands apart, beside this file."""

from __future__ import annotations

import inspect
import pickle
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from rmwis.evolution.operators.digest import code_digest
from rmwis.model.errors import InputError, check_choice, quoted

PARAMETERS = {"crossover": ("first", "second", "context"), "mutation": ("member", "context")}


@dataclass(frozen=True)
class Operator:
    """A crossover or a mutation. Two are equal if their names and their code are."""

    name: str
    kind: str
    """A "crossover" or a "mutation"."""
    title: str = field(compare=False)
    summary: str = field(compare=False)
    function: Callable[..., Any] | None = field(default=None, compare=False, repr=False)
    """Only a user's own operator has a function and a digest."""
    digest: str = ""

    def __str__(self) -> str:
        return self.name

    @property
    def label(self) -> str:
        """The acronym, or the function's name."""
        return self.name if self.function else self.name.upper()

    @property
    def long_label(self) -> str:
        return self.name if self.function else f"{self.title} ({self.label})"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles the operator.

        Another process cannot import a function from a notebook or a loaded file, so its code travels along.
        """
        import cloudpickle

        try:
            code = cloudpickle.dumps(self.function)
        except Exception as error:
            raise InputError(f"The {self.kind} {quoted(self.name)} cannot be sent to a worker: {error}.") from error
        return _unpickled, (self.name, self.kind, self.title, self.summary, code, self.digest)


def _unpickled(name: str, kind: str, title: str, summary: str, code: bytes, digest: str) -> Operator:
    return Operator(name, kind, title, summary, pickle.loads(code), digest)


OperatorChoice = str | Operator | Callable[..., Any]

BUILT_IN = (
    Operator(
        "avx",
        "crossover",
        "Take turns",
        "Takes vertices from the two parents in turn, highest contribution first, and skips those that do not fit.",
    ),
    Operator(
        "mavx",
        "crossover",
        "Take turns, avoid clashes",
        "Takes vertices from the two parents in turn, but counts only a vertex's edges to the other parent against it.",
    ),
    Operator(
        "rvx",
        "crossover",
        "Random mix",
        "Copies each vertex from a random parent, more often from the one with the larger summed contribution.",
    ),
    Operator(
        "mrvx",
        "crossover",
        "Random mix by value",
        "Copies each vertex from a random parent, more often from the one with the better value.",
    ),
    Operator("srm", "mutation", "Random swap", "Swaps a random vertex of the set for a random one outside it."),
    Operator(
        "wirm",
        "mutation",
        "Swap for a heavier",
        "Swaps a random vertex of the set for one outside it that is heavier in a random scenario.",
    ),
    Operator(
        "wdrm",
        "mutation",
        "Swap for a lighter",
        "Swaps a random vertex of the set for one outside it that is lighter in a random scenario.",
    ),
    Operator(
        "lsrm",
        "mutation",
        "Best local swap",
        "In each scenario swaps the set's lightest vertex for a heavier neighbour that fits, and keeps the best swap.",
    ),
    Operator(
        "cm",
        "mutation",
        "Complement",
        "Builds a new set from the vertices outside the old one, greedily by contribution.",
    ),
)
ALTERNATING = ("avx", "mavx")
"""These note the order in which they took their vertices."""


def operators_by_name(kind: str | None = None, own: Iterable[Operator] = ()) -> dict[str, Operator]:
    """The built-in operators and then these, of one kind or of both."""
    return {operator.name: operator for operator in (*BUILT_IN, *own) if kind in (None, operator.kind)}


CROSSOVERS, MUTATIONS = tuple(operators_by_name("crossover")), tuple(operators_by_name("mutation"))


def as_operator(kind: str, choice: object, own: Sequence[Operator] = ()) -> Operator:
    """The operator that a name or a function stands for. A name is only ever looked up: it loads no code."""
    if isinstance(choice, Operator):
        if choice.kind != kind:
            raise InputError(f"{quoted(choice.name)} is a {choice.kind}, not a {kind}.")
        return choice
    if callable(choice):
        return own_operator(kind, choice)
    known = operators_by_name(kind, own)
    rule = f"In a file of operators, a {kind} takes ({', '.join(PARAMETERS[kind])}), with the last named just so."
    check_choice(kind, choice, known, rule if own else "")
    return known[str(choice)]


def own_operator(kind: str, function: Callable[..., Any], name: str | None = None) -> Operator:
    name = name or _name_of(function)
    if name.lower() in CROSSOVERS + MUTATIONS:
        raise InputError(f"The name {quoted(name)} belongs to a built-in operator. Give your function another.")
    if not accepts(function, kind):
        raise InputError(f"The {kind} {quoted(name)} must take the arguments ({', '.join(PARAMETERS[kind])}).")
    described = function.func if isinstance(function, partial) else function
    summary = " ".join((inspect.getdoc(described) or f"Your own {kind}.").split("\n\n")[0].split())
    return Operator(name, kind, name, summary, function, code_digest(function))


def accepts(function: Callable[..., Any], kind: str) -> bool:
    try:
        inspect.signature(function).bind(*PARAMETERS[kind])
    except TypeError:
        return False
    except ValueError:  # it shows no signature, so only a call can tell
        pass
    return True


def _name_of(function: Callable[..., Any]) -> str:
    if isinstance(function, partial) and not hasattr(function, "__name__"):
        given = [quoted(value, 20) for value in function.args]
        given += [f"{name}={quoted(value, 20)}" for name, value in function.keywords.items()]
        return f"{_name_of(function.func)}({', '.join(given)})"
    return str(getattr(function, "__name__", type(function).__name__)).strip("<>")
