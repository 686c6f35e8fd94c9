"""Pajek: *Vertices, then any of *Edges, *Arcs, *Edgeslist, *Arcslist and *Matrix."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise, takewhile

import numpy as np

from rmwis.formats.attributed import Network
from rmwis.formats.draft import Draft, Pairs, halved, numbered
from rmwis.formats.text.cells import is_number
from rmwis.formats.text.tokens import blocks, counts_in, first_line, lines_of
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

_SECTION = re.compile(r"^[^\S\n]*+\*(\w*)(.*)", re.MULTILINE)
_WORD = re.compile(r'"((?:[^"\\]|\\"(?!\s|$)|\\)*+)"|(\S+)')
_RELATION = re.compile(r"^[ \t]*+\d++:", re.MULTILINE)
_MOST_SECTIONS = 10_000


def is_marked(text: str) -> bool:
    line = first_line(text, "%#")
    return bool(line and re.match(r"\s*\*(vertices|network)\b", line[0], re.IGNORECASE))


def read(text: str, limits: Limits) -> Draft:
    reader = _Reader(limits)
    for keyword, arguments, body, line in _sections(text):
        if keyword in ("partition", "vector", "permutation", "cluster", "hierarchy"):
            if sum(section[1].lower() == "network" for section in _SECTION.finditer(text)) > 1:
                raise InputError("This project holds several networks. Save the one that you want as a .net file.")
            reader.network.notices.append(f"Ignored the *{keyword.title()} on line {line} and all that follows it.")
            break
        reader.read(keyword, arguments, body, line)
    if reader.size is None:
        raise InputError("A Pajek file starts with '*Vertices' and their number.")
    draft = reader.network.draft("Pajek", named=True)
    draft.pairs = reader.pairs.array()
    return draft


def _sections(text: str) -> Iterator[tuple[str, str, str, int]]:
    """The keyword, the rest of its line, the text under it, and its line number."""
    line, place = 1, 0
    for count, (section, following) in enumerate(pairwise(chain(_SECTION.finditer(text), [None]))):
        assert section is not None
        if count == _MOST_SECTIONS:
            raise InputError(f"Too large: the limit is {_MOST_SECTIONS:,} sections.")
        line, place = line + text.count("\n", place, section.start()), section.start()
        body = text[section.end() + 1 : following.start() if following else None]
        yield section[1].lower(), section[2].strip(), body, line


class _Reader:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self.network, self.pairs = Network(limits), Pairs(limits)
        self.size: int | None = None
        self._first_mode = 0

    def read(self, keyword: str, arguments: str, body: str, line: int) -> None:
        if keyword == "network":
            self.network.name = arguments.strip('"') or None
        elif keyword == "vertices":
            self._read_vertices(arguments, body, line)
        elif self.size is None:
            raise InputError(f"Line {line} starts {quoted('*' + keyword)}, but '*Vertices' must come first.")
        elif keyword in ("edges", "arcs", "edgeslist", "arcslist"):
            self._read_edges(keyword, body, line, self.size)
        elif keyword == "matrix":
            self._read_matrix(body, line, self.size)
        else:
            raise InputError(f"Line {line} starts the unknown section {quoted('*' + keyword)}. Try '*Edges'.")

    def _read_vertices(self, arguments: str, body: str, line: int) -> None:
        counts = counts_in(arguments.split(maxsplit=2))
        if self.size is not None:
            raise InputError(f"A second network starts on line {line}. Put each in a file of its own.")
        if not counts or counts[-1] > counts[0]:
            raise InputError(f"Line {line} should give the number of vertices, as in '*Vertices 34'.")
        self._limits.check(vertices=counts[0])
        self.size, self._first_mode = counts[0], counts[1] if len(counts) > 1 else 0
        for label in numbered(self.size):
            self.network.add_node(label)
        seen = set()
        for number, entry in enumerate(chain.from_iterable(block.split("\n") for block in blocks(body)), line + 1):
            words = [word or string.replace('\\"', '"') for string, word in _WORD.findall(entry)]
            if not words or entry.lstrip().startswith("%"):
                continue
            vertex = (counts_in(words[:1]) or [0])[0] - 1
            if not 0 <= vertex < self.size or vertex in seen:
                raise InputError(
                    f"Line {number} ({quoted(entry.strip(), 40)}) should start with a new vertex number "
                    f"from 1 to {self.size:,}. Edges need a line '*Edges' above them."
                )
            seen.add(vertex)
            self._describe(vertex, words[1:])

    def _describe(self, vertex: int, words: list[str]) -> None:
        """A label, coordinates, perhaps a shape, and pairs of a key and a value."""
        coordinates = list(takewhile(is_number, words[1:]))
        rest = list(takewhile(lambda word: not word.startswith("["), words[1 + len(coordinates) :]))  # up to a time set
        rest = rest[len(rest) % 2 :]
        for key, value in zip([*rest[::2], "label", "x", "y"], [*rest[1::2], *words[:1], *coordinates], strict=False):
            self.network.set(vertex, key, value)

    def _read_edges(self, keyword: str, body: str, line: int, size: int) -> None:
        if ":" in body:
            body = _RELATION.sub("", body)
        if keyword.endswith("list") and "-" in body:  # a minus marks an edge among arcs
            body = re.sub(r"(?<=[ \t])-(?=\d)", "", body)
        for lines in lines_of(body, "%", line + 1):
            self.network.directed |= keyword.startswith("arcs") and len(lines) > 0
            if keyword.endswith("list"):
                owners, words = lines.rest(1)
                self.pairs.add(lines.vertices(0, size)[owners], lines.words.vertices(words, size))
            else:
                lines.refuse_any(lines.counts < 2, "an edge has two vertices")
                self.pairs.add(lines.vertices(0, size), lines.vertices(1, size))
                thirds = lines.firsts[lines.counts > 2] + 2
                values = thirds[np.isin(lines.words.initials(thirds), list(b"0123456789-."))]
                self.network.has_edge_weights |= bool((lines.words.numbers(values) != 1).any())

    def _read_matrix(self, body: str, line: int, size: int) -> None:
        """Reads a *Matrix section. Of a two-mode network, the rows are the first mode and the columns the second."""
        height, width = self._first_mode or size, size - self._first_mode
        entries, found = Pairs(self._limits), 0
        for lines in lines_of(body, "%", line + 1):
            values = lines.words.numbers(lines.rest(0)[1])
            rows, columns = np.divmod(found + np.flatnonzero(values), max(width, 1))
            entries.add(rows, columns + self._first_mode)
            self.network.has_edge_weights |= not np.isin(values, (0, 1)).all()
            found += len(values)
        if found != height * width:
            raise InputError(f"The matrix on line {line} should have {height:,} × {width:,} numbers, not {found:,}.")
        half = halved(entries.array(), size)
        self.network.directed |= half is None and not self._first_mode
        self.pairs.add(*(entries.array() if half is None else half).T)
