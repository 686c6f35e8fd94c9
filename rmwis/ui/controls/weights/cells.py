"""What was typed or pasted into the weights table, as changes to the instance."""

import csv
import io
import math
import re
from dataclasses import replace

import numpy as np

from rmwis.model import InputError, Instance
from rmwis.model.errors import quoted
from rmwis.model.instances import edits
from rmwis.model.instances.limits import UPLOAD_LIMITS
from rmwis.views.text import counted

Block = list[list[str]]

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_BLANKS = ("na", "n/a", "nan", "null", "none")
_LABEL_HEADINGS = ("", "vertex", "label", "node")
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2},\d{3}")


def set_weight(instance: Instance, label: str, scenario: str, text: str) -> Instance:
    row, column = edits.vertex_number(instance, label), edits.scenario_number(instance, scenario)
    return _filled(instance, [row], [column], [[text.strip()]])


def set_interval(instance: Instance, label: str, lower: str, upper: str) -> Instance:
    """Sets both ends at once, so that the interval is judged only as a whole."""
    if not instance.has_intervals:
        raise InputError("This instance has no intervals any more.")
    return _filled(instance, [edits.vertex_number(instance, label)], [0, 1], [[lower.strip(), upper.strip()]])


def set_cost(instance: Instance, label: str, text: str) -> Instance:
    """Sets this vertex's cost. A pasted column goes on to the vertices below it."""
    first, texts = edits.vertex_number(instance, label), text.split() or [""]
    if instance.costs is None or first + len(texts) > instance.graph.size:
        raise InputError(f"There is no room for {counted(len(texts), 'cost')} from {quoted(label)} on.")
    costs = instance.costs.copy()
    for vertex, each in enumerate(texts if "\n" in text else [text.strip()], first):
        costs[vertex] = _number(each, f"The cost of vertex {quoted(instance.vertices[vertex])}")
    return replace(instance, costs=costs)


def set_probability(instance: Instance, scenario: str, text: str) -> Instance:
    """Takes "80%", "0.8", "4/5" or "80". Without a sign, a number up to 1 is a share, and a larger one a percentage."""
    what, (above, slash, below) = f"The probability of {quoted(scenario)}", text.strip().rstrip("%").partition("/")
    number = _number(above.strip(), what) / ((_number(below.strip(), what) or math.nan) if slash else 1)
    if math.isnan(number):
        raise InputError(f"{what} is not a number: {quoted(text)}. Write it as 80% or 0.8.")
    return edits.set_probability(
        instance, scenario, number / 100 if "%" in text or (number > 1 and not slash) else number
    )


def paste(instance: Instance, label: str | None, scenario: str | None, text: str) -> Instance:
    """A block from a spreadsheet, with its corner at this cell. None is the row of headings or the column of labels.

    Labels and headings that the table knows put the weights in their places, whatever the order. New ones rename
    the rows and columns that they land on. Columns beyond the last become new scenarios.
    """
    block = _block(text)
    has_labels = scenario is None or _starts_with_labels(block, instance)
    has_headings = label is None or _are_headings(block[0][has_labels:], len(block))
    headings = block.pop(0)[has_labels:] if has_headings else None
    labels = [row.pop(0) for row in block] if has_labels else None
    first_row = 0 if label is None else edits.vertex_number(instance, label)
    first_column = 0 if scenario is None else edits.scenario_number(instance, scenario)
    instance, rows = _rows(instance, first_row, labels, len(block))
    instance, columns = _columns(instance, first_column, headings, len(headings or (block[0] if block else ())))
    return _filled(instance, rows, columns, block)


def _block(text: str) -> Block:
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
    except csv.Error as error:
        raise InputError(f"The pasted text is no block of cells: {error}.") from None
    block = [[cell.strip() for cell in line] for line in lines]
    while block and not any(block[-1]):
        block.pop()
    if not block:
        raise InputError("There is nothing to paste. Copy a block of cells first.")
    width = max(map(len, block))
    UPLOAD_LIMITS.check(vertices=len(block), scenarios=width - 1)
    return [row + [""] * (width - len(row)) for row in block]


