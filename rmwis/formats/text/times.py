"""Dates and clock times as spreadsheets write them, as minutes: from midnight, or from the start of 1970."""

import re
from collections.abc import Sequence
from datetime import date

from rmwis.formats.choices import option
from rmwis.model import InputError
from rmwis.model.errors import quoted

DAY = 1_440
_MONTHS = {"janfebmaraprmayjunjulaugsepoctnovdec"[3 * month : 3 * month + 3]: month + 1 for month in range(12)}
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?"
_CLOCK = re.compile(
    r"(?:^|(?<=\d)t|,? +)(?=\d\d?(?::\d\d| ?[ap]\.?m))(\d\d?)(?::(\d\d))?(?::(\d\d(?:\.\d+)?))? ?(?:([ap])\.?m\.?)?"
    r" ?(?:z|utc|([+-])(\d\d):?(\d\d)?)?$"
)
_DATE = re.compile(rf"(?:{_WEEKDAY},? )?(\d{{1,4}}|[a-z]{{3,9}})([-./ ])\s*(\d\d?|[a-z]{{3,9}})[-./, ]+(\d{{1,4}})\.?")
_EPOCH = date(1970, 1, 1).toordinal()


def _parts(cell: str) -> tuple[re.Match[str] | None, re.Match[str] | None] | None:
    """The date and the clock time in a cell, either of which may be missing. None if it is something else."""
    text = " ".join(cell[:60].lower().split())
    clock = _CLOCK.search(text)
    rest = text[: clock.start()] if clock else text
    day = _DATE.fullmatch(rest)
    return (day, clock) if day or (clock and not rest) else None


def is_time(cell: str) -> bool:
    """Whether the cell is a date, a clock time, or both."""
    return _parts(cell) is not None


def is_date(cell: str) -> bool:
    return bool((parts := _parts(cell)) and parts[0])


def is_clock_alone(cell: str) -> bool:
    return is_time(cell) and not is_date(cell)


def weekday_of(cell: str) -> int | None:
    """The day of the week that a cell names, from 0 for Monday."""
    return _WEEKDAYS.index(cell[:3].lower()) if re.fullmatch(_WEEKDAY, cell.lower()) else None


def minutes_of(cells: Sequence[str], day_first: bool | None) -> tuple[list[float], bool]:
    """The minutes that these cells stand for, and whether they have dates. Times with a zone become UTC."""
    distinct = {cell: _parts(cell) for cell in dict.fromkeys(cells)}
    if unread := [cell for cell, parts in distinct.items() if parts is None]:
        raise InputError(f"{quoted(unread[0])} is no date or clock time. Write one as 2026-03-14 09:30, or as 9:30.")
    days = {cell: parts[0] for cell, parts in distinct.items() if parts and parts[0]}
    if days and (lone := next((cell for cell in distinct if cell not in days), None)):
        raise InputError(f"{quoted(lone)} has no date, but {quoted(next(iter(days)))} has. Give every time its date.")
    clocks = {cell: parts[1] for cell, parts in distinct.items() if parts and parts[1]}
    if len({bool(re.search(r"z|utc|[+-]", clock[0])) for clock in clocks.values()}) > 1:
        raise InputError("Some times name their time zone and others do not. Give it for all of them, or for none.")
    day_first = _is_day_first(days) if day_first is None else day_first
    minutes = {
        cell: (DAY * _day_number(cell, days[cell], day_first) if days else 0) + _clock_minutes(cell, clocks.get(cell))
        for cell in distinct
    }
    return [minutes[cell] for cell in cells], bool(days)


def _is_day_first(days: dict[str, re.Match[str]]) -> bool:
    """Whether dates such as 3/4/2026 begin with the day. It raises `InputError` unless some date settles it."""
    numbered = {cell: day for cell, day in days.items() if day[1].isdigit() and day[3].isdigit() and len(day[1]) < 3}
    if any(int(day[1]) > 12 or day[2] == "." for day in numbered.values()):
        return True
    doubtful = [cell for cell, day in numbered.items() if int(day[1]) != int(day[3])]
    if doubtful and not any(int(day[3]) > 12 for day in numbered.values()):
        raise InputError(
            f"In {quoted(doubtful[0])}, the day and the month could be swapped. If the day comes first, choose "
            f"{option(day_first=True)}. If the month does, choose {option(day_first=False)}."
        )
    return False


def _day_number(cell: str, found: re.Match[str], day_first: bool) -> int:
    first, _, second, third = found.groups()
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif first.isalpha() or (second.isdigit() and not day_first):
        year, month, day = third, first, second
    else:
        year, month, day = third, second, first
    try:
        whole_year = int(year) + (2000 if len(year) == 2 else 0)
        if whole_year < 1000:
            raise ValueError
        return date(whole_year, int(_MONTHS.get(month[:3], month)), int(day)).toordinal() - _EPOCH
    except ValueError:
        raise InputError(f"{quoted(cell)} is no day of the calendar. Write a date as 2026-03-14.") from None


def _clock_minutes(cell: str, clock: re.Match[str] | None) -> float:
    if clock is None:
        return 0
    hours, minutes, seconds, half, sign, zone_hours, zone_minutes = clock.groups("0")
    hour = int(hours) if half == "0" else int(hours) % 12 + 12 * (half == "p")
    if int(minutes) > 59 or float(seconds) >= 60 or int(hours) > (47 if half == "0" else 12):
        raise InputError(f"{quoted(cell)} is no time of the clock.")
    zone = (60 * int(zone_hours) + int(zone_minutes)) * (-1 if sign == "-" else 1)
    return 60 * hour + int(minutes) - zone + float(seconds) / 60
