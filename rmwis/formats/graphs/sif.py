"""Cytoscape's Simple Interaction Format: a vertex, the kind of relation, and its neighbours on each line."""

import re

from rmwis.formats.attributed import Network
from rmwis.formats.choices import option
from rmwis.formats.draft import Draft
from rmwis.formats.phrases import examples
from rmwis.formats.text.cells import cleaned
from rmwis.formats.text.tokens import numbered_lines
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

_MARK = re.compile(r"(\s*+(\S++ ++|[^\t\n]++\t)(pp|pd|interacts with)[ \t]++\S.*+){2}")
"""Two lines with the relations that Cytoscape itself writes."""


def is_marked(text: str) -> bool:
    return bool(_MARK.match(text))


def read(text: str, limits: Limits) -> Draft:
    network, relations, separator = Network(limits), dict[str, None](), "\t" if "\t" in text else None
    for number, line in numbered_lines(text):
        if line.startswith("# "):
            continue
        first, *rest = [*filter(None, map(cleaned, line.split(separator)))] or [line]
        if len(rest) == 1:
            raise InputError(
                f"Line {number} ({quoted(line, 40)}) should hold a vertex, a relation and another vertex. "
                f"If there are no relations, choose {option(format='edge-list')}."
            )
        for label in (first, *rest[1:]):
            network.mention(label)
        for label in rest[1:]:
            network.add_edge(first, label)
        if rest and len(relations) < 100:
            relations[rest[0]] = None
    if len(relations) > 1:
        network.notices.append(f"Every relation was read as an edge: {examples(relations)}.")
    return network.draft("SIF", named=False)
