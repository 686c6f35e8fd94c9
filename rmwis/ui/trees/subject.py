"""The tree to step through: the visitor's own where it will do, and otherwise the thesis's, with the reason."""

from dataclasses import replace

import numpy as np
import streamlit as st

from rmwis.model import Instance
from rmwis.model.layout import automatic_layout
from rmwis.solvers.trees.walkthrough import spanning_forest
from rmwis.ui.controls import intervals
from rmwis.ui.session import state
from rmwis.ui.session.samples import samples

MOST_VERTICES = 40
_WIDTH, _MARGINS, _LOWEST, _TALLEST = 520, 95, 200, 900
_STAND_IN = "example-4.8"


def small_tree() -> Instance:
    """Drawn with its root on top, wherever the visitor has put the vertices."""
    instance = state.instance()
    if obstacle := _obstacle(instance):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="tree-offer"):
            st.markdown(
                f":material/info: **{obstacle},** so this is the thesis's Example 4.8, reconstructed.", width="content"
            )
            st.button("Use this tree", on_click=state.load, args=(samples()[_STAND_IN],), type="primary")
            if not instance.graph.is_forest:
                st.button("Cut my graph to a tree", on_click=_cut, help="Drops the edges that close a cycle.")
            elif instance.has_intervals and 0 < instance.graph.size <= MOST_VERTICES:
                intervals.listing_button("Keep mine, and")
        instance = samples()[_STAND_IN]
    positions = automatic_layout(instance.graph)
    # The canvas keeps proportions, so they must be those of the space that the drawing gets.
    shape = _WIDTH, max(height_for(instance, note_lines=2) - _MARGINS, _LOWEST)
    return replace(instance, positions=positions * shape / np.maximum(np.ptp(positions, axis=0), 1))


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
    state.edit(replace(instance, graph=spanning_forest(instance.graph)))
