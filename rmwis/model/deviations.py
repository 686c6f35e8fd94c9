"""The budget of uncertainty of Bertsimas and Sim (Operations Research 52(1), 2004)."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from rmwis.model.arrays import Floats, Indices, Mask
from rmwis.model.graph import Graph
from rmwis.model.precision import Precision, tie_tolerance, units_of

_MOST_WORK, _WORK_OF_A_STEP = 2_000_000, 500
"""Edges that the search for a cover of weight 0 may look at: about a fifth of a second, before every solve."""


@dataclass(frozen=True, eq=False)
class Deviations:
    """The scenarios midpoint + z × half-width, where each |z| is at most 1 and all |z| sum to at most `gamma`."""

    ends: Floats
    gamma: float

    @cached_property
    def midpoints(self) -> Floats:
        return self.ends.mean(axis=0)

    @cached_property
    def half_widths(self) -> Floats:
        return (self.ends[1] - self.ends[0]) / 2

    def top(self, moves: Floats) -> Floats:
        """The sum of the ⌊Γ⌋ largest moves and Γ's fraction of the next, along the last axis."""
        if moves.ndim == 1:  # a large graph's one set, which need not be sorted
            level = self.threshold(moves)
            return np.maximum(moves - level, 0).sum() + (self.gamma * level if level else 0)
        return np.sort(moves, axis=-1) @ self._shares(moves.shape[-1])[::-1]

    def threshold(self, moves: Floats) -> float:
        """The largest move that the budget does not pay in full. It minimises Γθ + Σ (move − θ)⁺, which is `top`."""
        moves = moves[moves > 0]
        return float(-np.partition(-moves, int(self.gamma))[int(self.gamma)]) if self.gamma < len(moves) else 0.0

    def scenario(self, coefficients: Floats) -> Floats:
        """The scenario whose weights have the largest sum with these coefficients, for one row of them or several."""
        shares = np.empty(coefficients.shape)
        order = np.argsort(-np.abs(coefficients) * self.half_widths, axis=-1, kind="stable")
        np.put_along_axis(shares, order, self._shares(coefficients.shape[-1]), axis=-1)
        moved = self.midpoints + np.sign(coefficients) * shares * self.half_widths
        return np.where(
            (shares == 1) & (coefficients != 0), np.where(coefficients > 0, self.ends[1], self.ends[0]), moved
        )

    def _shares(self, count: int) -> Floats:
        return np.clip(self.gamma - np.arange(count), 0, 1)

    @cached_property
    def unit(self) -> float:
        """The number of which each weight of each `scenario` is a multiple, or 0 where the ends have no unit."""
        fraction = Fraction(str(self.gamma)) if math.isfinite(self.gamma) else Fraction(0)
        return float(units_of(self.ends.reshape(1, -1))[0] * Fraction(1, 2 * fraction.denominator))

    def precision(self, scale: float | None = None) -> Precision:
        """The precision of a loss form over such scenarios. Halving and subtracting have hidden the ends' digits.

        With a `scale` the losses are ratios, which may lie as close as they like whatever the unit.
        """
        largest = float(self.ends[1].sum())
        if scale is not None:
            return Precision(np.zeros(1), 0.0, float(tie_tolerance(largest * scale, min(self.unit, math.ulp(0)))))
        tolerance = float(tie_tolerance(largest, self.unit))
        step = self.unit if self.unit > tolerance else 0.0
        return Precision(np.full(1, step), step, tolerance)

    def may_zero_optimum(self, graph: Graph, problem: str) -> bool:
        """Whether some scenario lets the best set, or cover, weigh 0. In doubt, yes."""
        is_safe, is_positive = self.ends > 0
        if problem == "is":
            return not is_safe.any() and is_positive.sum() <= self.gamma
        if len(graph.conflicts(is_safe)):
            return False
        return _may_cover(graph.conflicts(is_positive), is_safe, int(min(self.gamma, graph.size)))


def _may_cover(edges: Indices, is_barred: Mask, count: int) -> bool:
    """Whether `count` vertices that are not barred cover these edges. After a fixed amount of work it answers yes."""
    waiting, work = [(edges, count)], 0
    while waiting:
        edges, count = waiting.pop()
        work += len(edges) + _WORK_OF_A_STEP
        if not len(edges):
            return True
        degrees = np.unique(edges, return_counts=True)[1]
        if len(edges) > np.sort(degrees)[::-1][:count].sum() or _matching_exceeds(edges, count):
            continue
        if work > _MOST_WORK:
            return True
        waiting += [(edges[(edges != end).all(axis=1)], count - 1) for end in edges[0] if not is_barred[end]]
    return False


def _matching_exceeds(edges: Indices, count: int) -> bool:
    """Whether more than `count` of these edges are found that share no end. Each needs a vertex of its own."""
    met: set[int] = set()
    for ends in edges[:: 1 + len(edges) // (50 * (count + 1))].tolist():
        if met.isdisjoint(ends):
            met.update(ends)
    return len(met) > 2 * count
