"""Brings a table of weights into its usual shape: it widens a long one, and takes out a row of probabilities."""

import math
from collections.abc import Collection
from decimal import Decimal, InvalidOperation

import numpy as np

from rmwis.formats.tables.table import Row, Table
from rmwis.formats.tables.weights.column_names import is_probability_name
from rmwis.formats.text.cells import is_number, keyword
from rmwis.model import InputError
from rmwis.model.arrays import Floats
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

_SCENARIO_NAMES = ("scenario", "variable", "name", "key", "case", "year", "season", "period")


def widened(table: Table, known: Collection[str], limits: Limits) -> Table:
    """A table with a row for each vertex and scenario as one with a row for each vertex. Any other stays as it is."""
    if not (columns := _long_columns(table.head, known)):
        return table
    label, scenario, value, *chance = columns
    cells: dict[str, dict[str, str]] = {}
    names: dict[str, None] = {}
    for line, raw in table.rows(1):
        row = Row(line, list(map(table.label, raw)))
        own, name = cells.setdefault(row.cell(label), {}), row.cell(scenario)
        if name in own:
            raise InputError(f"{table.place(*row)} repeats a vertex and a scenario. Give each pair one row.")
        own[name], names[name] = row.cell(value), None
        for column in chance:
            if cells.setdefault("probability", {}).setdefault(name, row.cell(column)) != row.cell(column):
                raise InputError(f"{table.place(*row)} gives the scenario {quoted(name)} a second probability.")
        limits.check(vertices=len(cells) - 1, scenarios=len(names))
    for vertex, own in cells.items():
        if len(own) < len(names):
            lacking = next(name for name in names if name not in own)
            raise InputError(f"No row gives the weight of {quoted(vertex)} in {quoted(lacking)}. Add one.")
    wide = [["vertex", *names], *([vertex, *map(own.__getitem__, names)] for vertex, own in cells.items())]
    notice = f"Read a row for each vertex and scenario, with the scenarios in {quoted(table.head[0].cell(scenario))}."
    return _like(table, list(enumerate(wide, 1)), notice)


def _long_columns(head: list[Row], known: Collection[str]) -> list[int]:
    """The columns of vertices, scenarios, weights and any probabilities, if the table is a long one."""
    if len(head) < 3 or any(map(is_number, (header := head[0]).cells)):
        return []
    body, width = head[1:], len(header.cells)
    named = [column for column in range(width) if header.cells[column]]  # a nameless one is an index
    chance = [column for column in named if is_probability_name(header.cells[column])][:1]
    if len(three := [column for column in named if column not in chance]) != 3:
        return []

    def label_fit(column: int) -> tuple[float, bool]:
        share = sum(row.cell(column) in known for row in body) / len(body)
        return share, keyword(header.cells[column]) not in _SCENARIO_NAMES

    label = max(three, key=label_fit)
    others = [column for column in three if column != label]
    texts = [column for column in others if not all(is_number(row.cell(column)) for row in body)]
    keys = [column for column in others if keyword(header.cells[column]) in _SCENARIO_NAMES] or texts
    repeats = len({row.cell(label) for row in body}) < len(body)
    is_by_scenario = len(body) > 100 and keys and len({row.cell(keys[0]) for row in body}) == 1
    if len(keys) != 1 or not all(row.cell(keys[0]) for row in body):
        return []
    if not label_fit(label)[0] or not (repeats or (is_by_scenario and len(known) > len(body))):
        return []
    return [label, keys[0], next(column for column in others if column != keys[0]), *chance]


def without_probabilities(table: Table, known: Collection[str]) -> tuple[Table, Row | None]:
    """The table without its row of probabilities, and that row. A vertex of that name is no such row."""
    last = None
    for last in table.rows(len(table.head)) if table.is_cut else ():  # noqa: B007, only the last one counts
        pass
    for row in (*table.head, *([Row(last[0], list(map(table.label, last[1])))] if last else ())):
        first, *rest = row.filled or [""]
        if is_probability_name(first) and first not in known and rest and not any(map(str.isalpha, rest)):
            return _like(table, [other for other in table.rows() if other[0] != row.line]), row
    return table, None


def _like(table: Table, rows: list[tuple[int, list[str]]], *notices: str) -> Table:
    made = Table([(line, list(map(table.label, cells))) for line, cells in rows])
    made.unit, made.separator, made.notices = table.unit, table.separator, [*table.notices, *notices]
    return made


def probabilities_in(cells: list[str], names: list[str]) -> tuple[Floats, str]:
    """The probabilities that these shares, percentages or counts stand for, and a notice that says how."""
    numbers = []
    for cell, name in zip(cells, names, strict=True):
        try:
            number = Decimal(cell.replace(",", ".").removesuffix("%").strip())
        except InvalidOperation:
            number = Decimal("nan")
        if not (number.is_finite() and 0 <= number < 10**15):
            raise InputError(f"The probability of {quoted(name)} is {quoted(cell)}. Write it as 0.2, 20% or a count.")
        numbers.append(float(number / 100 if "%" in cell else number))
    given, total = np.array(numbers), math.fsum(numbers)
    are_counts = "%" not in "".join(cells) and total > 0 and (given == given.round()).all()
    if not (are_counts or abs(total - 1) <= 0.011 or abs(total - 100) <= 1.1):
        raise InputError(f"The probabilities sum to {total:.6g}. Give shares that sum to 1, percentages, or counts.")
    scaled = "" if abs(total - 1) < 1e-9 else f" They were divided by their sum, {total:.6g}."
    return given / total if scaled else given, f"Read the scenarios' probabilities.{scaled}"
