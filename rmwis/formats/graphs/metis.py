"""METIS: the line "vertices edges [flags [weights a vertex]]", then a line a vertex with weights and neighbours."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rmwis.formats.draft import Draft, Pairs, Weights, halved, numbered
from rmwis.formats.phrases import counted
from rmwis.formats.text import comment_fields
from rmwis.formats.text.tokens import counts_in, first_line, lines_after
from rmwis.model import InputError, Instance
from rmwis.model.arrays import Indices
from rmwis.model.instances.limits import Limits

COMMENTS = "%#"
_OR_RENAME = "If this is an edge list, end the file's name in .txt."


@dataclass(frozen=True)
class Header:
    line: re.Match[str]
    size: int
    edges: int
    has_sizes: bool
    scenarios: int
    has_edge_weights: bool


def header_of(text: str) -> Header | None:
    line = first_line(text, COMMENTS)
    counts = counts_in(line[0].split(maxsplit=4)) if line else None
    if not line or not counts or not 2 <= len(counts) <= 4:
        return None
    size, edges, flags, width = [*counts, 0, 0][:4]
    if not re.fullmatch("[01]{3}", digits := f"{flags:03}") or (width > 1 and digits[1] == "0"):
        return None
    return Header(line, size, edges, digits[0] == "1", max(width, 1) * int(digits[1]), digits[2] == "1")


def read(text: str, limits: Limits) -> Draft:
    header = header_of(text)
    if header is None:
        raise InputError(
            f"A METIS file starts with 'VERTICES EDGES', or as in '5 7 010 2' for two weights. {_OR_RENAME}"
        )
    limits.check(vertices=header.size, scenarios=header.scenarios)
    limits.check_listed_edges(header.edges)
    entries, weights = _body(header, limits)
    pairs = halved(entries, header.size)
    if pairs is None:
        raise InputError(_one_sided(entries, header.size))
    draft = Draft("METIS", numbered(header.size), pairs, weights, has_edge_weights=header.has_edge_weights)
    if header.edges not in (len(pairs), len(entries), len(entries) // 2):
        draft.notices.append(f"The first line promises {header.edges:,} edges, but the file lists {len(pairs):,}.")
    return comment_fields.restore(draft, text, limits)


def _body(header: Header, limits: Limits) -> tuple[Indices, Weights | None]:
    lead, step = header.has_sizes + header.scenarios, 1 + header.has_edge_weights
    entries, weights, done = Pairs(limits), [np.empty((0, header.scenarios))], 0
    for block in lines_after(header.line, COMMENTS, blanks=True):
        # A blank line is a vertex without neighbours, unless every vertex has numbers of its own.
        lines = block[block.counts > 0] if lead else block
        lines, surplus = lines[: header.size - done], lines[header.size - done :]
        surplus.refuse_any(
            surplus.counts > 0,
            f"the first line promises only {header.size:,} vertices, and in METIS even a blank line is one. "
            + _OR_RENAME.rstrip("."),
        )
        lines.refuse_any(lines.counts < lead, f"a vertex's line starts with {counted(lead, 'number')} of its own")
        lines.refuse_any((lines.counts - lead) % step > 0, "the flags promise an edge weight after each neighbour")
        owners, words = lines.rest(lead, step)
        entries.add(owners + done, lines.words.vertices(words, header.size))
        if header.scenarios:
            weights.append(lines.numbers(header.has_sizes, header.scenarios))
        done += len(lines)
    # Editors trim the blank lines of the last vertices. The count of edges shows that nothing else is lost.
    if done < header.size and (lead or entries.count != 2 * header.edges):
        raise InputError(f"The first line promises {header.size:,} vertices, but {done:,} follow. {_OR_RENAME}")
    return entries.array(), Weights.unnamed(np.concatenate(weights).T) if header.scenarios else None


def _one_sided(entries: Indices, size: int) -> str:
    sources, targets = entries.T.astype(np.int64)
    keys, edge_of = np.unique(np.minimum(sources, targets) * size + np.maximum(sources, targets), return_inverse=True)
    balance = np.bincount(edge_of, np.sign(targets - sources))
    first, second = divmod(int(keys[np.flatnonzero(balance)[0]]), size)
    return (
        f"Vertices {first + 1} and {second + 1} do not list each other alike, as METIS asks. "
        f"Check for a lost line, or for weights that the first line does not announce. {_OR_RENAME}"
    )


def holds(instance: Instance) -> bool:
    return bool(((instance.weights % 1 == 0) & (instance.weights < 2**63)).all())


def render(instance: Instance) -> Iterator[str]:
    graph, count = instance.graph, len(instance.scenarios)
    weighted = count > 1 or (instance.weights != 1).any()
    yield from comment_fields.render(instance, "%")
    yield f"{graph.size} {graph.edge_count}{' 10' if weighted else ''}{f' {count}' if count > 1 else ''}\n"
    starts, neighbours = graph.adjacency[0].tolist(), graph.adjacency[1] + 1
    for vertex, weights in enumerate(instance.weights[: count * weighted].T.astype(np.int64)):
        yield " ".join(map(str, weights.tolist() + neighbours[starts[vertex] : starts[vertex + 1]].tolist())) + "\n"
