"""DIMACS and PACE, which share the line "p kind vertices edges". PACE drops the "e" in front of an edge."""

import re
from collections.abc import Iterator

import numpy as np

from rmwis.formats.draft import Draft, Pairs, Weights, numbered
from rmwis.formats.graphs.native import plain_numbers
from rmwis.formats.phrases import counted
from rmwis.formats.text import comment_fields
from rmwis.formats.text.tokens import MARK_CHARACTERS, Lines, counts_in, first_line, formatted, line_at, lines_after
from rmwis.model import InputError, Instance
from rmwis.model.arrays import Floats
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

COMMENTS = "cC#%"
DIMACS_KINDS = ("edge", "edges", "col", "clq", "graph", "mwis", "mwvc", "sp")
PACE_KINDS = ("td", "tw", "tdp", "tww", "vc", "ds", "cep")
BINARY = re.compile(rb"([0-9]{1,7})\n(?=[cp]\s)")
_KINDS = "|".join((*DIMACS_KINDS, *PACE_KINDS, "cnf", "hs", "ocr", "max", "min"))
_MARK = re.compile(rf"^[^\S\n]*+(p[ \t]+({_KINDS})[ \t]+\d+[ \t]+\d|e \d+ \d+\n+e \d+ \d+\n+e \d)", re.I | re.M)


def is_marked(text: str) -> bool:
    line = first_line(text, COMMENTS)
    return bool(_MARK.search(text, 0, MARK_CHARACTERS) or (line and _MARK.match(line[0])))


def read(text: str, limits: Limits) -> Draft:
    header, kind, size, promised = _header(text, limits)
    pairs, weights = Pairs(limits), _VertexWeights(size, limits)
    # "v" lines are weights in some benchmark sets, but coordinates in the standard, where a "d" line announces them.
    weight_tags = "nN" if re.search(r"\nd\s", text[:100_000]) else "nNvV"
    directed = has_edge_weights = False
    for lines in lines_after(header, COMMENTS):
        bare = lines.start_with("0123456789")
        tagged = lines.start_with("eEaAnNvVdx") & (lines.words.lengths[lines.firsts] == 1)
        lines.refuse_any(lines.start_with("pP"), "a file has one 'p' line. Put each graph in a file of its own")
        lines.refuse_any(~(bare | tagged), "a line starts with c (comment), e (edge) or n (weight)")
        edges = lines[lines.start_with("eEaA")]
        edges.refuse_any(~np.isin(edges.counts, (3, 4)), "an edge has two vertices, as in 'e 1 2'")
        lines.refuse_any(bare & (lines.counts != 2), "an edge has two vertices, as in '1 2'")
        pairs.add(edges.vertices(1, size), edges.vertices(2, size))
        pairs.add(lines[bare].vertices(0, size), lines[bare].vertices(1, size))
        weights.add(lines[lines.start_with(weight_tags)])
        directed |= bool(edges.start_with("aA").any())
        has_edge_weights |= bool((edges.counts == 4).any())
    draft = Draft("PACE" if kind in PACE_KINDS else "DIMACS", numbered(size), pairs.array())
    draft.directed, draft.has_edge_weights = directed, has_edge_weights
    draft.is_clique_benchmark = kind == "clq" or bool(re.search("(?i)clique (size|elements)", text[: header.start()]))
    if pairs.count not in (promised, 2 * promised):
        doubt = " Check that it was not cut short." if pairs.count < promised else ""
        draft.notices.append(f"The 'p' line promises {promised:,} edges, but the file lists {pairs.count:,}.{doubt}")
    weights.put_into(draft)
    return comment_fields.restore(draft, text, limits)


def _header(text: str, limits: Limits) -> tuple[re.Match[str], str, int, int]:
    header = first_line(text, COMMENTS)
    words = header[0].lower().split(maxsplit=4) if header else []
    counts = counts_in(words[2:])
    if not header or len(words) != 4 or words[0] != "p" or not counts:
        found = f"Line {line_at(text, header.start())} is {quoted(header[0])}, but after" if header else "After"
        raise InputError(f"{found} its comments a DIMACS or PACE file starts with 'p edge VERTICES EDGES'.")
    if words[1] not in DIMACS_KINDS + PACE_KINDS:
        raise InputError(f"The line {quoted(header[0])} announces another kind of problem. A graph has 'p edge'.")
    limits.check(vertices=counts[0])
    limits.check_listed_edges(counts[1])
    return header, words[1], counts[0], counts[1]


class _VertexWeights:
    """The weights in a DIMACS file's lines "n vertex weight". Several weights on each are scenarios."""

    def __init__(self, size: int, limits: Limits) -> None:
        self._size, self._limits = size, limits
        self._table: Floats | None = None

    def add(self, lines: Lines) -> None:
        if not len(lines):
            return
        lines.refuse_any(lines.counts < 3, "a weight is written as in 'n VERTEX WEIGHT'")
        if self._table is None:
            self._limits.check(vertices=self._size, scenarios=int(lines.counts[0]) - 2)
            self._table = np.full((self._size, lines.counts[0] - 2), np.nan)
        width = self._table.shape[1]
        lines.refuse_any(lines.counts != width + 2, f"the vertices before it have {counted(width, 'weight')} each")
        vertices, values = lines.vertices(1, self._size), lines.numbers(2, width)
        earlier = self._table[vertices]
        self._table[vertices] = values
        changed = (self._table[vertices] != values) | (~np.isnan(earlier) & (earlier != values))
        lines.refuse_any(changed.any(axis=1), "another line gives this vertex a different weight. Keep one")

    def put_into(self, draft: Draft) -> None:
        if self._table is not None:
            if missing := int(np.isnan(self._table[:, 0]).sum()):
                draft.notices.append(f"Gave the weight 1 to {counted(missing, 'vertex', 'vertices')} with no 'n' line.")
            draft.weights = Weights.unnamed(np.nan_to_num(self._table.T, nan=1.0))


def read_binary(content: bytes, limits: Limits) -> Draft | None:
    """The challenge's .b files: the length of a text preamble, the preamble, and the matrix's lower half in bits."""
    length = BINARY.match(content)
    if not length:
        return None
    start = length.end() + int(length[1])
    draft = read(content[length.end() : start].decode("latin-1"), limits)
    widths = np.arange(len(draft.labels)) // 8 + 1
    if len(content) != start + widths.sum():
        raise InputError(f"This binary DIMACS file should have {start + widths.sum():,} bytes. Fetch it again.")
    pairs = Pairs(limits)
    for vertex, width in enumerate(widths.tolist()):
        neighbours = np.flatnonzero(np.unpackbits(np.frombuffer(content, np.uint8, width, start))[: vertex + 1])
        pairs.add(np.full(len(neighbours), vertex), neighbours)
        start += width
    draft.format, draft.pairs, draft.notices = "binary DIMACS", pairs.array(), []
    return draft


def render(instance: Instance) -> Iterator[str]:
    yield from comment_fields.render(instance, "c")
    yield f"p edge {instance.graph.size} {instance.graph.edge_count}\n"
    if (instance.weights != 1).any():
        yield from (f"n {vertex} {weight}\n" for vertex, weight in enumerate(plain_numbers(instance.weights[0]), 1))
    yield from formatted("e %d %d\n", instance.graph.edges + 1)


def render_pace(instance: Instance) -> Iterator[str]:
    yield from comment_fields.render(instance, "c")
    yield f"p td {instance.graph.size} {instance.graph.edge_count}\n"
    yield from formatted("%d %d\n", instance.graph.edges + 1)
