"""Weights from a table: a row a vertex and a column a scenario, the other way round, or a bare column of numbers."""

import math
import re
from array import array
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, islice

import numpy as np

from rmwis.formats.choices import Choices, Excerpt, Preview, option
from rmwis.formats.draft import Weights
from rmwis.formats.graphs.native import plain_numbers
from rmwis.formats.tables.delimited import TextTable
from rmwis.formats.tables.edge_header import named_layout
from rmwis.formats.tables.output import check_cells, csv_cell, mark_for_excel
from rmwis.formats.tables.table import MOST_TITLE_ROWS, SPACES, Row, Table
from rmwis.formats.tables.weights import column_names, reshaping, weight_layout
from rmwis.formats.tables.weights.column_names import COST_HEADING, SOLUTION_HEADINGS
from rmwis.formats.tables.weights.weight_header import is_label_name
from rmwis.formats.tables.weights.weight_layout import Layout
from rmwis.formats.text.cells import NumberStyle, is_number, keyword
from rmwis.model import InputError, Instance
from rmwis.model.arrays import Floats
from rmwis.model.errors import quoted
from rmwis.model.instance import INTERVAL_ENDS
from rmwis.model.instances.limits import Limits
from rmwis.model.precision import are_whole

_MOST_OTHER_COLUMNS = 100
_MEANS = ("mean", "average")
_TOTALS = ("total", "totals", "grandtotal", "sum", "summe", "gesamt", "ukupno")


@dataclass
class WeightTable:
    labels: list[str] | None
    """None where the weights follow the order of the vertices."""
    weights: Weights
    positions: Floats | None = None
    notices: list[str] = field(default_factory=list)
    costs: Floats | None = None
    full_names: list[str] | None = None


def read(
    table: Table,
    known: Collection[str],
    size: int,
    choices: Choices,
    limits: Limits,
    preview: Preview,
    spare: Collection[int] = (),
) -> WeightTable:
    """The weights in a table. `known` holds the labels that the graph's `size` vertices go by.

    The `spare` columns hold no weights, because the caller has a use for them.
    """
    table.check_size(2 * limits.vertices, limits)
    preview.weights = Excerpt.of(None, [row.cells for row in table.head], {})
    edges = named_layout(table.head)
    if edges and edges.source == 0 and choices.label_column is None:
        raise InputError("This table holds edges, not weights. Give it as the graph.")
    if (choices.weight_columns, choices.interval_columns, choices.cost_column) == (None, None, None):
        table = reshaping.widened(table, known, limits)
    table, chances = reshaping.without_probabilities(_upright(table, known, size, limits), known)
    limits.check(scenarios=max((len(row.cells) for row in table.head), default=0) - _MOST_OTHER_COLUMNS)
    preview.weights = Excerpt.of(None, [row.cells for row in table.head], {})
    layout = weight_layout.layout_of(table, known, size, choices, preview, spare)
    if isinstance(table, TextTable) and choices.weight_columns is None and _may_have_decimal_commas(table, layout):
        raise InputError(
            f"{table.place(*table.head[layout.start])} may be one weight with a decimal comma, or two weights. "
            f"For one, use a decimal point. For two, choose {option(weight_columns=[1, 2])}."
        )
    limits.check(vertices=size, scenarios=len(layout.scenarios))
    labels, values = _rows(table, layout, limits)
    notices = table.notices + layout.notices
    names = list(layout.scenarios.values())
    rows, positions = values.T[: len(names)], values[:, len(names) : len(names) + 2] if layout.positions else None
    if positions is not None and column_names.grows_northwards(layout.name(layout.positions[1])):
        positions = positions * (1, -1)  # north is up
    if choices.weight_columns is None and len(names) > 2 and _is_summary(names[-1], rows[-1], rows[:-1]):
        notices.append(f"Ignored the column {quoted(names.pop())}, which sums up the others.")
        rows, _ = rows[:-1], layout.scenarios.popitem()
        preview.weights = layout.excerpt(table)
    weights = Weights(INTERVAL_ENDS if layout.intervals else names, rows, layout.intervals)
    if chances:
        probabilities, notice = reshaping.probabilities_in(list(map(chances.cell, layout.scenarios)), names)
        weights, notices = replace(weights, probabilities=probabilities), [*notices, notice]
    found = WeightTable(labels, weights, positions, notices, values[:, -1] if layout.costs else None)
    for column in layout.full_names:
        found.full_names = [str(table.label(cells[column])) for _, cells in _padded_rows(table, layout)]
    if names and labels and len(labels) > 1 and labels[-1] not in known:
        _drop_totals(found, labels)
    if labels and "" in labels:
        row = next(islice(table.rows(layout.start), labels.index(""), None))
        raise InputError(f"{table.place(*row)} has no label. Give it one, or delete it.")
    return found


