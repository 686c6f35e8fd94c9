"""Where the edges of a table start, and in which columns they are."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from rmwis.formats.tables.table import MOST_TITLE_ROWS, Row, Table
from rmwis.formats.text.cells import is_integer, is_number, keyword
from rmwis.model import InputError

_SUFFIX = "(node|vertex)?(id|label|name)?"
_SOURCE = re.compile(f"(node|vertex)?(source|src|from|start|origin|tail|first|parent|von|izvor){_SUFFIX}")
_TARGET = re.compile(f"(node|vertex)?(target|tgt|dst|dest|destination|to|end|head|second|child|nach|cilj){_SUFFIX}")
_NUMBERED = re.compile("(node|vertex|end|endpoint|id|name|item|person|user|city|site|col|column|v|n)(?:id)?([12ab])")
_LETTER_PAIRS = (["u", "v"], ["i", "j"], ["x", "y"])

ADD_HEADER = "name the columns in a first row: source, target"


@dataclass(frozen=True)
class Layout:
    start: int
    """The number of rows above the edges."""
    header: Row | None = None
    source: int = 0
    target: int = 1
    is_certain: bool = False
    """The header names its columns in so many words."""


def layout_of(table: Table) -> Layout:
    layout = named_layout(table.head) or _guessed_layout(table.head)
    body = [row for row in table.head[layout.start :] if len(row.cells) > 1]
    if not layout.is_certain and len(body) > (1 if layout.header else 2) and _holds_weights(layout.header, body):
        raise InputError(
            "This looks like a table of weights: a label and numbers in each row. Give it as the weights of a graph. "
            f"If these are edges, {ADD_HEADER}."
        )
    if not layout.is_certain and _has_labels_on_two_sides(table.head):
        raise InputError(
            "This looks like an adjacency matrix. Put its labels in the first row and the first column, "
            f"and nothing but numbers in the rest. If these are edges, {ADD_HEADER}."
        )
    return layout


def _has_labels_on_two_sides(head: list[Row]) -> bool:
    for place, top in enumerate(head[:MOST_TITLE_ROWS]):
        names = {cell for cell in top.cells if cell and not is_number(cell)}
        if len(names) > 2:
            rows = [row for row in head[place + 1 :] if sum(map(is_number, row.cells)) > 1]
            return sum(not names.isdisjoint(row.cells) for row in rows) > 1
    return False


def named_layout(head: list[Row]) -> Layout | None:
    for position, row in enumerate(head[:MOST_TITLE_ROWS]):
        keys = list(map(keyword, row.cells))
        columns = _columns_named(keys) or _columns_numbered(keys, head[position + 1 :])
        if columns is None:
            continue
        names = [keys[column] for column in columns]
        below = {other.cell(column) for other in head[position + 1 :] if other.cells != row.cells for column in columns}
        # In a graph with vertices named start and end, they have other edges too.
        suspects = {other.cell(column) for other in head[:position] for column in columns}
        if names != ["source", "target"] or position:
            suspects |= {row.cells[column] for column in columns}
        if below.isdisjoint(suspects - {""}):
            has_units = [other.cells[:2] for other in head[position + 1 : position + 2]] in ([["-", "-"]], [["", ""]])
            return Layout(
                position + 1 + (has_units and max(columns) == 1), row, columns[0], columns[1], is_certain=True
            )
    return None


def _columns_named(keys: list[str]) -> tuple[int, int] | None:
    def best(pattern: re.Pattern[str]) -> int | None:
        columns = [column for column, key in enumerate(keys) if pattern.fullmatch(key)]
        return min(columns, key=lambda column: not keys[column].startswith(("source", "target")), default=None)

    source, target = best(_SOURCE), best(_TARGET)
    return None if source is None or target is None else (source, target)


def _columns_numbered(keys: list[str], below: list[Row]) -> tuple[int, int] | None:
    """As in "node 1, node 2", unless the labels are of that kind themselves."""
    found = [(column, match) for column, key in enumerate(keys) if (match := _NUMBERED.fullmatch(key))]
    if len(found) != 2 or not below or found[0][1][1] != found[1][1][1] or found[0][1][2] == found[1][1][2]:
        return None
    alike = re.compile(found[0][1][1] + r"(\d+|[a-z])")
    if any(alike.fullmatch(keyword(row.cell(column))) for row in below for column, _ in found):
        return None
    return found[0][0], found[1][0]


def _guessed_layout(head: list[Row]) -> Layout:
    uses = Counter(cell for row in head for cell in set(row.cells[:2]))

    def stands_apart(row: Row) -> bool:
        return all(uses[cell] == 1 or not cell for cell in row.cells[:2])

    start = next((place for place, row in enumerate(head) if all(map(is_integer, row.cells[:2]))), 0)
    titles, body = head[:start], head[start:]
    is_numeric = all(is_integer(cell) for row in body for cell in row.cells[:2])
    if is_numeric and 0 < start <= min(len(body), MOST_TITLE_ROWS):
        words = {cell for row in body for cell in row.cells[:2]}
        labels = [cell for row in titles for cell in row.cells[:2] if cell]
        if words.isdisjoint(labels) and len(set(labels)) == len(labels):
            return Layout(start, titles[-1] if len(titles[-1].cells) > 1 else None)
    if len(head) > 1 and stands_apart(head[0]) and _is_title(*head[:2]):
        below = _guessed_layout(head[1:]) if len(head[1].cells) > 1 else Layout(0)
        return replace(below, start=below.start + 1)
    for place, row in enumerate(head[: min(MOST_TITLE_ROWS, len(head) - 1)]):
        if not stands_apart(row):
            break
        if len(row.cells) > 1:
            return Layout(place + 1, row) if _heads(row, head[place + 1 :]) else Layout(0)
    return Layout(0)


def _is_title(row: Row, below: Row) -> bool:
    """Several words that are no edge, and then an empty line."""
    words = " ".join(row.cells).split()
    is_edge = len(row.cells) > 1 and all(map(is_number, row.cells[2:]))
    return below.line > row.line + 1 and len(words) > 1 and not is_edge and len(row.cells) != len(below.cells)


def _heads(row: Row, body: list[Row]) -> bool:
    """Text above a column of numbers, or letters above longer labels."""
    for column, cell in enumerate(row.cells[:10]):
        if column and cell and not is_number(cell) and all(is_number(other.cell(column)) for other in body):
            return column > 1 or len(body) > 1
    letters = [cell.lower() for cell in row.cells[:2]]
    return letters in _LETTER_PAIRS and all(len(cell) > 1 for other in body for cell in other.cells[:2])


def _holds_weights(header: Row | None, body: list[Row]) -> bool:
    labels = {row.cells[0] for row in body}
    has_numbers = all(is_number(cell) for row in body for cell in row.cells[1:])
    first, second = map(keyword, header.cells[:2]) if header else ("", "")
    is_named = first in ("vertex", "node", "id", "label") and not re.match("parent|neighbo|adjacent", second)
    return has_numbers and len(labels) == len(body) and (is_named or sum(map(is_number, labels)) < len(labels) / 2)
