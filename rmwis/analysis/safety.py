"""The price of robustness: how the best solution changes from planning for the average to planning for the worst."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from rmwis.analysis.scores import ties
from rmwis.model import Budget, Criterion, Instance, Question
from rmwis.model.arrays import Floats, Mask
from rmwis.model.deviations import Deviations
from rmwis.solvers import feasibility, solve_within
from rmwis.solvers.gamma.thresholds import Thresholds
from rmwis.solvers.intervals import InnerSolver
from rmwis.solvers.restriction import Restriction

_MOST_BUDGETS = 500
"""The most values of Γ solved for one curve. Each may bring a plan, whose simulated futures take memory."""
_MOST_LEVELS = 24
"""The most worst shares on one curve. Each takes a solve."""
_MOST_POINTS = 200


@dataclass(frozen=True, eq=False)
class SafetyPlan:
    """A set or cover, with what it guarantees at each level of caution: a budget Γ, or over scenarios a worst share."""

    chosen: Mask
    typical: float
    """Its weight at the midpoints, or its expected weight."""
    guarantees: Floats
    """At Γ = 0, 1, 2, …, with straight lines between them. Over scenarios, its weights, worst first."""
    chances: Floats | None = None
    """Over scenarios, the probability of each of those weights."""

    @classmethod
    def of(cls, instance: Instance, problem: str, chosen: Mask) -> "SafetyPlan":
        weights, sign = instance.weights_of(chosen), -1 if problem == "is" else 1
        if not instance.has_intervals:
            order = np.argsort(-sign * weights, kind="stable")
            order = order[instance.chances[order] > 0]
            return cls(chosen, float(instance.mean_of(weights)), weights[order], instance.chances[order])
        moves = Deviations(instance.weights, 0).half_widths[chosen]
        guarantees = weights.mean() + sign * np.cumsum([0, *-np.sort(-moves[moves > 0])])
        guarantees[-1] = weights[int(problem == "vc")]  # exactly, where subtracting would leave a trace
        return cls(chosen, float(weights.mean()), guarantees)

    @property
    def uncertain_count(self) -> int:
        """The number of the plan's weights that can move, under intervals."""
        return len(self.guarantees) - 1

    def guarantee(self, level: float) -> float:
        return float(self.guarantees_at([level])[0])

    def guarantees_at(self, levels: list[float]) -> Floats:
        if self.chances is None:
            return np.interp(levels, np.arange(len(self.guarantees)), self.guarantees)
        shares = np.array(levels)[:, None]
        return np.clip(shares - (np.cumsum(self.chances) - self.chances), 0, self.chances) / shares @ self.guarantees


@dataclass(frozen=True, eq=False)
class TradeOff:
    """The best plans from the boldest to the most cautious. Γ rises along it, and the worst share falls."""

    problem: str
    has_intervals: bool
    plans: tuple[SafetyPlan, ...]
    starts: tuple[float, ...]
    """The level from which each plan is best."""
    levels: tuple[float, ...]
    """The levels at which the curve is drawn. Beyond the last one nothing changes."""
    proved: bool

    def place_at(self, level: float) -> int:
        """The index of the plan that is best at this level. Where two meet, it is the more cautious one."""
        return sum(start <= level if self.has_intervals else start >= level for start in self.starts[1:])

    def criterion_at(self, level: float) -> Criterion:
        return (
            Criterion(self.problem, gamma=level) if self.has_intervals else Criterion(self.problem, worst_share=level)
        )

    def plan_at(self, level: float) -> SafetyPlan:
        return self.plans[self.place_at(level)]


def trade_off(question: Question, budget: Budget) -> TradeOff:
    """The best plan for each level of caution, under the absolute criterion.

    Unless the result is `proved`, the plans are the best of those found.
    """
    instance, problem = question.instance, question.problem
    question = Question(instance, Criterion(problem), limit=question.limit)
    return (_over_budgets if instance.has_intervals else _over_worst_shares)(question, budget)


