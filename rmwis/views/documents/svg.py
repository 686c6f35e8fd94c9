"""The drawn graph as an SVG file, with the canvas's marks, on white."""

import numpy as np

from rmwis.model import Instance
from rmwis.model.arrays import Floats
from rmwis.model.instances.layout import positions_of
from rmwis.views.colours import MUTED
from rmwis.views.marks import PLAIN, Mark, Marks, distinct, weight_notes, weight_separator
from rmwis.views.text import html_text, shortened

LONGEST_LABEL_INSIDE = 3
_RADIUS = 17
_MARGIN = 80
_SPACING = 110
_LONGEST_SIDE = 6_000
_LEGEND_STEP = 150
_INK = "#1c2733"


def graph_svg(instance: Instance, marks: Marks | None = None, smallest_scale: float = 0) -> str:
    """Inside a page, it shrinks no further than to `smallest_scale`."""
    marks = [PLAIN] * instance.graph.size if marks is None else marks
    places = places_in_pixels(instance)
    legend = [mark for mark in distinct(marks) if mark.legend]
    width, height = places.max(axis=0, initial=0) + _MARGIN
    width = max(width, _LEGEND_STEP * len(legend) + 20)
    edges = "".join("M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*ends.ravel()) for ends in places[instance.graph.edges])
    parts = [
        f"<title>{html_text(instance.name or 'Graph')}</title>",
        '<rect width="100%" height="100%" fill="#fff"/>',
        f'<path d="{edges}" fill="none" stroke="{MUTED}" stroke-width="1.8"/>',
    ]
    notes = weight_notes(instance) or [""] * instance.graph.size
    for label, note, mark, (x, y) in zip(instance.vertices, notes, marks, places, strict=True):
        vertex = _shapes(mark, _RADIUS) + _badge(mark) + _texts(label, note, mark)
        parts.append(f'<g transform="translate({x:.1f} {y:.1f})">{vertex}</g>')
    if any(notes):
        key = html_text(weights_key(instance))
        parts.append(f'<text x="16" y="{height - 8:.0f}" text-anchor="start" font-size="12">{key}</text>')
    for place, mark in enumerate(legend):
        words = f'<text x="15" y="5" text-anchor="start">{html_text(legend_text(mark))}</text>'
        parts.append(f'<g transform="translate({24 + _LEGEND_STEP * place} 20)">{_shapes(mark, 8)}{words}</g>')
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-family="sans-serif" font-size="14" text-anchor="middle" '
        f'fill="{_INK}" style="min-width: {width * smallest_scale:.0f}px">\n' + "\n".join(parts) + "\n</svg>\n"
    )


def legend_text(mark: Mark) -> str:
    return f"{mark.badge} {mark.legend}".strip()


def weights_key(instance: Instance) -> str:
    return f"Weights: {weight_separator(instance).join(map(shortened, instance.scenarios))}"


def places_in_pixels(instance: Instance) -> Floats:
    """Scaled so that a typical vertex is `_SPACING` from its nearest one."""
    positions = positions_of(instance)
    if not len(positions) or not np.ptp(positions, axis=0).any():
        return np.full(positions.shape, float(_MARGIN))
    distances = np.linalg.norm(positions[:100, None] - positions, axis=2)
    nearest = np.median(np.where(distances > 0, distances, np.inf).min(axis=1))
    scale = min(_SPACING / nearest, _LONGEST_SIDE / np.ptp(positions, axis=0).max())
    return (positions - positions.min(axis=0)) * scale + _MARGIN


def _shapes(mark: Mark, radius: float) -> str:
    if not mark.square and not mark.disc:
        return f'<circle r="{radius}" fill="#fff" stroke="{MUTED}" stroke-width="1.8"/>'
    half = radius * (1.1 if mark.disc else 0.94)
    square = (
        f'<rect x="{-half:g}" y="{-half:g}" width="{2 * half:g}" height="{2 * half:g}" rx="4" fill="{mark.square}"/>'
    )
    disc = f'<circle r="{radius * (0.86 if mark.square else 1):g}" fill="{mark.disc}"/>'
    return square * bool(mark.square) + disc * bool(mark.disc)


def _badge(mark: Mark) -> str:
    return f'<text x="{_RADIUS + 5}" y="{4 - _RADIUS}" font-weight="bold">{html_text(mark.badge)}</text>' * bool(
        mark.badge
    )


def _texts(label: str, note: str, mark: Mark) -> str:
    inside, below = "", [(shortened(label), 14), (note, 12)]
    if len(label) <= LONGEST_LABEL_INSIDE:
        inside = f'<text y="5" font-weight="bold" fill="{"#fff" if mark.disc else _INK}">{html_text(label)}</text>'
        del below[0]
    halo = 'stroke="#fff" stroke-width="4" paint-order="stroke"'
    return inside + "".join(
        f'<text y="{_RADIUS + 16 + 15 * line}" font-size="{size}" {halo}>{html_text(text)}</text>'
        for line, (text, size) in enumerate(below)
        if text
    )
