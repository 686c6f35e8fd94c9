"""Chooses the reader for a text: by its content first, and by its ending where content cannot tell."""

import re
from contextlib import suppress
from dataclasses import replace

from rmwis.formats.choices import GUESS, Choices, Excerpt, Preview
from rmwis.formats.draft import Draft
from rmwis.formats.graphs import counted, metis
from rmwis.formats.registry import FORMATS, READABLE, Format
from rmwis.formats.source import Source
from rmwis.formats.tables import adjacency, conflicts, distances, matrix_shape
from rmwis.formats.tables.delimited import TextTable
from rmwis.formats.tables.table import Table
from rmwis.formats.text import notations
from rmwis.formats.text.tokens import MARK_CHARACTERS, line_at
from rmwis.model import InputError
from rmwis.model.errors import check_choice, quoted
from rmwis.model.instances.limits import Limits

_AS_EDGES = "Write its edges as a list, one to a line."
_NODE_COUNT = re.compile(r"(?im)^[#%].{0,40}?\b(?:nodes|vertices): *(\d{1,9})\b")
_FROM_A_RULE = ("sites", "bookings", "distances")
_FOR_A_RULE = ("time_columns", "min_distance", "min_gap", "day_first")
_NOT_READ = {
    r"(<[?!][^>]*>\s*)*<(!doctype )?html": "This is a web page, not a graph. Download the raw file instead.",
    r"(<[?!][^>]*>\s*)*<(mxfile|mxGraphModel)": (
        "This is a draw.io drawing, which is not read. draw.io exports no graph format, "
        "so write its edges as a list, or draw it again in the app."
    ),
    r"(<[?!][^>]*>\s*)*<graph\b[^>]*xgmml": "This is XGMML, which is not read. Export it from Cytoscape as GraphML.",
    r"<(\?xml|!|svg\b)": "This XML is neither GraphML nor GEXF.",
    r"(graph|flowchart) +(TD|TB|BT|LR|RL)\b;?\s(?s:.*?)--": f"This is Mermaid, which is not read. {_AS_EDGES}",
    r"(%.*\s*)*+\\(documentclass|begin\{|tikz)": f"This is LaTeX, which is not read. {_AS_EDGES}",
    r"(#.*\s*)*+LEDA\.GRAPH": "This is a LEDA graph, which is not read. Write it from LEDA as GML.",
    r'\(tlp "': "This is a Tulip file, which is not read. Export it from Tulip as GML.",
    r"nodedef>": "This is GDF, which is not read. Open it in Gephi, and export it as GraphML.",
    r"(?s)NAME\s*:.*?\nDIMENSION\s*:": f"This is TSPLIB, which is not read. {_AS_EDGES}",
    r"(#.*\s*)*+(data\s*;|(param|set)\s+\w++.*:=)": f"This is AMPL data, which is not read. {_AS_EDGES}",
    r"(%.*\s*)*+\w+\s*=\s*(\d+\s*;|\[\||array\dd)": f"This is MiniZinc data, which is not read. {_AS_EDGES}",
    r"(?s)\w+\s*=\s*\[[-\d\s.,]+;": "This is MATLAB code, which is not read. Save the matrix with writematrix.",
}


def read_text(text: str, source: Source, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    format = chosen_format(choices) or marked_format(text) or _format_ending_in(source.ending)
    preview.format = format.name if format else None
    if not format or format.reads_lines:
        check_line_lengths(text, limits)
    if format and format.read:
        replace(choices.for_graph(), format=None).refuse(f"{format.title} is no table")
        return format.read(text, limits)
    if not format and choices.for_graph() == GUESS:
        if draft := _as_metis(text, limits):
            preview.format = "metis"
            return draft
        for name in ("counted", "gal", *(["gwt"] if counted.has_gwt_header(text) else [])):
            if draft := _if_it_fits(READABLE[name], text, limits):
                preview.format = name
                return draft
    is_plain = format is READABLE["adjacency-list"]
    table = TextTable(text if is_plain else notations.plain_rows(text), typed=not source.name and not is_plain)
    draft = read_table(table, format, choices, limits, preview)
    promised = _NODE_COUNT.search(text, 0, MARK_CHARACTERS)
    if promised and int(promised[1]) > len(draft.labels):
        draft.notices.append(
            f"The comment {quoted(promised[0])} counts more vertices than the {len(draft.labels):,} that edges touch."
        )
    return draft


def read_table(table: Table, format: Format | None, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    table.check_size(2 * limits.edges + limits.vertices, limits)
    preview.rows, preview.separator = [row.cells for row in table.head], table.separator
    preview.edges = Excerpt.of(None, preview.rows, {})
    if format is None and (kind := conflicts.kind_of(table, choices)):
        format = READABLE[kind]
    elif format is None and choices.min_distance is not None:
        format = READABLE["distances"]
    if format is None or format.name not in _FROM_A_RULE:
        Choices(**{name: getattr(choices, name) for name in _FOR_A_RULE}).refuse("This table is read as a graph")
        draft = _read_graph_table(table, format, choices, limits, preview)
        is_guess = format is None and choices.edge_columns is None
        draft.notices += conflicts.notices_for_edges(table) + distances.notice_for(draft) if is_guess else []
        return draft
    return _read_graph_table(table, format, choices, limits, preview)


def _read_graph_table(table: Table, format: Format | None, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    if format is None:
        shape = matrix_shape.shape_of(table) if choices.edge_columns is None else None
        if shape and choices.header is None:
            preview.format = "matrix"
            return adjacency.read_as(shape, table, limits, preview)
        format = READABLE["matrix" if shape else "edge-list"]
    preview.format = format.name
    if format.read_table is None:
        raise InputError(f"A sheet holds a table, not {format.title}.")
    return format.read_table(table, choices, limits, preview)


def chosen_format(choices: Choices) -> Format | None:
    if choices.format is None:
        return None
    check_choice("format", choices.format, READABLE)
    return READABLE[choices.format]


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
    if ending == ".lgl":  # it has no mark: its vertices look like comments
        raise InputError("This is LGL, which is not read. Write the graph from igraph as GraphML.")
    return next((format for format in READABLE.values() if ending in format.endings and format.ending_decides), None)


def _as_metis(text: str, limits: Limits) -> Draft | None:
    """The text as METIS, if it has as many lines as it says and every edge from both ends. METIS has no mark."""
    header = metis.header_of(text)
    if header and header.edges and header.size / 2 <= text.count("\n", header.line.end()):
        with suppress(InputError):
            draft = metis.read(text, limits)
            return None if draft.notices else draft
    return None


def _if_it_fits(format: Format, text: str, limits: Limits) -> Draft | None:
    """The text in a format that has no mark, if its counts come out right. An edge list hardly ever does."""
    assert format.read
    with suppress(InputError):
        draft = format.read(text, limits)
        has_loops = (draft.pairs[:, 0] == draft.pairs[:, 1]).any()
        return draft if len(draft.pairs) and not (has_loops or (draft.directed and format.name == "gal")) else None
    return None


def check_line_lengths(text: str, limits: Limits) -> None:
    """Refuses a line that is too long. Readers take a line at a time, so it would defeat every other limit."""
    start = 0
    while start + limits.line_characters < len(text):
        end = text.rfind("\n", start, start + limits.line_characters)
        if end < 0:
            line = line_at(text, start)
            raise InputError(
                f"Too large: line {line:,} is longer than the limit of {limits.line_characters:,} characters."
            )
        start = end + 1