def _best_plans(
    question: Question, found: Iterable[Mask], probes: dict[float, float]
) -> tuple[tuple[SafetyPlan, ...], tuple[float, ...]]:
    """The plans that are best somewhere, and the level from which each is. `probes` has a level inside each stretch."""
    sign = 1 if question.problem == "is" else -1
    different = {bytes(each): each for each in found}.values()
    candidates = [SafetyPlan.of(question.instance, question.problem, chosen) for chosen in different]
    candidates.sort(key=lambda plan: -sign * plan.typical)
    plans: list[SafetyPlan] = []
    starts: list[float] = []
    table = np.array([sign * plan.guarantees_at(list(probes.values())) for plan in candidates])
    for (start, probe), values in zip(probes.items(), table.T, strict=True):
        best = candidates[ties(values, values.max()).argmax()]
        if not plans or not ties(_figures(best, probe), _figures(plans[-1], probe)).all():
            plans.append(best)
            starts.append(start)
    return tuple(plans), tuple(starts)


def _levels_up_to(reach: float) -> list[float]:
    """Whole values of Γ, spread evenly from 0 to `reach`."""
    return np.unique(np.rint(np.linspace(0, np.ceil(reach), _MOST_POINTS))).tolist()


def _figures(plan: SafetyPlan, level: float) -> Floats:
    return np.array([plan.guarantee(level), plan.typical])


def _over_worst_shares(question: Question, budget: Budget) -> TradeOff:
    instance, count = question.instance, len(question.instance.scenarios)
    if instance.has_unequal_probabilities:
        rarest = float(instance.chances[instance.chances > 0].min())
        shares = np.array([rarest, *(share for share in np.arange(1, 21) / 20 if share > rarest * (1 + 1e-9))])
    else:
        shares = np.arange(1, count + 1) if count <= _MOST_LEVELS else np.rint(np.geomspace(1, count, _MOST_LEVELS))
        shares = shares / count
    levels = np.unique(shares)[::-1].tolist()
    tasks = (question.but(criterion=Criterion(question.problem, worst_share=level)) for level in levels)
    solutions = [solve_within(task, budget.share(1 / (len(levels) - done))) for done, task in enumerate(tasks)]
    found = [instance.mask_of(solution.vertices) for solution in solutions]
    plans, starts = _best_plans(question, found, dict(zip(levels, levels, strict=True)))
    return TradeOff(question.problem, False, plans, starts, tuple(levels), all(each.optimal for each in solutions))


def _over_budgets(question: Question, budget: Budget) -> TradeOff:
    """Finds the best solutions for all values of Γ, and the values at which the best guarantee bends.

    That guarantee is an envelope of straight lines. Solving where two known ones cross gives either a new line or a
    bend (Eisner and Severance, 1976).
    """
    instance, problem, criterion = question.instance, question.problem, question.criterion
    solver = InnerSolver(limit=feasibility.check(question, budget))
    thresholds = Thresholds(instance, problem, Restriction.of(question), solver)
    sign, found, proofs = 1 if problem == "is" else -1, [], []
    whole = Deviations(instance.weights, float(instance.graph.size))
    tolerance = whole.precision(1.0).tolerance

    def line_at(gamma: float) -> tuple[float, float]:
        """Solves for this Γ, and returns the tangent there: its height at 0 and its fall. Covers are negated."""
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
    if not all(proofs):
        # The bends are not all known, so no level speaks for a stretch: compare the plans at each level drawn.
        probes = {level: level for level in _levels_up_to(max((whole.half_widths[each] > 0).sum() for each in found))}
    plans, starts = _best_plans(question, found, probes)
    reach = max(1, starts[-1], *(plan.uncertain_count for plan in plans))
    return TradeOff(problem, True, plans, starts, tuple(sorted({*starts, *_levels_up_to(reach)})), all(proofs))
