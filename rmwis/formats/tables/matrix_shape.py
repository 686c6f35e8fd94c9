"""Whether a table is an adjacency matrix, and where its labels and its numbers stand."""

import re
from dataclasses import dataclass
from itertools import islice

from rmwis.formats.choices import option
from rmwis.formats.draft import numbered
from rmwis.formats.tables.edge_header import named_layout
from rmwis.formats.tables.table import MOST_TITLE_ROWS, Row, Table, counts_rows, is_binary
from rmwis.formats.text.cells import is_entry, is_integer, is_number, is_zero, keyword
from rmwis.model import InputError

_WIDEST_EDGE_LIST = 4


@dataclass(frozen=True)
class Shape:
    start: int
    size: int
    columns: list[str] | None = None
    """The labels above the matrix."""
    has_row_labels: bool = False
    by_label: bool = False
    """Rows are matched with columns by label, not by order."""
    notes: tuple[str, ...] = ()
    """The names of columns of text on the right."""
    weights: range = range(0)
    """The rows that hold the weights of the vertices, under a first row that counts them."""


def shape_of(table: Table) -> Shape | None:
    """Where a table has its adjacency matrix, or None.

    The shape outweighs two words in the header, such as V1 and V2.
    """
    head, named = table.head, named_layout(table.head)
    if not named and (shape := _beside_weights(table)):
        return shape
    for place, row in enumerate(head[: named.start if named else MOST_TITLE_ROWS]):
        if len(row.cells) < 2:
            continue
        is_open = not named or is_serial(row.filled)
        shape = (_matched_by_order(table, place) if is_open else None) or _matched_by_label(table, place)
        if not shape and is_open:
            shape = _headed(table, place, surely=bool(named)) or (None if named else _bare(table, place))
        if shape:
            return shape
        if _are_entries(row.cells[1:]) and len(row.cells) > 2:
            break
    return None


def chosen_shape(table: Table, header: bool | None) -> Shape:
    """Where the matrix lies in a table that the user calls a matrix."""
    if not table.head:
        raise InputError("There is no matrix here.")
    size, top = sum(1 for _ in table.rows()), table.head[0].cells
    width = max(len(row.cells) for row in table.head)
    if header is None:
        header = not top[0] or not _are_entries(top[1:]) or size == width + 1
    size -= header
    has_row_labels = width > size or not is_entry(table.head[-1].cells[0])
    if not header:
        return Shape(0, width - has_row_labels, None, has_row_labels)
    columns = top[has_row_labels and len(top) != size :]
    by_label = has_row_labels and {row.cells[0] for row in table.head[1:]} <= set(columns)
    return Shape(1, len(columns), columns, has_row_labels, by_label)


def is_serial(labels: list[str]) -> bool:
    """The names that programs give where there are none: 0, 1, … or V1, V2, …."""
    numbers = [re.sub("^[VvX]", "", label) for label in labels]
    return numbers in (numbered(len(labels)), numbered(len(labels), 0))


def _are_entries(cells: list[str]) -> bool:
    return all(map(is_entry, cells))


def _is_square(table: Table, body: list[Row], size: int) -> bool:
    return len(body) == size or (table.is_cut and len(body) < size)


def _has_empty_diagonal(body: list[Row], left: int) -> bool:
    return all(is_zero(row.cell(place) or "0") for place, row in enumerate(body, left))


def _is_symmetric(body: list[Row], left: int) -> bool:
    return all(body[i].cell(left + j) == body[j].cell(left + i) for i in range(len(body)) for j in range(i))


def _looks_adjacent(body: list[Row], size: int) -> bool:
    """Whether rows that start with a label look like an adjacency matrix. In 2 × 2 numbers, one sign may be chance."""
    return _is_symmetric(body, 1) + _has_empty_diagonal(body, 1) >= (1 if size > 2 else 2)


def _doubt(size: int, first_end: int) -> InputError:
    return InputError(
        f"These {size} × {size} numbers may be a matrix or a list of weighted edges. "
        f"Choose {option(format='matrix')} or {option(edge_columns=[first_end, first_end + 1])}."
    )


def _matched_by_label(table: Table, place: int) -> Shape | None:
    top, body = table.head[place], table.head[place + 1 :]
    rows = {row.cells[0] for row in body}
    has_corner = top.cells[0] not in rows and not is_number(top.cells[0])
    columns = top.cells[has_corner:]
    size = len(columns)
    while size and columns[size - 1] not in rows and not _are_entries([row.cell(size) for row in body]):
        size -= 1
    if size < 2 or len(rows) != len(body) or len(rows.intersection(columns)) < max(2, len(rows) / 2):
        return None
    if sum(_are_entries(row.cells[1 : size + 1]) for row in body[:3]) < 2:
        return None
    if not has_corner and {len(row.cells) for row in body} != {len(columns) + 1}:
        return None
    if not top.cells[0] and size <= _WIDEST_EDGE_LIST and is_serial(columns) and counts_rows(body):
        # pandas numbers the rows and columns of a list of edges just as those of a matrix.
        block = [row.cells[1:] for row in body]
        if len(body) > size and not is_binary(block):
            return None
        if not (is_binary(block) or _looks_adjacent(body, size)):
            raise _doubt(size, 2)
    return Shape(place + 1, size, columns[:size], has_row_labels=True, by_label=True, notes=tuple(columns[size:]))


