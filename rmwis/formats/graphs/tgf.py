"""Trivial Graph Format: an id and a label for each vertex, a line "#", and two ids and a label for each edge."""

import re

from rmwis.formats.attributed import Network
from rmwis.formats.draft import Draft
from rmwis.formats.text.tokens import MARK_CHARACTERS, numbered_lines
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

_DIVIDER = re.compile(r"\n[^\S\n]*+#[^\S\n]*+\n")


def is_marked(text: str) -> bool:
    """Whether the text looks like TGF.

    An edge list may have an empty comment too. But then the labels above it are other rows' ids.
    """
    divider = _DIVIDER.search(text, 0, 10 * MARK_CHARACTERS)
    if not divider:
        return False
    nodes = [line.split(maxsplit=1) for line in text[: divider.start()].split("\n") if line.strip()]
    ids = {words[0] for words in nodes}
    below = text[divider.end() : divider.end() + MARK_CHARACTERS].split("\n", 101)[:100]
    edges = [line.split()[:2] for line in below if line.strip()]
    if len(ids) < len(nodes) or any(words[-1].strip() != words[0] and words[-1].strip() in ids for words in nodes):
        return False
    return bool(edges) and "#" not in ids and all(len(ends) == 2 and ids.issuperset(ends) for ends in edges)


def read(text: str, limits: Limits) -> Draft:
    network, in_edges, seen = Network(limits), False, set()
    for number, line in numbered_lines(text):
        words = line.split(maxsplit=2 if in_edges else 1)
        if words[0].startswith("#"):
            in_edges = True
        elif in_edges and len(words) > 1:
            network.add_edge(words[0], words[1])
        elif in_edges or words[0] in seen:
            wanted = "an edge has two ids" if in_edges else "this id is taken. Edges need a line '#' above them"
            raise InputError(f"Line {number} ({quoted(line, 40)}): {wanted}.")
        else:
            seen.add(words[0])
            network.set(network.add_node(words[0]), "label", words[-1])
    return network.draft("TGF", named=True)
