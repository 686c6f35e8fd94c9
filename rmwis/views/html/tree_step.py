"""One step of the pass from the leaves up: its marks, its sums and its populations."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from rmwis.analysis import ties
from rmwis.model import Criterion, Instance
from rmwis.model.arrays import Floats, Mask
from rmwis.views import colours
from rmwis.views.html import panels, tables
from rmwis.views.marks import IN_SET, PLAIN, Marks
from rmwis.views.sentences import wording
from rmwis.views.text import listed, number_text, shortened, value_text

if TYPE_CHECKING:
    from rmwis.solvers.trees.walkthrough import Visit, Walk

_ROLES = ("Best on average", "Children's best")
_MOST_COLUMNS = 4


def visit_marks(members: Mask, visit: Visit) -> Marks:
    marks = [IN_SET if member else PLAIN for member in members.tolist()]
    marks[visit.vertex] = replace(marks[visit.vertex], ring=colours.GOOD)
    return marks


def pass_notes(walk: Walk, weights: Floats, done: int) -> list[str]:
    """Each vertex's weight and, once it is done, the weights of its two sets."""
    notes = list(map(number_text, weights))
    for visit in walk.visits[:done]:
        notes[visit.vertex] += "\n" + " | ".join(map(number_text, _weights_of(visit, weights)))
    return notes


def sum_text(instance: Instance, walk: Walk, visit: Visit, weights: Floats, has_vertex: bool) -> str:
    """HTML: how one of the two sets comes from the children's."""
    below = [each for each in walk.visits if each.vertex in visit.children]
    terms = [(weights[visit.vertex], "itself")] if has_vertex else []
    for child in below:
        with_child, without_child = _weights_of(child, weights)
        is_taken = not has_vertex and with_child >= without_child
        label = shortened(instance.vertices[child.vertex])
        terms.append((with_child, f"with {label}") if is_taken else (without_child, f"without {label}"))
    if not below:
        rule = "A leaf alone is its subtree." if has_vertex else "Without the leaf, nothing is left."
    elif has_vertex:
        rule = "Its children must stay out, so each gives its set without itself."
    else:
        rule = "Its children are free, so each gives the better of its two sets."
    total = number_text(sum(weight for weight, _ in terms))
    sums = " + ".join(f"{number_text(weight)} ({source})" for weight, source in terms)
    return panels.panel(panels.paragraph(rule), panels.paragraph(f"{sums} = {total}") if below else "")


def population_table(instance: Instance, criterion: Criterion, members: Mask, values: Floats, is_leaf: bool) -> str:
    """The weights are those of the independent sets, for a cover too."""
    is_best = ties(values, values.max() if criterion.is_maximised else values.min())
    rows = (
        [
            tables.cell("The only one" if is_leaf else _ROLES[row] if row < len(_ROLES) else "Roulette", "words"),
            tables.cell(listed(instance.labels_of(member), 9), "words"),
            *(tables.cell(number_text(weight)) for weight in instance.weights_of(member)[:_MOST_COLUMNS]),
            tables.score_cell(value_text(values[row], criterion.kind), is_best[row], "divided"),
        ]
        for row, member in enumerate(members)
    )
    head = ['<th class="words">Member</th>', '<th class="words">Set</th>']
    head += [*tables.scenario_headings(instance)[:_MOST_COLUMNS], f"<th>{wording.criterion_name(criterion)}</th>"]
    return tables.framed(head, rows)


def root_text(instance: Instance, walk: Walk, weights: Floats) -> str:
    """Plain text: how the pass ends."""
    if len(walk.roots) > 1:
        return f"Each of the {len(walk.roots)} trees gives the better of its root's two sets."
    with_root, without_root = map(number_text, _weights_of(walk.visits[-1], weights))
    label = shortened(instance.vertices[walk.roots[0]])
    return f"The root, {label}, holds two sets of the whole tree: {with_root} with it, and {without_root} without."


def _weights_of(visit: Visit, weights: Floats) -> Floats:
    return np.concatenate([visit.with_vertex, visit.without_vertex]) @ weights
