"""One application of an operator: the marks on its raw and recovered child, and the reasons in plain text."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from rmwis.evolution.history import Step
from rmwis.evolution.operators.registry import ALTERNATING, Operator, operators_by_name
from rmwis.model import Instance
from rmwis.model.arrays import Floats, Mask
from rmwis.views import colours
from rmwis.views.marks import PLAIN, Mark, Marks
from rmwis.views.text import counted, markdown_text, number_text, shortened

_MOST_NAMED = 8
_KEPT = Mark("Kept", disc=colours.SET)
_SKIPPED = Mark("Skipped", ring=colours.MUTED)
_DROPPED = Mark("Dropped", ring=colours.CONFLICT, badge="×")
_ADDED = Mark("Added", disc=colours.GOOD, badge="+")

Lines = list[tuple[str, str]]
"""Each is a title and its text."""


def operator_text(operator: Operator) -> str:
    """The Markdown that says how this operator works."""
    return f"**{markdown_text(operator.long_label)}, a {operator.kind}.** {markdown_text(operator.summary)}"


def raw_marks(step: Step) -> Marks:
    if len(step.parents) == 1:
        marks = [PLAIN, replace(_ADDED, legend="Taken in"), replace(_SKIPPED, legend="Left out", badge="−"), _KEPT]
    else:
        marks = [PLAIN, replace(_ADDED, legend="In neither parent"), _SKIPPED, replace(_KEPT, legend="Taken")]
    return [marks[code] for code in (step.raw + 2 * np.logical_or.reduce(step.parents)).tolist()]


def recovered_marks(step: Step) -> Marks:
    return [(PLAIN, _ADDED, _DROPPED, _KEPT)[code] for code in (step.recovered + 2 * step.raw).tolist()]


def parent_lines(instance: Instance, parent: Mask) -> Lines:
    numbers, members = _contributions(instance), np.flatnonzero(parent)
    ranked = members[np.argsort(-numbers[members], kind="stable")]
    return [("By contribution", _named(instance, ranked, lambda vertex: number_text(float(f"{numbers[vertex]:.3g}"))))]


def raw_lines(instance: Instance, operator: str, step: Step) -> Lines:
    is_own = operator not in operators_by_name()
    if len(step.parents) == 1:
        if (step.raw == step.parents[0]).all():
            return [("No change", "it returned the parent." if is_own else "its rule allows no swap here.")]
        taken_in = np.flatnonzero(step.raw & ~step.parents[0])
        return [("Left out", _named(instance, np.flatnonzero(step.skipped))), ("Taken in", _named(instance, taken_in))]
    first, second = step.parents
    skipped = np.flatnonzero(step.skipped)
    if operator in ALTERNATING:
        sources = np.where(first, np.where(second, "both", "parent 1"), "parent 2")
        earliness = np.zeros(len(first))
        earliness[step.taken] = -np.arange(len(step.taken))
        return [
            ("Taken in turn", _named(instance, step.taken, sources.__getitem__)),
            ("Skipped", _named(instance, skipped, _rival(instance, step.raw, earliness))),
        ]
    text = "; ".join(f"{_named(instance, vertices)} from {source}" for source, vertices in _by_source(step).items())
    reason = ". The other parent was drawn." if len(skipped) and not is_own else ""
    return [("Taken", text or "nothing"), ("Skipped", _named(instance, skipped) + reason)]


def raw_counts(step: Step) -> Lines:
    """The lines that count what a crossover took and skipped, where only a part is drawn and names would point
    nowhere.
    """
    taken = (f"{counted(len(each), 'vertex', 'vertices')} from {source}" for source, each in _by_source(step).items())
    return [
        ("Taken", "; ".join(taken) or "nothing"),
        ("Skipped", counted(int(step.skipped.sum()), "vertex", "vertices")),
    ]


def _by_source(step: Step) -> dict[str, np.ndarray]:
    first, second = step.parents
    groups = {"both": first & second, "parent 1": first & ~second, "parent 2": second & ~first}
    groups["neither"] = ~(first | second)
    return {source: np.flatnonzero(step.raw & group) for source, group in groups.items() if (step.raw & group).any()}


def recovered_lines(instance: Instance, step: Step, keep_order: str) -> Lines:
    strengths = instance.weights.sum(axis=0) if keep_order == "weight" else _contributions(instance)
    dropped = _named(instance, np.flatnonzero(step.dropped), _rival(instance, step.raw & step.recovered, strengths))
    if step.dropped.any():
        dropped += f". Of two neighbours the higher {'total weight' if keep_order == 'weight' else keep_order} stays."
    return [("Dropped", dropped), ("Added", _named(instance, np.flatnonzero(step.added)))]


def fault_text(instance: Instance, members: Mask) -> str:
    """Why this set is not independent, or an empty string if it is."""
    conflicts = instance.graph.conflicts(members)
    if not len(conflicts):
        return ""
    ends = " and ".join(shortened(instance.vertices[end]) for end in conflicts[0])
    more = f", and {counted(len(conflicts) - 1, 'more pair')}" if len(conflicts) > 1 else ""
    return f"{ends} are neighbours{more}."


def _contributions(instance: Instance) -> Floats:
    return instance.weights.sum(axis=0) / (instance.graph.degrees + 1)


def _rival(instance: Instance, members: Mask, priorities: Floats) -> Callable[[int], str]:
    """Names the member that shut a vertex out: of its neighbours in the set, the one that was there first."""

    def reason(vertex: int) -> str:
        rivals = [other for other in instance.graph.neighbours(vertex).tolist() if members[other]]
        return f"next to {shortened(instance.vertices[max(rivals, key=priorities.__getitem__)])}"

    return reason


def _named(instance: Instance, vertices: Iterable[int], remark: Callable[[int], str] | None = None) -> str:
    numbers = list(vertices)
    names = [shortened(instance.vertices[v]) + (f" ({remark(v)})" if remark else "") for v in numbers[:_MOST_NAMED]]
    more = f" and {len(numbers) - _MOST_NAMED:,} more" if len(numbers) > _MOST_NAMED else ""
    return (", ".join(names) or "nothing") + more
