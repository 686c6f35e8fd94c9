"""Tables that have no edges, but from which conflicts follow: sites and bookings."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from rmwis.formats.choices import NO_COLUMN, Choices, Column, Preview, option, places_of
from rmwis.formats.draft import Draft, numbered
from rmwis.formats.phrases import counted, examples
from rmwis.formats.tables.edge_header import named_layout
from rmwis.formats.tables.table import MOST_TITLE_ROWS, Row, Table
from rmwis.formats.tables.weights import column_names, weight_table
from rmwis.formats.tables.weights.weight_header import is_label_name
from rmwis.formats.tables.weights.weight_table import WeightTable
from rmwis.formats.text import times
from rmwis.formats.text.cells import NumberStyle, is_integer, is_number, keyword
from rmwis.model import InputError
from rmwis.model.arrays import Floats
from rmwis.model.errors import quoted
from rmwis.model.instances.conflicts import Bookings, Rule, Sites
from rmwis.model.instances.limits import Limits

_TIME = "(date|time|datetime|timestamp|at|s|ning)*"
_SPANS = (
    (re.compile(f"(start|begin){_TIME}"), re.compile(f"(end|finish|stop|until){_TIME}")),
    (re.compile(f"from{_TIME}"), re.compile(f"(to|until|till){_TIME}")),
    (re.compile(f"checkin{_TIME}"), re.compile(f"checkout{_TIME}")),
    (re.compile(f"(sched(uled)?)?arr(ival|ive)?{_TIME}"), re.compile(f"(sched(uled)?)?dep(arture|art)?{_TIME}")),
)
_FULL_NAME = re.compile("(full|long|site|place|station|airport|stop)?name|title|description")


class _Heading(NamedTuple):
    """A table's header, with its place among the rows."""

    place: int
    cells: list[str]
    body: list[Row]

    def column(self, at: int) -> list[str]:
        return [cell for row in self.body if (cell := row.cell(at))]

    def named(self, at: int) -> Column:
        """A column by name where that is clear, so that the reader of weights finds the same header."""
        name = self.cells[at]
        return name if name and self.cells.count(name) == 1 and not is_number(name) and name != NO_COLUMN else at + 1


def kind_of(table: Table, choices: Choices) -> str | None:
    """The name of the format that reads this table, if it is one of sites or of bookings."""
    if choices.time_columns or choices.min_gap is not None or choices.day_first is not None:
        return "bookings"
    edges = named_layout(table.head)
    if choices.edge_columns is not None or choices.header is False:
        return None
    if heading := _heading_with(table, choices.position_columns, _position_columns):
        # An edge list may give coordinates too, but then its first columns are ends, which come back.
        firsts, seconds = (heading.column(at) for at in (0, 1))
        is_chosen = choices.min_distance is not None or bool(choices.position_columns)
        are_ends = edges or len(set(firsts)) < len(firsts) or (firsts != seconds and set(firsts) & set(seconds))
        is_whole = all(map(is_integer, firsts + seconds))
        if is_chosen or not are_ends or (min(_position_columns(heading)) < 2 and not is_whole):
            return "sites"
    if (heading := _heading_with(table, None, _time_columns)) and (span := _time_columns(heading)):
        cells = heading.column(span[0]) + heading.column(span[1])
        if 2 * sum(map(times.is_time, cells)) > len(cells) and (not edges or {*edges.columns} == {*span}):
            return "bookings"
    return None


def notices_for_edges(table: Table) -> list[str]:
    """The notices for a table that was read as edges, but whose two ends may be coordinates or the times of
    bookings.
    """
    if (heading := _heading_with(table, None, _position_columns)) and min(_position_columns(heading)) < 2:
        return [f"This was read as a list of edges. If each row is a site, choose, say, {option(min_distance=2)}."]
    heading, edges = _heading_with(table, None, _time_columns), named_layout(table.head)
    span = _time_columns(heading) if heading else []
    if not (heading and _SPANS[0][0].fullmatch(keyword(heading.cells[span[0]]))) or (edges and edges.columns != span):
        return []
    if not all(is_number(cell) for at in span for cell in heading.column(at)):
        return []
    choice = option(time_columns=[at + 1 for at in span])
    return [f"This was read as a list of edges. If each row is a booking with a start and an end, choose {choice}."]


def _position_columns(heading: _Heading) -> list[int]:
    names = dict(enumerate(heading.cells))
    on_earth = {at: name for at, name in names.items() if keyword(name)[:1] not in "xy"}  # degrees say more than x, y
    if degrees := column_names.position_columns(on_earth):
        return degrees
    # Vertices may be called x and y too, in an edge list or at the head of a matrix.
    axes = column_names.position_columns(names)
    cells = [cell for at in axes for cell in heading.column(at)]
    is_matrix = len(heading.body) > 1 and set(heading.column(0)) <= set(heading.cells)
    return axes if 2 * sum(cell.lstrip("+-−.")[:1].isdecimal() for cell in cells) > len(cells) and not is_matrix else []


