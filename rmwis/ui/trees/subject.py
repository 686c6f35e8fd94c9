"""The tree to step through: the visitor's own where it will do, and otherwise the thesis's, with the reason."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import streamlit as st

from rmwis.model import Instance
from rmwis.model.arrays import Mask
from rmwis.model.instances.layout import automatic_layout
from rmwis.solvers.trees.walkthrough import Visit, spanning_forest
from rmwis.ui.controls import intervals
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.session import state
from rmwis.ui.session.samples import samples
from rmwis.ui.trees import large
from rmwis.views.marks import Marks
from rmwis.views.text import markdown_text, shortened

MOST_VERTICES = 40
_WIDTH, _MARGINS, _LOWEST, _TALLEST = 520, 95, 200, 900
_STAND_IN = "example-4.8"


def small_tree() -> Instance:
    """Drawn with its root on top, wherever the visitor has put the vertices."""
    instance = state.instance()
    if obstacle := _obstacle(instance):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="tree-offer"):
            example = "An example tree stands in: the thesis's Example 4.8, reconstructed."
            st.markdown(f":material/info: **{obstacle}.** {example}", width="content")
            st.button("Use this tree", on_click=state.load, args=(samples()[_STAND_IN],))
            if not instance.graph.is_forest:
                st.button("Cut my graph to a tree", on_click=_cut, help="Drops the edges that close a cycle.")
            elif instance.graph.size > MOST_VERTICES:
                st.button("Compare the methods on my tree", on_click=large.open_on_own_tree)
            elif instance.has_intervals and instance.graph.size:
                intervals.listing_button("Keep mine, and")
        instance = samples()[_STAND_IN]
    positions = automatic_layout(instance.graph)
    # The canvas keeps proportions, so they must be those of the space that the drawing gets.
    shape = _WIDTH, max(height_for(instance, note_lines=2) - _MARGINS, _LOWEST)
    positions = positions * shape / np.maximum(np.ptp(positions, axis=0), 1)
    return replace(instance, vertices=_unlike_weights(instance.vertices), positions=positions, rule=None)


def _unlike_weights(labels: tuple[str, ...]) -> tuple[str, ...]:
    """The labels as they are shown. Vertex 7 is shown as v7, since the steps are full of sums."""
    numeric, prefix = {label for label in labels if re.fullmatch(r"[\d\s.,+-]+", label)}, "v"
    while any(prefix + label in labels for label in numeric):
        prefix += "v"
    return tuple(prefix + label if label in numeric else label for label in labels)


def tree_view(tree: Instance, key: str, marks: Marks, notes: list[str] | None, height: int) -> None:
    graph_view(tree, key, marks=marks, notes=notes, height=height, fills_height=True)


def two_sides(tree: Instance, visit: Visit, summary: Callable[[Mask], str]) -> Iterator[tuple[bool, Mask]]:
    """The loop's body draws into the column of the sets with the vertex, and then into the other."""
    label = markdown_text(shortened(tree.vertices[visit.vertex]))
    sides = ((True, "With", visit.with_vertex), (False, "Without", visit.without_vertex))
    for column, (has_vertex, word, members) in zip(st.container(key="two-halves").columns(2), sides, strict=True):
        with column, st.container(gap="xxsmall", key=f"{word.lower()}-vertex"):
            st.markdown(f"**{word} {label}:** the subtree's {summary(members)}")
            yield has_vertex, members


def height_for(tree: Instance, note_lines: int) -> int:
    """Pixels: enough for the text under each level of the tree."""
    levels = len(np.unique(automatic_layout(tree.graph)[:, 1]))
    lines = note_lines + any(len(label) > 3 for label in tree.vertices)
    return min(levels * (50 + 16 * lines), _TALLEST)


def _obstacle(instance: Instance) -> str:
    if not instance.graph.size:
        return "Your graph is empty"
    if not instance.graph.is_forest:
        return "Your graph has a cycle"
    if instance.graph.size > MOST_VERTICES:
        return f"Your tree has more than {MOST_VERTICES} vertices, too many to step through"
    return "Your tree has intervals, and these algorithms need scenarios" if instance.has_intervals else ""


def _cut() -> None:
    instance = state.instance()
    state.edit(replace(instance, graph=spanning_forest(instance.graph), rule=None))
    if instance.graph.size > MOST_VERTICES:
        large.open_on_own_tree()
