"""Adjacency lists: a vertex and then its neighbours on each row."""

import re

from rmwis.formats.choices import Choices, Excerpt, Preview
from rmwis.formats.draft import Draft
from rmwis.formats.tables.delimited import TextTable
from rmwis.formats.tables.edge_rows import Collector, check_no_markup
from rmwis.formats.tables.table import Table
from rmwis.formats.text import notations
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

FROM_NETWORKX = re.compile(r"#.*\n# GMT .*\n#")
"""The three comments with which NetworkX starts its adjacency lists."""


def is_marked(text: str) -> bool:
    return bool(FROM_NETWORKX.match(text) or notations.neighbour_rows(text) or _rows_with_dashes(text))


def _rows_with_dashes(text: str) -> str:
    """Rows such as "p - q r" without their dashes, if every word after one has a row too. Otherwise ""."""
    if not re.match(r"\s*\S+ - ", text):
        return ""
    rows = [words for line in text.split("\n") if (words := line.split())]
    firsts = {row[0] for row in rows}
    are_neighbours = all(row[1:2] == ["-"] and firsts.issuperset(row[2:]) for row in rows)
    return "\n".join(" ".join([row[0], *row[2:]]) for row in rows) if are_neighbours and max(map(len, rows)) > 3 else ""


def read(table: Table, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    Choices(edge_columns=choices.edge_columns).refuse("An adjacency list has no columns of ends")
    if isinstance(table, TextTable) and (
        plain := notations.neighbour_rows(table.text) or _rows_with_dashes(table.text)
    ):
        table = TextTable(plain)
    start, rows = int(bool(choices.header and table.head)), [row.cells for row in table.head]
    preview.edges = Excerpt.of(rows[0] if start else None, rows[start:])
    table.check_size(2 * limits.vertices, limits)
    collector = Collector(table, limits)
    collector.add_neighbours(start)
    draft = collector.draft("an adjacency list", is_certain=True)
    if not choices.format:
        check_no_markup(draft.labels, "adjacency-list")
    if isinstance(table, TextTable) and FROM_NETWORKX.match(table.text):
        _check_one_row_each(table, draft)
    return draft


def _check_one_row_each(table: Table, draft: Draft) -> None:
    """Checks that each vertex of an adjacency list has a row of its own.

    NetworkX gives each vertex a row, and does not quote a label that holds a space.
    """
    firsts = [table.label(cells[0]) for _, cells in table.rows()]
    if sorted(firsts) != sorted(draft.labels) and not all(map(str.isdecimal, draft.labels)):
        odd = min(set(draft.labels) - set(firsts) or draft.labels)
        raise InputError(
            f"NetworkX gives each vertex one row, but not so {quoted(odd)}: some labels seem to hold spaces. "
            "Write the file with delimiter=',' or as GraphML."
        )
