"""From files to an instance, with an account of what was read and what was changed."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from rmwis.formats import advice, recognition, vertex_weights
from rmwis.formats.choices import GUESS, Choices, Preview
from rmwis.formats.draft import Draft, Weights
from rmwis.formats.graphs import dimacs
from rmwis.formats.phrases import counted, examples
from rmwis.formats.source import Source, blamed_on
from rmwis.formats.tables.delimited import TextTable
from rmwis.formats.tables.workbook import Workbook, is_workbook, unpacked_size
from rmwis.formats.text.decoding import Text, decode
from rmwis.model import Graph, InputError, Instance
from rmwis.model.errors import quoted
from rmwis.model.instances.edits import with_checked_rule
from rmwis.model.instances.limits import LIMITS, Limits
from rmwis.model.instances.validation import odd_scenario_note

_Result = TypeVar("_Result")
QUICK_BYTES = 500_000
_PAJEK_VECTOR = re.compile(r"\A\*vertices +\d+", re.IGNORECASE)
_CLIQUE_BENCHMARK = re.compile(
    r".*\.clq\b|brock\d|keller\d|p[_-]hat\d|sanr?\d{3}|MANN[_-]a\d|hamming\d|johnson\d|c-fat\d|gen\d00|C\d{3,4}[.-]\d",
    re.I,
)


@dataclass(frozen=True)
class Reading:
    instance: Instance
    format: str
    is_weighted: bool
    notices: tuple[str, ...]
    suggests_complement: bool
    spare_attributes: tuple[str, ...]
    """Node attributes with numbers, where none was chosen as weights."""

    @property
    def summary(self) -> str:
        instance, names = self.instance, self.instance.scenarios
        weights = (
            f"{counted(len(names), 'scenario')} ({examples(names)})" if not instance.has_intervals else "intervals"
        )
        return (
            f"{counted(instance.graph.size, 'vertex', 'vertices')}, {counted(instance.graph.edge_count, 'edge')}, "
            f"{weights if self.is_weighted else 'no weights, so each vertex weighs 1'}"
        )

    def hints(self, complement: str, attributes: str) -> list[str]:
        """What else the user may want. The arguments say how to ask for it; `attributes` may hold {names} or {list}."""
        hints = []
        if self.suggests_complement:
            hints.append(f"This looks like a clique benchmark. To search for its cliques, {complement}.")
        if self.spare_attributes:
            advice = attributes.format(names=list(self.spare_attributes[:2]), list=",".join(self.spare_attributes[:2]))
            hints.append(f"The nodes have numbers under {examples(self.spare_attributes)}. To weigh by them, {advice}.")
        return hints


def is_quick_to_read(source: Source) -> bool:
    try:
        content = source.unpacked(Limits(file_bytes=QUICK_BYTES))
        return not is_workbook(content) or unpacked_size(content) <= QUICK_BYTES
    except Exception:  # too large, or damaged in any of zipfile's ways: reading it will say which
        return False


def previewed(step: Callable[[Preview], _Result]) -> tuple[Preview, _Result | InputError]:
    """The guesses that a step of reading made, with its result or its error."""
    preview = Preview()
    try:
        return preview, step(preview)
    except InputError as error:
        return preview, InputError(str(error))  # without the traceback, which holds the whole file


def read_graph(
    source: Source, limits: Limits = LIMITS, choices: Choices = GUESS, preview: Preview | None = None
) -> Draft:
    """The graph in a file. The choices about weights are for a workbook's own sheet, and for sites and bookings."""
    try:
        return _read_graph(source, limits, choices, preview or Preview())
    except InputError as error:
        raise InputError(advice.checked(str(error), choices, partial(_read_graph, source, limits))) from None


def _read_graph(source: Source, limits: Limits, choices: Choices, preview: Preview) -> Draft:
    with blamed_on(source.name):
        content = source.unpacked(limits)
        is_binary = source.ending == ".b" and choices.for_graph() in (GUESS, Choices("dimacs"))
        if is_workbook(content):
            draft = _read_workbook(Workbook(content, limits), choices, limits, preview)
        elif is_binary and (binary := dimacs.read_binary(content, limits)):
            draft, preview.format = binary, "dimacs"
        else:
            draft = _read_text(decode(content), source, choices, limits, preview)
        if preview.weights is None:
            choices.for_weights().refuse("There is no table of weights")
    draft.is_clique_benchmark |= bool(_CLIQUE_BENCHMARK.match(source.name)) and draft.name is None
    draft.name = source.stem if draft.name is None else draft.name
    return draft


