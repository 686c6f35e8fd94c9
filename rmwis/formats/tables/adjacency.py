"""Adjacency matrices, with or without labels. Any entry but 0 is an edge."""

from dataclasses import dataclass

import numpy as np

from rmwis.formats.draft import Draft, Pairs, matrix_draft, numbered
from rmwis.formats.tables.edge_layout import ADD_HEADER, named_layout
from rmwis.formats.tables.table import MOST_TITLE_ROWS, Row, Table
from rmwis.formats.text.cells import NumberStyle, is_number
from rmwis.model import InputError
from rmwis.model.arrays import Floats
from rmwis.model.errors import quoted
from rmwis.model.limits import Limits
from rmwis.model.validation import unique_names

_WIDEST_EDGE_LIST = 4
_TRUTHS = {"": "0", "false": "0", "true": "1"}


@dataclass(frozen=True)
class Shape:
    start: int
    size: int
    columns: list[str] | None = None
    """The labels above the matrix."""
    has_row_labels: bool = False


def shape_of(table: Table) -> Shape | None:
    """None if the table is no matrix."""
    head = table.head
    if named_layout(head):
        return None
    for place, row in enumerate(head[:MOST_TITLE_ROWS]):
        if len(row.cells) > 1 and (shape := _labelled(row, head[place + 1 :], place) or _bare(table, place)):
            return shape
        if _are_entries(row.cells[1:]) and len(row.cells) > 2:
            break
    return None


def _is_entry(cell: str) -> bool:
    return cell.isdecimal() or cell.lower() in _TRUTHS or is_number(cell)


def _are_entries(cells: list[str]) -> bool:
    return all(map(_is_entry, cells))


def _labelled(top: Row, body: list[Row], place: int) -> Shape | None:
    if not body:
        return None
    widest, rows = max(len(row.cells) for row in body), {row.cells[0] for row in body}
    has_corner = top.cells[0] not in rows and not is_number(top.cells[0])
    columns = top.cells[has_corner:]
    if len(columns) > 1 and len(rows) == len(body) > 1 and sum(_are_entries(row.cells[1:]) for row in body[:3]) > 1:
        shared = len(rows.intersection(columns))
        fits = shared >= max(2, len(rows) / 2)
        if fits and (has_corner or widest == len(columns) + 1 == min(len(row.cells) for row in body)):
            return Shape(place + 1, len(columns), columns, has_row_labels=True)
    size, is_text = len(top.cells), not any(map(is_number, top.cells))
    if widest != size or not all(top.cells) or not all(_are_entries(row.cells) for row in body[:5]):
        return None
    is_serial = top.cells in (numbered(size), numbered(size, 0)) and size > 2 and _is_binary(body)
    fits = (len(body) == size and _is_binary(body)) or (size > _WIDEST_EDGE_LIST and len(body) <= size)
    return Shape(place + 1, size, top.cells) if fits and (is_text or is_serial) else None


def _is_binary(rows: list[Row]) -> bool:
    cells = {cell for row in rows for cell in row.cells}
    return all(cell.lower() in _TRUTHS or _is_zero(cell) or _is_zero(cell.replace("1", "0", 1)) for cell in cells)


def _is_zero(cell: str) -> bool:
    return is_number(cell) and not cell.lower().partition("e")[0].strip("0.,")


def _bare(table: Table, place: int) -> Shape | None:
    rows = table.head[place:]
    size = len(rows[0].cells)
    numbers_above = [row.cells for row in table.head[:place] if _are_entries(row.cells)]
    if numbers_above not in ([], [[str(size)]], [[str(size)] * 2]) or (numbers_above and size < 3):
        return None
    if size == 2 and not (len(rows) == 2 and _is_zero(rows[0].cells[0]) and _is_zero(rows[1].cell(1))):
        return None
    if len(rows) > 1 and not _is_entry(rows[0].cells[0]) and len(rows) == size - 1 > 2:
        labelled = all(len(row.cells) == size and _are_entries(row.cells[1:]) for row in rows)
        has_empty_diagonal = all(_is_zero(row.cell(number)) for number, row in enumerate(rows, 1))
        return Shape(place, size - 1, has_row_labels=True) if labelled and has_empty_diagonal else None
    if not all(len(row.cells) == size and _are_entries(row.cells) for row in rows[:5]):
        return None
    if size > _WIDEST_EDGE_LIST or ((len(rows) == size or min(len(rows), size - 1) > 1) and _is_binary(rows)):
        return Shape(place, size)
    if len(rows) != size or size == 2 or not all(_is_zero(row.cells[number]) for number, row in enumerate(rows)):
        return None
    if any(rows[row].cells[column] != rows[column].cells[row] for row in range(size) for column in range(row)):
        raise InputError(
            f"These {size} × {size} numbers may be a matrix or a list of weighted edges. "
            f"For a matrix, label its rows and columns. For edges, {ADD_HEADER}, and the others."
        )
    return Shape(place, size)


def read(table: Table, shape: Shape, limits: Limits) -> Draft:
    limits.check(vertices=shape.size)
    labels = unique_names("column label", map(str, shape.columns)) if shape.columns else numbered(shape.size)
    unseen = {label: number for number, label in enumerate(labels)}
    entries, row_labels, has_values, found = Pairs(limits), [], False, 0
    for found, (line, cells) in enumerate(table.rows(shape.start), 1):
        if found > shape.size:
            continue
        vertex = found - 1
        if shape.has_row_labels:
            row_labels.append(label := str(table.label(cells[0])))
            if shape.columns and (vertex := unseen.pop(label, -1)) < 0:
                raise InputError(f"{table.place(line, cells)}: each row needs the label of one column, once.")
        values = _values(table, line, cells, shape)
        neighbours = np.flatnonzero(values)
        entries.add(np.full(len(neighbours), vertex), neighbours)
        has_values |= bool((values[neighbours] != 1).any())
    if found != shape.size:
        raise InputError(
            f"This looks like an adjacency matrix, but it is not square: {found:,} rows, {shape.size:,} columns. "
            f"If these are edges, {ADD_HEADER}, and the others."
        )
    draft = matrix_draft(
        "an adjacency matrix", labels if shape.columns else row_labels or labels, entries.array(), has_values
    )
    draft.notices += table.notices + table.title_notices(table.head[: shape.start - bool(shape.columns)])
    return draft


def _values(table: Table, line: int, cells: list[str], shape: Shape) -> Floats:
    entries = cells[shape.has_row_labels :]
    # Only where empty cells can be seen may a row leave out its last zeros.
    if len(entries) > shape.size or (len(entries) < shape.size and (table.separator == " " or not shape.columns)):
        raise InputError(
            f"{table.place(line, cells)} has {len(entries):,} entries, but the matrix has {shape.size:,} columns."
        )
    style, values = NumberStyle((), table.separator), {}
    for cell in set(entries):
        if not _is_entry(cell.strip()):
            raise InputError(f"{table.place(line, cells)} holds {quoted(cell)}. Write 1 for an edge and 0 for none.")
        try:
            values[cell] = style.value(_TRUTHS.get(cell.strip().lower(), cell))
        except InputError:  # 1,234 may be one number or another, but is not 0
            values[cell] = 2.0
    return np.fromiter(map(values.__getitem__, entries), np.float64, len(entries))
