"""Where everything lies in a downloaded drawing, in pixels. The SVG and the TikZ picture both draw this."""

import math
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import numpy as np

from rmwis.model import Instance
from rmwis.model.arrays import Floats, Indices
from rmwis.model.instances.conflicts import Bookings, Sites
from rmwis.model.instances.layout import positions_of
from rmwis.views.marks import Mark, weight_separator
from rmwis.views.text import number_text, shortened

LONGEST_LABEL_INSIDE = 3
RADIUS = 17
_MARGIN = 80
_SPACING = 110
_LONGEST_SIDE = 6_000
_PAGE_SIDE = 1_000
"""A longer drawing shrinks on a page, so its chosen labels, its legend and its rulers are drawn larger."""
_TIMELINE_WIDTH, _LANE_HEIGHT = 840, 44
_DAY = 1_440
_MINUTE_STEPS = (1, 5, 15, 30, 60, 120, 180, 360, 720, _DAY, 2 * _DAY, 7 * _DAY, 28 * _DAY)


@dataclass(frozen=True)
class Ruler:
    """A scale bar or a line of a time axis, with its words above the middle of its top."""

    start: tuple[float, float]
    end: tuple[float, float]
    text: str


@dataclass(frozen=True)
class Picture:
    """A graph, a map of sites or a timeline of bookings. The y axis points down."""

    places: Floats
    edges: Indices
    size: tuple[float, float]
    magnification: float = 1.0
    circles: Floats | None = None
    """For each site, half the width and half the height of the circle that it keeps clear."""
    bars: Floats | None = None
    """For each booking, the length of its bar."""
    rulers: list[Ruler] = field(default_factory=list)


def picture_of(instance: Instance) -> Picture:
    """The instance as the canvas shows it."""
    rule, positions = instance.rule, positions_of(instance)
    if isinstance(rule, Bookings) and len(positions):
        return _timeline(rule)
    scale = _scale_of(positions)
    places = (positions - positions.min(axis=0, initial=np.inf)) * scale
    magnification = max(places.max(initial=0) / _PAGE_SIDE, 1)
    places = _fanned_out(places) + _MARGIN * magnification
    width, height = places.max(axis=0, initial=0) + _MARGIN * magnification
    if not isinstance(rule, Sites):
        return Picture(places, instance.graph.edges, (width, height), magnification)
    length, y = round_number_from(width / 12 / scale), height - 28 * magnification
    bar = Ruler((16, y), (16 + length * scale, y), f"{number_text(length)} {rule.unit}".strip())
    return Picture(places, instance.graph.edges, (width, height), magnification, rule.radii() * scale, rulers=[bar])


def _scale_of(positions: Floats) -> float:
    """Pixels a unit, so that a typical vertex is `_SPACING` from its nearest one."""
    if not len(positions) or not np.ptp(positions, axis=0).any():
        return 1.0
    distances = np.linalg.norm(positions[:100, None] - positions, axis=2)
    nearest = np.median(np.where(distances > 0, distances, np.inf).min(axis=1))
    return min(_SPACING / nearest, _LONGEST_SIDE / np.ptp(positions, axis=0).max())


def _fanned_out(places: Floats) -> Floats:
    """The places, with vertices that share one set side by side."""
    seen: dict[tuple[float, ...], int] = {}
    fanned = places.copy()
    for vertex, place in enumerate(map(tuple, places.tolist())):
        seen[place] = seen.get(place, -1) + 1
        fanned[vertex, 0] += 2.2 * RADIUS * seen[place]
    return fanned


def _timeline(bookings: Bookings) -> Picture:
    first, span = bookings.places.min(), np.ptp(bookings.places) or 1.0
    starts, ends = (bookings.places.T - first) * _TIMELINE_WIDTH / span + _MARGIN
    places = np.column_stack([(starts + ends) / 2, _MARGIN + 10 + _LANE_HEIGHT * bookings.lanes()])
    bottom = places[:, 1].max() + _LANE_HEIGHT / 2

    least = span / 9
    steps = (step for step in _MINUTE_STEPS if step >= least)
    step = (
        round_number_from(least) if bookings.clock == "number" else next(steps, _DAY * round_number_from(least / _DAY))
    )
    rulers: list[Ruler] = []
    for tick in range(math.ceil(first / step), math.floor((first + span) / step) + 1):
        x = (tick * step - first) * _TIMELINE_WIDTH / span + _MARGIN
        rulers.append(Ruler((x, _MARGIN - 16), (x, bottom), _time_text(tick * step, bookings.clock, not rulers)))
    size = _TIMELINE_WIDTH + 2 * _MARGIN, bottom + 30
    return Picture(places, np.zeros((0, 2), int), size, bars=np.maximum(ends - starts, 3), rulers=rulers)


def _time_text(time: float, clock: str, names_the_day: bool) -> str:
    if clock == "number":
        return number_text(time)
    day, hour = (datetime(1970, 1, 1) + timedelta(minutes=time)).isoformat(timespec="minutes").split("T")
    if clock == "date" and hour == "00:00":
        return day
    return f"{day} {hour}" if clock == "date" and names_the_day else hour


def round_number_from(least: float) -> float:
    """The smallest number that is 1, 2 or 5 times a power of ten, and at least `least`."""
    power = math.floor(math.log10(least))
    return next(number for digit in (1, 2, 5, 10) if (number := float(f"{digit}e{power}")) >= least)


def legend_text(mark: Mark) -> str:
    return f"{mark.badge} {mark.legend}".strip()


def weights_key(instance: Instance) -> str:
    """The line that says whose weights stand under each vertex."""
    return f"Weights: {weight_separator(instance).join(map(shortened, instance.scenarios))}"