def _read_text(text: Text, source: Source, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    with text.suspected():
        draft = recognition.read_text(text.content, source, choices, limits, preview)
    scenarios = draft.weights.names if draft.weights else ()
    draft.notices[:0] = text.notices(chain(draft.labels, scenarios, (draft.name or "", draft.description)))
    return draft


def _read_workbook(book: Workbook, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    edges = book.edges()
    with blamed_on(f"sheet {quoted(edges)}"):
        format = recognition.chosen_format(choices)
        draft = recognition.read_table(book.sheet(edges), format, choices, limits, preview)
    weights = None if draft.rule else book.weights(vertex_weights.known_labels(draft), edges)
    if weights is not None and (len(book.sheets[weights].head) > 1 or not draft.labels):
        with blamed_on(f"sheet {quoted(weights)}"):
            draft = vertex_weights.with_table(draft, book.sheet(weights), choices, limits, preview, reorder=True)
    draft.format = draft.format if draft.rule else "a workbook"
    draft.name, draft.description = book.facts.get("name"), book.facts.get("description", "")
    draft.notices += book.unused(edges, weights)
    return draft


def _with_weights(draft: Draft, source: Source, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    known = vertex_weights.known_labels(draft)
    with blamed_on(source.name):
        content = source.unpacked(limits)
        if is_workbook(content):
            book = Workbook(content, limits)
            if (title := book.weights(known)) is None:
                raise InputError("No sheet holds weights for these vertices. Name one 'Weights'.")
            with blamed_on(f"sheet {quoted(title)}"):
                weighed = vertex_weights.with_table(draft, book.sheet(title), choices, limits, preview)
            weighed.notices += book.unused(title)
        else:
            weighed = _with_text(draft, decode(content, known), choices, limits, preview)
    if draft.weights is not None and (np.asarray(draft.weights.rows) != 1).any():
        weighed.notices.append("The weights in the table replace the graph's own.")
    return weighed


def _with_text(draft: Draft, text: Text, choices: Choices, limits: Limits, preview: Preview) -> Draft:
    content = _PAJEK_VECTOR.sub("", text.content)
    if recognition.marked_format(content):
        raise InputError("This is JSON or a graph, not a table of weights.")
    recognition.check_line_lengths(content, limits)
    with text.suspected():
        weighed = vertex_weights.with_table(draft, TextTable(content), choices, limits, preview)
    weighed.notices += text.notices([*(weighed.weights.names if weighed.weights else ()), *weighed.labels])
    return weighed


def finish(
    draft: Draft,
    weights: Source | Sequence[str] | None = None,
    complement: bool = False,
    limits: Limits = LIMITS,
    choices: Choices = GUESS,
    preview: Preview | None = None,
) -> Reading:
    """The instance of a draft, which stays as it is. `weights` is a table, or names node attributes."""
    if isinstance(weights, Source):
        draft = _with_weights(draft, weights, choices, limits, preview or Preview())
    elif weights is not None or draft.weights is None:
        names = vertex_weights.default_attributes(draft) if weights is None else weights
        draft = vertex_weights.with_attributes(draft, names, limits) if names else replace(draft, weights=None)
    graph = Graph.from_pairs(len(draft.labels), draft.pairs)
    chosen = draft.weights or Weights.unnamed(np.ones((1, graph.size)))
    limits.check(vertices=graph.size, edges=graph.edge_count, scenarios=len(chosen.names))
    notices = draft.notices + _changes(draft, graph)
    if complement:
        notices.append(f"Took the complement. The graph as written has {counted(graph.edge_count, 'edge')}.")
        graph = graph.complement(limits)
    facts = chosen.intervals, draft.name or "", draft.description, draft.positions
    instance = Instance(tuple(draft.labels), graph, tuple(chosen.names), chosen.rows, *facts)
    instance = _with_extras(instance, draft, limits)
    if note := odd_scenario_note(instance.weights, instance.scenarios, instance.has_intervals):
        notices.append(note)
    if draft.rule and not instance.rule:
        notices.append("The edges are not those that the sites or bookings make, so this is an ordinary graph now.")
    spare = vertex_weights.spare_attributes(draft) if draft.weights is None else []
    is_weighted, suggests_complement = draft.weights is not None, draft.is_clique_benchmark and not complement
    return Reading(instance, draft.format, is_weighted, tuple(notices), suggests_complement, tuple(spare))


def _with_extras(instance: Instance, draft: Draft, limits: Limits) -> Instance:
    """The instance with the costs, probabilities, names and rule that the draft has."""
    extras: dict[str, Any] = {"costs": draft.costs, "full_names": draft.full_names, "unit": draft.unit or None}
    extras["probabilities"] = draft.weights and draft.weights.probabilities
    extras["rule"] = draft.rule if draft.rule and len(draft.rule.places) == instance.graph.size else None
    given = {name: value for name, value in extras.items() if value is not None}
    return with_checked_rule(replace(instance, **given), limits) if given else instance


def _changes(draft: Draft, graph: Graph) -> list[str]:
    loops = int((draft.pairs[:, 0] == draft.pairs[:, 1]).sum())
    repeats = len(draft.pairs) - loops - graph.edge_count
    changes = {
        f"Merged {counted(repeats, 'duplicate edge')}.": repeats,
        f"Dropped {counted(loops, 'self-loop')}.": loops,
        "Ignored the directions of the edges.": draft.directed,
        "Ignored the weights of the edges: only vertices have weights here.": draft.has_edge_weights,
    }
    return [change for change, happened in changes.items() if happened]
