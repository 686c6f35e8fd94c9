"""Mounts the SVG canvas."""

from collections.abc import Sequence
from typing import Any

from rmwis.model import Instance
from rmwis.model.arrays import Indices
from rmwis.model.instances.conflicts import Bookings, Rule, Sites
from rmwis.model.instances.layout import positions_of
from rmwis.ui.components import Component, css_length
from rmwis.views import colours
from rmwis.views.marks import ARROW_LEGENDS, PLAIN, Marks, distinct

_FILES = (
    *("canvas.html", "canvas.css", "graph.js", "camera.js", "drawing.js", "map.js", "timeline.js"),
    *("pointer.js", "keyboard.js", "canvas.js"),
)
_CANVAS = Component("canvas", "components/outbox.js", *(f"controls/canvas/{name}" for name in _FILES))


def mount(
    instance: Instance,
    key: str,
    mode: str,
    *,
    height: int | str,
    marks: Marks | None = None,
    notes: Sequence[str] | None = None,
    alert_edges: Indices | None = None,
    **settings: Any,
) -> None:
    marks = [PLAIN] * instance.graph.size if marks is None else marks
    styles = distinct(marks)
    data = {
        "mode": mode,
        "height": css_length(height),
        "labels": instance.vertices,
        "positions": positions_of(instance).tolist(),
        "edges": instance.graph.edges.tolist(),
        "styles": list(map(vars, styles)),
        "badgeLegends": {badge: text for badge, text in ARROW_LEGENDS.items() if any(s.badge == badge for s in styles)},
        "marks": [styles.index(mark) for mark in marks],
        "notes": None if notes is None else list(notes),
        "alertEdges": [] if alert_edges is None else alert_edges.tolist(),
        "alertColour": colours.CONFLICT,
    }
    _CANVAS.mount(widget_key(key), data | _rule_data(instance.rule) | settings)


def _rule_data(rule: Rule | None) -> dict[str, Any]:
    """What the canvas needs to draw a map or a timeline."""
    match rule:
        case Sites():
            return {"sites": {"radii": rule.radii().tolist(), "unit": rule.unit}}
        case Bookings():
            return {"bookings": {"times": rule.places.tolist(), "lanes": rule.lanes().tolist(), "clock": rule.clock}}
    return {}


def widget_key(key: str) -> str:
    return f"canvas-{key}"
