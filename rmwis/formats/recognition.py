"""Chooses the reader for a text: by its content first, and by its ending where content cannot tell."""

import re
from contextlib import suppress

from rmwis.formats.draft import Draft
from rmwis.formats.graphs import metis
from rmwis.formats.registry import FORMATS, Format
from rmwis.formats.tables import adjacency, edge_list
from rmwis.formats.tables.delimited import TextTable
from rmwis.formats.tables.table import Table
from rmwis.formats.text import notations
from rmwis.formats.text.tokens import MARK_CHARACTERS, line_at
from rmwis.model import InputError
from rmwis.model.limits import Limits

_NOT_READ = {
    r"(<[?!][^>]*>\s*)*<(!doctype )?html": "This is a web page, not a graph. Download the raw file instead.",
    r"<(\?xml|!)": "This XML is neither GraphML nor GEXF.",
    r'(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{(?!\})': "Graphviz DOT is not read. Convert it with gv2gml.",
}


def read_text(text: str, ending: str, limits: Limits, *, typed: bool = False) -> Draft:
    format = marked_format(text) or _format_ending_in(ending)
    if not format or format.reads_lines:
        check_line_lengths(text, limits)
    if format and format.read:
        return format.read(text, limits)
    table = TextTable(notations.plain_rows(text), mixed=typed)
    return _as_metis(text, limits) or read_table(table, limits, edgeless=typed)


def read_table(table: Table, limits: Limits, *, edgeless: bool = False) -> Draft:
    table.check_size(2 * limits.edges + limits.vertices, limits)
    shape = adjacency.shape_of(table)
    return adjacency.read(table, shape, limits) if shape else edge_list.read(table, limits, edgeless=edgeless)


def marked_format(text: str) -> Format | None:
    for format in FORMATS:
        if format.is_marked(text):
            return format
    start = text[:MARK_CHARACTERS].lstrip()
    for mark, message in _NOT_READ.items():
        if re.match(mark, start, re.IGNORECASE):
            raise InputError(message)
    return None


def _format_ending_in(ending: str) -> Format | None:
    return next((format for format in FORMATS if ending in format.endings and format.ending_decides), None)


def _as_metis(text: str, limits: Limits) -> Draft | None:
    """METIS has no mark. But an edge list hardly ever has as many lines as it says, and every edge from both ends."""
    header = metis.header_of(text)
    if header and header.edges and header.size / 2 <= text.count("\n", header.line.end()):
        with suppress(InputError):
            draft = metis.read(text, limits)
            return None if draft.notices else draft
    return None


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
