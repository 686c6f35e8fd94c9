"""graph6 and sparse6, nauty's one-line codes, through NetworkX. The vertices are 0 to n − 1."""

import re

import numpy as np

from rmwis.formats.draft import Draft, numbered
from rmwis.model import InputError
from rmwis.model.instances.limits import Limits

_LONGEST = 100_000
"""Characters. NetworkX makes a Python object of every bit, so this takes up to two seconds. It holds 1,000 vertices."""
_CODE = re.compile(r"\s*+(>>(?:graph|sparse)6<<)?(:?)([?-~]++)[^\S\n]*+(?:\n|\Z)")
_SHORTEST_UNMARKED = 8
"""A shorter word may have the right length by chance."""


def is_marked(text: str) -> bool:
    code = _CODE.match(text)
    if not code or code[1]:
        return bool(code)
    size, width = _size(code[3])
    is_whole = len(code[3]) == width + -(-size * (size - 1) // 12)
    return len(code[3]) >= _SHORTEST_UNMARKED and (is_whole or bool(code[2]))


def read(text: str, limits: Limits) -> Draft:
    import networkx as nx

    code = _CODE.match(text)
    if not code:
        raise InputError("graph6 and sparse6 are one line of the characters from ? to ~. This is neither.")
    if text[code.end() :].strip():
        raise InputError("This file has several lines, and each is a graph. Put the one that you want in a file.")
    limits.check(vertices=_size(code[3])[0])
    if len(code[3]) > _LONGEST:
        raise InputError(f"Too large: the limit for this format is {_LONGEST:,} characters. Convert it to DIMACS.")
    format, decode = ("sparse6", nx.from_sparse6_bytes) if code[2] else ("graph6", nx.from_graph6_bytes)
    try:
        graph = decode((code[2] + code[3]).encode())
    except (nx.NetworkXError, IndexError):
        raise InputError(f"This {format} code does not fit its number of vertices. It may be cut short.") from None
    return Draft(format, numbered(len(graph), 0), np.array(list(graph.edges()), np.int32).reshape(-1, 2))


def _size(code: str) -> tuple[int, int]:
    """The number of vertices, and how many characters say it."""
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    return sum((ord(digit) - 63) << 6 * place for place, digit in enumerate(code[start:end][::-1])), end