def _time_columns(heading: _Heading) -> list[int]:
    for patterns in _SPANS:
        found = [[at for at, name in enumerate(heading.cells) if each.fullmatch(keyword(name))] for each in patterns]
        if all(found):
            return [columns[-1] for columns in found]
    return []


def _heading_with(
    table: Table, chosen: Sequence[Column] | None, guess: Callable[[_Heading], list[int]]
) -> _Heading | None:
    """The first row that has the chosen columns, or without a choice the first in which `guess` finds some."""
    for place, row in enumerate(table.head[:MOST_TITLE_ROWS]):
        heading = _Heading(place, row.cells, table.head[place + 1 :])
        names = {column for column in chosen or () if isinstance(column, str) and not column.isdecimal()}
        is_wide = len(row.cells) > 1 and not any(map(times.is_time, row.cells)) and not all(map(is_number, row.cells))
        if (names <= set(row.cells) and is_wide) if chosen else guess(heading):
            return heading
    return None


def read_sites(table: Table, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    Choices(edge_columns=choices.edge_columns, time_columns=choices.time_columns, min_gap=choices.min_gap).refuse(
        "These are sites"
    )
    if (heading := _heading_with(table, choices.position_columns, _position_columns)) is None:
        raise InputError("Sites need a header that names two columns x and y, or latitude and longitude.")
    axes = _chosen_or_guessed(heading, choices.position_columns, _position_columns)
    if column_names.is_latitude(heading.cells[axes[0]]):
        axes.reverse()
    choices = replace(choices, position_columns=list(map(heading.named, axes)))
    found = _vertices(table, heading, axes, choices, limits, preview)
    assert found.labels is not None and found.positions is not None
    places = found.positions * (1, -1 if column_names.grows_northwards(heading.cells[axes[1]]) else 1)
    for site in np.flatnonzero(~np.isfinite(places).all(axis=1))[:1]:
        raise InputError(f"The site {quoted(found.labels[site])} lacks a coordinate. Give it both, or delete its row.")
    is_on_earth = column_names.is_latitude(heading.cells[axes[1]])
    sites = (Sites.on_earth if is_on_earth else Sites)(places, choices.min_distance or 0)
    if choices.min_distance is None:
        raise InputError(
            f"This is a table of {counted(len(places), 'site')}. Two sites conflict if they are too close, so choose "
            f"the least distance in {'kilometres' if is_on_earth else 'the unit of the coordinates'}, as in "
            f"{option(min_distance=_example_distance(sites))}."
        )
    return _draft(found, sites, "a table of sites", limits)


def _example_distance(sites: Sites) -> float:
    """A round distance at which a site has a few conflicts."""
    spacing = float(np.ptp(sites.positions(), axis=0).max()) / np.sqrt(len(sites.places)) if len(sites.places) else 1
    rounded = float(f"{min(max(spacing, 0.001), 1e8):.1g}")
    return int(rounded) if rounded >= 1 else rounded


def read_bookings(table: Table, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    Choices(edge_columns=choices.edge_columns, min_distance=choices.min_distance).refuse("These are bookings")
    if (heading := _heading_with(table, choices.time_columns, _time_columns)) is None:
        raise InputError("Bookings need a header that names two columns start and end. Or choose them: time_columns.")
    span = _chosen_or_guessed(heading, choices.time_columns, _time_columns)
    days = _day_columns(heading, span)
    choices = replace(choices, time_columns=list(map(heading.named, span)), position_columns=[])
    found = _vertices(table, heading, [*span, *days], choices, limits, preview)
    assert found.labels is not None
    rows = list(islice(_body(table, heading), len(found.labels)))
    places, clock = _spans(table, rows, span, days, choices.day_first, found.notices)
    for booking in np.flatnonzero(places[:, 1] < places[:, 0])[:1]:
        raise InputError(f"{table.place(*rows[booking])} ends before it starts.")
    return _draft(found, Bookings(places, choices.min_gap or 0, clock), "a table of bookings", limits)


def _chosen_or_guessed(
    heading: _Heading, chosen: Sequence[Column] | None, guess: Callable[[_Heading], list[int]]
) -> list[int]:
    columns = places_of(chosen, heading.cells, len(heading.cells)) if chosen else guess(heading)
    if len(set(columns)) != 2:
        raise InputError(
            "Choose two different columns: the x and the y of sites, or the start and the end of bookings."
        )
    return columns


def _day_columns(heading: _Heading, span: list[int]) -> list[int]:
    """The columns that give the days of a start and an end that are clock times alone, or none."""
    if not all(map(times.is_clock_alone, heading.column(span[0])[:1])):
        return []
    others = {at: heading.column(at) for at in range(len(heading.cells)) if at not in span}
    days = [
        at
        for at, cells in others.items()
        if keyword(heading.cells[at]) in ("day", "date", "weekday")
        or (cells and all(times.is_date(cell) or times.weekday_of(cell) is not None for cell in cells))
    ]
    ends = [at for at in days if _SPANS[0][1].fullmatch(keyword(heading.cells[at]))]
    dated = [at for at in days if at not in ends and all(map(times.is_date, others[at]))]
    return [(dated or days)[0], (ends or dated or days)[0]] if days else []


def _body(table: Table, heading: _Heading) -> Iterator[Row]:
    rows = (Row(line, list(map(table.label, cells))) for line, cells in table.rows(heading.place + 1))
    return (row for row in rows if not column_names.is_probability_name("".join(row.filled[:1])))


def _spans(
    table: Table, rows: list[Row], span: list[int], days: list[int], day_first: bool | None, notices: list[str]
) -> tuple[Floats, str]:
    """Each booking's start and end, and the `Bookings.clock` of these numbers."""
    for row in rows:
        if not all(map(row.cell, [*span, *days])):
            raise InputError(f"{table.place(*row)} lacks its start, its end or its day. Fill it in, or delete the row.")
    cells = [row.cell(at) for row in rows for at in span]
    if all(map(is_number, cells)):
        style = NumberStyle(cells, table.separator)
        return np.reshape([style.value(cell) for cell in cells], (-1, 2)), "number"
    minutes, has_dates = times.minutes_of(cells, day_first)
    places = np.reshape(minutes, (-1, 2)).astype(float)
    if days:
        names = [row.cell(at) for row in rows for at in days]
        offsets = [int(name) - 1 if name.isdecimal() else times.weekday_of(name) for name in names]
        has_dates = None in offsets
        starts = times.minutes_of(names, day_first)[0] if has_dates else np.array(offsets) * times.DAY
        places += np.reshape(starts, (-1, 2))
    elif has_dates and not (places % times.DAY).any():
        notices.append("A booking ends as its last date begins, so that another may start on that date.")
    is_overnight = places[:, 1] < places[:, 0]
    if is_overnight.any() and (days[0] == days[1] if days else not has_dates):
        places[is_overnight, 1] += times.DAY
        notices.append(
            f"An end before the start was read as on the next day, in {counted(int(is_overnight.sum()), 'row')}."
        )
    return places, "date" if has_dates else "time"


def _vertices(
    table: Table, heading: _Heading, taken: list[int], choices: Choices, limits: Limits, preview: Preview
) -> WeightTable:
    """The labels, weights, costs and full names of the sites or bookings."""
    if not heading.body:
        raise InputError("The table has a header, but no rows below it.")
    free = [at for at in range(len(heading.cells)) if at not in taken]
    texts = [at for at in free if 2 * sum(map(is_number, heading.column(at))) < len(heading.column(at))]
    ids = [at for at in free if is_label_name(heading.cells[at]) or column_names.is_id_name(heading.cells[at])]
    candidates = sorted({*texts, *ids, *(at for at in free[:1] if not heading.cells[at])})
    unique = [at for at in candidates if len(set(heading.column(at))) == len(heading.column(at)) > 0]
    named = sorted((at for at in unique if heading.cells[at]), key=lambda at: keyword(heading.cells[at]) != "id")
    labels = named or unique or texts
    if choices.label_column is None:
        choices = replace(choices, label_column=heading.named(labels[0]) if labels else NO_COLUMN)
    names = [at for at in texts if _FULL_NAME.fullmatch(keyword(heading.cells[at]))]
    if choices.name_column is None and names and choices.label_column not in (names[0] + 1, heading.cells[names[0]]):
        choices = replace(choices, name_column=heading.named(names[0]))
    preview.edges = None
    found = weight_table.read(table, (), 0, replace(choices, weights_header=True), limits, preview, spare=taken)
    found.labels = (
        numbered(found.weights.rows.shape[1]) if found.labels is None else _told_apart(found.labels, found.notices)
    )
    return found


def _told_apart(labels: list[str], notices: list[str]) -> list[str]:
    """The labels, where each that repeats is numbered: one club may book twice."""
    counts, numbers = Counter(labels), defaultdict[str, Iterator[int]](partial(count, 1))
    if repeated := [label for label in counts if counts[label] > 1]:
        notices.append(f"Numbered the labels that stand in several rows: {examples(repeated)}.")
    return [label if counts[label] == 1 else f"{label} ({next(numbers[label])})" for label in labels]


def _draft(found: WeightTable, rule: Rule, format: str, limits: Limits) -> Draft:
    assert found.labels is not None
    draft = Draft(format, found.labels, rule.graph(limits).edges, found.weights if found.weights.names else None)
    draft.rule, draft.costs, draft.full_names, draft.notices = rule, found.costs, found.full_names, found.notices
    draft.positions = rule.positions() if isinstance(rule, Sites) else None
    return draft
