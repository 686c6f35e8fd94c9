"""UCINET DL: keywords and labels, then "data:" and a matrix, a list of edges or lists of neighbours."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

import numpy as np

from rmwis.formats.draft import Draft, Pairs, matrix_draft, numbered
from rmwis.formats.phrases import counted
from rmwis.formats.text.cells import is_integer, plain_number
from rmwis.formats.text.tokens import line_at, numbered_lines
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits
from rmwis.model.instances.validation import unique_names

_MARK = re.compile(r"\s*+dl[\s,]++(n[rcm]?\s*+=|n\s++\d|format\b)", re.IGNORECASE)
_DATA = re.compile(r"\bdata\s*+:", re.IGNORECASE)
_LABELS = re.compile(r"\b(?:(row|col|column|matrix|level)[ \t]++)?labels[ \t]*+(embedded[ \t]*+:?|:)", re.IGNORECASE)
_SETTING = re.compile(r"\b(n[rcm]?|format|diagonal)(?:\s*+=\s*+|[ \t]++(?=\d|[a-z]{2}))(\w++)", re.IGNORECASE)
_WORD = re.compile(r'"([^"\n]*+)"|([^\s,]++)')
_LAYOUTS = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "el1": "edgelist1", "nl1": "nodelist1"}
_NAMELESS = "(unnamed) "


def is_marked(text: str) -> bool:
    return bool(_MARK.match(text))


@dataclass
class _Header:
    size: int
    layout: str
    matrices: int
    has_diagonal: bool
    labels: list[str] = field(default_factory=list)
    embedded: set[str] = field(default_factory=set)
    """The sides, "row" and "col", whose labels stand among the data."""


def read(text: str, limits: Limits) -> Draft:
    data = _DATA.search(text)
    if not data:
        raise InputError("A DL file has 'data:' before its numbers.")
    header = _header(text[: data.start()], limits)
    first = line_at(text, data.end()) - 1
    rows = ((first + number, _words(line)) for number, line in numbered_lines(text, data.end()) if line != "!")
    body = _Body(header, limits)
    (body.read_lists if header.layout.endswith("list1") else body.read_matrices)(rows)
    labels = body.labels()
    draft = matrix_draft("UCINET DL", labels, body.pairs.array(), body.has_values)
    draft.directed &= header.layout == "fullmatrix"
    if nameless := [label for label in labels if label.startswith(_NAMELESS)]:
        draft.notices.append(f"Added {counted(len(nameless), 'vertex', 'vertices')} that n counts but no tie names.")
    if header.matrices > 1:
        draft.notices.append(f"The file holds {header.matrices:,} relations. Each tie of any of them is an edge.")
    return draft


def _words(text: str) -> list[str]:
    return [word or string for string, word in _WORD.findall(text)]


def _header(text: str, limits: Limits) -> _Header:
    limits.check(vertices=(text.count(",") + text.count("\n")) // 4 - 100)
    plain, *parts = _LABELS.split(text)
    listed, embedded = dict[str, list[str]](), set[str]()
    for side, kind, rest in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        sides = [side[:3].lower()] if side else ["row", "col"]
        later = re.search(r"(?im)^[ \t]*+(n[rcm]?|format|diagonal)\s*+=", rest)
        end = 0 if kind != ":" else later.start() if later else len(rest)
        plain += f"\n{rest[end:]}"
        embedded.update(sides * (kind != ":"))
        listed |= dict.fromkeys(sides * (kind == ":"), _words(rest[:end]))
    settings = {key.lower(): value.lower() for key, value in _SETTING.findall(plain)}
    layout = settings.get("format", "fm")
    layout = _LAYOUTS.get(layout, layout + "1" * layout.endswith("list"))
    sizes = {settings[key] for key in ("n", "nr", "nc") if key in settings}
    sides_differ = {"row", "col"} <= listed.keys() and listed["row"] != listed["col"]
    if len(sizes) > 1 or layout not in _LAYOUTS.values() or sides_differ:
        raise InputError(
            f"Of DL, one-mode data in the formats {', '.join(_LAYOUTS.values())} are read. Export this as Pajek."
        )
    if not sizes or not all(map(is_integer, (*sizes, settings.get("nm", "1")))):
        raise InputError("A DL file gives its number of vertices, as in 'dl n=34'.")
    limits.check(vertices=(size := int(sizes.pop())))
    labels = listed.get("row") or listed.get("col") or []
    if labels and len(labels) != size:
        raise InputError(f"There are {len(labels):,} labels for {size:,} vertices. Put quotes round one with spaces.")
    return _Header(size, layout, int(settings.get("nm", 1)), settings.get("diagonal") != "absent", labels, embedded)


class _Body:
    def __init__(self, header: _Header, limits: Limits) -> None:
        self._header, self.pairs, self.has_values = header, Pairs(limits), False
        self._numbers = {label: number for number, label in enumerate(unique_names("label", header.labels))}
        self._folded = {label.casefold(): number for label, number in self._numbers.items()}
        """UCINET ignores the case of letters."""

    def labels(self) -> list[str]:
        if not self._numbers:
            return numbered(self._header.size)
        if len(self._numbers) < self._header.size:
            # Embedded labels name only the vertices that have ties.
            nameless = [_NAMELESS + number for number in numbered(self._header.size - len(self._numbers))]
            return list(unique_names("label", [*self._numbers, *nameless]))
        return list(self._numbers)

    def _vertex(self, word: str, line: int) -> int:
        size = self._header.size
        if not self._header.embedded:
            number = int(word) - 1 if is_integer(word) else -1
        elif (number := self._numbers.get(word, self._folded.get(word.casefold(), -1))) < 0 and len(
            self._numbers
        ) < size:
            number = self._numbers[word] = self._folded[word.casefold()] = len(self._numbers)
        if not 0 <= number < size:
            raise InputError(f"Line {line}: {quoted(word)} is none of the {counted(size, 'vertex', 'vertices')}.")
        return number

    def _values(self, words: list[tuple[int, str]]) -> np.ndarray:
        values = np.array([plain_number(word) for _, word in words])
        for place in np.flatnonzero(~np.isfinite(values))[:1]:
            raise InputError(f"Line {words[place][0]}: {quoted(words[place][1])} is not a number.")
        self.has_values |= not np.isin(values, (0, 1)).all()
        return values

    def read_lists(self, rows: Iterator[tuple[int, list[str]]]) -> None:
        ends: list[int] = []
        for line, words in rows:
            is_edge = self._header.layout == "edgelist1"
            if is_edge and len(words) > 3:
                raise InputError(f"Line {line} has more than two vertices and a value. Put quotes round a label.")
            vertices = [self._vertex(word, line) for word in (words[:2] if is_edge else words)]
            value = words[2] if is_edge and len(words) == 3 else "1"
            if value == "1" or self._values([(line, value)])[0]:
                ends += chain.from_iterable((vertices[0], other) for other in vertices[1:])
            if len(ends) > 10_000:
                self.pairs.add(ends[::2], ends[1::2])
                ends.clear()
        self.pairs.add(ends[::2], ends[1::2])

    def read_matrices(self, rows: Iterator[tuple[int, list[str]]]) -> None:
        """Reads the matrices of a DL file.

        A row may go on over several lines, so only the order of the words counts.
        """
        header, words = self._header, ((line, word) for line, row in rows for word in row)

        def take(count: int) -> list[tuple[int, str]]:
            if len(taken := list(islice(words, count))) < count:
                raise InputError(f"The data end before the matrix of {header.size:,} vertices is full.")
            return taken

        for _ in range(header.matrices if header.size > 1 else min(header.matrices, 1)):
            order = np.arange(header.size)
            if "col" in header.embedded:
                order = np.array([self._vertex(word, line) for line, word in take(header.size)], int)
            for row in range(header.size):
                vertex = self._vertex(*take(1)[0][::-1]) if "row" in header.embedded else order[row]
                first = row if header.layout == "upperhalf" else 0
                columns = np.arange(first, row + 1 if header.layout == "lowerhalf" else header.size)
                columns = columns if header.has_diagonal else columns[columns != row]
                neighbours = order[columns[self._values(take(len(columns))) != 0]]
                self.pairs.add(np.full(len(neighbours), vertex), neighbours)
        for line, word in islice(words, 1):
            raise InputError(f"Line {line}: {quoted(word)} is one value more than {header.size:,} vertices need.")
