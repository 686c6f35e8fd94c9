"""Formats without a mark whose counts check themselves: "counts, weights, then edges", GAL and GWT."""

import re
from collections.abc import Iterator

import numpy as np

from rmwis.formats.draft import Draft, Weights, halved, numbered
from rmwis.formats.text.cells import NumberStyle, is_integer, is_number
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

_COUNTS = re.compile(r"\s*(\d{1,9})(?:[ \t]+|[ \t]*\n\s*)(\d{1,9})[ \t]*\n")
_AREAS = re.compile(r"\s*(?:0[ \t]+(\d{1,9})[ \t]+\S+[ \t]+[^\d\s]\S*|(\d{1,9}))[ \t]*\n")
_FILLED_LINE = re.compile(r"^[ \t]*\S", re.MULTILINE)


def read_weighted(text: str, limits: Limits) -> Draft:
    """The numbers of vertices and edges; the weights in a row, one a line, or each after its vertex; then the edges."""
    if not (counts := _COUNTS.match(text)):
        raise InputError("This format starts with the numbers of vertices and edges.")
    size, edge_count = map(int, counts.groups())
    weight_lines = sum(1 for _ in _FILLED_LINE.finditer(text, counts.end())) - edge_count
    if weight_lines not in (1, size) or size < 2 or not edge_count:
        raise InputError(f"The lines are not those of {size:,} weights and {edge_count:,} edges.")
    limits.check(vertices=size, edges=edge_count // 2)
    lines = [words for line in text[counts.end() :].split("\n") if (words := line.split())]
    weights, edges = lines[:weight_lines], lines[weight_lines:]
    ids = [row[0] for row in weights] if weight_lines == size and all(len(row) == 2 for row in weights) else None
    cells = [cell for row in weights for cell in row[bool(ids) :]]
    if len(cells) != size or not all(map(is_number, cells)) or ids not in (None, numbered(size), numbered(size, 0)):
        raise InputError(f"There must be one weight for each of the {size:,} vertices, in order.")
    if not all(len(row) == 2 and all(map(is_integer, row)) for row in edges):
        raise InputError("Each edge must be a line of two vertex numbers.")
    ends = np.array(edges).astype(np.int64)
    bases = [base for base in ([int(ids[0])] if ids else (1, 0)) if base <= ends.min() and ends.max() < size + base]
    if not bases:
        raise InputError(f"The edges name more than {size:,} vertices.")
    style, pairs = NumberStyle(cells, " "), (ends - bases[0]).astype(np.int32)
    rows = np.array([[style.value(cell) for cell in cells]])
    draft = Draft("counts, weights and edges", numbered(size, bases[0]), pairs, Weights.unnamed(rows))
    if len(bases) > 1:
        draft.notices.append(f"No edge names the vertex 0 or {size:,}, so the vertices were taken to count from 1.")
    return draft


def read_gal(text: str, limits: Limits) -> Draft:
    """GeoDa's neighbours: for each area, a line with its id and the number of its neighbours, and a line of those."""
    size, lines = _areas(text, limits)
    neighbours: dict[str, list[str]] = {}
    for record in lines:
        if len(record) != 2 or not is_integer(record[1]) or record[0] in neighbours:
            raise InputError(f"GAL needs a new area and its number of neighbours, not {quoted(' '.join(record))}.")
        neighbours[record[0]] = next(lines, []) if int(record[1]) else []
        if len(neighbours[record[0]]) != int(record[1]):
            raise InputError(f"The area {quoted(record[0])} does not have the {record[1]} neighbours that it counts.")
    if len(neighbours) != size or not all(other in neighbours for row in neighbours.values() for other in row):
        raise InputError(f"The file counts {size:,} areas, but does not have a record for just those.")
    return _draft("GAL", list(neighbours), [(area, other) for area, row in neighbours.items() for other in row], limits)


def read_gwt(text: str, limits: Limits) -> Draft:
    """GeoDa's weighted neighbours: a line for each pair of areas, with a weight."""
    size, lines = _areas(text, limits)
    pairs = []
    for row in lines:
        if len(row) != 3 or not is_number(row[2]):
            raise InputError(f"GWT needs two areas and a weight on each line, not {quoted(' '.join(row))}.")
        pairs.append((row[0], row[1]))
    labels = list(dict.fromkeys(area for pair in pairs for area in pair))
    if len(labels) > size:
        raise InputError(f"The file counts {size:,} areas, but names {len(labels):,}.")
    every = next((ids for ids in (numbered(size), numbered(size, 0)) if set(labels) <= set(ids)), labels)
    draft = _draft("GWT", every, pairs, limits)
    draft.has_edge_weights = True
    if len(every) < size:
        draft.notices.append(f"The file counts {size:,} areas, but names only the {len(every):,} that have neighbours.")
    return draft


def has_gwt_header(text: str) -> bool:
    return bool((header := _AREAS.match(text)) and header[1])


def _areas(text: str, limits: Limits) -> tuple[int, Iterator[list[str]]]:
    """The number of areas, and the words of each further line that is not empty."""
    if not (header := _AREAS.match(text)):
        raise InputError("The first line must be the number of areas, or as in: 0 49 columbus POLYID")
    limits.check(vertices=(size := int(header[1] or header[2])))
    return size, (words for line in re.compile(".+").finditer(text, header.end()) if (words := line[0].split()))


def _draft(format: str, labels: list[str], named: list[tuple[str, str]], limits: Limits) -> Draft:
    limits.check_listed_edges(len(named))
    numbers = {label: number for number, label in enumerate(labels)}
    pairs = np.array([[numbers[first], numbers[second]] for first, second in named], np.int32).reshape(-1, 2)
    half = halved(pairs, len(labels))
    return Draft(format, labels, pairs if half is None else half, directed=half is None)
