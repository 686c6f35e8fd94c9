"""Edge lists. A row with a lone label is a vertex."""

import re
from collections.abc import Iterator

import numpy as np

from rmwis.formats.choices import Choices, Preview, option
from rmwis.formats.draft import Draft, numbered
from rmwis.formats.phrases import examples
from rmwis.formats.tables import edge_layout
from rmwis.formats.tables.delimited import TextTable
from rmwis.formats.tables.edge_header import Layout, named_layout
from rmwis.formats.tables.edge_rows import Collector, check_no_markup
from rmwis.formats.tables.output import csv_cell, mark_for_excel
from rmwis.formats.tables.table import HEAD_ROWS, SPACES, Table, is_binary
from rmwis.formats.text.cells import is_integer, is_number, is_zero, keyword
from rmwis.formats.text.tokens import BLOCK_CHARACTERS, Words, blocks, formatted
from rmwis.model import InputError, Instance
from rmwis.model.arrays import Indices
from rmwis.model.instances.limits import Limits

_EDGE_WEIGHTS = ("weight", "weights", "value", "cost", "w")


def read(table: Table, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    layout = edge_layout.layout_of(table, choices)
    preview.edges = edge_layout.excerpt(table, layout)
    edge_layout.check_beyond_doubt(table, layout, choices)
    may_count = (choices.header or (choices.header is None and not layout.start)) and layout.columns == [0, 1]
    if may_count and (draft := _counted(table, limits, is_sure=bool(choices.header))):
        preview.edges = edge_layout.excerpt(table, Layout(1, table.head[0]))
        return draft
    draft = _edges(table, layout, limits)
    if not len(draft.pairs) and not (layout.is_certain or (table.is_typed and draft.labels)):
        raise InputError("There is no edge here. Write one a line, as in: a b")
    if not layout.is_certain and not choices.format:
        check_no_markup(draft.labels, "edge-list")
    if not layout.is_chosen:
        _check_not_melted(table, layout, draft)
    _join_floats(draft)
    draft.notices += [] if layout.is_chosen else _notice_of_loops(table, layout, draft)
    if not len(draft.pairs):
        draft.notices.append("The table lists no edge.")
    titles = [row for row in table.head[: layout.start] if not layout.header or row.line != layout.header.line]
    draft.notices[:0] = table.notices + table.title_notices(titles)
    _tell_of_first_row(table, layout, draft, is_guess=choices.header is None)
    return draft


def _tell_of_first_row(table: Table, layout: Layout, draft: Draft, is_guess: bool) -> None:
    first = layout.header or table.head[layout.start]
    if layout.header:
        others = [cell for column, cell in enumerate(first.cells) if cell and column not in layout.columns]
        draft.has_edge_weights = any(keyword(name) in _EDGE_WEIGHTS for name in others)
        if ignored := [name for name in others if keyword(name) not in _EDGE_WEIGHTS]:
            draft.notices.append(f"Ignored columns of the edges: {examples(ignored)}.")
        if is_guess and not layout.is_certain:
            draft.notices.append(
                f"{table.place(*first)} was read as a header. If it is an edge, choose {option(header=False)}."
            )
    elif len(first.cells) > 3 and not layout.is_chosen:
        draft.notices.append("The first two cells of each row were read as an edge, and the others ignored.")
    elif is_guess and len(first.cells) > 1:
        doubt = f"{table.place(*first)} was read as an edge. If it is a header, choose {option(header=True)}."
        ends = [first.cell(layout.source), first.cell(layout.target)]
        if not is_number(ends[0]) and _is_apart(draft, ends):
            draft.header_doubt = doubt
        is_serial = first.cells == numbered(len(first.cells), 0) and not table.is_spaced
        if draft.header_doubt or is_serial or named_layout([first]):
            draft.notices.append(doubt)


def _notice_of_loops(table: Table, layout: Layout, draft: Draft) -> list[str]:
    """The notice that another column may hold the second end, if most rows join a vertex to itself."""
    body = table.head[layout.start :]
    if 2 * (draft.pairs[:, 0] == draft.pairs[:, 1]).sum() <= len(draft.pairs):
        return []
    firsts = {row.cell(layout.source) for row in body}
    for column in range(layout.target + 1, len(body[0].cells)):
        cells = [row.cell(column) for row in body]
        if all(cell and cell != row.cell(layout.source) for cell, row in zip(cells, body, strict=True)) and firsts & {
            *cells
        }:
            choice = option(edge_columns=[layout.source + 1, column + 1])
            return [f"Most rows join a vertex to itself. If the second end is further right, choose {choice}."]
    return []


def _check_not_melted(table: Table, layout: Layout, draft: Draft) -> None:
    """A matrix with a row for each entry lists the pairs that are no edges too."""
    source, target, column = layout.source, layout.target, max(layout.source, layout.target) + 1
    values = [row.cell(column) for row in table.head[layout.start :] if row.cell(source) != row.cell(target)]
    if not any(map(is_zero, values)):
        return
    firsts, seconds, size = np.unique(draft.pairs[:, 0]), np.unique(draft.pairs[:, 1]), len(draft.labels)
    every_pair = len(firsts) * len(seconds) - len(np.intersect1d(firsts, seconds))
    is_whole = min(len(firsts), len(seconds)) > 1 and size > 2 and len(draft.pairs) >= every_pair
    is_whole &= sum(map(is_zero, values)) > 1
    if is_whole or (size > 3 and len(draft.pairs) >= size * (size - 1) / 2 and is_binary([values])):
        ends = [source + 1, target + 1]
        raise InputError(
            f"Every pair of vertices has a row, and column {column + 1} holds zeros. If 0 means no edge, choose "
            f"{option(edge_columns=[*ends, column + 1])}. If every row is an edge, choose {option(edge_columns=ends)}."
        )


def _join_floats(draft: Draft) -> None:
    """pandas writes 2 as 2.0 throughout a column that has an empty cell."""
    if not any(label.endswith(".0") for label in draft.labels[:HEAD_ROWS]):
        return
    plain = [label.removesuffix(".0") for label in draft.labels]
    if len(set(plain)) == len(plain) or not all(map(is_integer, plain)):
        return
    has_point = np.array([label.endswith(".0") for label in draft.labels])[draft.pairs]
    numbers, ranks = np.unique(np.array(plain, np.int64), return_inverse=True)
    pairs = ranks.astype(np.int32)[draft.pairs]
    if sorted(has_point.mean(axis=0)) == [0, 1] and (pairs[:, 0] != pairs[:, 1]).any():
        draft.labels, draft.pairs = list(map(str, numbers.tolist())), pairs
        draft.notices = [notice for notice in draft.notices if "look alike" not in notice]
        draft.notices.append("One column writes whole numbers as in 2.0. They were read as in 2, like the other's.")


def _is_apart(draft: Draft, labels: list[str]) -> bool:
    """The first edge touches no other."""
    return len(draft.pairs) > 1 and list(draft.labels[:2]) == labels and draft.pairs[1:].min() > 1


def _counted(table: Table, limits: Limits, is_sure: bool) -> Draft | None:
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
    if len(counts) == len(second.cells) and promised <= size and not is_sure:
        raise InputError(
            f"{table.place(*first)} may count the vertices and edges, or be an edge itself. "
            f"If it counts them, choose {option(header=True)}. If it is an edge, choose {option(header=False)}."
        )
    limits.check(vertices=size)
    draft.labels, draft.pairs = numbered(size, base), (numbers - base).astype(np.int32)[draft.pairs]
    draft.notices.append(f"{table.place(*first)} was read as the size of the graph.")
    return draft


def _rows_after(table: Table) -> int:
    """The number of rows after the first. A large table is not read twice where its first row clearly is no count."""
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
    is_bare = not layout.header and not layout.is_chosen
    draft.has_edge_weights |= is_bare and (width > 2 or (isinstance(table, TextTable) and "{'weight': " in table.text))
    return draft


def _plain_numbers(table: Table, layout: Layout, width: int, limits: Limits) -> Draft | None:
    """The fast way through a large file that holds nothing but whole numbers in even rows."""
    if not isinstance(table, TextTable) or len(table.text) < BLOCK_CHARACTERS or layout.start >= len(table.head):
        return None
    if max(layout.source, layout.target) >= width or (layout.header and len(layout.header.cells) < width):
        return None
    if layout.value is not None:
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
