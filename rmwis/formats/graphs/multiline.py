"""NetworkX's multi-line adjacency lists: a vertex and its count of neighbours, then a line for each neighbour.

NetworkX's own parser cannot be stopped at a limit, and cuts a label at its first space.
"""

import re

from rmwis.formats.attributed import Network
from rmwis.formats.draft import Draft
from rmwis.formats.tables.adjacency_list import FROM_NETWORKX
from rmwis.formats.text.tokens import MARK_CHARACTERS, numbered_lines
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

_VERTEX = re.compile(r"(.+)[ \t,;|]([0-9]{1,9})")
_ATTRIBUTES = re.compile(r"[ \t,;|]\{['\"}]")
_ALONE = r"[^\n{]+[ \t,;|]0[ ]*+(?:\n++|\Z)"
_MARK = re.compile(
    rf"(?:\s*+#.*+)*+\s*+(?>{_ALONE})*+[^\n{{]+[ \t,;|][1-9][0-9]*+[ ]*+\n++[^\n{{]+\{{(?<=[ \t,;|].)['\"}}]"
)
_EDGELESS = re.compile(rf"{FROM_NETWORKX.pattern}.*+\n(?>{_ALONE})++\Z")


def is_marked(text: str) -> bool:
    return bool(_MARK.match(text, 0, MARK_CHARACTERS) or _EDGELESS.match(text, 0, 100 * MARK_CHARACTERS))


def read(text: str, limits: Limits) -> Draft:
    network, vertex, due = Network(limits), "", 0
    for number, line in numbered_lines(text):
        if line.startswith("#") and (number <= 3 or not (due or _VERTEX.fullmatch(line))):
            continue
        if due:
            neighbour = _ATTRIBUTES.split(line, maxsplit=1)[0]
            network.add_edge(vertex, neighbour)
            network.has_edge_weights |= "'weight'" in line[len(neighbour) :]
            due -= 1
        elif found := _VERTEX.fullmatch(line):
            network.add_node(vertex := found[1])
            due = int(found[2])
        else:
            raise InputError(f"Line {number} ({quoted(line, 40)}) should hold a vertex and its count of neighbours.")
    if due:
        raise InputError(f"The file ends before all neighbours of {quoted(vertex)} are listed. It may be cut short.")
    return network.draft("a multi-line adjacency list", named=False)
