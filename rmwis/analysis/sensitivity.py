"""The best value as one weight varies, and the weights at which the answer changes: parametric analysis.

The weight moves one figure of each maximal set, and as a ratio of linear functions whose divisor all sets share. So
two sets' difference, times that divisor, is linear between the points where a moving figure passes a fixed one. The
sweep finds its first root, which is exact but for rounding, in sets × scenarios² steps for each change.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from rmwis.analysis.ranking import listed_sets
from rmwis.model import Criterion, Instance, Question
from rmwis.model.arrays import Floats, Mask
from rmwis.model.loss import worst_mix
from rmwis.solvers import enumeration

_MOST_STEPS = 1_000_000
"""Sets × scenarios². A sweep then takes under a second, so it needs no job."""
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Stretch:
    """A range of one weight, from `start` to `end`, over which the set or cover `chosen` is best."""

    start: float
    end: float
    chosen: Mask
    is_present: bool
    """It is the stretch around the weight as it is now."""
    weights: Floats
    """Its corners, and for a ratio enough points to draw the curve."""
    values: Floats


@dataclass(frozen=True, eq=False)
class _Losses:
    """Each set's loss as a function of one weight t.

    It is the OWA of its `fixed` losses and (level + slope × t) / (divisor + growth × t).
    """

    fixed: Floats
    level: Floats
    slope: Floats
    owa: Floats
    divisor: float = 1.0
    growth: float = 0.0
    caps: Floats | None = None
    """In place of `owa`, as in a `LossForm`. The moving loss has the last one."""

    def at(self, weights: Floats, rows: slice | np.ndarray = slice(None)) -> Floats:
        """Sets × weights, for one row of weights for each set."""
        moving = (self.level[rows, None] + self.slope[rows, None] * weights) / (self.divisor + self.growth * weights)
        fixed = np.broadcast_to(self.fixed[rows, None], (*moving.shape, self.fixed.shape[1]))
        losses = np.concatenate([fixed, moving[..., None]], axis=-1)
        if self.caps is not None:
            return (losses * worst_mix(losses, self.caps)).sum(axis=-1)
        return np.sort(losses, axis=-1)[..., ::-1] @ self.owa

    def corners(self, start: float, end: float) -> Floats:
        """Sets × fixed losses: where the moving loss passes each. `start` stands in for those out of range."""
        with np.errstate(all="ignore"):
            weights = (self.fixed * self.divisor - self.level[:, None]) / (
                self.slope[:, None] - self.fixed * self.growth
            )
        return np.where((weights > min(start, end)) & (weights < max(start, end)), weights, start)


def can_vary(question: Question) -> bool:
    """Whether `vary_weight` takes this question. Under intervals, it cannot follow a ratio or a budget."""
    instance, criterion, sets = question.instance, question.criterion, enumeration.instant_sets(question)
    if sets is None or not instance.has_intervals:
        return sets is not None and len(sets) * len(instance.scenarios) ** 2 <= _MOST_STEPS
    return criterion.kind != "relative-regret" and criterion.gamma is None and len(sets) ** 2 <= _MOST_STEPS


def vary_weight(question: Question, chosen: Mask, vertex: int, scenario: int) -> list[Stretch]:
    """The best solutions as one weight goes from its least value to beyond the last change.

    `chosen`, a best answer now, is kept for as long as it is best. Under intervals, `scenario` is the lower or the
    upper end, which stays on its side of the other.
    """
    instance, criterion = question.instance, question.criterion
    listed, rivals = listed_sets(question), enumeration.instant_sets(question)
    assert listed is not None and rivals is not None
    sets = np.vstack([criterion.chosen(chosen), listed[0]])
    now, heaviest = float(instance.weights[scenario, vertex]), float(instance.weights.max()) or 1.0
    least, most = 0.0, 4 * float(instance.weights.sum(axis=1).max()) + heaviest
    if instance.has_intervals:
        lower, upper = instance.weights[:, vertex].tolist()
        least, most = (lower, most) if scenario else (least, upper)
        pieces = [(least, most, _interval_losses(instance, criterion, sets, rivals, vertex, scenario))]
    else:
        pieces = _scenario_pieces(instance, criterion, sets, rivals, vertex, scenario, most)
        least = pieces[0][0]
    falling, rising = _changes(pieces, now, least), _changes(pieces, now, most)
    if not instance.has_intervals or scenario:
        most = min(most, max(1.5 * now, heaviest, 1.25 * rising[-1][0] if rising else 0))
    ends = [least, *(weight for weight, _ in reversed(falling)), *(weight for weight, _ in rising), most]
    rows = [*(row for _, row in reversed(falling)), 0, *(row for _, row in rising)]
    return [
        Stretch(
            start, end, criterion.chosen(sets[row]), place == len(falling), *_curve(pieces, row, start, end, criterion)
        )
        for place, ((start, end), row) in enumerate(zip(pairwise(ends), rows, strict=True))
        if place == len(falling) or end - start > 1e-9 * heaviest
    ]


_Pieces = list[tuple[float, float, _Losses]]


def _scenario_pieces(
    instance: Instance, criterion: Criterion, sets: Mask, rivals: Mask, vertex: int, scenario: int, most: float
) -> _Pieces:
    """The sets' losses in two pieces: the scenario's optimum lacks the vertex up to some weight, and then holds it."""
    sign, weights = 1 if criterion.problem == "is" else -1, instance.weights
    chosen, rivals = criterion.chosen(sets), criterion.chosen(rivals)
    best_values = sign * (sign * rivals @ weights.T).max(axis=0)
    figures = criterion.figures(chosen @ weights.T, best_values) * (-1 if criterion.is_maximised else 1)
    fixed, owa = np.delete(figures, scenario, axis=1), criterion.rank_coefficients(instance)
    if (caps := criterion.caps(instance)) is not None:
        caps = np.append(np.delete(caps, scenario), caps[scenario])
    others = np.where(np.arange(instance.graph.size) == vertex, 0, weights[scenario])
    own, holds = chosen.astype(float) @ others, chosen[:, vertex].astype(float)
    if not criterion.needs_optima:
        return [(0.0, most, _Losses(fixed, -sign * own, -sign * holds, owa, caps=caps))]
    without, holding = (
        sign * float((sign * rivals[rivals[:, vertex] == has] @ others).max(initial=-np.inf)) for has in (False, True)
    )
    turn = min(max(without - holding, 0.0), most)
    pieces = []
    for start, end, growth in ((0.0, turn, float(sign < 0)), (turn, most, float(sign > 0))):
        if start < end:
            optimum = holding if growth else without
            ratio = (optimum, growth) if criterion.kind == "relative-regret" else ()
            if ratio and not (optimum or start):  # a weight of 0 would divide by 0
                start = min(float(weights[scenario, vertex]), end) / 100
            losses = _Losses(fixed, sign * (optimum - own), sign * (growth - holds), owa, *ratio)
            pieces.append((start, end, replace(losses, caps=caps)))
    return pieces


def _interval_losses(
    instance: Instance, criterion: Criterion, sets: Mask, rivals: Mask, vertex: int, end: int
) -> _Losses:
    """The sets' losses as one end of an interval moves. It changes a set's regret against some rivals only."""
    lower, upper = np.where(
        (np.arange(2) == end)[:, None] & (np.arange(instance.graph.size) == vertex), 0, instance.weights
    )
    is_in_worst_case, direction = sets[:, vertex] != bool(end), 1.0 if end else -1.0
    if not criterion.needs_optima:
        level = -(sets @ lower) if criterion.problem == "is" else ~sets @ upper
        slope = direction * is_in_worst_case * (criterion.problem == ("vc" if end else "is"))
        return _Losses(np.zeros((len(sets), 0)), level, slope, np.ones(1))
    regrets = (~sets * upper) @ rivals.T - (sets * lower) @ ~rivals.T
    is_moved = rivals[:, vertex] == bool(end)
    unmoved = regrets[:, ~is_moved].max(axis=1, initial=0)
    moved = regrets[:, is_moved].max(axis=1) if is_moved.any() else unmoved
    return _Losses(unmoved[:, None], moved, direction * is_in_worst_case * is_moved.any(), np.array([1.0, 0.0]))


def _changes(pieces: _Pieces, weight: float, last: float) -> list[tuple[float, int]]:
    """Going from `weight`, where row 0 is best, to `last`: each weight at which another row takes over."""
    changes, row, is_rising = [], 0, last > weight
    for low, high, losses in pieces if is_rising else pieces[::-1]:
        end = high if is_rising else low
        while (end > weight if is_rising else end < weight) and (change := _first_change(losses, row, weight, end)):
            weight, row = change
            changes.append(change)
        weight = max(weight, end) if is_rising else min(weight, end)
    return changes


def _first_change(losses: _Losses, row: int, start: float, end: float) -> tuple[float, int] | None:
    corners, count = losses.corners(start, end), len(losses.level)
    points = np.sort(np.hstack([corners, np.tile([start, end, *corners[row]], (count, 1))]), axis=1)
    points = points if start < end else points[:, ::-1]
    own = losses.at(points, np.full(count, row))
    scale = losses.divisor + losses.growth * points
    leads = (own - losses.at(points)) * scale
    largest = max(np.abs(losses.level).max(), losses.divisor) + (np.abs(losses.fixed).max(initial=0) * scale + points)
    is_ahead = leads > _ROUNDING * largest
    is_ahead[points == start] = False
    rows = np.flatnonzero(is_ahead.any(axis=1))
    if not rows.size:
        return None
    after = is_ahead[rows].argmax(axis=1)
    behind, ahead = np.maximum(-leads[rows, after - 1], 0), leads[rows, after]
    before, span = points[rows, after - 1], points[rows, after] - points[rows, after - 1]
    roots = before + span * behind / (behind + ahead)
    first = np.abs(roots - start).argmin()
    return float(roots[first]), int(rows[first])


def _curve(pieces: _Pieces, row: int, start: float, end: float, criterion: Criterion) -> tuple[Floats, Floats]:
    weights, values = [], []
    for low, high, losses in pieces:
        if (low := max(low, start)) <= (high := min(high, end)):
            weights.append(
                np.union1d(np.linspace(low, high, 24 if losses.growth else 2), losses.corners(low, high)[row])
            )
            values.append(losses.at(weights[-1][None], slice(row, row + 1))[0])
    return np.concatenate(weights), np.concatenate(values) * (-1 if criterion.is_maximised else 1) + 0.0
