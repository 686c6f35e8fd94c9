"""Reads the "edges" of a large JSON file piece by piece: as Python lists, ten million would take gigabytes."""

import json
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, count

import numpy as np

from rmwis.formats.draft import Pairs
from rmwis.formats.text.tokens import BLOCK_CHARACTERS
from rmwis.model import InputError
from rmwis.model.arrays import Indices
from rmwis.model.instances.limits import Limits
from rmwis.model.instances.validation import edge_numbers

_LONGEST_PIECE = 4 * BLOCK_CHARACTERS
_START = re.compile(r'"edges"\s*:\s*\[')
_BETWEEN_EDGES = re.compile(r'"\s*\]\s*,(?=\s*\[)')


@dataclass(frozen=True)
class NumberedEdges:
    labels: list[str]
    pairs: Indices

    def between(self, vertices: Sequence[str]) -> Indices:
        number_of = {label: number for number, label in enumerate(vertices)}
        pairs = np.array([number_of.get(label, -1) for label in self.labels], np.int32)[self.pairs]
        if (pairs < 0).any() or (pairs[:, 0] == pairs[:, 1]).any():
            edge_numbers(([self.labels[end] for end in pair] for pair in self.pairs), vertices)  # for its message
        return pairs


def take_out(text: str, limits: Limits) -> tuple[str, NumberedEdges | None]:
    """The text with an empty list of edges, and the edges. Anything unusual is left whole, for `json` to explain."""
    opening = _START.search(text) if len(text) > BLOCK_CHARACTERS else None
    if not opening:
        return text, None
    numbers: dict[str, int] = defaultdict(count().__next__)
    pairs, start = Pairs(limits), opening.end()
    try:
        json.loads(text[:start] + "]}")  # it is a field of the outermost object
        while True:
            cut = _BETWEEN_EDGES.search(text, start + BLOCK_CHARACTERS)
            stop = min(cut.end() - 1 if cut else len(text), start + _LONGEST_PIECE)
            piece = f"[{text[start:stop]}]"
            edges, end = json.JSONDecoder().raw_decode(piece)
            if set(map(type, edges)) != {list} or set(map(len, edges)) != {2}:
                return text, None
            ends = np.fromiter(map(numbers.__getitem__, chain.from_iterable(edges)), np.int32)
            pairs.add(ends[::2], ends[1::2])
            limits.check(vertices=len(numbers))
            if end < len(piece):
                break
            if not cut or stop < cut.end() - 1:
                return text, None
            start = cut.end()
    except InputError:
        raise
    except (ValueError, TypeError, RecursionError):
        return text, None
    if set(map(type, numbers)) != {str}:
        return text, None
    end += start - 2
    line_ends = "\n" * text.count("\n", opening.end(), end)  # so that later errors keep their line numbers
    return text[: opening.end()] + line_ends + text[end:], NumberedEdges(list(numbers), pairs.array())
