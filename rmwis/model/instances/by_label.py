"""Python objects as labels and rows of weights. Whatever has labels of its own is matched by them, not by position."""

import logging
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from rmwis.model.errors import InputError, quoted
from rmwis.model.instances import validation

DEFAULT_SCENARIO = "weight"
_LOG = logging.getLogger("rmwis")


def label_of(node: object) -> str:
    if node is None or not isinstance(node, Hashable) or node != node:
        raise InputError(f"The vertex label {quoted(node)} is not text, a number or a tuple. Give it one of those.")
    return str(node)


class Vertices:
    """The caller's vertices, found by their own objects or by their labels."""

    def __init__(self, nodes: Iterable[Hashable]) -> None:
        self.nodes = tuple(nodes.tolist() if isinstance(nodes, np.ndarray) else nodes)
        self.labels = validation.unique_names("vertex label", map(label_of, self.nodes))
        self.numbers: dict[Hashable, int] = {label: number for number, label in enumerate(self.labels)}
        if self.nodes != self.labels:
            self.numbers |= {node: number for number, node in enumerate(self.nodes)}

    def scenarios(self, weights: Any) -> dict[str, Any]:
        """Each scenario's name, with its weights in the vertices' order."""
        if is_pandas(weights, "DataFrame"):
            self._refuse_misplaced_labels(weights)
            names = validation.unique_names("scenario name", map(str, weights.columns))
            return dict(zip(names, self.in_order(weights, "weights").to_numpy().T, strict=True))
        if is_pandas(weights, "Series"):
            name = DEFAULT_SCENARIO if weights.name is None else str(weights.name)
            return {name: self.row(weights, name)}
        if isinstance(weights, Mapping):
            if weights and all(map(np.isscalar, weights.values())) and any(map(self._has, weights)):
                weights = {DEFAULT_SCENARIO: weights}
            names = validation.unique_names("scenario name", map(str, weights))
            return {name: self.row(row, name) for name, row in zip(names, weights.values(), strict=True)}
        if not validation.is_list(weights):
            raise InputError("Scenarios map each name to its weights, as in {'wet': [3, 1], 'dry': [2, 4]}.")
        rows = [weights] if all(map(np.isscalar, weights)) else weights
        return {name: self.row(row, name) for name, row in zip(default_names(len(rows)), rows, strict=True)}

    def interval_ends(self, intervals: Any) -> list[Any]:
        if is_pandas(intervals, "DataFrame"):
            intervals = self.scenarios(intervals)
        if isinstance(intervals, Mapping) and len(intervals) == 2 and not any(map(self._has, intervals)):
            intervals = [intervals[name] for name in sorted(intervals, key=lambda name: name == "upper")]
        if not validation.is_list(intervals) or len(intervals) != 2:
            raise InputError("Intervals are a pair: the lower weights and the upper weights.")
        return [self.row(end, name) for end, name in zip(intervals, ("lower", "upper"), strict=True)]

    def row(self, values: Any, name: str) -> Any:
        """A Series, DataFrame or dict in the vertices' order. Anything else is in that order already."""
        what = f"values of {quoted(name)}"
        if isinstance(values, Mapping):
            listed = list(values.values())
            return [listed[place] for place in self._places(list(values), what)]
        return self.in_order(values, what).to_numpy() if is_pandas(values, "Series", "DataFrame") else values

    def in_order(self, table: Any, what: str) -> Any:
        keys = table.index.tolist()
        if keys == list(range(len(self.labels))) and not all(map(self._has, keys)):
            if any(map(self._has, keys)):
                _LOG.warning(f"The index of the {what} counts from 0 and the vertices do not, so their order decides.")
            return table
        return table.iloc[self._places(keys, what)]

    def _number(self, key: Hashable) -> int | None:
        return self.numbers.get(key, self.numbers.get(str(key)))

    def _has(self, key: Hashable) -> bool:
        return self._number(key) is not None

    def _places(self, keys: Sequence[Hashable], what: str) -> list[int]:
        places = [-1] * len(self.labels)
        for place, key in enumerate(keys):
            if (number := self._number(key)) is None:
                raise InputError(
                    f"The {what} are matched by label, and there is no vertex {quoted(key)}. "
                    "Mend the label, or give a list in the order of the vertices."
                )
            if places[number] >= 0:
                raise InputError(f"The {what} name the vertex {quoted(key)} twice. Keep one.")
            places[number] = place
        if -1 in places:
            raise InputError(f"The {what} leave out the vertex {quoted(self.labels[places.index(-1)])}. Add it.")
        return places

    def _refuse_misplaced_labels(self, frame: Any) -> None:
        if not self.labels or frame.index.tolist() != list(range(len(frame))) or all(map(self._has, frame.index)):
            return
        if set(map(self._number, frame.columns)) == set(range(len(self.labels))):
            raise InputError("The table has a column for each vertex, but needs a row for each. Pass its .T instead.")
        for name, column in frame.items():
            if set(map(self._number, column)) == set(range(len(self.labels))):
                raise InputError(
                    f"The column {quoted(name)} holds the vertices' labels. Use .set_index({quoted(name)}), "
                    "or index the table by vertex if that column is a scenario."
                )


def by_scenario(values: Any, scenarios: Sequence[str]) -> Any:
    """A Series or dict of probabilities in the scenarios' order. Anything else is in that order already."""
    if is_pandas(values, "Series"):
        is_numbered = values.index.tolist() == list(range(len(values))) and set(map(str, values.index)) != {*scenarios}
        values = values.tolist() if is_numbered else dict(values.items())
    if not isinstance(values, Mapping):
        return values
    named = {str(name): value for name, value in values.items()}
    for name in [*named, *scenarios]:
        if name not in scenarios:
            raise InputError(f"The probabilities are matched by name, and there is no scenario {quoted(name)}.")
        if name not in named:
            raise InputError(f"The probabilities leave out the scenario {quoted(name)}. Add it.")
    return [named[name] for name in scenarios]


def default_names(count: int) -> list[str]:
    return [DEFAULT_SCENARIO] if count == 1 else [f"s{number}" for number in range(1, count + 1)]


def is_pandas(value: object, *kinds: str) -> bool:
    """Whether the value is one of these classes of pandas, which takes too long to import just for this."""
    return any(kind.__name__ in kinds and kind.__module__.startswith("pandas") for kind in type(value).__mro__)
