"""Rows of cells, from delimited text or from a sheet."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice, zip_longest
from typing import NamedTuple

from rmwis.formats.draft import numbered
from rmwis.formats.text.cells import Stored, cleaned, is_zero
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

SPACES = " "
MOST_TITLE_ROWS = 30
HEAD_ROWS, _HEAD_CELLS = 200, 200_000


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


def usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def counts_rows(rows: list[Row]) -> bool:
    """Whether the first column is 0, 1, 2, … or 1, 2, 3, …."""
    return [row.cells[0] for row in rows] in (numbered(len(rows)), numbered(len(rows), 0))


def is_binary(block: list[list[str]]) -> bool:
    cells = {cell for row in block for cell in row}
    return all(cell.lower() in ("", "true") or is_zero(cell) or is_zero(cell.replace("1", "0", 1)) for cell in cells)


class Table:
    unit = "Row"
    separator = ""
    is_typed = False
    """Each line may have a separator of its own, and lone labels alone make a graph."""
    is_spaced = False
    """Its cells stand between plain spaces, so no spreadsheet or data frame is likely to have written it."""
    quotes_numbers = False
    """A row starts with "1" in quotes, as R writes the names of rows."""

    def __init__(self, rows: Iterable[tuple[int, list[str]]] = ()) -> None:
        self._rows = rows
        self.notices: list[str] = []

    def _all_rows(self) -> Iterable[tuple[int, list[str]]]:
        return self._rows

    def _filled_rows(self) -> Iterator[tuple[int, list[str]]]:
        for line, cells in self._all_rows():
            while cells and not cells[-1].strip():
                cells.pop()
            if cells:
                yield line, cells

    @cached_property
    def _margin(self) -> int:
        """The number of empty columns on the left."""
        rows = islice(self._filled_rows(), HEAD_ROWS)
        return min((next(place for place, cell in enumerate(cells) if cell.strip()) for _, cells in rows), default=0)

    def rows(self, skip: int = 0) -> Iterator[tuple[int, list[str]]]:
        """The rows that are not empty, with their line numbers. Cells are not yet cleaned."""
        rows = islice(self._filled_rows(), skip, None)
        if margin := self._margin:
            return ((line, cells if "".join(cells[:margin]).strip() else cells[margin:]) for line, cells in rows)
        return rows

    @cached_property
    def head(self) -> list[Row]:
        """Enough cleaned rows to tell the layout."""
        head, size = list[Row](), 0
        for line, cells in islice(self.rows(), HEAD_ROWS):
            head.append(Row(line, list(map(self.label, cells))))
            size += len(cells)
            if size > _HEAD_CELLS and len(head) > 2:
                break
        return head

    @cached_property
    def is_cut(self) -> bool:
        """Whether there are more rows than `head` holds."""
        return next(self.rows(len(self.head)), None) is not None

    def check_size(self, most_rows: int, limits: Limits) -> None:
        """Refuses a table that is too large, before any cell is looked at."""
        for _, cells in islice(self._all_rows(), HEAD_ROWS):
            if len(cells) > limits.vertices + limits.scenarios:
                raise InputError(
                    f"Too large: a row has {len(cells):,} cells. The limit is {limits.vertices:,} vertices."
                )

    def label(self, cell: str) -> str:
        return cell if isinstance(cell, Stored) else cleaned(cell)

    def place(self, line: int, cells: list[str]) -> str:
        shown = (SPACES if self.separator == SPACES else f"{self.separator.strip() or ','} ").join(
            map(str.strip, cells[:12])
        )
        return f"{self.unit} {line} ({quoted(shown.rstrip(',; '), 50)})"

    def turned(self, start: int, limits: Limits) -> "Table":
        """This table with rows and columns exchanged, from row `start` on."""
        rows: list[list[str]] = []
        for _, cells in self.rows(start):
            rows.append(list(map(self.label, cells)))
            limits.check(vertices=max(len(cells), len(rows[0])) - 1, scenarios=len(rows) - 1)
        if len(rows) > 1 and len(rows[1]) == len(rows[0]) + 1:
            rows[0].insert(0, "")
        limits.check(vertices=max(map(len, rows)) - 1, scenarios=len(rows) - 1)
        table = Table(list(enumerate(map(list, zip_longest(*rows, fillvalue="")), 1)))
        table.unit, table.separator = "Column", self.separator
        table.notices = self.notices + self.title_notices(self.head[:start])
        return table

    def title_notices(self, titles: list[Row]) -> list[str]:
        if not titles:
            return []
        more = f" and {len(titles) - 1} more" if len(titles) > 1 else ""
        return [f"{self.place(*titles[0])}{more} {'were' if more else 'was'} skipped as a title."]
