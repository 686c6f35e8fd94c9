"""Edge lists and adjacency lists. A row with a lone label is a vertex."""

import re
from collections.abc import Iterator

import numpy as np

from rmwis.formats.draft import Draft, numbered
from rmwis.formats.phrases import examples
from rmwis.formats.tables.delimited import TextTable
from rmwis.formats.tables.edge_layout import ADD_HEADER, Layout, layout_of
from rmwis.formats.tables.edge_rows import Collector
from rmwis.formats.tables.output import csv_cell, mark_for_excel
from rmwis.formats.tables.table import SPACES, Table
from rmwis.formats.text import notations
from rmwis.formats.text.cells import is_integer, is_number, keyword
from rmwis.formats.text.tokens import BLOCK_CHARACTERS, Words, blocks, formatted
from rmwis.model import InputError, Instance
from rmwis.model.arrays import Indices
from rmwis.model.limits import Limits

_EDGE_WEIGHTS = ("weight", "weights", "value", "cost", "w")


def read(table: Table, limits: Limits, *, edgeless: bool = False) -> Draft:
    """`edgeless`: lone labels alone make a graph, even with no header."""
    layout = layout_of(table)
    if layout.start == 0 and (draft := _counted(table, limits)):
        return draft
    draft = _edges(table, layout, limits)
    if not len(draft.pairs) and not (layout.is_certain or (edgeless and draft.labels)):
        raise InputError("There is no edge here. Write one a line, as in: a b")
    if not len(draft.pairs):
        draft.notices.append("The table lists no edge.")
    titles = [row for row in table.head[: layout.start] if row != layout.header]
    draft.notices[:0] = table.notices + table.title_notices(titles)
    first = layout.header or table.head[layout.start]
    others = [cell for column, cell in enumerate(first.cells) if cell and column not in (layout.source, layout.target)]
    if layout.header:
        draft.has_edge_weights = any(keyword(name) in _EDGE_WEIGHTS for name in others)
        if ignored := [name for name in others if keyword(name) not in _EDGE_WEIGHTS]:
            draft.notices.append(f"Ignored columns of the edges: {examples(ignored)}.")
        if not layout.is_certain:
            draft.notices.append(f"{table.place(*first)} was read as a header, not as an edge.")
    elif len(first.cells) > 3:
        draft.notices.append("The first two cells of each row were read as an edge, and the others ignored.")
    elif len(first.cells) > 1 and not is_number(first.cells[0]) and _is_apart(draft, first.cells[:2]):
        draft.header_doubt = f"{table.place(*first)} was read as an edge. If it is a header, {ADD_HEADER}."
        draft.notices.append(draft.header_doubt)
    return draft


def _is_apart(draft: Draft, labels: list[str]) -> bool:
    """The first edge touches no other."""
    return len(draft.pairs) > 1 and list(draft.labels[:2]) == labels and draft.pairs[1:].min() > 1


def _counted(table: Table, limits: Limits) -> Draft | None:
    """An edge list under a line with the numbers of vertices and edges, as programming contests write it."""
    if len(table.head) < 2 or not all(map(is_integer, table.head[0].cells)):
        return None
    first, second = table.head[:2]
    counts = list(map(int, first.cells))
    size, promised = counts[0], counts[-1]
    if (
        counts[:-1] not in ([], [size], [size, size])
        or not size
        or (len(counts) > 1 and _rows_after(table) != promised)
    ):
        return None
    draft = _edges(table, Layout(1), limits)
    if not len(draft.pairs) or not all(map(is_integer, draft.labels)):
        return None
    numbers = np.array(draft.labels).astype(np.int64)
    base = min(int(numbers[0]), 1)
    if numbers[-1] >= size + base or (len(counts) == 1 and numbers[-1] != size + base - 1):
        return None
    if len(counts) == len(second.cells) and promised <= size:
        raise InputError(
            f"{table.place(*first)} may count the vertices and edges, or be an edge itself. "
            f"If it counts them, write 'p edge {size} {promised}' or delete it. If it is an edge, {ADD_HEADER}."
        )
    limits.check(vertices=size)
    draft.labels, draft.pairs = numbered(size, base), (numbers - base).astype(np.int32)[draft.pairs]
    draft.notices.append(f"{table.place(*first)} was read as the size of the graph.")
    return draft


