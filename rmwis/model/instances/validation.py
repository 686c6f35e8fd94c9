"""The checks behind `Instance`. Each message names the vertex or scenario at fault."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np

from rmwis.model.arrays import Floats
from rmwis.model.errors import InputError, as_number, quoted
from rmwis.model.instances.limits import LARGEST_WEIGHT

_ANOTHER_ORDER, _FEWEST_FOR_AN_ORDER = 8, 3


def check_text(what: str, text: object) -> None:
    if not isinstance(text, str):
        raise InputError(f"The {what} {quoted(text)} is not text. Put it in quotes.")
    if not text.isascii():
        try:
            text.encode()
        except UnicodeEncodeError:
            raise InputError(f"The {what} {quoted(text)} holds a broken character. Type it again.") from None


def unique_names(what: str, names: Iterable[str]) -> tuple[str, ...]:
    listed = tuple(names)
    seen = set()
    for position, name in enumerate(listed, 1):
        check_text(what, name)
        if not name.strip():
            raise InputError(f"The {what} at position {position} is empty. Give it some text.")
        if name in seen:
            raise InputError(f"Duplicate {what} {quoted(name)}. Each must be unique, so rename one.")
        seen.add(name)
    return listed


def edge_numbers(edges: Iterable[Sequence[Hashable]], vertices: Sequence[str] | Mapping[Hashable, int]) -> list[int]:
    """Both ends of each edge as vertex numbers, in one flat list. `vertices` are labels, or their numbers by name."""
    number_of: Mapping[Any, int] = vertices if isinstance(vertices, Mapping) else dict(zip(vertices, count()))
    ends = []
    for position, edge in enumerate(edges, 1):
        if not isinstance(edge, list | tuple | np.ndarray) or len(edge) != 2:
            raise InputError(f"Edge {position} is {quoted(edge)}, but an edge is a pair of vertex labels.")
        for end in edge:
            try:
                ends.append(number_of[end])
            except (KeyError, TypeError):
                if not isinstance(end, str) and all(isinstance(name, str) for name in number_of):
                    fault = f"the vertex {quoted(end)}, but labels are text. Use quotes"
                else:
                    fault = f"the unknown vertex {quoted(end)}. Add it, or mend the edge"
                raise InputError(f"Edge {position} names {fault}.") from None
        if ends[-1] == ends[-2]:
            raise InputError(f"Edge {position} joins {quoted(edge[0])} to itself. Remove the self-loop.")
    return ends


def is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return hasattr(value, "__len__") and not isinstance(value, str | bytes | dict | set)


def _numbers(values: Any) -> Floats:
    """The values as floats, with NaN for whatever is no number."""
    if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "iuf":
        return values.astype(np.float64)
    return np.array([value if type(value) is float else as_number(value) for value in values], np.float64)


def weight_matrix(rows: Any, scenarios: Sequence[str], vertices: Sequence[str]) -> Floats:
    if not is_list(rows) or len(rows) != len(scenarios):
        raise InputError(f"There must be one row of weights for each of the {len(scenarios)} scenarios.")
    matrix = np.empty((len(scenarios), len(vertices)))
    for target, scenario, row in zip(matrix, scenarios, rows, strict=True):
        if not is_list(row):
            raise InputError(f"The weights of {quoted(scenario)} must be a list with one number for each vertex.")
        if len(row) != len(vertices):
            raise InputError(f"{quoted(scenario)} has {len(row)} weights for {len(vertices)} vertices. Give one each.")
        target[:] = _numbers(row) + 0.0  # turns −0.0 into 0.0
        for vertex in np.flatnonzero(~((target >= 0) & (target <= LARGEST_WEIGHT)))[:1]:
            fault = _weight_fault(list(row)[vertex], target[vertex])
            raise InputError(f"The weight of vertex {quoted(vertices[vertex])} in {quoted(scenario)} {fault}.")
    return matrix


def cost_row(costs: Any, vertices: Sequence[str]) -> Floats:
    return _checked_row(costs, vertices, "cost", "vertex")


def probability_row(probabilities: Any, scenarios: Sequence[str]) -> Floats:
    row = _checked_row(probabilities, scenarios, "probability", "scenario")
    if abs(math.fsum(row) - 1) > 1e-6:
        raise InputError(f"The probabilities must sum to 1, but these sum to {math.fsum(row):.7g}.")
    return row


def _checked_row(given: Any, names: Sequence[str], what: str, owner: str) -> Floats:
    if not is_list(given) or len(given) != len(names):
        raise InputError(f"There must be one {what} for each {owner}: a list of {len(names):,} numbers.")
    row = _numbers(given) + 0.0
    for place in np.flatnonzero(~((row >= 0) & (row <= LARGEST_WEIGHT)))[:1]:
        fault = _weight_fault(list(given)[place], row[place]).replace("Weights", "It")
        raise InputError(f"The {what} of {owner} {quoted(names[place])} {fault}.")
    return row


def text_row(names: Any, vertices: Sequence[str]) -> tuple[str, ...]:
    if not is_list(names) or len(names) != len(vertices):
        raise InputError(f"The full names must be a list with one text for each of the {len(vertices):,} vertices.")
    for name in names:
        check_text("full name", name)
    return tuple(names)


def _weight_fault(given: object, number: float) -> str:
    if number < 0:
        return f"is negative ({number:g}). Weights must be 0 or more"
    if number > LARGEST_WEIGHT:
        return f"is too large ({number:g}). The limit is {LARGEST_WEIGHT:g}"
    if given is None or (isinstance(given, float) and math.isnan(given)) or (isinstance(given, str) and not given):
        return "is empty. Give a number, 0 or more"
    return f"is not a number: {quoted(given)}. Give a number, 0 or more"


def odd_scenario_note(weights: Floats, scenarios: Sequence[str], are_intervals: bool = False) -> str:
    """A warning that one scenario is of another order than the rest, as codes or coordinates are. Otherwise ""."""
    means = weights.mean(axis=1) if weights.size and not are_intervals else np.zeros(0)
    if len(means) < 2 or weights.shape[1] < _FEWEST_FOR_AN_ORDER:
        return ""
    order = np.argsort(means)
    low, high = means[order[[0, 1]]], means[order[[-2, -1]]]
    if len(means) == 2 and high[1] > _ANOTHER_ORDER * high[0] > 0:
        names = " and ".join(quoted(scenarios[each]) for each in order)
        return f"{names} differ over {_ANOTHER_ORDER} times in size. Check that both are scenarios."
    for scenario, size, pair in ((order[0], "smaller", low), (order[-1], "larger", high)):
        if pair[1] > _ANOTHER_ORDER * pair[0] > 0:
            return (
                f"The weights of {quoted(scenarios[scenario])} are over {_ANOTHER_ORDER} times {size} than the other "
                "scenarios', so it can decide the answer alone. Check that it is a scenario."
            )
    return ""


def check_intervals(weights: Floats, vertices: Sequence[str]) -> None:
    for vertex in np.flatnonzero(weights[0] > weights[1])[:1]:
        lower, upper = weights[:, vertex]
        raise InputError(
            f"The interval of vertex {quoted(vertices[vertex])} is reversed: its lower end {lower:g} "
            f"is above its upper end {upper:g}."
        )


def position_matrix(positions: Any, vertices: Sequence[str]) -> Floats:
    if not is_list(positions) or len(positions) != len(vertices):
        raise InputError(f"The positions must be a list with one [x, y] for each of the {len(vertices)} vertices.")
    if isinstance(positions, np.ndarray) and positions.shape == (len(vertices), 2):
        coordinates = _numbers(positions.ravel())
    else:
        pairs = (pair if is_list(pair) and len(pair) == 2 else (None, None) for pair in positions)
        coordinates = _numbers([coordinate for pair in pairs for coordinate in pair])
    for place in np.flatnonzero(~(np.abs(coordinates) <= LARGEST_WEIGHT))[:1]:
        raise InputError(f"The position of vertex {quoted(vertices[place // 2])} must be two numbers, [x, y].")
    return coordinates.reshape(-1, 2) + 0.0
