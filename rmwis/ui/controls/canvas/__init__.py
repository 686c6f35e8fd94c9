"""The graph on the screen: to look at, to click a set on, or to edit."""

from rmwis.ui.controls.canvas.editor import graph_editor, selected_vertex
from rmwis.ui.controls.canvas.views import graph_view, pick_vertices, picked_vertices

__all__ = ["graph_editor", "graph_view", "pick_vertices", "picked_vertices", "selected_vertex"]
