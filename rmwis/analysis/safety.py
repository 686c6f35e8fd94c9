"""The price of robustness: how the best solution changes from planning for the average to planning for the worst."""

from collections import deque
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from rmwis.analysis.scores import ties
from rmwis.model import Budget, Criterion, Instance
from rmwis.model.arrays import Floats, Mask
from rmwis.model.deviations import Deviations
from rmwis.solvers import solve_within
from rmwis.solvers.gamma.space import Space
from rmwis.solvers.gamma.thresholds import Thresholds
from rmwis.solvers.intervals import InnerSolver

_MOST_BUDGETS = 500
"""Solved for one curve, about two for each bend. Each may bring a plan, whose simulated futures take memory."""
_MOST_LEVELS = 24
"""Values of k. Each takes a solve."""
_MOST_POINTS = 200


@dataclass(frozen=True, eq=False)
class Plan:
    """A set or cover, with what it guarantees at each level of caution: a budget Γ, or over scenarios a k."""

    chosen: Mask
    typical: float
    """Its weight at the midpoints, or its mean over the scenarios."""
    guarantees: Floats
    """At the levels 0, 1, 2, …, with straight lines between them. For k = 0 it repeats the worst scenario."""

    @classmethod
    def of(cls, instance: Instance, problem: str, chosen: Mask) -> "Plan":
        weights, sign = instance.weights_of(chosen), -1 if problem == "is" else 1
        if instance.has_intervals:
            moves = Deviations(instance.weights, 0).half_widths[chosen]
            guarantees = weights.mean() + sign * np.cumsum([0, *-np.sort(-moves[moves > 0])])
            guarantees[-1] = weights[int(problem == "vc")]  # exactly, where subtracting would leave a trace
        else:
            means = np.cumsum(-sign * np.sort(-sign * weights)) / np.arange(1, len(weights) + 1)
            guarantees = np.append(means[0], means)
        return cls(chosen, float(weights.mean()), guarantees)

    @property
    def uncertain_count(self) -> int:
        """Under intervals, how many of its weights can move."""
        return len(self.guarantees) - 1

    def guarantee(self, level: float) -> float:
        return float(self.guarantees_at([level])[0])

    def guarantees_at(self, levels: list[float]) -> Floats:
        return np.interp(levels, np.arange(len(self.guarantees)), self.guarantees)


@dataclass(frozen=True, eq=False)
class TradeOff:
    """The best plans from the boldest to the most cautious. Γ rises along it, and k falls."""

    problem: str
    has_intervals: bool
    plans: tuple[Plan, ...]
    starts: tuple[float, ...]
    """The level from which each plan is best."""
    levels: tuple[float, ...]
    """Enough of them to draw the curve. Beyond the last one nothing changes."""
    proved: bool

    def place_at(self, level: float) -> int:
        """Of the plan that is best there. Where two meet, the more cautious one."""
        return sum(start <= level if self.has_intervals else start >= level for start in self.starts[1:])

    def plan_at(self, level: float) -> Plan:
        return self.plans[self.place_at(level)]


def trade_off(instance: Instance, problem: str, budget: Budget) -> TradeOff:
    """Under the absolute criterion. Unless it is `proved`, the plans are the best of those found."""
    found, probes, proved = (_over_budgets if instance.has_intervals else _over_worst_k)(instance, problem, budget)
    sign = 1 if problem == "is" else -1
    candidates = [Plan.of(instance, problem, chosen) for chosen in {bytes(each): each for each in found}.values()]
    candidates.sort(key=lambda plan: -sign * plan.typical)
    plans: list[Plan] = []
    starts: list[float] = []
    table = np.array([sign * plan.guarantees_at(list(probes.values())) for plan in candidates])
    for (start, probe), values in zip(probes.items(), table.T, strict=True):
        best = candidates[ties(values, values.max()).argmax()]
        if not plans or not ties(_figures(best, probe), _figures(plans[-1], probe)).all():
            plans.append(best)
            starts.append(start)
    levels = list(probes)
    if instance.has_intervals:
        reach = max(1, starts[-1], *(plan.uncertain_count for plan in plans))
        levels = sorted({*starts, *np.rint(np.linspace(0, np.ceil(reach), _MOST_POINTS)).tolist()})
    return TradeOff(problem, instance.has_intervals, tuple(plans), tuple(starts), tuple(levels), proved)


def _figures(plan: Plan, level: float) -> Floats:
    return np.array([plan.guarantee(level), plan.typical])


_Search = tuple[list[Mask], dict[float, float], bool]
"""The solutions found; for each stretch of levels its start and a level within it; and whether all is proved."""


def _over_worst_k(instance: Instance, problem: str, budget: Budget) -> _Search:
    count = len(instance.scenarios)
    spread = np.arange(1, count + 1) if count <= _MOST_LEVELS else np.rint(np.geomspace(1, count, _MOST_LEVELS))
    levels = np.unique(spread)[::-1].astype(float).tolist()
    goals = (Criterion(problem, owa=tuple((np.arange(count) < level) / level)) for level in levels)
    solutions = [
        solve_within(instance, goal, budget.share(1 / (len(levels) - done))) for done, goal in enumerate(goals)
    ]
    found = [instance.mask_of(solution.vertices) for solution in solutions]
    return found, dict(zip(levels, levels, strict=True)), all(solution.optimal for solution in solutions)


def _over_budgets(instance: Instance, problem: str, budget: Budget) -> _Search:
    """The best guarantee is the envelope of straight lines. Solving where two known ones cross gives either a new
    line or a bend of the curve (Eisner and Severance, 1976)."""
    thresholds, criterion = Thresholds(instance, problem, Space(instance.graph), InnerSolver()), Criterion(problem)
    sign, found, proofs = 1 if problem == "is" else -1, [], []
    whole = Deviations(instance.weights, float(instance.graph.size))
    tolerance = whole.precision(1.0).tolerance

    def line_at(gamma: float) -> tuple[float, float]:
        """Its height at 0 and its fall for each unit of Γ, with covers turned upside down."""
        outcome = thresholds.best(gamma, budget.share(0.4))
        found.append(chosen := criterion.chosen(outcome.members))
        proofs.append(outcome.proved)
        fall = replace(whole, gamma=gamma).threshold(moves := whole.half_widths[chosen])
        return sign * whole.midpoints[chosen].sum() - np.maximum(moves - fall, 0).sum(), fall

    bends, pairs = {0.0, whole.gamma}, deque([(0.0, line_at(0.0), whole.gamma, line_at(whole.gamma))])
    while pairs:
        first, left, last, right = pairs.popleft()
        if left[1] <= right[1]:
            continue
        # Rounded, so that a bend at a whole budget is not missed by its last bit.
        gamma = min(max(round(float((left[0] - right[0]) / (left[1] - right[1])), 12), first), last)
        if budget.expired or len(found) >= _MOST_BUDGETS:
            proofs.append(False)
        elif (line := line_at(gamma))[0] - gamma * line[1] > left[0] - gamma * left[1] + tolerance + 1e-12 * left[1]:
            pairs += [(first, left, gamma, line), (gamma, line, last, right)]
            continue
        bends.add(gamma)
    probes = {first: (first + last) / 2 for first, last in pairwise(sorted(bends))} or {0.0: 0.0}
    return found, probes, all(proofs)
