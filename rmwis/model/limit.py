"""Limits on how many vertices a solution has and on what they cost: as users state them, and as solvers see them."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from rmwis.model.arrays import Floats, Mask
from rmwis.model.errors import InputError, as_number, check_whole_number, quoted
from rmwis.model.graph import Graph
from rmwis.model.precision import units_of

COUNT, COST = range(2)
"""The rows of a `SetLimit`."""


@dataclass(frozen=True)
class Limit:
    """How many vertices the set or cover may have, and the most that they may cost together. None is no limit."""

    at_most: int | None = None
    at_least: int | None = None
    max_cost: float | None = None
    is_on_complement: bool = False
    """It binds the vertices that are left out. That is the matching limit for the other problem."""

    def __post_init__(self) -> None:
        for name in ("at_most", "at_least"):
            if (count := getattr(self, name)) is not None:
                check_whole_number(f"The limit {name}", count, 0, 10**15)
                object.__setattr__(self, name, int(count))
        if self.max_cost is not None:
            if not 0 <= as_number(self.max_cost) < math.inf:
                raise InputError(f"The limit max_cost must be a number, 0 or more, not {quoted(self.max_cost)}.")
            object.__setattr__(self, "max_cost", as_number(self.max_cost) + 0.0)
        if self.at_most is not None and (self.at_least or 0) > self.at_most:
            raise InputError(f"Nothing has at least {self.at_least:,} and at most {self.at_most:,} vertices.")

    def __bool__(self) -> bool:
        return (self.at_most, self.at_least, self.max_cost) != (None, None, None)

    def __str__(self) -> str:
        """The limit in words, such as "at most 3 vertices and a cost of at most 100"."""
        counts = {"at least": self.at_least, "at most": self.at_most}
        if self.at_most == self.at_least:
            counts = {"exactly": self.at_most}
        given = {words: count for words, count in counts.items() if count is not None}
        parts = [f"{words} {count:,}" for words, count in given.items()]
        if parts:
            parts[-1] += " vertex" if max(given.values()) == 1 else " vertices"
        if self.max_cost is not None:
            parts.append(f"a cost of at most {self.max_cost:,.15g}")
        return " and ".join(parts)

    def on_sets(self, size: int, costs: Floats | None, problem: str) -> SetLimit | None:
        """The same limit on the independent set, which for a cover is its complement. None if it rules out nothing."""
        if not self:
            return None
        usage, least, most = np.ones((2, size)), np.array([self.at_least or 0, 0.0]), np.full(2, np.inf)
        if self.at_most is not None:
            most[COUNT] = self.at_most
        if self.max_cost is not None and costs is not None:
            usage[COST], most[COST] = _in_whole_units(costs, self.max_cost)
        totals = usage.sum(axis=1)
        if (problem == "vc") != self.is_on_complement:
            least, most = totals - most, totals - least
        limit = SetLimit(usage, np.maximum(least, 0), np.where(most < totals, most, np.inf), np.zeros(size, bool))
        return limit if limit.has_ceiling or limit.least.any() else None


NO_LIMIT = Limit()


def _in_whole_units(costs: Floats, most: float) -> tuple[Floats, float]:
    """The costs and their limit as whole numbers where they can be, so that 0.1 + 0.2 fits into 0.3."""
    if unit := float(units_of(costs[None])[0]):
        return np.rint(costs / unit), float(min(Fraction(str(most)) // Fraction(str(unit)), 10**300))
    return costs, most + 1e-14 * float(costs.sum())


@dataclass(frozen=True, eq=False)
class SetLimit:
    """Allows the independent sets X with least ≤ usage · X ≤ most. One row counts vertices, and one sums costs."""

    usage: Floats
    least: Floats
    most: Floats
    start: Mask
    """An allowed set for searches to begin with, once `solvers.feasibility` has found one."""

    @cached_property
    def key(self) -> bytes:
        """The limit without its start, as bytes that a cache can go by."""
        return self.usage.tobytes() + self.least.tobytes() + self.most.tobytes()

    @classmethod
    def from_key(cls, key: bytes) -> SetLimit:
        numbers = np.frombuffer(key)
        usage = numbers[:-4].reshape(2, -1)
        return cls(usage, numbers[-4:-2], numbers[-2:], np.zeros(usage.shape[1], bool))

    @property
    def has_ceiling(self) -> bool:
        """Whether a set can be too large. Otherwise maximal sets still suffice."""
        return bool(np.isfinite(self.most).any())

    def allows(self, sets: Mask) -> Mask:
        """Whether one set, or the one in each row, keeps to the limit."""
        used = sets @ self.usage.T
        return np.asarray(((self.least <= used) & (used <= self.most)).all(axis=-1))

    def has_room_for(self, members: Mask) -> Mask:
        """The vertices that would not take this set over the limit, each on its own."""
        return np.asarray((self.usage <= (self.most - self.usage @ members)[:, None]).all(axis=0))

    def restricted(self, vertices: np.ndarray, held: Mask) -> SetLimit:
        """What is left of the limit for these vertices, once the `held` ones are in the set."""
        used = self.usage @ held
        usage = np.ascontiguousarray(self.usage[:, vertices])
        return SetLimit(usage, np.maximum(self.least - used, 0), self.most - used, self.start[vertices])

    def starting_from(self, members: Mask) -> SetLimit:
        return replace(self, start=members)

    def filled(self, graph: Graph, members: Mask, order: np.ndarray) -> Mask:
        """The set plus each vertex that still fits, tried in `order`."""
        members, free = members.copy(), graph.free_vertices(members) & self.has_room_for(members)
        places, money = (self.most - self.usage @ members).tolist()
        candidates = order[free[order]]
        for vertex, cost in zip(candidates.tolist(), self.usage[COST, candidates].tolist(), strict=True):
            if places < 1:
                break
            if cost <= money and free[vertex]:
                members[vertex], places, money = True, places - 1, money - cost
                free[graph.neighbours(vertex)] = False
        return members


def joinable(graph: Graph, limit: SetLimit | None, members: Mask) -> Mask:
    """The vertices that could join the set. A set with none is maximal, within the limit if there is one."""
    free = graph.free_vertices(members)
    return free if limit is None else free & limit.has_room_for(members)


def completed(graph: Graph, limit: SetLimit | None, members: Mask, order: np.ndarray | None = None) -> Mask:
    """The set made maximal, within the limit if there is one. Vertices are tried in `order`, by default by number."""
    if limit is None:
        return graph.made_maximal(members, order)
    return limit.filled(graph, members, np.arange(graph.size) if order is None else order)
