"""Which columns of a table hold its edges: as the user chose, or as its whole shape says. A doubt is an error."""

import re
from dataclasses import replace

from rmwis.formats.choices import EDGE_ROLES, Choices, Excerpt, option, places_of
from rmwis.formats.draft import numbered
from rmwis.formats.tables.edge_header import Layout, guessed_layout, named_layout
from rmwis.formats.tables.table import MOST_TITLE_ROWS, Row, Table, counts_rows, is_binary, usual_width
from rmwis.formats.text.cells import is_integer, is_number, is_zero, keyword, plain_number
from rmwis.model import InputError

AS_EDGES = f"choose {option(edge_columns=[1, 2])}"
_AFTER_INDEX = f"choose {option(edge_columns=[2, 3])}"
_INDEX = re.compile("(edge|link|arc|row)(id|index|no|nr|number)?|index|no|nr|unnamed0|")


def layout_of(table: Table, choices: Choices) -> Layout:
    head = _with_corner(table) if choices.header is not False else table.head
    layout = named_layout(head) or _indexed_layout(head) or guessed_layout(head)
    if choices.edge_columns is not None:
        return _chosen_layout(head, layout, choices)
    return _with_header(head, layout, choices.header)


def excerpt(table: Table, layout: Layout) -> Excerpt:
    roles = dict(zip(layout.columns, EDGE_ROLES, strict=False))
    return Excerpt.of(layout.header and layout.header.cells, [row.cells for row in table.head[layout.start :]], roles)


def _with_corner(table: Table) -> list[Row]:
    """R names its rows 1, 2, … and gives them no header. But "from, to" above "1, 2, 5" may lack the last name."""
    top, *body = table.head or [Row(0, [])]
    is_short = bool(body) and all(len(row.cells) == len(top.cells) + 1 > 2 for row in body)
    if not is_short or not counts_rows(body) or any(map(is_number, top.cells)):
        return table.head
    is_index = table.quotes_numbers or not is_number(body[0].cells[-1])
    return [Row(top.line, ["", *top.cells]), *body] if is_index else table.head


def _indexed_layout(head: list[Row]) -> Layout | None:
    """A first column that numbers the rows, with no name or the name of an index."""
    for place, row in enumerate(head[: min(MOST_TITLE_ROWS, len(head) - 1)]):
        if len(row.cells) > 2:
            name, firsts = keyword(row.cells[0]), [below.cells[0] for below in head[place + 1 :]]
            # "id" may also be the first end, or the label before a vertex's weights.
            is_id = name == "id" and not any(map(is_number, head[place + 1].cells[1:3]))
            is_index = _INDEX.fullmatch(name) or (is_id and not re.match("parent|neighbo", keyword(row.cells[1])))
            are_serial = all(map(is_integer, firsts)) and len(set(firsts)) == len(firsts)
            return Layout(place + 1, row, 1, 2) if is_index and are_serial else None
    return None


def _with_header(head: list[Row], layout: Layout, header: bool | None) -> Layout:
    if header is None or header == bool(layout.header):
        return layout
    if not header:
        return Layout(0)
    place = next((place for place, row in enumerate(head) if len(row.cells) > 1), None)
    return replace(layout, start=min(1, len(head))) if place is None else Layout(place + 1, head[place])


def _chosen_layout(head: list[Row], guess: Layout, choices: Choices) -> Layout:
    columns, width = choices.edge_columns or (), max((len(row.cells) for row in head), default=0)
    names = [column for column in columns if isinstance(column, str) and not is_integer(column)]
    for place, row in enumerate(head[:MOST_TITLE_ROWS]):
        if names and set(names) <= set(row.cells) and row != guess.header:
            guess = Layout(place + 1, row)
            break
        if row == guess.header:
            break
    layout = _with_header(head, guess, choices.header)
    places = places_of(columns, layout.header.cells if layout.header else [], width)
    if len(set(places)) != len(places) or len(places) not in (2, 3):
        raise InputError("Choose one column for the first end of each edge, and another for the second end.")
    if not layout.header and choices.header is None:
        turned = [Row(row.line, [*map(row.cell, places), *row.cells]) if row.cells[1:] else row for row in head]
        if (found := guessed_layout(turned)).header:
            layout = Layout(found.start, head[found.start - 1])
    if layout.header:
        padding = [""] * (usual_width(head[layout.start :]) - len(layout.header.cells))
        cells = layout.header.cells + padding if 0 in places else padding + layout.header.cells
        layout = replace(layout, header=Row(layout.header.line, cells + [""] * (max(places) + 1 - len(cells))))
    return Layout(layout.start, layout.header, places[0], places[1], True, True, places[2] if places[2:] else None)


