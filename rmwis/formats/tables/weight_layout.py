"""Which column of a table of weights holds the labels, and which are scenarios."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from rmwis.formats.draft import default_names
from rmwis.formats.phrases import examples
from rmwis.formats.tables.table import Row, Table
from rmwis.formats.tables.weight_header import (
    NAME_LABELS,
    header_and_start,
    is_label_name,
    is_meant_as_number,
    usual_width,
)
from rmwis.formats.text.cells import is_integer, is_number, keyword
from rmwis.model import InputError
from rmwis.model.errors import quoted

_LOWER = re.compile("(weight)?(lower|low|lo|lb|min|minimum)(bound|weight|end)?")
_UPPER = re.compile("(weight)?(upper|high|hi|ub|max|maximum)(bound|weight|end)?")
_NOTES = ("note", "notes", "comment", "comments", "remarks")
_MOST_TEXT_COLUMNS = 50
_HOW = "Give each vertex a row: its label, then its weights."


@dataclass
class Layout:
    start: int
    """The number of rows above the weights."""
    header: list[str]
    width: int
    labels: int | None = 0
    """The column of labels, if there is one."""
    scenarios: dict[int, str] = field(default_factory=dict)
    """The name of each column of weights."""
    positions: list[int] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def name(self, column: int) -> str:
        return str(self.header[column]) if column < len(self.header) else ""


def layout_of(table: Table, known: Collection[str], size: int) -> Layout:
    """`known` holds the labels that the graph's `size` vertices go by."""
    place, start = header_and_start(table, known)
    header, body = [] if place is None else table.head[place].cells, table.head[start:]
    if not body and len(header) > 1 and not size:
        return Layout(start, header, len(header), scenarios=dict(enumerate(header[1:], 1)))
    if not body:
        raise InputError(f"There are no weights here. {_HOW}")
    if header and len(header) == usual_width(body) - 1 and not any(map(is_label_name, header)):
        if table.separator == "," and all(cell.isdecimal() for row in body for cell in row.cells[-2:]):
            raise InputError(
                f"{table.place(*body[0])} has one cell more than the header. With decimal commas, separate the cells "
                f"by semicolons. Otherwise {NAME_LABELS}."
            )
        header = ["", *header]  # R, and text with spaces, leave out the corner
    layout = Layout(start, header, len(header) or usual_width(body))
    layout.labels = _label_column(table, layout, known, size)
    layout.notices += table.title_notices([row for number, row in enumerate(table.head[:start]) if number != place])
    _choose_columns(layout, body)
    layout.notices += _label_notices(layout, body)
    return layout


def _label_column(table: Table, layout: Layout, known: Collection[str], size: int) -> int | None:
    body = table.head[layout.start :]
    named = [column for column, name in enumerate(layout.header) if is_label_name(name)]
    texts = [column for column in range(min(layout.width, _MOST_TEXT_COLUMNS)) if _is_text(body, column)]

    def matches(column: int) -> tuple[int, bool]:
        return len({cell for cell in _filled(body, column) if cell in known}), column in texts

    if keyword(layout.name(0)) == "vertex":
        return 0
    if named or texts:
        best = max(named + texts, key=matches)
        if matches(best)[0] or named or (best == 0 and layout.width > 1):
            return best
    if layout.width == 1 or _are_scenarios(layout.header):
        return None
    if layout.header and not layout.name(0):
        return 0
    firsts = [table.label(cells[0]) for _, cells in table.rows(layout.start)]
    return 0 if _are_labels(firsts, known, size) else None


def _are_labels(numbers: list[str], known: Collection[str], size: int) -> bool:
    """Rather than the weights of a first scenario. In doubt they are labels, whose mismatch is then an error."""
    distinct = set(numbers)
    if len(numbers) != size or sum(number in known for number in distinct) > 0.75 * size:
        return True
    return len(distinct) == size > 1 and all(is_integer(number) and int(number) <= size for number in distinct)


def _are_scenarios(header: list[str]) -> bool:
    stems = {re.sub(r"\d+$", "#", keyword(name)) for name in header}
    return interval_order(header) is not None or (len(stems) == 1 and stems.pop().endswith("#"))


def _filled(body: list[Row], column: int) -> list[str]:
    return [cell for row in body if (cell := row.cell(column))]


def _is_text(body: list[Row], column: int) -> bool:
    cells = _filled(body, column)
    return 2 * sum(map(is_meant_as_number, cells)) < len(cells)


def _choose_columns(layout: Layout, body: list[Row]) -> None:
    ignored, chosen = [], {}
    for column in range(layout.width):
        name, cells = layout.name(column), _filled(body, column)
        if column == layout.labels or not (cells or name):
            continue
        is_index = layout.labels is not None and (is_label_name(name) or (layout.header and not (column or name)))
        is_note = _is_text(body, column) and not any(map(is_number, cells)) if cells else keyword(name) in _NOTES
        if is_index or is_note:
            ignored.append(name or f"column {column + 1}")
        else:
            chosen[column] = name
    layout.positions = position_columns(chosen)
    columns = [column for column in chosen if column not in layout.positions]
    if not columns:
        raise InputError(f"No column holds numbers. {_HOW}")
    for column, default in zip(columns, default_names(len(columns)), strict=True):
        layout.scenarios[column] = chosen[column] or default
    if ignored:
        layout.notices.append(f"Ignored columns that hold no weights: {examples(ignored)}.")


def _label_notices(layout: Layout, body: list[Row]) -> list[str]:
    """Nothing in a column of numbers says whether they are labels or weights."""
    if layout.labels is None:
        return ["No column holds labels, so each is a scenario."] if len(layout.scenarios) > 1 else []
    name = layout.name(layout.labels)
    if _is_text(body, layout.labels) or is_label_name(name):
        return []
    return [f"The numbers in column {quoted(name or layout.labels + 1)} were read as labels, not as weights."]


def position_columns(names: dict[int, str]) -> list[int]:
    """Columns x and y beside the weights place the vertices."""
    columns = {name.lower(): column for column, name in names.items()}
    return [columns["x"], columns["y"]] if {"x", "y"} < columns.keys() else []


def interval_order(names: Sequence[str]) -> list[int] | None:
    """The places of the lower and of the upper end, if that is what these two names mean."""
    for lower, upper in ((0, 1), (1, 0)) if len(names) == 2 else ():
        if _LOWER.fullmatch(keyword(names[lower])) and _UPPER.fullmatch(keyword(names[upper])):
            return [lower, upper]
    return None