def _drop_totals(found: WeightTable, labels: list[str]) -> None:
    rows, label = found.weights.rows, labels[-1]
    if _is_summary(label or "total", rows[:, -1], rows[:, :-1].T):
        found.notices.append(f"Ignored the last row, {quoted(labels.pop() or 'total')}, which sums up the others.")
        found.weights = replace(found.weights, rows=rows[:, :-1])
        found.positions, found.costs = (None if each is None else each[:-1] for each in (found.positions, found.costs))
    elif keyword(label) in _TOTALS + _MEANS:
        raise InputError(
            f"The last row, {quoted(label)}, is named like a summary, but its numbers do not sum up the others. "
            "Delete it, or if it is a vertex, move it up."
        )


def _is_summary(name: str, values: Floats, others: Floats) -> bool:
    if keyword(name) in _MEANS:
        return np.allclose(values, others.mean(axis=0), rtol=0.01, atol=0.05)
    return keyword(name) in _TOTALS and np.allclose(values, others.sum(axis=0), rtol=0.01)


def _upright(table: Table, known: Collection[str], size: int, limits: Limits) -> Table:
    """The table with a row a vertex."""
    if not (head := table.head):
        return table
    if isinstance(table, TextTable) and table.separator == "," and _is_one_column(head, known):
        return TextTable(table.text, separator=";")
    if len(head) == 1 and len(head[0].cells) == size > 1 and all(map(is_number, head[0].cells)):
        return table.turned(0, limits)
    for place, row in enumerate(head[: min(MOST_TITLE_ROWS, len(head) - 1)]):
        labels = {cell for cell in row.cells if cell in known}
        in_a_column = len({below.cells[0] for below in head[place + 1 :] if below.cells[0] in known})
        are_words = not all(map(is_number, labels)) or not is_number(row.cells[0])
        if (
            len(labels) > max(size / 2, in_a_column, 1)
            and are_words
            and in_a_column < min(size, len(head) - place - 1) / 2
        ):
            return table.turned(place, limits)
    return table


def _is_one_column(head: list[Row], known: Collection[str]) -> bool:
    """Numbers with decimal commas, given away by a header of one cell or by a whole number among them."""
    body = head if is_number(head[0].cells[0]) else head[1:]
    if len(body) < len(head) and len(head[0].cells) > 1:
        return False
    fits = all(re.fullmatch(r"\d+(,\d+)?", ",".join(row.cells)) for row in body)
    are_labels = len({row.cells[0] for row in body if row.cells[0] in known}) == len(body)
    return fits and not are_labels and any(len(row.cells) == 1 for row in head)


def _may_have_decimal_commas(table: TextTable, layout: Layout) -> bool:
    if table.separator != "," or layout.header or layout.labels is not None or layout.width != 2:
        return False
    return all(cell.isdecimal() for row in table.head[layout.start :] for cell in row.cells)


def _rows(table: Table, layout: Layout, limits: Limits) -> tuple[list[str] | None, Floats]:
    columns = [*layout.scenarios, *layout.positions, *layout.costs]
    style: NumberStyle | None = None
    if table.separator == ";":
        style = _style_of(table, layout, columns)
    while True:
        labels, values = [], array("d")
        for line, cells in _padded_rows(table, layout):
            label = "" if layout.labels is None else str(table.label(cells[layout.labels]))
            numbers = None if style else _plain([cells[column] for column in columns])
            if numbers is None and style is None:
                break
            if style:
                numbers = [_value(table, layout, style, line, cells, column) for column in columns]
            labels.append(label)
            values.extend(numbers or ())
            if not len(labels) & 0xFF:
                limits.check(vertices=len(labels) - 1, scenarios=len(layout.scenarios))
        else:
            return None if layout.labels is None else labels, np.array(values).reshape(len(labels), len(columns))
        # One number that is not plain may change what the others mean.
        style = _style_of(table, layout, columns)


