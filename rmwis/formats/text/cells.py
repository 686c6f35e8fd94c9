"""Labels and numbers as people and spreadsheets write them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from rmwis.model import InputError
from rmwis.model.errors import quoted

_SPACES = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "\u200b": None, "\ufeff": None})
_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")
_INTEGER = re.compile("0|[1-9][0-9]{0,17}")
_CLEAR_DECIMAL = re.compile("[0-9]+([.,])(?:[0-9]{1,2}|[0-9]{4,})")
"""Three digits after the mark might be thousands."""
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(?:\d*|(?!0)\d{{1,3}}(?:[{other} '’]\d{{3}})+)(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}


class Stored(str):
    """A number that a workbook stores as a number, so that its point is beyond doubt."""


def cleaned(text: str) -> str:
    """The text without stray spaces, and with each accented letter in one form."""
    return text.strip() if text.isascii() else unicodedata.normalize("NFC", text.translate(_SPACES)).strip()


def keyword(text: str) -> str:
    """A header as it is compared: "Node ID " becomes "nodeid"."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text[:100])).casefold()


def spreadsheet_text(text: str) -> str:
    """The text as a CSV cell. An apostrophe stops a spreadsheet from running it as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def from_spreadsheet_text(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def is_integer(text: str) -> bool:
    """Whether this is a whole number in its one plain spelling: 7, but not 007."""
    return _INTEGER.fullmatch(text) is not None


def plain_number(value: Any) -> float:
    """The value as a number, or NaN if it is none."""
    try:
        return math.nan if isinstance(value, bool) or (isinstance(value, str) and "_" in value) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def is_number(cell: str) -> bool:
    return bool(_readings(cell))


def is_entry(cell: str) -> bool:
    """Whether this cell can be an entry of a matrix: a number, a truth value or nothing."""
    return cell.isdecimal() or cell.lower() in ("", "false", "true") or is_number(cell)


def is_zero(cell: str) -> bool:
    return cell.lower() in ("0", "false") or set(_readings(cell).values()) == {0}


def _readings(cell: str) -> dict[str, float]:
    """The cell's value under each decimal mark that fits it."""
    if (decimal := _CLEAR_DECIMAL.fullmatch(cell)) and not isinstance(cell, Stored):
        return {decimal[1]: float(cell.replace(",", "."))}
    text = cell.strip() if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("−", "-").strip()
    if isinstance(cell, Stored) or text.isdecimal():
        return dict.fromkeys(".,", float(text))
    return {
        mark: float(re.sub(rf"[^\deE+\-{mark}]", "", text).replace(",", "."))
        for mark, pattern in _WRITTEN_WITH.items()
        if pattern.fullmatch(text)
    }


class NumberStyle:
    """Whether 1.234 is about one or about a thousand follows from the table's other numbers, or from its separator."""

    def __init__(self, cells: Iterable[str], separator: str) -> None:
        marks = {mark for cell in cells if len(readings := _readings(cell)) == 1 for mark in readings}
        self._usual = "," if separator == ";" else "."
        self._mark = "".join(marks)

    def value(self, cell: str) -> float:
        if cell.isdecimal():
            return float(cell)
        readings = _readings(cell)
        if not readings:
            found = f"is not a number: {quoted(cell)}" if cell.strip() else "is empty"
            raise InputError(f"{found}. Give a number, 0 or more.")
        if len(set(readings.values())) == 1:
            return readings.popitem()[1]
        if self._mark in readings:
            return readings[self._mark]
        if not self._mark and self._usual in cell:
            return readings[self._usual]
        small, large = sorted(readings.values(), key=abs)
        raise InputError(
            f"is {quoted(cell.strip())}, which may mean {small:g} or {large:g}. "
            "Write the numbers without thousands separators, or with two or four decimals."
        )