def _is_word(cell: str) -> bool:
    return bool(cell) and not _NUMBER.fullmatch(cell)


def _starts_with_labels(block: Block, instance: Instance) -> bool:
    """Whether a pasted block's first column holds labels: its heading says so, or it names a vertex and has no
    number.
    """
    column = [row[0] for row in block]
    if column[0].lower() in _LABEL_HEADINGS and _are_headings(block[0][1:], len(block)):
        return True
    return len(block[0]) > 1 and all(map(_is_word, column)) and not set(column).isdisjoint(instance.vertices)


def _are_headings(cells: list[str], row_count: int) -> bool:
    """Whether a pasted block's first row holds the names of scenarios.

    Something like "#N/A" or "1 200" in the first row is a bad weight, and no heading.
    """
    return row_count > 1 and bool(cells) and all(cell[:1].isalpha() and cell.lower() not in _BLANKS for cell in cells)


def _rows(instance: Instance, first: int, labels: list[str] | None, count: int) -> tuple[Instance, list[int]]:
    numbers = {label: number for number, label in enumerate(instance.vertices)}
    if labels and any(label in numbers for label in labels):
        return instance, _matched(labels, numbers, "vertex")
    if first + count > instance.graph.size:
        room = counted(instance.graph.size - first, "vertex", "vertices")
        raise InputError(f"The block has {counted(count, 'row')}, but the table has {room} from there on.")
    vertices = list(instance.vertices)
    if labels:
        vertices[first : first + count] = labels
    return replace(instance, vertices=tuple(vertices)), list(range(first, first + count))


def _columns(instance: Instance, first: int, headings: list[str] | None, count: int) -> tuple[Instance, list[int]]:
    names = list(instance.scenarios)
    if instance.has_intervals:
        if headings:
            return instance, _matched([heading.lower() for heading in headings], {"lower": 0, "upper": 1}, "column")
        if first + count > 2:
            raise InputError("The block is too wide: an interval has a lower and an upper end only.")
    if headings and any(heading in names for heading in headings):
        names += [heading for heading in headings if heading not in names]
        columns = _matched(headings, {name: number for number, name in enumerate(names)}, "column")
    else:
        names += edits.new_scenario_names(instance, first + count - len(names))
        columns = list(range(first, first + count))
        if headings:
            names[first : first + count] = headings
    UPLOAD_LIMITS.check(vertices=instance.graph.size, scenarios=len(names))
    added = len(names) - len(instance.scenarios)
    weights, given = np.pad(instance.weights, ((0, added), (0, 0)), mode="edge"), instance.probabilities
    probabilities = None if given is None else np.append(given[:-1], [given[-1] / (1 + added)] * (1 + added))
    return replace(instance, scenarios=tuple(names), weights=weights, probabilities=probabilities), columns


def _matched(names: list[str], numbers: dict[str, int], noun: str) -> list[int]:
    left = dict(numbers)
    for name in names:
        if left.pop(name, None) is None:
            fault = "twice" if name in numbers else "which the table does not have"
            raise InputError(f"The block names the {noun} {quoted(name)}, {fault}. Nothing was pasted.")
    return [numbers[name] for name in names]


def _filled(instance: Instance, rows: list[int], columns: list[int], block: Block) -> Instance:
    weights = instance.weights.copy()
    for row, texts in zip(rows, block, strict=True):
        for column, text in zip(columns, texts, strict=True):
            what = f"The weight of vertex {quoted(instance.vertices[row])} in {quoted(instance.scenarios[column])}"
            weights[column, row] = _number(text, what)
    return replace(instance, weights=weights)


def _number(text: str, what: str) -> float:
    if not text:
        return math.nan  # which `Instance` reports as empty
    if _THOUSANDS_OR_DECIMALS.fullmatch(text):
        fault = f"is ambiguous: {quoted(text)}. Write {text.replace(',', '')} or {text.replace(',', '.')}"
    elif _is_word(text):
        fault = f"is not a number: {quoted(text)}. Give a number, 0 or more"
    else:
        return float(text.replace(",", "."))
    raise InputError(f"{what} {fault}.")