def _padded_rows(table: Table, layout: Layout) -> Iterator[tuple[int, list[str]]]:
    for line, cells in table.rows(layout.start):
        if len(cells) > layout.width:
            if table.separator == SPACES:
                advice = "Put quotes round a label with spaces."
            elif table.separator == ",":
                advice = "Put quotes round a cell with a comma; with decimal commas, separate the cells by semicolons."
            else:
                advice = "Give every column a header."
            raise InputError(f"{table.place(line, cells)} has {len(cells)} cells, not {layout.width}. {advice}")
        yield line, cells if len(cells) == layout.width else cells + [""] * (layout.width - len(cells))


def _plain(cells: list[str]) -> list[float] | None:
    try:
        numbers = list(map(float, cells))
    except ValueError:
        return None
    return numbers if math.isfinite(sum(numbers)) and "_" not in "".join(cells) else None


def _style_of(table: Table, layout: Layout, columns: list[int]) -> NumberStyle:
    rows = _padded_rows(table, layout)
    return NumberStyle(chain.from_iterable(map(cells.__getitem__, columns) for _, cells in rows), table.separator)


def _value(table: Table, layout: Layout, style: NumberStyle, line: int, cells: list[str], column: int) -> float:
    if column in layout.positions and not cells[column].strip():
        return math.nan
    try:
        return style.value(cells[column])
    except InputError as error:
        other = "the cost" if column in layout.costs else "a coordinate"
        name = quoted(layout.scenarios[column]) if column in layout.scenarios else other
        may_be_labels = column == 0 and layout.labels is None
        advice = f" If this column holds labels, choose {option(label_column=1)}." * may_be_labels
        raise InputError(f"{table.place(line, cells)}: the value of {name} {error}{advice}") from None


def rows_of(instance: Instance) -> Iterator[list]:
    """A header, then a row a vertex."""
    names = list(instance.scenarios)
    values = instance.weights.T
    if instance.positions is not None:
        names, values = [*names, "x", "y"], np.hstack([values, instance.positions])
    yield ["vertex", *names]
    for label, numbers in zip(instance.vertices, values, strict=True):
        yield [label, *plain_numbers(numbers)]


def render(instance: Instance) -> Iterator[str]:
    yield mark_for_excel(instance)
    for row in rows_of(instance):
        yield ",".join([csv_cell(cell) if isinstance(cell, str) else str(cell) for cell in row]) + "\n"


def check(instance: Instance) -> None:
    """Raises `InputError` unless the table would read back as it was meant."""
    if instance.costs is not None or instance.probabilities is not None:
        raise InputError("An older rmwis would misread costs and probabilities in a table. Save them as .json.")
    check_cells(instance)
    names, keys = list(instance.scenarios), set(map(keyword, instance.scenarios))
    misread = [name for name in names if is_label_name(name) or name in (COST_HEADING, *SOLUTION_HEADINGS)]
    if not instance.has_intervals and (column_names.interval_order(names) or {"lower", "upper"} <= keys):
        misread += names
    places = column_names.position_columns(dict(enumerate(names))) if instance.positions is None else []
    if places and column_names.is_latitude(names[places[1]]) and not are_whole(instance.weights[places[1]]):
        misread.append(names[places[1]])
    if instance.positions is not None or {"x", "y"} < {name.lower() for name in names}:
        misread += [name for name in names if name.lower() in ("x", "y")]
    if len(names) > 2 and _is_summary(names[-1], instance.weights[-1], instance.weights[:-1]):
        misread.append(names[-1])
    for name in misread:
        raise InputError(
            f"A column named {quoted(name)} would not be read back as a scenario. Rename it, or use .json."
        )
