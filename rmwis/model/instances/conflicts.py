"""Rules that make a graph's edges from a table: sites that lie too close together, and bookings that overlap."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from rmwis.model.arrays import Floats, read_only
from rmwis.model.errors import InputError, as_number, check_choice, quoted
from rmwis.model.graph import Graph
from rmwis.model.instances.limits import LARGEST_WEIGHT, LIMITS, Limits
from rmwis.model.precision import units_of

EARTH_RADIUS = 6_371.0088
"""Kilometres."""
CLOCKS = ("number", "time", "date")
_KILOMETRES_A_DEGREE = math.radians(EARTH_RADIUS)
_ROUNDING = 4e-16
"""A share of the coordinates. Sites whose distance is the least one, but for this rounding, do not conflict."""


@dataclass(frozen=True, eq=False)
class _Rule:
    places: Floats
    """Two numbers for each vertex."""

    def __post_init__(self) -> None:
        places = np.array(self.places, float).reshape(-1, 2) + 0.0
        if not (np.abs(places) <= LARGEST_WEIGHT).all():
            raise InputError("Each site needs two coordinates, and each booking a start and an end, as numbers.")
        object.__setattr__(self, "places", read_only(places))

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(map(np.array_equal, vars(self).values(), vars(other).values()))

    def __hash__(self) -> int:
        return hash(self.places.tobytes())

    def at(self, places: Floats) -> Self:
        """The same rule for vertices at other places."""
        return replace(self, places=places)


@dataclass(frozen=True, eq=False)
class Sites(_Rule):
    """Two sites conflict if they are less than `min_distance` apart. `places` are x and y, with y growing upwards."""

    min_distance: float
    centre: tuple[float, float] | None = None
    """If given, `places` are longitudes and latitudes, distances are in kilometres, and the map is centred here."""

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "min_distance", checked_reach("least distance", self.min_distance))
        if self.centre is not None and (np.abs(self.places) > (360, 90)).any():
            raise InputError("A latitude lies from −90 to 90, and a longitude from −180 to 180 or from 0 to 360.")

    @classmethod
    def on_earth(cls, places: Floats, min_distance: float) -> Sites:
        """Sites by longitude and latitude, on a map that is centred on them."""
        longitude = np.angle(np.exp(1j * np.radians(places[:, 0])).sum(), deg=True)
        latitude = float(np.clip(places[:, 1].mean(), -80, 80)) if len(places) else 0.0
        return cls(places, min_distance, (round(float(longitude), 2), round(latitude, 2)))

    @property
    def unit(self) -> str:
        return "" if self.centre is None else "km"

    def graph(self, limits: Limits = LIMITS) -> Graph:
        """The conflicts. They are counted, and refused if too many, before they are listed."""
        from scipy.spatial import cKDTree

        points, reach = self.places, self.min_distance
        if self.centre is not None:  # on a sphere, the chord grows with the arc
            east, north = np.radians(points.T)
            points = np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
            reach = 2 * math.sin(reach / EARTH_RADIUS / 2) if reach <= math.pi * EARTH_RADIUS else 3.0
        if len(points) < 2 or not reach:
            return Graph.from_pairs(len(points), [])
        reach = max(reach - 4 * _ROUNDING * max(float(np.abs(points).max()), reach), 0.0)
        tree = cKDTree(points)
        if len(points) * (len(points) - 1) // 2 > limits.edges:
            _check_count((int(tree.count_neighbors(tree, reach)) - len(points)) // 2, limits, "a smaller distance")
        return Graph.from_pairs(len(points), tree.query_pairs(reach, output_type="ndarray"))

    def positions(self) -> Floats:
        """Where to draw the sites, to scale, with y growing downwards."""
        if self.centre is None:
            return self.places * (1, -1)
        offsets = self.places - self.centre
        offsets[:, 0] = (offsets[:, 0] + 180) % 360 - 180
        return offsets * self._map_scale

    def place_at(self, x: float, y: float) -> Floats:
        """The coordinates of a site that is drawn at this position."""
        if self.centre is None:
            return np.array([x, -y])
        east, north = np.array([x, y]) / self._map_scale + self.centre
        return np.round([(east + 180) % 360 - 180, min(max(north, -90), 90)], 6)

    def radii(self) -> Floats:
        """For each site, half the width and half the height of the drawn circle in which it allows no other."""
        radii = np.full(self.places.shape, self.min_distance)
        if self.centre is not None:
            radii[:, 0] *= math.cos(math.radians(self.centre[1])) / np.cos(np.radians(self.places[:, 1])).clip(0.05)
        return radii

    @property
    def _map_scale(self) -> Floats:
        assert self.centre is not None
        return _KILOMETRES_A_DEGREE * np.array([math.cos(math.radians(self.centre[1])), -1])


@dataclass(frozen=True, eq=False)
class Bookings(_Rule):
    """Two bookings conflict if each starts before the other's end plus `min_gap`. `places` are starts and ends."""

    min_gap: float = 0.0
    clock: str = "number"
    """What the numbers are: plain ones, minutes from midnight ("time"), or minutes from the start of 1970 ("date")."""

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "min_gap", checked_reach("least gap", self.min_gap))
        check_choice("clock", self.clock, CLOCKS)
        for booking in np.flatnonzero(self.places[:, 1] < self.places[:, 0])[:1]:
            raise InputError(f"Booking {booking + 1:,} ends before it starts.")
        if self.clock != "number" and (np.abs(self.places) > 1e9).any():
            raise InputError("A booking lies more than 1,900 years from 1970.")

    @property
    def unit(self) -> str:
        return "" if self.clock == "number" else "minutes"

    def graph(self, limits: Limits = LIMITS) -> Graph:
        """The conflicts, by a sweep. They are counted, and refused if too many, before they are listed."""
        times, gap = self.places, self.min_gap
        if unit := float(units_of(np.append(times, gap)[None])[0]):  # so that 0.1 + 0.2 is not after 0.3
            times, gap = np.rint(times / unit), round(gap / unit)
        order = np.lexsort(times.T[::-1])
        starts, ends = times[order].T
        following = np.arange(1, len(order) + 1)
        counts = np.maximum(np.searchsorted(starts, ends + gap) - following, 0)
        _check_count(int(counts.sum()), limits, "a smaller gap, or fewer bookings")
        later = np.arange(counts.sum()) + np.repeat(following - (np.cumsum(counts) - counts), counts)
        return Graph.from_pairs(len(order), np.column_stack([np.repeat(order, counts), order[later]]))

    def lanes(self) -> np.ndarray:
        """For each booking, the number of a row on a timeline in which it overlaps no other."""
        lanes, free_from = np.zeros(len(self.places), int), []  # type: ignore[var-annotated]
        for booking in np.lexsort(self.places.T[::-1]).tolist():
            start, end = self.places[booking]
            lane = lanes[booking] = next((at for at, free in enumerate(free_from) if free <= start), len(free_from))
            free_from[lane : lane + 1] = [max(end + self.min_gap, np.nextafter(start, np.inf))]
        return lanes


Rule = Sites | Bookings


def checked_reach(what: str, given: object) -> float:
    """A least distance or gap as a float. Raises `InputError` unless it is a number of 0 or more."""
    if not 0 <= as_number(given) <= LARGEST_WEIGHT:
        raise InputError(f"The {what} must be a number, 0 or more, not {quoted(given)}.")
    return as_number(given) + 0.0


def _check_count(count: int, limits: Limits, remedy: str) -> None:
    if count > limits.edges:
        raise InputError(f"This would make {count:,} conflicts, and the limit is {limits.edges:,} edges. Try {remedy}.")