def _rows_after(table: Table) -> int:
    """Without reading a large table twice where its first row clearly does not count the rest."""
    if isinstance(table, TextTable):
        lines = table.text.count("\n")
        if not lines // 3 - 1000 <= int(table.head[0].cells[-1]) <= lines:
            return -1
        return len(re.findall(r"(?m)^[^\S\n]*+[0-9\"]", table.text)) - 1
    return sum(1 for _ in table.rows(1))


def _edges(table: Table, layout: Layout, limits: Limits) -> Draft:
    body = table.head[layout.start :]
    width = next((len(row.cells) for row in body if len(row.cells) > 1), 2)
    draft = _plain_numbers(table, layout, width, limits)
    if draft is None:
        collector = Collector(table, limits)
        collector.add_edges(layout, width)
        draft = collector.draft("an edge list", is_certain=layout.is_certain)
    draft.has_edge_weights |= width > 2 and not layout.header
    return draft


def _plain_numbers(table: Table, layout: Layout, width: int, limits: Limits) -> Draft | None:
    """The fast way through a large file that holds nothing but whole numbers in even rows."""
    if not isinstance(table, TextTable) or len(table.text) < BLOCK_CHARACTERS or layout.start >= len(table.head):
        return None
    if max(layout.source, layout.target) >= width or (layout.header and len(layout.header.cells) < width):
        return None
    start, pieces, found = 0, [], 0
    for _ in range(table.head[layout.start].line - 1):
        start = table.text.index("\n", start) + 1
    for block in blocks(table.text, start):
        lines = Words(block.replace(table.separator, " "), 0).lines()
        lines, words = lines[lines.counts > 0], lines.words
        ends = (lines.firsts[:, None] + (layout.source, layout.target)).ravel()
        is_even = table.separator == SPACES or block.count(table.separator) == len(lines) * (width - 1)
        if not is_even or (lines.counts != width).any() or block.encode().translate(None, b"0123456789.,;|+-eE \t\n"):
            return None
        pieces.append(words.whole(ends))
        if (pieces[-1] < 0).any() or ((words.initials(ends) == ord("0")) & (words.lengths[ends] > 1)).any():
            return None
        limits.check_listed_edges(found := found + len(lines))
    numbers, pairs = _renumbered(np.concatenate(pieces))
    limits.check(vertices=len(numbers))
    return Draft("an edge list", list(map(str, numbers.tolist())), pairs.reshape(-1, 2), ordered=False)


def _renumbered(ends: np.ndarray) -> tuple[np.ndarray, Indices]:
    """The distinct numbers, ascending, and the rank of each end among them."""
    if ends.max() > 4 * len(ends):
        numbers, ranks = np.unique(ends, return_inverse=True)
        return numbers, ranks.astype(np.int32)
    used = np.zeros(ends.max() + 1, bool)
    used[ends] = True
    return np.flatnonzero(used), (np.cumsum(used, dtype=np.int32) - 1)[ends]


def has_keys(text: str) -> bool:
    return bool(notations.neighbour_rows(text))


def read_adjacency_list(text: str, limits: Limits) -> Draft:
    """A vertex and then its neighbours on each row."""
    table = TextTable(notations.neighbour_rows(text) or text)
    table.check_size(2 * limits.vertices, limits)
    collector = Collector(table, limits)
    collector.add_neighbours()
    return collector.draft("an adjacency list", is_certain=True)


def render_csv(instance: Instance) -> Iterator[str]:
    return _render(instance, ",")


def render_tsv(instance: Instance) -> Iterator[str]:
    return _render(instance, "\t")


def _render(instance: Instance, separator: str) -> Iterator[str]:
    cells = np.array([csv_cell(label) for label in instance.vertices], object)
    edges = cells[instance.graph.edges]
    edges[(edges == ["source", "target"]).all(axis=1)] = "target", "source"  # or it would be a repeated header
    yield f"{mark_for_excel(instance)}source{separator}target\n"
    yield from formatted(f"%s{separator}%s\n", edges)
    yield from formatted(f"%s{separator}\n", cells[instance.graph.degrees == 0])
