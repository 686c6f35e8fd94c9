"""The header of a table of edges: by the names of its two ends, or by how it differs from the rows below."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import product

from rmwis.formats.tables.table import MOST_TITLE_ROWS, Row
from rmwis.formats.text.cells import is_integer, is_number, keyword

_PAIRS = (
    ("source|src|origin|izvor", "target|tgt|dst|dest|destination|cilj"),
    ("from|von", "to|nach"),
    ("start|tail|first|parent", "end|head|second|child"),
)
"""The names of the two ends, surest first. The last are often the names of something else, such as dates."""
_FIRST, _SECOND = (
    re.compile(f"(node|vertex)?(?:({')|('.join(names)}))((?:node|vertex)?(?:id|label|name)?)")
    for names in zip(*_PAIRS, strict=True)
)
_NUMBERED = re.compile("(node|vertex|end|endpoint|id|name|item|person|user|city|site|col|column|v|n)(?:id)?([12ab])")
_ANY_NUMBERED = re.compile(r"([^\W\d]+)([12ab])")
_LETTER_PAIRS = (["u", "v"], ["i", "j"], ["x", "y"])
_MOST_NAMED_COLUMNS = 200


@dataclass(frozen=True)
class Layout:
    start: int
    """The number of rows above the edges."""
    header: Row | None = None
    source: int = 0
    target: int = 1
    is_certain: bool = False
    """The header names its columns in so many words, or the user chose them."""
    is_chosen: bool = False
    value: int | None = None
    """The column in which 0 says that a row is no edge."""

    @property
    def columns(self) -> list[int]:
        return [self.source, self.target] + ([] if self.value is None else [self.value])


def named_layout(head: list[Row]) -> Layout | None:
    for position, row in enumerate(head[:MOST_TITLE_ROWS]):
        keys = list(map(keyword, row.cells[:_MOST_NAMED_COLUMNS]))
        columns = _ends_named(keys, _ends_numbered(keys, head[position + 1 :], _NUMBERED))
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


def _ends_named(keys: list[str], numbered: tuple[int, int] | None) -> tuple[int, int] | None:
    """The two names that belong together best: "from" with "to", and "Source Label" with "Target Label"."""

    def ends(pattern: re.Pattern[str]) -> list[tuple[int, int, tuple[str, str]]]:
        """The column, the place of its word in `_PAIRS`, and what stands round the word."""
        found = [(column, match.groups()) for column, key in enumerate(keys) if (match := pattern.fullmatch(key))]
        return [(column, list(map(bool, parts[1:])).index(True), (parts[0], parts[-1])) for column, parts in found]

    ranked = [
        ((kind != other_kind, affix != other_affix, max(kind, other_kind)), (first, second))
        for (first, kind, affix), (second, other_kind, other_affix) in product(ends(_FIRST), ends(_SECOND))
    ]
    if numbered and (not ranked or min(ranked)[0][2] == len(_PAIRS) - 1):
        return min([numbered, *(columns for _, columns in ranked)])
    return min(ranked)[1] if ranked else None


def _ends_numbered(keys: list[str], below: list[Row], pattern: re.Pattern[str]) -> tuple[int, int] | None:
    """The two columns with headings such as "node 1, node 2", unless the labels are of that kind themselves."""
    found = [(column, match) for column, key in enumerate(keys) if (match := pattern.fullmatch(key))]
    if len(found) != 2 or not below or found[0][1][1] != found[1][1][1] or found[0][1][2] == found[1][1][2]:
        return None
    alike = re.compile(re.escape(found[0][1][1]) + r"(\d+|[a-z])")
    if any(alike.fullmatch(keyword(row.cell(column))) for row in below for column, _ in found):
        return None
    return found[0][0], found[1][0]


def guessed_layout(head: list[Row]) -> Layout:
    """The layout of a table whose edges are taken to be in its first two columns."""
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
        below = guessed_layout(head[1:]) if len(head[1].cells) > 1 else Layout(0)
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
    """Text above a column of numbers, a pair such as "gene 1, gene 2", or letters above longer labels."""
    for column, cell in enumerate(row.cells[:10]):
        if column and cell and not is_number(cell) and all(is_number(other.cell(column)) for other in body):
            return column > 1 or len(body) > 1
    keys = list(map(keyword, row.cells[:2]))
    if keys in _LETTER_PAIRS:
        return all(len(cell) > 1 for other in body for cell in other.cells[:2])
    # Below "a1, a2", a label such as "b1" shows that these are labels too.
    usual = re.compile(r"[^\W\d]{2,}\d+" if len(keys[0]) > 2 else r"[^\W\d]\d+")
    is_usual = any(usual.fullmatch(keyword(cell)) for other in body for cell in other.cells[:2])
    return not is_usual and _ends_numbered(keys, body, _ANY_NUMBERED) is not None
