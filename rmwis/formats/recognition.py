"""Chooses the reader for a text: by its content first, and by its ending where content cannot tell."""

import re
from collections.abc import Callable
from contextlib import suppress

from rmwis.formats.draft import Draft
from rmwis.formats.graphs import dimacs, gexf, gml, graphml, matrix_market, metis, native, pajek
from rmwis.formats.tables import adjacency, edge_list
from rmwis.formats.tables.delimited import TextTable
from rmwis.formats.tables.table import Table
from rmwis.formats.text import notations
from rmwis.formats.text.tokens import first_line, line_at
from rmwis.model import InputError
from rmwis.model.limits import Limits

Reader = Callable[[str, Limits], Draft]

_KINDS = "|".join((*dimacs.DIMACS_KINDS, *dimacs.PACE_KINDS, "cnf", "hs", "ocr", "max", "min"))
_DIMACS = re.compile(rf"^[^\S\n]*+(p[ \t]+({_KINDS})[ \t]+\d+[ \t]+\d|e \d+ \d+\n+e \d+ \d+\n+e \d)", re.I | re.M)
_GML = re.compile(r'(\s++|#.*+|(?!graph\b)\w++[ \t]++("[^"]*+"|[\d.]++))*+graph\s*\[', re.IGNORECASE)
_DOT = re.compile(r'\s*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{(?!\})', re.IGNORECASE)
_START = 100_000


def read_text(text: str, ending: str, limits: Limits, *, typed: bool = False) -> Draft:
    reader = marked_reader(text) or _BY_ENDING.get(ending)
    if reader not in (native.read, graphml.read, gexf.read, gml.read):
        check_line_lengths(text, limits)
    if reader:
        return reader(text, limits)
    if notations.neighbour_rows(text):
        return _read_adjacency_list(text, limits)
    table = TextTable(notations.plain_rows(text), mixed=typed)
    return _as_metis(text, limits) or read_table(table, limits, edgeless=typed)


def read_table(table: Table, limits: Limits, *, edgeless: bool = False) -> Draft:
    table.check_size(2 * limits.edges + limits.vertices, limits)
    shape = adjacency.shape_of(table)
    return adjacency.read(table, shape, limits) if shape else edge_list.read(table, limits, edgeless=edgeless)


def marked_reader(text: str) -> Reader | None:
    """For the formats that announce themselves."""
    start = text[:_START].lstrip()
    if re.match(r'\{\s*["}]', start):
        return native.read
    if re.match(r"<(\?xml|!|(\w+:)?(graphml|gexf|html)\b)", start, re.IGNORECASE):
        return _xml_reader(start)
    if matrix_market.BANNER.match(start):
        return matrix_market.read
    if _DIMACS.search(start) or ((line := first_line(text, dimacs.COMMENTS)) and _DIMACS.match(line[0])):
        return dimacs.read
    if (line := first_line(text, "%#")) and re.match(r"\s*\*(vertices|network)\b", line[0], re.IGNORECASE):
        return pajek.read
    if _DOT.match(start):
        raise InputError("Graphviz DOT is not read. Convert it to GML with Graphviz's gv2gml.")
    return gml.read if _GML.match(start) else None


def _xml_reader(start: str) -> Reader:
    root = re.search(r"<(?:\w+:)?(graphml|gexf)\b", start)
    if root:
        return graphml.read if root[1] == "graphml" else gexf.read
    if re.search("<html|<!doctype html", start, re.IGNORECASE):
        raise InputError("This is a web page, not a graph. Download the raw file instead.")
    raise InputError("This XML is neither GraphML nor GEXF.")


def _as_metis(text: str, limits: Limits) -> Draft | None:
    """METIS has no mark. But an edge list hardly ever has as many lines as it says, and every edge from both ends."""
    header = metis.header_of(text)
    if header and header.edges and header.size / 2 <= text.count("\n", header.line.end()):
        with suppress(InputError):
            draft = metis.read(text, limits)
            return None if draft.notices else draft
    return None


def _read_adjacency_list(text: str, limits: Limits) -> Draft:
    table = TextTable(notations.neighbour_rows(text) or text)
    table.check_size(2 * limits.vertices, limits)
    return edge_list.read_adjacency_list(table, limits)


def check_line_lengths(text: str, limits: Limits) -> None:
    """Readers take a line at a time, so one endless line would defeat every other limit."""
    start = 0
    while start + limits.line_characters < len(text):
        end = text.rfind("\n", start, start + limits.line_characters)
        if end < 0:
            line = line_at(text, start)
            raise InputError(
                f"Too large: line {line:,} is longer than the limit of {limits.line_characters:,} characters."
            )
        start = end + 1


_BY_ENDING: dict[str, Reader] = {
    ".json": native.read,
    ".graphml": graphml.read,
    ".gexf": gexf.read,
    ".gml": gml.read,
    ".adjlist": _read_adjacency_list,
    **dict.fromkeys((".clq", ".col", ".dimacs", ".mis", ".mwvc"), dimacs.read),
    **dict.fromkeys((".graph", ".metis", ".mgraph"), metis.read),
    **dict.fromkeys((".net", ".paj"), pajek.read),
}
