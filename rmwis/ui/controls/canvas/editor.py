"""The canvas that edits the visitor's instance."""

from functools import partial
from types import NoneType
from typing import Any

from rmwis.model import InputError, Instance
from rmwis.model.instances import edits
from rmwis.model.instances.conflicts import Bookings, Sites
from rmwis.model.instances.layout import is_drawable
from rmwis.ui.components import inbox, message_from
from rmwis.ui.controls.canvas.component import mount, widget_key
from rmwis.ui.controls.canvas.views import summary
from rmwis.ui.session import state
from rmwis.views.marks import Marks, weight_notes

MOST_VERTICES = 150
MOST_EDGES = 3_000

_KEY, _READ_ONLY_KEY = "editor", "large"
_HINTS = {
    NoneType: "Click a vertex to ask why, or a gap to add one. Drag it to move it or join it to another.",
    Sites: "Click a site to ask why, or a gap to add one. Drag it, and its conflicts follow.",
    Bookings: "Click a booking to ask why, or a gap to add one. Drag it, or one of its ends.",
}
MESSAGE_KEY = widget_key(_KEY)


def _add_vertex(instance: Instance, label: str, x: float, y: float, is_booking: bool = False) -> Instance:
    if is_booking != isinstance(instance.rule, Bookings):  # the click was meant for the graph that was open before
        raise InputError("Another graph was opened meanwhile. Click again.")
    if not is_editable(instance):
        raise InputError(f"Vertices can be added up to {MOST_VERTICES} of them and {MOST_EDGES:,} edges.")
    return edits.add_vertex(instance, label, x, y)


def _together(instance: Instance, *steps: list[Any]) -> Instance:
    """Several edits as one step of undo. Each is its name, followed by its details."""
    for name, *details in steps:
        instance = CHANGES[name](instance, *details)
    return instance


CHANGES: inbox.Changes = {
    "addVertex": _add_vertex,
    "removeVertex": edits.remove_vertex,
    "moveVertex": edits.move_vertex,
    "addBooking": partial(_add_vertex, is_booking=True),
    "setTimes": edits.set_place,
    "renameVertex": edits.rename_vertex,
    "addEdge": edits.add_edge,
    "removeEdge": edits.remove_edge,
    "layOut": edits.lay_out,
    "together": _together,
}


def selected_vertex() -> int | None:
    """The number of the one vertex that is selected on `graph_editor`'s canvas. It can be read above the canvas."""
    present = state.workspace().history.present
    message = message_from(widget_key(_KEY if is_editable(present.instance) else _READ_ONLY_KEY))
    if message.get("view") != present.view or message.get("selected") not in present.instance.vertices:
        return None
    return present.instance.vertices.index(message["selected"])


def is_editable(instance: Instance) -> bool:
    return instance.graph.size <= MOST_VERTICES and instance.graph.edge_count <= MOST_EDGES


def graph_editor(marks: Marks | None, height: int | str) -> None:
    history = state.workspace().history
    instance = history.present.instance
    if not is_drawable(instance.graph):
        summary(instance)
        return
    shared: dict[str, Any] = {"height": height, "marks": marks, "legend": True, "selectable": True}
    shared["view"] = history.present.view
    if not is_editable(instance):
        hint = f"Read-only: graphs can be edited up to {MOST_VERTICES} vertices and {MOST_EDGES:,} edges."
        mount(instance, _READ_ONLY_KEY, "view", hint=hint, **shared)
        return
    mount(
        instance,
        _KEY,
        "edit",
        hint=_HINTS[type(instance.rule)],
        touchHint=_HINTS[type(instance.rule)].replace("Click", "Tap").split(" Drag")[0],
        notes=weight_notes(instance),
        notesIfRoom=True,
        receipt=inbox.receipt(),
        mostVertices=MOST_VERTICES,
        mostEdges=MOST_EDGES,
        **shared,
    )
