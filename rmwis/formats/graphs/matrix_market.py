"""Matrix Market, with the Network Repository's habits: one % in the banner, no size line, values after a pattern.

SciPy's reader needs the size line, and takes a damaged entry such as "2 1x7" for "2 1".
"""

import re
from collections.abc import Iterator

import numpy as np

from rmwis.formats.draft import Draft, Pairs, matrix_draft, numbered
from rmwis.formats.phrases import counted
from rmwis.formats.text import comment_fields
from rmwis.formats.text.tokens import counts_in, first_line, formatted, line_at, lines_after, lines_of
from rmwis.model import InputError, Instance
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

FORMAT = "Matrix Market"
BANNER = re.compile(r"\s*%+ ?MatrixMarket(.*)", re.IGNORECASE)
_KIND = re.compile(
    r"matrix (coordinate|array) (pattern|real|double|integer|unsigned-integer|complex) "
    r"(general|symmetric|skew-symmetric|hermitian)"
)


def read(text: str, limits: Limits) -> Draft:
    banner = BANNER.match(text)
    kind = _KIND.fullmatch(" ".join(banner[1][:200].lower().split())) if banner else None
    header = first_line(text, "%")
    if not kind or not header:
        raise InputError(
            "A Matrix Market file starts as in '%%MatrixMarket matrix coordinate pattern symmetric', "
            "and goes on with its size and entries."
        )
    layout, field, symmetry = kind.groups()
    counts = counts_in(header[0].split(maxsplit=3)) or []
    width = {"pattern": 0, "complex": 2}.get(field, 1)
    entries = _Entries(limits)
    if layout == "coordinate" and field == "pattern" and len(counts) == 2:
        entries.read_unsized(text)
    elif len(counts) != (3 if layout == "coordinate" else 2):
        shape = "ROWS COLUMNS ENTRIES" if layout == "coordinate" else "ROWS COLUMNS"
        raise InputError(f"Line {line_at(text, header.start())} should be '{shape}', not {quoted(header[0])}.")
    elif counts[0] != counts[1]:
        raise InputError(f"The matrix has {counts[0]:,} rows and {counts[1]:,} columns. A graph's matrix is square.")
    elif layout == "coordinate":
        entries.read_coordinates(header, counts[0], counts[2], width)
    else:
        entries.read_array(header, counts[0], symmetry, max(width, 1))
    labels, pairs = numbered(entries.size), entries.pairs.array()
    if symmetry == "general":
        draft = matrix_draft(FORMAT, labels, pairs, entries.has_values)
    else:
        draft = Draft(FORMAT, labels, pairs, has_edge_weights=entries.has_values)
    draft.notices += entries.notices
    return comment_fields.restore(draft, text, limits)


class _Entries:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self.pairs = Pairs(limits)
        self.size = 0
        self.has_values = False
        self.notices: list[str] = []

    def read_unsized(self, text: str) -> None:
        for lines in lines_of(text, "%"):
            lines.refuse_any(lines.counts != 2, "an entry is a row and a column")
            self.size = int(lines.words.whole(lines.rest(0)[1]).max(initial=self.size))
            self._limits.check(vertices=self.size)
            self.pairs.add(lines.vertices(0, self.size), lines.vertices(1, self.size))
        size, promised = self.pairs.array()[0] + 1
        if promised == self.pairs.count - 1 and self.pairs.array()[1:].max(initial=0) < size:
            raise InputError(f"'{size} {promised}' may be the size or an entry. Start with 'ROWS COLUMNS ENTRIES'.")
        self.notices.append(f"There is no size line, so the largest number, {self.size:,}, counts the vertices.")

    def read_coordinates(self, header: re.Match[str], size: int, promised: int, width: int) -> None:
        self._limits.check(vertices=size)
        self._limits.check_listed_edges(promised)
        self.size, found = size, 0
        for lines in lines_after(header, "%"):
            lines.refuse_any(
                (lines.counts < 2 + width) | (lines.counts > 2 + max(width, 1)),
                "an entry is a row and a column" + (f" with {counted(width, 'value')}" if width else ""),
            )
            found += len(lines)
            self.has_values |= bool((lines.counts > 2 + width).any())
            if width:
                lines = lines[self._are_edges(lines.numbers(2, width))]
            self.pairs.add(lines.vertices(0, size), lines.vertices(1, size))
        _check_count(found, promised)
        if found > self.pairs.count:
            self.notices.append(f"Skipped {counted(found - self.pairs.count, 'entry', 'entries')} with the value 0.")

    def read_array(self, header: re.Match[str], size: int, symmetry: str, width: int) -> None:
        """Column by column; of a symmetric matrix, only the lower half."""
        self._limits.check(vertices=size)
        self.size, found = size, 0
        tops = np.zeros(size, np.int64) if symmetry == "general" else np.arange(size) + (symmetry == "skew-symmetric")
        starts = np.concatenate([[0], np.cumsum(size - tops)])
        for lines in lines_after(header, "%"):
            lines.refuse_any(lines.counts != width, f"each line of this array holds {counted(width, 'number')}")
            places = found + np.flatnonzero(self._are_edges(lines.numbers(0, width)))
            places = places[places < starts[-1]]
            columns = np.searchsorted(starts, places, "right") - 1
            self.pairs.add(places - starts[columns] + tops[columns], columns)
            found += len(lines)
        _check_count(found, int(starts[-1]))

    def _are_edges(self, values: np.ndarray) -> np.ndarray:
        self.has_values |= not np.isin(values, (0, 1)).all()
        return np.count_nonzero(values, axis=1) > 0


def _check_count(found: int, promised: int) -> None:
    if found != promised:
        raise InputError(
            f"The size line promises {promised:,} entries, but {found:,} follow. "
            "Mend that line, or fetch the file again if it was cut short."
        )


def render(instance: Instance) -> Iterator[str]:
    graph = instance.graph
    yield "%%MatrixMarket matrix coordinate pattern symmetric\n"
    yield from comment_fields.render(instance, "%")
    yield f"{graph.size} {graph.size} {graph.edge_count}\n"
    yield from formatted("%d %d\n", graph.edges[:, ::-1] + 1)
