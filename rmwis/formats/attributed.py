"""Graphs whose nodes have identifiers and attributes: what GraphML, GEXF, GML, Pajek and NetworkX have in common.

Their files are read as streams rather than by NetworkX, whose readers cannot be stopped at a limit, skip GraphML's
default values, and refuse a GML file that repeats an edge.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import Any

import numpy as np

from rmwis.formats.draft import Draft, halved, usable_positions
from rmwis.formats.phrases import counted, examples
from rmwis.formats.text.cells import cleaned, is_number, plain_number
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

_NAMES = ("label", "Label", "name", "Name")
_SERIAL = re.compile(r"(n?[0-9]++:*+)++")


class Network:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._numbers: dict[str, int] = {}
        self._declared: dict[int, None] = {}
        self._ends = array("i")
        self._values = self._size = 0
        self.attributes: dict[str, dict[int, Any]] = defaultdict(dict)
        self.defaults: dict[str, Any] = {}
        self.groups = set[str]()
        """The ids of nodes that hold other nodes. They are no vertices, unless an edge touches them."""
        self.directed = self.has_edge_weights = self.ends_are_listed_twice = False
        self.name: str | None = None
        self.description = ""
        self.notices: list[str] = []

    def add_node(self, identifier: str | None) -> int:
        number = self._number_of(identifier, "A node has no id.")
        if number in self._declared:
            raise InputError(f"Two nodes have the id {quoted(identifier)}. Each must be unique, so rename one.")
        self._declared[number] = None
        return number

    def mention(self, identifier: str) -> None:
        """Adds a vertex unless it is known, for formats in which a vertex is declared by being used."""
        self._declared[self._number_of(identifier, "")] = None

    def set(self, node: int, attribute: str, value: Any) -> None:
        self._values += 1
        if self._values > self._limits.weights:
            raise InputError(f"Too large: the nodes have more than the limit of {self._limits.weights:,} attributes.")
        self.attributes[attribute][node] = value

    def add_edge(self, source: str | None, target: str | None) -> None:
        for end in (source, target):
            self._ends.append(self._number_of(end, "An edge lacks its source or its target."))
        if len(self._ends) > 4 * self._limits.edges:
            self._limits.check_listed_edges(len(self._ends) // 2)

    def _number_of(self, identifier: str | None, if_missing: str) -> int:
        if identifier is None:
            raise InputError(if_missing)
        number = self._numbers.get(identifier)
        if number is None:
            self._limits.check(vertices=len(self._numbers) + 1)
            number = self._numbers[identifier] = len(self._numbers)
        return number

    def draft(self, format: str, *, named: bool | None = None) -> Draft:
        """The graph that was read.

        With `named`, labels come from a "label" or "name" attribute. By default they do if the ids are serial numbers.
        """
        identifiers = list(self._numbers)
        undeclared = [number for number in range(len(identifiers)) if number not in self._declared]
        if undeclared:
            names = examples([identifiers[number] for number in undeclared])
            self.notices.append(f"Added vertices that edges name but no node declares: {names}.")
        ends, dropped = np.frombuffer(self._ends, np.intc), self._untouched_groups()
        order = [number for number in (*self._declared, *undeclared) if number not in dropped]
        renumbered = np.full(len(identifiers), -1, np.int32)
        renumbered[order], self._size = np.arange(len(order)), len(order)
        self._limits.check(vertices=len(order), scenarios=len(self.defaults))
        self.attributes = {
            name: dict(zip(renumbered[list(values)].tolist(), values.values(), strict=True))
            for name, values in self.attributes.items()
            if not values.keys() <= dropped
        }
        for values in self.attributes.values():
            values.pop(-1, None)
        for name, default in self.defaults.items():
            self.attributes[name] = dict.fromkeys(range(len(order)), default) | self.attributes.get(name, {})
        identifiers = [identifiers[number] for number in order]
        draft = Draft(format, identifiers, renumbered[ends].reshape(-1, 2))
        if self.ends_are_listed_twice and (half := halved(draft.pairs, len(order))) is not None:
            draft.pairs = half
        if all(map(_SERIAL.fullmatch, identifiers)) if named is None else named:
            self._use_names(draft)
        if {"x", "y"} <= self.attributes.keys():
            columns = [[plain_number(value) for value in self.column(axis)] for axis in "xy"]
            draft.positions = usable_positions(np.array(columns).T)
        draft.attributes = {name: values for name, values in self.attributes.items() if _may_weigh(name, values)}
        self._limits.check(scenarios=len(draft.attributes) - 2)  # two may be x and y
        draft.directed, draft.has_edge_weights = self.directed, self.has_edge_weights
        draft.name, draft.description, draft.notices = self.name, self.description, self.notices
        return draft

    def _untouched_groups(self) -> AbstractSet[int]:
        groups = {self._numbers[name] for name in self.groups if name in self._numbers}
        untouched = groups.difference(self._ends) if groups else groups
        if untouched:
            self.notices.append(f"Left out {counted(len(untouched), 'group')} of vertices, and kept the members.")
        if touched := len(groups) - len(untouched):
            self.notices.append(f"Edges touch {counted(touched, 'group')} of vertices, so each is a vertex too.")
        return untouched

    def column(self, attribute: str) -> list[Any]:
        """One value for each vertex of the draft."""
        return list(map(self.attributes.get(attribute, {}).get, range(self._size)))

    def _use_names(self, draft: Draft) -> None:
        for attribute in filter(self.attributes.__contains__, _NAMES):
            names: Sequence[str] = [
                ("" if name is None else cleaned(str(name))) or identifier
                for name, identifier in zip(self.column(attribute), draft.labels, strict=True)
            ]
            if len(set(names)) == len(names):
                draft.labels, draft.ids = names, draft.labels
            else:
                self.notices.append(f"Some nodes have the same {attribute}, so their ids are the labels.")
            return


def _may_weigh(name: str, values: Mapping[int, Any]) -> bool:
    if name.lower() in ("weight", "lower", "upper"):
        return True
    return name not in (*_NAMES, "id") and any(is_number(str(value)) for value in values.values())