def check_beyond_doubt(table: Table, layout: Layout, choices: Choices) -> None:
    """Raises where the table may as well mean something else, and names both readings."""
    body = [row for row in table.head[layout.start :] if len(row.cells) > 1]
    if choices.header is None and not layout.start and _may_be_default_header(table, body):
        raise InputError(
            f"{table.place(*body[0])} may be a header that numbers the columns, or an edge. "
            f"Choose {option(header=True)} or {option(header=False)}."
        )
    if layout.is_chosen:
        return
    if not layout.header and _may_have_index(table, body):
        raise InputError(
            f"The first column counts the rows. If it is an index, {_AFTER_INDEX}. If it holds vertices, {AS_EDGES}."
        )
    if choices.format:
        return
    ends = [layout.source + 1, layout.target + 1]
    as_edges = f"If these are edges, choose {option(edge_columns=ends)}."
    if not layout.is_certain and _has_labels_on_two_sides(table.head):
        raise InputError(
            "This looks like an adjacency matrix. Put its labels in the first row and the first column, "
            "and nothing but numbers in the rest."
        )
    if _is_block_of_bits(layout, body):
        raise InputError(
            "This looks like a matrix of 0 and 1, but its rows and columns do not match. If they are different "
            f"vertices, choose {option(format='two-mode')}. If they are the same, in the same order, "
            f"choose {option(format='matrix')}. {as_edges}"
        )
    if layout.is_certain:
        return
    if len(body) > 1 and not layout.source and _has_relation_between_ends(body):
        raise InputError(f"If the middle column is a relation, choose {option(edge_columns=[1, 3])}. {as_edges}")
    labels = [row.cell(column) for row in body for column in layout.columns]
    if len(set(labels)) == len(labels) > 4 and all(plain_number(label) % 1 > 0 for label in labels):
        raise InputError(f"These fractions look like coordinates, not like the ends of edges. {as_edges}")
    if not layout.source and len(body) > (1 if layout.header else 2) and _holds_weights(layout.header, body):
        after_index = f" If an id comes before them, {_AFTER_INDEX}." if usual_width(body) > 2 else ""
        raise InputError(
            "This looks like a table of weights: a label and numbers in each row. Give it as the weights of a graph. "
            + as_edges
            + after_index
        )


def _is_block_of_bits(layout: Layout, body: list[Row]) -> bool:
    """Whether the second end and the cells beside it are only 0 and 1, and are not the edges of two vertices."""
    width = 3 if layout.header and not layout.is_certain else 4
    block = [row.cells[min(layout.source, 1) if layout.is_certain else 1 : width] for row in body]
    if len(body) < 3 or max(layout.columns) >= width or min(len(row.cells) for row in body) < width:
        return False
    is_even = layout.header or len({len(row.cells) for row in body}) == 1
    return bool(is_even) and is_binary(block) and any(is_zero(cell) for cells in block for cell in cells)


def _has_relation_between_ends(body: list[Row]) -> bool:
    """Whether the rows are like "1 likes 2", where the second end would pass for the weight of an edge."""
    firsts, words, lasts = ({row.cell(column) for row in body} for column in range(3))
    return len(words) == 1 and not is_number(*words) and all(map(is_integer, firsts | lasts)) and bool(firsts & lasts)


def _may_be_default_header(table: Table, body: list[Row]) -> bool:
    """pandas heads nameless columns with 0, 1, …. Those are vertices if other rows have them, or go on from them."""
    if len(body) < 2 or body[0].cells != numbered(len(body[0].cells), 0):
        return False
    labels = {cell for row in body[1:] for cell in row.cells[:2]}
    if not labels.isdisjoint(("0", "1")) or (all(map(is_integer, labels)) and not labels.isdisjoint(numbered(8, 2))):
        return False
    return not any(map(is_integer, labels)) or not (table.is_spaced or table.is_cut)


def _may_have_index(table: Table, body: list[Row]) -> bool:
    """The second and third columns make as good a graph as the first two. A path counts its rows by nature."""
    if len(body) < 3 or not all(len(row.cells) > 2 and is_integer(row.cells[2]) for row in body):
        return False
    firsts, seconds, thirds = ([row.cells[column] for row in body] for column in range(3))
    is_path = seconds[:-1] == firsts[1:]
    if not counts_rows(body) or (is_path and thirds[:-1] != seconds[1:]):
        return False
    edges = {frozenset(ends) for ends in zip(seconds, thirds, strict=True) if ends[0] != ends[1]}
    chains_better = set(firsts).isdisjoint(seconds) and not set(seconds).isdisjoint(thirds)
    return len(edges) == len(body) and (chains_better or not table.is_spaced)


def _has_labels_on_two_sides(head: list[Row]) -> bool:
    for place, top in enumerate(head[:MOST_TITLE_ROWS]):
        names = {cell for cell in top.cells if cell and not is_number(cell)}
        if len(names) > 2:
            rows = [row for row in head[place + 1 :] if sum(map(is_number, row.cells)) > 1]
            return sum(not names.isdisjoint(row.cells) for row in rows) > 1
    return False


def _holds_weights(header: Row | None, body: list[Row]) -> bool:
    labels = {row.cells[0] for row in body}
    last = 2 if header and not header.cells[0] else None  # an end of an edge would have a name
    has_numbers = all(is_number(cell) for row in body for cell in row.cells[1:last])
    first, second = map(keyword, [header.cell(0), header.cell(1)]) if header else ("", "")
    is_named = first in ("vertex", "node", "id", "label") and not re.match("parent|neighbo|adjacent", second)
    return has_numbers and len(labels) == len(body) and (is_named or sum(map(is_number, labels)) < len(labels) / 2)