def _matched_by_order(table: Table, place: int) -> Shape | None:
    """The shape of a matrix whose rows and columns match only by their order, or None.

    One side is only numbered, or R has turned "Old Town" into "Old.Town" above.
    """
    top, body = table.head[place], table.head[place + 1 :]
    columns, rows = top.cells[not top.cells[0] :], [row.cells[0] for row in body]
    size = len(columns)
    if size < 2 or not all(columns) or set(rows) <= set(columns) or not _is_square(table, body, size):
        return None
    if not all(len(row.cells) == size + 1 and _are_entries(row.cells[1:]) for row in body):
        return None
    are_alike = all(keyword(columns[at]) in (keyword(row), f"x{keyword(row)}") for at, row in enumerate(rows))
    if not (are_alike or is_serial(columns) or is_serial(rows)):
        return None
    return Shape(place + 1, size, columns, has_row_labels=True) if _looks_adjacent(body, size) else None


def _headed(table: Table, place: int, surely: bool) -> Shape | None:
    """Labels above and none on the left. `surely`: the header could be that of edges, so the block must be square."""
    top, body = table.head[place], table.head[place + 1 :]
    size, is_text = len(top.cells), not any(map(is_number, top.cells))
    if not body or max(len(row.cells) for row in body) != size or not all(top.cells):
        return None
    if not all(_are_entries(row.cells) for row in body[:5]) or not (is_text or len(set(top.cells)) == size > 2):
        return None
    shape, is_plain = Shape(place + 1, size, top.cells), is_binary([row.cells for row in body])
    if _is_square(table, body, size):
        if is_plain or (_has_empty_diagonal(body, 0) and (size > _WIDEST_EDGE_LIST or _is_symmetric(body, 0))):
            return shape
        if size > 2 and _has_empty_diagonal(body, 0):
            raise _doubt(size, 1)
    is_wide = size > _WIDEST_EDGE_LIST and len(body) <= size and not surely
    return shape if is_wide and (is_text or (is_plain and is_serial(top.cells))) else None


def _bare(table: Table, place: int) -> Shape | None:
    rows = table.head[place:]
    size = len(rows[0].cells)
    numbers_above = [row.cells for row in table.head[:place] if _are_entries(row.cells)]
    if numbers_above not in ([], [[str(size)]], [[str(size)] * 2]) or (numbers_above and size < 3):
        return None
    if size == 2 and not (len(rows) == 2 and is_zero(rows[0].cells[0]) and is_zero(rows[1].cell(1))):
        return None
    if size > 3 and _is_square(table, rows, size - 1) and len({row.cells[0] for row in rows}) == len(rows):
        labelled = all(len(row.cells) == size and _are_entries(row.cells[1:]) for row in rows)
        has_other_labels = place and len(table.head[place - 1].filled) >= size - 1
        if labelled and _has_empty_diagonal(rows, 1) and (not has_other_labels or _is_symmetric(rows, 1)):
            return Shape(place, size - 1, has_row_labels=True)
    if not all(len(row.cells) == size and _are_entries(row.cells) for row in rows[:5]):
        return None
    is_plain = is_binary([row.cells for row in rows])
    if size > _WIDEST_EDGE_LIST or ((len(rows) == size or min(len(rows), size - 1) > 1) and is_plain):
        return Shape(place, size)
    if len(rows) != size or size == 2 or not _has_empty_diagonal(rows, 0):
        return None
    if not _is_symmetric(rows, 0):
        raise _doubt(size, 1)
    return Shape(place, size)


def _beside_weights(table: Table) -> Shape | None:
    """The shape of a count of vertices followed by their matrix, above or below their weights, as in coursework."""
    if len(table.head) < 2:
        return None
    first, second = table.head[0].cells, table.head[1].cells
    size = int(first[0]) if len(first) == 1 and is_integer(first[0]) else 0
    if size < 2 or len(second) not in (1, size) or not all(map(is_number, second)):
        return None
    if size <= _WIDEST_EDGE_LIST and len(second) == size and table.is_cut:  # a long list of edges
        return None
    count = sum(1 for _ in table.rows())
    for start, weights in ((count - size, range(1, count - size)), (1, range(size + 1, count))):
        widths = {len(cells) for _, cells in islice(table.rows(weights.start), len(weights))}
        # Edges are two numbers wide too, so two vertices may have only one row of weights.
        if (widths == {size} and (size > 2 or len(weights) == 1)) or (widths == {1} and len(weights) == size):
            rows = enumerate(cells for _, cells in islice(table.rows(start), size))
            if all(len(cells) == size and is_zero(cells[place].strip()) for place, cells in rows):
                return Shape(start, size, weights=weights)
    return None
