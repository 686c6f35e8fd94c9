"""A dict from each vertex to its neighbours, in JSON or as Python prints it."""

import ast
import re
import warnings
from typing import Any

from rmwis.formats.attributed import Network
from rmwis.formats.draft import Draft
from rmwis.formats.graphs.node_link import identifier
from rmwis.formats.text import json_text
from rmwis.formats.text.tokens import MARK_CHARACTERS
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

_LONGEST_PYTHON = 500_000
"""Characters. Python's syntax tree takes some hundred times the memory of its text."""
_LEAD = r"(?:\s++|#.*+)*+(?:\w++\s*+=\s*+)?"
_MARK = re.compile(rf"""{_LEAD}\{{(?:\s++|#.*+)*+("[^"]*+"|'[^']*+'|-?\d++|\([^()]*+\))\s*+:\s*+([\[{{(]|set\()""")
_OTHER_JSON = re.compile(r'"(format|nodes|vertices|edges|links|elements)"\s*:')


def is_marked(text: str) -> bool:
    return bool(_MARK.match(text, 0, MARK_CHARACTERS) and not _OTHER_JSON.search(text))


def read(text: str, limits: Limits) -> Draft:
    document, network = _parsed(text, limits), Network(limits)
    if not isinstance(document, dict):
        raise InputError("A dict of neighbours is written as in {'a': ['b', 'c'], 'b': []}.")
    for vertex in document:
        network.add_node(str(vertex))
    keys, listed = set(map(str, document)), set()
    for vertex, entry in document.items():
        names = _neighbours(vertex, entry, keys, network)
        if len(set(names)) < len(names) and set(names) <= {"0", "1"}:
            raise InputError(f"{quoted(vertex)} has a row of a matrix, not its neighbours. Save the matrix as CSV.")
        for name in names:
            network.add_edge(str(vertex), name)
        listed.update(names)
    if len(keys) > 1 and listed and keys.isdisjoint(listed) and _are_columns(document):
        raise InputError(
            "No key of this dict is among its values, so they seem to be the columns of a table, not neighbours. "
            f"Save the table as CSV. If they are neighbours, give each a key too, as in {quoted(min(listed))}: []."
        )
    network.ends_are_listed_twice = True
    return network.draft("a dict of neighbours", named=False)


def _are_columns(document: dict[Any, Any]) -> bool:
    return len(set(map(len, document.values()))) == 1


def _neighbours(vertex: Any, entry: Any, keys: set[str], network: Network) -> list[str]:
    """A vertex's neighbours, from a list, a list of (neighbour, weight), or a dict by neighbour."""
    if isinstance(entry, dict):
        is_matrix_row = str(vertex) in map(str, entry) and len(entry) == len(keys)
        network.has_edge_weights |= any(value not in (0, 1, {}, None) for value in entry.values())
        entry = [name for name, value in entry.items() if not (is_matrix_row and value in (0, None))]
    if not isinstance(entry, list | tuple | set):
        raise InputError(f"{quoted(vertex)} should have a list of neighbours, not {quoted(entry)}.")
    names = []
    for item in sorted(entry, key=str) if isinstance(entry, set) else entry:
        is_pair = isinstance(item, list | tuple) and identifier(item) not in keys and not isinstance(vertex, tuple)
        if is_pair and len(item) == 2 and isinstance(item[1], int | float) and _is_vertex(item[0], keys):
            item, network.has_edge_weights = item[0], True
        elif is_pair or item is None or isinstance(item, dict | set | bool):
            raise InputError(f"{quoted(item)} is listed as a neighbour of {quoted(vertex)}, but is no vertex.")
        names.append(str(identifier(item)))
    return names


def _is_vertex(item: Any, keys: set[str]) -> bool:
    return isinstance(item, str) or (isinstance(item, int) and str(item) in keys)


def _parsed(text: str, limits: Limits) -> Any:
    try:
        return json_text.loaded(text, limits)
    except json_text.BrokenJsonError:
        if re.match(r'\s*\{\s*"', text) and len(text) > _LONGEST_PYTHON:
            raise
    if len(text) > _LONGEST_PYTHON:
        raise InputError(f"Too large: the limit for a Python dict is {_LONGEST_PYTHON:,} characters. Save it as JSON.")
    try:
        with warnings.catch_warnings(action="ignore"):  # about backslashes in labels
            [statement] = ast.parse(text.strip()).body
        tree: Any = getattr(statement, "value", statement)
        document = ast.literal_eval(tree)
    except (SyntaxError, ValueError, TypeError, MemoryError, RecursionError) as error:
        line = f" at line {error.lineno}" if isinstance(error, SyntaxError) and error.lineno else ""
        raise InputError(f"This is neither JSON nor one Python dict of plain values{line}.") from None
    if isinstance(tree, ast.Dict) and len(tree.keys) > len(document):
        raise InputError("A vertex is a key of the dict twice, and Python would drop its first neighbours. Keep one.")
    return document
