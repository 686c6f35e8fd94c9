"""Adjacency matrices, with or without labels. Any entry but 0 is an edge."""

from itertools import islice

import numpy as np

from rmwis.formats.choices import Choices, Excerpt, Preview, option
from rmwis.formats.draft import Draft, Pairs, Weights, matrix_draft, numbered
from rmwis.formats.phrases import examples
from rmwis.formats.tables.edge_layout import AS_EDGES
from rmwis.formats.tables.matrix_shape import Shape, chosen_shape, is_serial, shape_of
from rmwis.formats.tables.table import Table
from rmwis.formats.text.cells import NumberStyle, is_entry, is_zero, plain_number
from rmwis.model import InputError
from rmwis.model.arrays import Floats, Indices
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits
from rmwis.model.instances.validation import unique_names


def read(table: Table, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    Choices(edge_columns=choices.edge_columns).refuse("A matrix has no columns of ends")
    try:
        shape = shape_of(table)
    except InputError:  # a doubt, which the choice of this format has settled
        shape = None
    if not shape or choices.header not in (None, bool(shape.columns)):
        shape = chosen_shape(table, choices.header)
    return read_as(shape, table, limits, preview)


def read_as(shape: Shape, table: Table, limits: Limits, preview: Preview) -> Draft:
    rows = _Rows(table, shape, limits, preview)
    labels = unique_names("column label", map(str, shape.columns)) if shape.columns else numbered(shape.size)
    unseen = {label: number for number, label in enumerate(labels)}
    body = table.rows(shape.start)
    for vertex, (line, cells) in enumerate(islice(body, shape.size)):
        if shape.by_label and (vertex := unseen.pop(table.label(cells[0]), -1)) < 0:
            raise InputError(f"{table.place(line, cells)}: each row needs the label of one column, once.")
        rows.add(vertex, line, cells)
    if (found := len(rows.labels) + sum(1 for _ in body)) != shape.size and not shape.weights:
        raise InputError(
            f"This looks like an adjacency matrix, but it is not square: {found:,} rows, {shape.size:,} columns. "
            f"If rows and columns are different vertices, choose {option(format='two-mode')}. "
            f"If these are edges, {AS_EDGES}."
        )
    if shape.has_row_labels and not shape.by_label and (is_serial(list(labels)) or not is_serial(rows.labels)):
        labels = unique_names("row label", rows.labels)
    draft = matrix_draft("an adjacency matrix", labels, rows.pairs(), rows.has_values)
    draft.notices += table.notices
    if shape.notes:
        draft.notices.append(f"Ignored columns of text beside the matrix: {examples(shape.notes)}.")
    if shape.weights:
        draft.weights = _weights(table, shape, limits)
    else:
        draft.notices += table.title_notices(table.head[: shape.start - bool(shape.columns)])
    return draft


def read_two_mode(table: Table, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    """Reads a two-mode matrix. The rows are one kind of vertex, and the columns another."""
    Choices(edge_columns=choices.edge_columns).refuse("A matrix has no columns of ends")
    if not table.head:
        raise InputError("There is no matrix here.")
    top, width = table.head[0].cells, max(len(row.cells) for row in table.head)
    header = not top[0] or not all(map(is_entry, top[1:])) if choices.header is None else choices.header
    has_row_labels = not is_entry(table.head[-1].cells[0]) or (header and (not top[0] or len(top) < width))
    columns = top[has_row_labels and len(top) == width :] if header else numbered(width - has_row_labels)
    shape = Shape(header, len(columns), columns if header else None, has_row_labels)
    rows = _Rows(table, shape, limits, preview)
    for vertex, (line, cells) in enumerate(table.rows(shape.start)):
        limits.check(vertices=shape.size + vertex + 1)
        rows.add(vertex, line, cells)
    labels = [*rows.labels, *map(str, columns)]
    if not set(rows.labels).isdisjoint(columns):
        labels = [f"row {label}" for label in rows.labels] + [f"column {label}" for label in columns]
    pairs = rows.pairs() + np.array([0, len(rows.labels)], np.int32)
    return Draft("a two-mode matrix", unique_names("label", labels), pairs, has_edge_weights=rows.has_values)


class _Rows:
    def __init__(self, table: Table, shape: Shape, limits: Limits, preview: Preview) -> None:
        header = shape.columns and [""] * shape.has_row_labels + shape.columns + list(shape.notes)
        preview.edges = Excerpt.of(header, [row.cells for row in table.head[shape.start :]])
        limits.check(vertices=shape.size)
        self._table, self._shape, self._entries = table, shape, Pairs(limits)
        self.labels: list[str] = []
        self.has_values = False

    def add(self, vertex: int, line: int, cells: list[str]) -> None:
        self.labels.append(str(self._table.label(cells[0]) if self._shape.has_row_labels else vertex + 1))
        values = _values(self._table, line, cells, self._shape)
        neighbours = np.flatnonzero(values)
        self._entries.add(np.full(len(neighbours), vertex), neighbours)
        self.has_values |= bool((values[neighbours] != 1).any())

    def pairs(self) -> Indices:
        return self._entries.array()


def _weights(table: Table, shape: Shape, limits: Limits) -> Weights:
    limits.check(vertices=shape.size, scenarios=len(shape.weights) if len(shape.weights) != shape.size else 1)
    rows = list(islice(table.rows(), shape.weights.start, shape.weights.stop))
    style, numbers = NumberStyle((cell for _, cells in rows for cell in cells), table.separator), list[float]()
    for line, cells in rows:
        try:
            numbers += map(style.value, cells)
        except InputError as error:
            raise InputError(f"{table.place(line, cells)}: a weight {error}") from None
    return Weights.unnamed(np.reshape(numbers, (-1, shape.size)))


def _values(table: Table, line: int, cells: list[str], shape: Shape) -> Floats:
    entries = cells[shape.has_row_labels :]
    if len(entries) <= shape.size + len(shape.notes):
        entries = entries[: shape.size]
    # Only where empty cells can be seen may a row leave out its last zeros.
    if len(entries) > shape.size or (len(entries) < shape.size and (table.separator == " " or not shape.columns)):
        raise InputError(
            f"{table.place(line, cells)} has {len(entries):,} entries, but the matrix has {shape.size:,} columns. "
            f"If each row is a vertex and its neighbours, choose {option(format='adjacency-list')}."
        )
    values = {}
    for cell in set(entries):
        if not is_entry(text := cell.strip()):
            raise InputError(f"{table.place(line, cells)} holds {quoted(cell)}. Write 1 for an edge and 0 for none.")
        is_one = text.lower() == "true" or plain_number(text.replace(",", ".")) == 1
        values[cell] = 0.0 if is_zero(text or "0") else 1.0 if is_one else 2.0
    return np.fromiter(map(values.__getitem__, entries), np.float64, len(entries))
