"""Which row of a table of weights is its header, and where its numbers start."""

import re
from collections.abc import Collection

from rmwis.formats.choices import NO_COLUMN, Choices, option
from rmwis.formats.draft import numbered
from rmwis.formats.tables.table import MOST_TITLE_ROWS, Row, Table, usual_width
from rmwis.formats.text.cells import is_integer, is_number, keyword
from rmwis.model import InputError

_LABELS = re.compile("(vertex|vertices|node|nodes)(id|label|name|number|no)?|id|label|name|index|unnamed0|knoten|vrh")
_WITH_UNIT = re.compile(r"[^\w#]{0,2}\d[\d.,]*\s?[^\d\s]{0,4}")
_MISSING = re.compile(r"#[A-Z/0]+[!?]?|(?i:nan|n/?a|-?inf(inity)?|null)")


def is_label_name(cell: str) -> bool:
    return cell == "#" or _LABELS.fullmatch(keyword(cell)) is not None


def is_meant_as_number(cell: str) -> bool:
    """Whether the cell is a number or stands for one, as "5 kg" and "n/a" do. Those deserve an error."""
    return is_number(cell) or bool(_WITH_UNIT.fullmatch(cell) or _MISSING.fullmatch(cell))


def header_and_start(table: Table, known: Collection[str], choices: Choices) -> tuple[int | None, int]:
    """The places of the header and of the first weights in `table.head`. `known` holds the vertices' labels."""
    if choices.weights_header is False:
        return None, 0
    chosen = [choices.label_column, *(choices.weight_columns or ()), *(choices.interval_columns or ())]
    chosen += [*(choices.time_columns or ()), *(choices.position_columns or ())]
    if names := {name for name in chosen if isinstance(name, str) and not is_integer(name)} - {NO_COLUMN}:
        for place, row in enumerate(table.head[:MOST_TITLE_ROWS]):
            if names <= set(row.cells):
                return place, place + 1
    header, start = _guessed_header_and_start(table, known, is_sure=bool(choices.weights_header))
    if choices.weights_header and header is None and table.head:
        return (start, start + 1) if start < len(table.head) else (0, 1)
    return header, start


def _guessed_header_and_start(table: Table, known: Collection[str], is_sure: bool) -> tuple[int | None, int]:
    head = table.head
    if (header := _named_header(head, known)) is not None:
        if [row.cells[0] for row in head[header + 1 : header + 2] if _is_all_text(row, 0)] == head[header].cells[:1]:
            header += head[header].cells[0] not in known  # its first cell is merged over two rows
        below = range(header + 1, len(head))  # a row of units may follow
        return header, next(
            (row for row in below if not _is_all_text(head[row], 0) or head[row].cells[0] in known), len(head)
        )
    start = _first_data_row(head, known)
    if start < len(head) - 1 and _heads_with_numbers(table, start, known, is_sure):
        return start, start + 1
    if start > 1 and _holds_units(head[start - 1]) and _is_all_text(head[start - 2], len(head[start - 1].cells)):
        return start - 2, start
    width, above = usual_width(head[start:]), len(head[start - 1].cells) if start else 0
    return start - 1 if max(width - 1, min(width, 2), 1) <= above <= width + 2 else None, start


def _holds_units(row: Row) -> bool:
    """Whether this is a row such as ", t/ha, t/ha". Names of scenarios would differ, and hold no such signs."""
    units = row.cells[1:]
    are_signs = all(re.fullmatch(r"[(\[].*[)\]]|[%€$£]|[a-z€$£]{1,4}/[a-z]{1,5}\d?", unit) for unit in units)
    return not row.cells[0] and bool(units) and (are_signs or len(set(units)) < len(units))


def _has_numbers(row: Row) -> bool:
    return any(map(is_number, row.cells))


def _is_all_text(row: Row, least_width: int) -> bool:
    return len(row.cells) >= max(least_width, 2) and not any(map(is_meant_as_number, row.cells))


def _named_header(head: list[Row], known: Collection[str]) -> int | None:
    """The row that names a column of labels."""
    if head and head[0].cells[0] == "vertex" and len(head[0].cells) > 1:
        return 0
    top = head[:MOST_TITLE_ROWS]
    for place, row in enumerate(top):
        names = [cell for cell in row.cells if is_label_name(cell)]
        if _has_numbers(row) and any(cell in known for cell in names or row.cells[:1]):
            break
        # "Name, Profits" may be one of the details above a wider header.
        wider = (later for later in top[place + 1 :] if len(later.cells) > len(row.cells))
        if names and len(row.filled) > 1 and not any(_may_head(later, known) for later in wider):
            return place
    return None


def _may_head(row: Row, known: Collection[str]) -> bool:
    return row.cells[0] not in known and (_is_all_text(row, 0) or is_label_name(row.cells[0]))


def _first_data_row(head: list[Row], known: Collection[str]) -> int:
    width = usual_width(list(filter(_has_numbers, head)))
    for place, row in enumerate(head):
        if row.cells[0] in known and any(map(is_meant_as_number, row.cells)):
            return place
        if _has_numbers(row) and len(row.cells) >= width:
            # "Exported, 2024" above a header is no vertex.
            is_detail = any(_is_all_text(later, width) for later in head[place + 1 : MOST_TITLE_ROWS])
            if is_number(row.cells[0]) or not is_detail:
                return place
    return len(head)


def _heads_with_numbers(table: Table, place: int, known: Collection[str], is_sure: bool) -> bool:
    """Whether this row is a header although it holds numbers, as "site, 2023, 2024" is."""
    row, below = table.head[place : place + 2]
    first, names = row.cells[0], row.cells[1:]
    if first not in known and row.cells == numbered(len(row.cells), 0) and not is_number(below.cells[0]):
        return True  # pandas' names for nameless columns
    if first in known or is_number(first) or (place and _is_all_text(table.head[place - 1], len(row.cells))):
        return False
    numbers = [int(name) for name in names if is_integer(name)]
    has_words = any(not is_number(name) and is_number(below.cell(column)) for column, name in enumerate(names, 1))
    are_years = len(set(numbers)) == len(names) > 0 and all(1900 <= number <= 2100 for number in numbers)
    if not first or are_years or keyword(first) in ("scenario", "scenarios"):
        return True
    is_serial = len(names) > 1 and numbers in (list(range(len(names))), list(range(1, len(names) + 1)))
    if (has_words or is_serial) and not is_sure:
        raise InputError(
            f"{table.place(*row)} may be a header or a vertex without edges. "
            f"Choose {option(weights_header=True)} or {option(weights_header=False)}."
        )
    return has_words or is_serial
