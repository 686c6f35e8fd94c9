"""Distances between sites, as a matrix or as pairs. Sites that are less than the least distance apart conflict."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rmwis.formats.choices import Choices, Excerpt, Preview, option
from rmwis.formats.draft import Draft, Pairs, numbered
from rmwis.formats.tables import edge_layout
from rmwis.formats.tables.table import Row, Table
from rmwis.formats.text.cells import NumberStyle, is_number, keyword
from rmwis.model import InputError
from rmwis.model.instances.limits import Limits

_DISTANCE = re.compile("dist(ance)?(km|m|mi|miles)?|km|miles|metres|meters")
_Entry = tuple[str, str, str, Row]
"""Two labels, the cell that holds their distance, and its row."""


def read(table: Table, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    """The conflicts. An empty cell or an unlisted pair is none, and of two distances for a pair the shorter counts."""
    if choices.min_distance is None:
        raise InputError(f"Distances need the least one that is allowed. Choose it, as in {option(min_distance=10)}.")
    labels = _matrix_labels(table) if choices.edge_columns is None else None
    entries = _pair_entries(table, choices, preview) if labels is None else _matrix_entries(table, labels, preview)
    numbers = {label: number for number, label in enumerate(labels or ())}
    style = NumberStyle((cell for row in table.head for cell in row.cells), table.separator)
    pairs, close = Pairs(limits), list[int]()
    for first, second, cell, row in entries:
        ends = [numbers.setdefault(label, len(numbers)) for label in (first, second)]
        try:
            distance = style.value(cell) if cell else np.inf
        except InputError as error:
            raise InputError(f"{table.place(*row)}: a distance {error}") from None
        if distance < 0 or not (first and second):
            raise InputError(f"{table.place(*row)} needs two labels and a distance of 0 or more.")
        close += ends if distance < choices.min_distance and first != second else ()
        if len(close) > 10_000:
            pairs.add(close[::2], close[1::2])
            close.clear()
        if len(numbers) > limits.vertices:
            limits.check(vertices=len(numbers))
    pairs.add(close[::2], close[1::2])
    return Draft(
        "a table of distances", list(numbers), np.unique(np.sort(pairs.array()), axis=0), notices=table.notices
    )


def _matrix_labels(table: Table) -> list[str] | None:
    """The labels of a square table: along its top and its side, or else numbers. None for any other table."""
    top, firsts = table.head[0].cells if table.head else [], [table.label(cells[0]) for _, cells in table.rows()]
    if len(firsts) > 2 and sorted(labels := top[1 - len(firsts) :]) == sorted(firsts[1:]) and len(set(labels)) > 1:
        return labels
    is_bare = len(top) == len(firsts) and all(is_number(cell) for row in table.head for cell in row.cells)
    has_zeros = is_bare and all(not float(row.cell(at).replace(",", ".") or 1) for at, row in enumerate(table.head[:9]))
    return numbered(len(top)) if has_zeros else None


def _matrix_entries(table: Table, labels: list[str], preview: Preview) -> Iterator[_Entry]:
    start = int(sum(1 for _ in table.rows()) > len(labels))
    preview.edges = Excerpt.of(table.head[0].cells if start else None, [row.cells for row in table.head[start:]])
    for place, (line, cells) in enumerate(table.rows(start)):
        row = Row(line, list(map(table.label, cells)))
        if len(cells) > start + len(labels):
            raise InputError(f"{table.place(*row)} has more distances than there are sites.")
        for label, cell in zip(labels, row.cells[start:], strict=False):
            yield row.cells[0] if start else labels[place], label, "" if cell == "-" else cell, row


def _pair_entries(table: Table, choices: Choices, preview: Preview) -> Iterator[_Entry]:
    layout = edge_layout.layout_of(table, choices)
    header, body = layout.header.cells if layout.header else [], table.head[layout.start :]
    others = [at for at in range(len(body[0].cells) if body else 0) if at not in layout.columns[:2]]
    named = [at for at in others if at < len(header) and _DISTANCE.fullmatch(keyword(header[at]))]
    numeric = [at for at in others if is_number(body[0].cell(at)) and (not header or "".join(header[at : at + 1]))]
    if len(columns := layout.columns[2:] or named or numeric) != 1:
        raise InputError(
            "A least distance needs sites with coordinates, a matrix of distances, or rows of two sites and one "
            "distance. For those, name that column distance, or choose it as the third of edge_columns."
        )
    preview.edges = edge_layout.excerpt(table, replace(layout, value=columns[0]))
    for line, cells in table.rows(layout.start):
        row = Row(line, list(map(table.label, cells)))
        yield row.cell(layout.source), row.cell(layout.target), row.cell(columns[0]), row


def notice_for(draft: Draft) -> list[str]:
    """The notice that the weights may be distances, if every pair of vertices is joined by a weighted edge."""
    size = len(draft.labels)
    if not (draft.has_edge_weights and size > 2 and len(draft.pairs) >= size * (size - 1) // 2):
        return []
    return [
        "Nearly every pair of vertices is joined. If the numbers are distances, and only near sites conflict, choose "
        f"the least distance, as in {option(min_distance=10)}."
    ]
