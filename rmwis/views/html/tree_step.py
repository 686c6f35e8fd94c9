"""One step of the pass from the leaves up: its marks, its sums and its populations."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations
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
    marks[visit.vertex] = replace(marks[visit.vertex], legend="This step's vertex", ring=colours.GOOD)
    return marks


def pass_notes(walk: Walk, weights: Floats, done: int) -> list[str]:
    """Each vertex's weight and, once it is done, the weights of its two sets."""
    notes = list(map(number_text, weights))
    for visit in walk.visits[:done]:
        notes[visit.vertex] += "\n" + " | ".join(map(number_text, _weights_of(visit, weights)))
    return notes


def sum_text(instance: Instance, walk: Walk, visit: Visit, weights: Floats, has_vertex: bool) -> str:
    """The HTML that says how one of a vertex's two sets comes from its children's."""
    below = [each for each in walk.visits if each.vertex in visit.children]
    terms = [(weights[visit.vertex], "itself")] if has_vertex else []
    for child in below:
        with_child, without_child = _weights_of(child, weights)
        is_taken = not has_vertex and with_child >= without_child
        label = shortened(instance.vertices[child.vertex])
        terms.append((with_child, f"with {label}") if is_taken else (without_child, f"without {label}"))
    if not below:
        rule = _leaf_text(has_vertex)
    elif has_vertex:
        rule = "Its children must stay out, so each gives its set without itself."
    else:
        rule = "Its children are free, so each gives the better of its two sets."
    total = number_text(sum(weight for weight, _ in terms))
    sums = " + ".join(f"{number_text(weight)} ({source})" for weight, source in terms)
    sums += f" = {total}" * (len(terms) > 1)
    return panels.panel(panels.paragraph(rule), panels.paragraph(sums) if below else "")


def dilemma_text(instance: Instance, walk: Walk) -> str:
    """Plain text: the first two members of one population that each win a scenario. Empty if there are none."""
    for visit in walk.visits:
        for members in (visit.without_vertex, visit.with_vertex):
            for pair in combinations(members, 2):
                first, second = map(instance.weights_of, pair)
                if ((first > second) & ~ties(first, second)).any() and ((first < second) & ~ties(first, second)).any():
                    one, other = (_braced(instance, member) for member in pair)
                    wins, loses = int((first - second).argmax()), int((first - second).argmin())
                    return (
                        f"In the subtree of {shortened(instance.vertices[visit.vertex])}, for example, {one} beats "
                        f"{other} in scenario {_side_by_side(instance, first, second, wins)}, but loses in "
                        f"{_side_by_side(instance, first, second, loses)}."
                    )
    return ""


def origin_text(instance: Instance, walk: Walk, visit: Visit, member: Mask) -> str:
    """The HTML that says from which members of the children's populations this one was put together."""
    label, has_vertex = shortened(instance.vertices[visit.vertex]), bool(member[visit.vertex])
    if not visit.children:
        return panels.panel(panels.paragraph(_leaf_text(has_vertex)))
    parts = [f"{label} itself"] * has_vertex + [
        f"{_braced(instance, member & _subtree(walk, child))} from child {shortened(instance.vertices[child])}"
        for child in visit.children
    ]
    rule = "Each child must stay out" if has_vertex else "Each child may be in or out"
    return panels.panel(panels.paragraph(f"{rule}. The drawn member (★) takes {' and '.join(parts)}."))


def population_table(instance: Instance, criterion: Criterion, members: Mask, values: Floats, is_leaf: bool) -> str:
    """A population as an HTML table. The weights are those of the independent sets, for a cover too."""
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


def _leaf_text(has_vertex: bool) -> str:
    return "A leaf alone is its subtree." if has_vertex else "Without the leaf, nothing is left."


def _side_by_side(instance: Instance, first: Floats, second: Floats, scenario: int) -> str:
    name = shortened(instance.scenarios[scenario])
    return f"{name} ({number_text(first[scenario])} to {number_text(second[scenario])})"


def _braced(instance: Instance, members: Mask) -> str:
    return f"{{{listed(instance.labels_of(members), 9)}}}" if members.any() else "the empty set"


def _subtree(walk: Walk, vertex: int) -> Mask:
    inside = np.arange(len(walk.visits)) == vertex
    for visit in reversed(walk.visits):
        inside[visit.children] |= inside[visit.vertex]
    return inside


def _weights_of(visit: Visit, weights: Floats) -> Floats:
    return np.concatenate([visit.with_vertex, visit.without_vertex]) @ weights
