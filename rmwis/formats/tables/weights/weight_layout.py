"""Which column of a table of weights holds the labels, and which are scenarios."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import chain, repeat

from rmwis.formats.choices import (
    COST,
    END,
    FULL_NAME,
    LABEL,
    LOWER,
    NO_COLUMN,
    SCENARIO,
    START,
    UPPER,
    Choices,
    Excerpt,
    Preview,
    X,
    Y,
    option,
    places_of,
)
from rmwis.formats.phrases import examples
from rmwis.formats.tables.table import HEAD_ROWS, Row, Table, usual_width
from rmwis.formats.tables.weights.column_names import (
    COST_HEADING,
    SOLUTION_HEADINGS,
    interval_order,
    is_cost_name,
    is_id_name,
    is_latitude,
    position_columns,
)
from rmwis.formats.tables.weights.weight_header import header_and_start, is_label_name, is_meant_as_number
from rmwis.formats.text.cells import is_integer, is_number, keyword
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.by_label import default_names

_MOST_TEXT_COLUMNS = 50
_HOW = "Give each vertex a row: its label, then its weights."


@dataclass
class Layout:
    """The columns of a table of weights that hold its labels, its scenarios and its other parts."""

    start: int
    """The number of rows above the weights."""
    header: list[str]
    width: int
    labels: int | None = 0
    """The column of labels, if there is one."""
    scenarios: dict[int, str] = field(default_factory=dict)
    """The name of each column of weights."""
    intervals: bool = False
    """The two scenarios are the lower and the upper ends."""
    positions: list[int] = field(default_factory=list)
    costs: list[int] = field(default_factory=list)
    """The column of costs, if there is one. So for the next."""
    full_names: list[int] = field(default_factory=list)
    times: list[int] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def name(self, column: int) -> str:
        return str(self.header[column]) if column < len(self.header) else ""

    @property
    def may_be_ours(self) -> bool:
        """Whether `save` may have written this table.

        Such a table must read back whole, whatever its scenarios are called.
        """
        return self.name(0) == "vertex"

    def excerpt(self, table: Table) -> Excerpt:
        roles = dict(zip(self.scenarios, (LOWER, UPPER) if self.intervals else repeat(SCENARIO), strict=False))
        roles |= dict(zip(self.positions, (X, Y), strict=False)) | ({} if self.labels is None else {self.labels: LABEL})
        for columns, names in ((self.costs, [COST]), (self.full_names, [FULL_NAME]), (self.times, [START, END])):
            roles |= dict(zip(columns, names, strict=False))
        return Excerpt.of(self.header or None, [row.cells for row in table.head[self.start :]], roles)


def layout_of(
    table: Table, known: Collection[str], size: int, choices: Choices, preview: Preview, spare: Collection[int] = ()
) -> Layout:
    """The header and the columns' roles. `known` holds the labels that the graph's `size` vertices go by."""
    place, start = header_and_start(table, known, choices)
    header, body = [] if place is None else table.head[place].cells, table.head[start:]
    if not body and len(header) > 1 and not size:
        scenarios = dict(enumerate(header[1:], 1))
        layout = Layout(start, header, len(header), 0, scenarios, interval_order(header[1:]) is not None)
        preview.weights = layout.excerpt(table)
        return layout
    if not body:
        raise InputError(f"There are no weights here. {_HOW}")
    if header and len(header) == usual_width(body) - 1 and not any(map(is_label_name, header)):
        has_digits = all(cell.isdecimal() for row in body for cell in row.cells[-2:])
        if table.separator == "," and has_digits and choices.label_column is None:
            raise InputError(
                f"{table.place(*body[0])} has one cell more than the header. With decimal commas, separate the cells "
                f"by semicolons. If the header leaves out the labels, choose {option(label_column=1)}."
            )
        header = ["", *header]  # R, and text with spaces, leave out the corner
    layout = Layout(start, header, len(header) or usual_width(body), None)
    layout.notices += table.title_notices([row for number, row in enumerate(table.head[:start]) if number != place])
    try:
        _assign_columns(table, layout, known, size, choices, spare)
    finally:
        preview.weights = layout.excerpt(table)
    return layout


def _chosen_columns(layout: Layout, choices: Choices) -> list[list[int]]:
    """The chosen columns of labels, scenarios, ends of intervals, positions, costs, full names and times."""
    label, cost, name = (
        [] if column is None or (column == NO_COLUMN and NO_COLUMN not in layout.header) else [column]
        for column in (choices.label_column, choices.cost_column, choices.name_column)
    )
    chosen = label, choices.weight_columns, choices.interval_columns, choices.position_columns, cost, name
    places = [places_of(each or (), layout.header, layout.width) for each in (*chosen, choices.time_columns)]
    _, scenarios, ends, positions, *_ = places
    if len(set(chain(*places))) < sum(map(len, places)):
        raise InputError("A column is chosen twice. Each can have only one role.")
    if len(ends) not in (0, 2) or (ends and scenarios):
        raise InputError("For intervals, choose one column as the lower end, one as the upper end, and no scenario.")
    if len(positions) not in (0, 2):
        raise InputError("For positions, choose one column as x and one as y.")
    return places


def _assign_columns(
    table: Table, layout: Layout, known: Collection[str], size: int, choices: Choices, spare: Collection[int]
) -> None:
    """Gives the columns their roles: first those that the user chose, and then the others by guessing."""
    chosen = _chosen_columns(layout, choices)
    labels, scenarios, ends, positions, layout.costs, layout.full_names, layout.times = chosen
    body, taken = table.head[layout.start :], [*chain(*chosen), *spare]
    if choices.cost_column is None and layout.may_be_ours:
        layout.costs = [at for at, name in enumerate(layout.header) if name == COST_HEADING and at not in taken]
        taken += layout.costs
    layout.labels = labels[0] if labels else None
    if choices.label_column is None:
        layout.labels = _label_column(table, layout, known, size, taken)
        _check_row_names(layout, body, known, size, taken)
    free = sorted(set(range(layout.width)).difference(taken, [layout.labels]))
    is_guess = choices.weight_columns is None and not ends
    numbers = _columns_of_numbers(table, layout, free) if is_guess or choices.position_columns is None else {}
    layout.positions = positions if choices.position_columns is not None else _guessed_positions(layout, numbers, body)
    if is_guess:
        scenarios = _guessed_scenarios(layout, numbers, is_placed=bool(positions or layout.times or layout.costs))
        shown = [column for column in free if column not in numbers and (layout.name(column) or _filled(body, column))]
        if ignored := [layout.name(column) or f"column {column + 1}" for column in shown]:
            layout.notices.append(f"Ignored columns that hold no weights: {examples(ignored)}.")
        if order := interval_order([layout.name(column) for column in scenarios]):
            ends = [scenarios[end] for end in order]
    columns, layout.intervals = ends or scenarios, bool(ends)
    for column, default in zip(columns, default_names(len(columns)), strict=True):
        layout.scenarios[column] = layout.name(column) or default
    if is_guess and not ends:
        _check_no_stray_interval(layout)
        layout.notices += _doubtful_scenario_notices(layout)
    priced = [column for column, name in layout.scenarios.items() if is_cost_name(name)]
    if is_guess and priced and len(layout.scenarios) > 1 and choices.cost_column is None:
        layout.notices.append(
            f"{quoted(layout.name(priced[0]))} was read as a scenario. If it is each vertex's certain cost, whose sum "
            f"is to be limited, choose {option(cost_column=priced[0] + 1)}."
        )
    if choices.label_column is None:
        layout.notices += _label_notices(layout, body)
    places = [layout.name(column) for column in layout.positions]
    if choices.position_columns is None and places and [name.lower() for name in places] != ["x", "y"]:
        advice = f" If they are weights, choose {option(position_columns=[])}." * is_guess
        layout.notices.append(f"The columns {examples(places)} place the vertices.{advice}")


def _check_no_stray_interval(layout: Layout) -> None:
    named = {keyword(name): column + 1 for column, name in layout.scenarios.items()}
    if {"lower", "upper"} <= named.keys():
        raise InputError(
            "Give either 'lower' and 'upper' alone, for intervals, or scenarios with other names. "
            f"To ignore the other columns, choose {option(interval_columns=[named['lower'], named['upper']])}."
        )


def _label_column(table: Table, layout: Layout, known: Collection[str], size: int, taken: list[int]) -> int | None:
    body, free = table.head[layout.start :], sorted(set(range(layout.width)).difference(taken))
    named = [column for column in free if is_label_name(layout.name(column))]
    texts = [column for column in free[:_MOST_TEXT_COLUMNS] if _is_text(body, column)]

    def matches(column: int) -> tuple[int, bool]:
        return len({cell for cell in _filled(body, column) if cell in known}), column in texts

    if keyword(layout.name(0)) == "vertex" and 0 in free:
        return 0
    if named or texts:
        best = max(named + texts, key=matches)
        if matches(best)[0]:
            return best
        if named or (best == 0 and layout.width > 1):
            ids = [column for column in free if is_id_name(layout.name(column)) and matches(column)[0] == len(body)]
            return ids[0] if len(ids) == 1 else best
    if layout.width == 1 or 0 in taken or _are_scenarios(layout.header):
        return None
    if layout.header and not layout.name(0):
        return 0
    firsts = [table.label(cells[0]) for _, cells in table.rows(layout.start)]
    return 0 if _are_labels(firsts, known, size) else None


def _check_row_names(layout: Layout, body: list[Row], known: Collection[str], size: int, taken: list[int]) -> None:
    """R and pandas number the rows in a nameless first column, and the vertices' own numbers may stand beside it."""
    if layout.labels != 0 or not layout.header or layout.name(0) or layout.width < 3 or 1 in taken:
        return
    firsts, seconds = ({row.cell(column) for row in body} for column in (0, 1))
    if len(seconds) == len(body) >= min(size, HEAD_ROWS // 2) and all(cell in known for cell in seconds):
        if not all(cell in known for cell in firsts):
            layout.labels = 1
        elif all(map(is_integer, firsts)):
            raise InputError(
                f"The labels may be in the nameless first column, or in {quoted(layout.name(1))}. "
                f"Choose {option(label_column=1)} or {option(label_column=2)}."
            )


def _are_labels(numbers: list[str], known: Collection[str], size: int) -> bool:
    """Whether these numbers are labels and not weights. In doubt they are, and a mismatch is then an error."""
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


def _columns_of_numbers(table: Table, layout: Layout, columns: list[int]) -> dict[int, str]:
    """Those of these columns that may hold weights, with their names. Ids, text and empty columns are left out."""
    body, found = table.head[layout.start :], {}
    empty = {column for column in columns if not _filled(body, column)}
    for _, cells in table.rows(len(table.head)) if empty else ():
        empty -= {column for column in empty if column < len(cells) and cells[column].strip()}
    for column in columns:
        name, cells = layout.name(column), _filled(body, column)
        is_nameless = bool(layout.header) and not (column or name)
        is_id = (is_id_name(name) and not layout.may_be_ours) or (
            layout.labels is not None and (is_label_name(name) or is_nameless)
        )
        is_id |= layout.may_be_ours and name in SOLUTION_HEADINGS and set(cells) <= {"0", "1"}
        is_note = _is_text(body, column) and not any(map(is_number, cells))
        if not (is_id or is_note or column in empty):
            found[column] = name
    return found


def _guessed_positions(layout: Layout, numbers: dict[int, str], body: list[Row]) -> list[int]:
    found = position_columns(numbers)
    if not layout.may_be_ours:
        return found
    if len(plain := position_columns({at: name for at, name in numbers.items() if name.lower() in ("x", "y")})) == 2:
        return plain
    return (
        found
        if found and is_latitude(numbers[found[1]]) and not all(map(str.isdecimal, _filled(body, found[1])))
        else []
    )


def _guessed_scenarios(layout: Layout, numbers: dict[int, str], is_placed: bool) -> list[int]:
    if (
        (second := position_columns(other := _without(numbers, layout.positions)))
        and layout.positions
        and not layout.may_be_ours
    ):
        numbers = _without(other, second)  # both x, y and a latitude and longitude
    scenarios = list(_without(numbers, layout.positions))
    if scenarios or is_placed or (layout.positions and is_latitude(layout.name(layout.positions[1]))):
        return scenarios
    if not layout.positions:
        raise InputError(f"No column holds numbers. {_HOW} For vertices alone, choose {option(weight_columns=[])}.")
    both = [column + 1 for column in layout.positions]
    if not layout.may_be_ours and [layout.name(at) for at in layout.positions] != ["x", "y"]:
        raise InputError(
            f"The only numbers are {examples(list(numbers.values()))}, which may be positions or two scenarios. "
            f"Choose {option(position_columns=both)} or {option(weight_columns=both)}."
        )
    layout.notices.append(f"x and y were read as scenarios. For positions, choose {option(position_columns=both)}.")
    layout.positions = []
    return list(numbers)


def _without(names: dict[int, str], columns: list[int]) -> dict[int, str]:
    return {column: name for column, name in names.items() if column not in columns}


def _doubtful_scenario_notices(layout: Layout) -> list[str]:
    places = position_columns(layout.scenarios) if len(layout.scenarios) > 2 else []
    doubtful = {column: name for column, name in layout.scenarios.items() if is_id_name(name) or column in places}
    if not doubtful:
        return []
    others = option(weight_columns=[column + 1 for column in _without(layout.scenarios, list(doubtful))])
    return [f"Read {examples(list(doubtful.values()))} as weights. If that is wrong, choose {others}."]


def _label_notices(layout: Layout, body: list[Row]) -> list[str]:
    """The notices that say how a first column of numbers was read.

    Nothing in a column of numbers says whether they are labels or weights.
    """
    if layout.labels is None:
        return ["No column holds labels, so each is a scenario."] if len(layout.scenarios) > 1 else []
    name = layout.name(layout.labels)
    if _is_text(body, layout.labels) or is_label_name(name):
        return []
    return [
        f"The numbers in column {quoted(name or layout.labels + 1)} were read as labels, not as weights. "
        f"If they are weights, choose {option(label_column=NO_COLUMN)}."
    ]
