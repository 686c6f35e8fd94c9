"""The canvas where the graph cannot be changed."""

import hashlib
from collections.abc import Sequence

import numpy as np
import streamlit as st

from rmwis.model import Instance
from rmwis.model.arrays import Indices, Mask
from rmwis.model.instances.layout import MOST_DRAWN_EDGES, MOST_DRAWN_VERTICES, is_drawable
from rmwis.ui.components import message_from
from rmwis.ui.controls.canvas.component import mount, widget_key
from rmwis.ui.session import state
from rmwis.views.marks import IN_CONFLICT, IN_COVER, IN_SET, Marks, solution_marks
from rmwis.views.text import counted


def graph_view(
    instance: Instance,
    key: str,
    *,
    marks: Marks | None = None,
    notes: Sequence[str] | None = None,
    alert_edges: Indices | None = None,
    height: int | str = 360,
    legend: bool = True,
    hint: str = "",
    large_text: bool = False,
    fills_height: bool = False,
) -> None:
    """A drawing to zoom and pan, or a summary where the graph is too large to draw.

    `notes` go under the vertices, one each, and may have several lines. `height` is in pixels, or a CSS length.
    `large_text` is for a small graph that is read from the back of a room. `fills_height` gives up the
    proportions where a narrow screen would leave no room between the rows.
    """
    if not is_drawable(instance.graph):
        summary(instance)
        return
    mount(
        instance,
        key,
        "view",
        height=height,
        marks=marks,
        notes=notes,
        alert_edges=alert_edges,
        legend=legend,
        hint=hint,
        largeText=large_text,
        fillsHeight=fills_height,
    )


def pick_vertices(
    instance: Instance,
    key: str,
    *,
    problem: str = "is",
    notes: Sequence[str] | None = None,
    height: int | str = 360,
    start: Mask | None = None,
    hint: bool = True,
) -> Mask:
    """Clicks build a set, or for "vc" a cover. Edges within the set, or edges left uncovered, turn red."""
    picked = picked_vertices(instance, key, start)
    if not is_drawable(instance.graph):
        summary(instance)
        return picked
    faults = instance.graph.conflicts(picked if problem == "is" else ~picked)
    marks = list(solution_marks(picked, problem))
    for vertex in np.unique(faults) if problem == "is" else ():
        marks[vertex] = IN_CONFLICT
    mount(
        instance,
        key,
        "pick",
        height=height,
        marks=marks,
        notes=notes,
        alert_edges=faults,
        legend=True,
        hint=f"Click a vertex to put it in your {'set' if problem == 'is' else 'cover'}, and again to take it out."
        * hint,
        alertLegend="Joins two chosen vertices" if problem == "is" else "Not covered yet",
        picked=np.flatnonzero(picked).tolist(),
        pickedStyle=vars(IN_SET if problem == "is" else IN_COVER),
        subject=_subject(instance, start),
        notesIfRoom=True,
    )
    return picked


def picked_vertices(instance: Instance, key: str, start: Mask | None = None) -> Mask:
    """What `pick_vertices` with this key returns, for use above it on the page. A new graph or `start` resets it."""
    last: dict[str, object] = state.kept(f"picked on {key}", dict)
    last.update(message_from(widget_key(key)))
    numbers = last.get("picked") if last.get("subject") == _subject(instance, start) else None
    if numbers is None and start is not None:
        return start
    return np.isin(np.arange(instance.graph.size), numbers if isinstance(numbers, list) else [])


def _subject(instance: Instance, start: Mask | None) -> str:
    graph = repr(instance.vertices).encode() + instance.graph.edges.tobytes()
    return hashlib.blake2b(graph + (b"" if start is None else start.tobytes()), digest_size=8).hexdigest()


def summary(instance: Instance) -> None:
    graph = instance.graph
    with st.container(border=True):
        st.markdown(f"**{counted(graph.size, 'vertex', 'vertices')} and {counted(graph.edge_count, 'edge')}**")
        st.markdown(
            f"A vertex has {graph.degrees.min():,} to {graph.degrees.max():,} neighbours, "
            f"{graph.degrees.mean():,.1f} on average. "
            f"The graph has {counted(int(graph.components.max()) + 1, 'connected component')}."
        )
        st.caption(f"Graphs are drawn up to {MOST_DRAWN_VERTICES:,} vertices and {MOST_DRAWN_EDGES:,} edges.")
