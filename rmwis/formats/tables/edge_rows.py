"""Collects labelled edges from a table, row by row."""

import math
import re
from array import array
from collections import defaultdict
from collections.abc import Container, Sequence
from itertools import count

import numpy as np

from rmwis.formats.choices import option
from rmwis.formats.draft import Draft
from rmwis.formats.phrases import examples
from rmwis.formats.tables.edge_header import Layout
from rmwis.formats.tables.edge_layout import AS_EDGES
from rmwis.formats.tables.table import SPACES, Table
from rmwis.formats.text.cells import is_entry, is_integer, is_number, is_zero, plain_number
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

_SPREADSHEET_ERRORS = ("#REF!", "#N/A", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!")
_OR_NEIGHBOURS = f"If each row is a vertex and its neighbours, choose {option(format='adjacency-list')}."
_BRACKET = re.compile(r"[][{}()<>]|--")
_CLOSED = re.compile(r"\([^()]*\)|\[[^][]*\]|\{[^{}]*\}")
_STRAY = re.compile(r"[][{}()]|</\w|/>|^<\w[^>]*$|->|\s--\s")


class Collector:
    """Cells are numbered as they stand, and each distinct one is cleaned once, at the end."""

    def __init__(self, table: Table, limits: Limits) -> None:
        self._table, self._limits = table, limits
        self._numbers: dict[str, int] = defaultdict(count().__next__)
        self._ends = array("i")
        self._lone: dict[int, int] = {}
        """The line on which a cell stands alone."""
        self._has_values = False

    def add_edges(self, layout: Layout, width: int) -> None:
        numbers, append, source, target = self._numbers, self._ends.append, layout.source, layout.target
        header, value = layout.header.cells if layout.header else None, layout.value
        usual = len(header) if header else 2 if width == 2 > max(layout.columns) else -1
        repeated = header and not is_number(header[source]) and [header[source], header[target]]
        for done, (line, cells) in enumerate(self._table.rows(layout.start)):
            if len(cells) != usual:
                cells = self._checked(line, cells, layout, width)
            first, second = cells[source], cells[target]
            if not (first.strip() and second.strip()):
                self._add_lone(line, cells, first + second)
            elif not repeated or first != repeated[0] or second != repeated[1]:
                append(numbers[first])
                append(numbers[second])
                if value is not None and self._is_no_edge(line, cells, value):
                    del self._ends[-2:]
            if not done & 0xFFF:
                self._check_size()

    def _is_no_edge(self, line: int, cells: list[str], column: int) -> bool:
        if not is_entry(cell := cells[column].strip()):
            place = self._table.place(line, cells)
            raise InputError(f"{place} holds {quoted(cell)}. Write 1 for an edge and 0 for none.")
        return is_zero(cell or "0")

    def _checked(self, line: int, cells: list[str], layout: Layout, width: int) -> list[str]:
        """A row of unusual length, padded if it is short."""
        if layout.header:
            if len(cells) > len(layout.header.cells):
                raise InputError(
                    f"{self._table.place(line, cells)} has more cells than the header. {self._advice} "
                    f"If the rows start with their numbers, choose {option(edge_columns=[2, 3])}."
                )
            return cells + [""] * (len(layout.header.cells) - len(cells))
        if layout.is_chosen:
            return cells + [""] * max(layout.columns)
        if not all(cell.isdecimal() or is_number(cell) for cell in cells[2:]):
            raise InputError(
                f"{self._table.place(line, cells)} has {len(cells)} labels, but an edge has two. "
                f"{self._advice} If the other columns are not labels, {AS_EDGES}. {_OR_NEIGHBOURS}"
            )
        if len(cells) not in (1, width) and (is_number(cells[0]) or is_number(cells[1])):
            raise InputError(
                f"{self._table.place(line, cells)} has {len(cells)} cells, but the first edge has {width}. Give each "
                f"edge a row of its own. {_OR_NEIGHBOURS} For METIS, choose {option(format='metis')}."
            )
        self._has_values |= len(cells) > 2
        return [*cells, ""]

    @property
    def _advice(self) -> str:
        if self._table.separator == SPACES:
            return "Where labels hold spaces, put a comma between them."
        return f"Put quotes round a label that holds {quoted(self._table.separator or ',')}."

    def _add_lone(self, line: int, cells: list[str], label: str) -> None:
        if not label.strip() or any(is_number(cell) for cell in cells if cell != label):
            raise InputError(
                f"{self._table.place(line, cells)} lacks an end of its edge. Fill it in, or delete the row."
            )
        self._lone.setdefault(self._numbers[label.strip()], line)

    def add_neighbours(self, start: int) -> None:
        for _, cells in self._table.rows(start):
            vertex = self._numbers[cells[0].removesuffix(":")]
            for cell in filter(str.strip, cells[1:]):
                self._ends.extend((vertex, self._numbers[cell]))
            self._check_size()

    def _check_size(self) -> None:
        self._limits.check_listed_edges(len(self._ends) // 2)
        if len(self._numbers) > 2 * self._limits.vertices:  # a label may stand with and without a space
            self._limits.check(vertices=len(self._numbers))

    def draft(self, format: str, *, is_certain: bool) -> Draft:
        """The graph that these rows make. `is_certain` says that a header or the file's ending settles the layout."""
        names = [str(self._table.label(cell)) for cell in self._numbers]
        labels = list(dict.fromkeys(names))
        if all(map(is_integer, labels)):
            labels.sort(key=int)
        self._limits.check(vertices=len(labels))
        number_of = {label: number for number, label in enumerate(labels)}
        renumbered = np.array([number_of[name] for name in names], np.int32)
        pairs = renumbered[np.frombuffer(self._ends, np.intc)].reshape(-1, 2)
        draft = Draft(format, labels, pairs, ordered=False, has_edge_weights=self._has_values)
        lone = {names[cell]: line for cell, line in self._lone.items()}
        if doubt := self._unsplit_edge(lone, number_of):
            if not is_certain:
                raise InputError(f"{doubt} Use one separator throughout. If it is a label, {AS_EDGES}.")
            draft.notices.append(doubt)
        if lone:
            draft.notices.append(f"Labels that stand alone in a row were read as vertices: {examples(lone)}.")
        draft.notices += _odd_labels(labels)
        return draft

    def _unsplit_edge(self, lone: dict[str, int], labels: Container[str]) -> str:
        for label, line in lone.items():
            parts = re.split(r"[\s,;|]+", label)
            if len(parts) > 1 and (all(map(is_integer, parts)) or parts[0] in labels or parts[1] in labels):
                return f"{self._table.place(line, [label])} is one cell, yet looks like an edge with another separator."
        return ""


def check_no_markup(labels: Sequence[str], format: str) -> None:
    """Any text falls into cells, so a format that was not recognised would otherwise become some graph."""
    for label in filter(_BRACKET.search, labels):
        rest = label[:1000]
        for _ in range(4):
            rest = _CLOSED.sub("", rest)
        if _STRAY.search(rest):
            raise InputError(
                f"The label {quoted(label)} holds a stray bracket, an arrow or a tag, so the format seems wrong. "
                f"Choose the right one, or export as GraphML. If it is a label, choose {option(format=format)}."
            )


def likeness(label: str) -> str:
    """The same for labels that people may mean as one: Ann and ann, or 7, 007 and 7.0."""
    if label[:1].isdigit() and len(label) < 16 and math.isfinite(number := plain_number(label)):
        return repr(number)
    return " ".join(label.casefold().split())


def _odd_labels(labels: Sequence[str]) -> list[str]:
    words = [label for label in labels if not is_integer(label)]
    if not words:
        return []
    seen: dict[str, str] = {}
    for label in labels:
        if (other := seen.setdefault(likeness(label), label)) != label:
            return [f"{quoted(other)} and {quoted(label)} look alike, but are different vertices."]
    if errors := [label for label in words if label in _SPREADSHEET_ERRORS]:
        return [f"Read as labels, though they look like a spreadsheet's errors: {examples(errors)}."]
    if len(words) <= min(3, len(labels) / 4):
        return [f"All labels are plain numbers, except {examples(words)}."]
    return []
