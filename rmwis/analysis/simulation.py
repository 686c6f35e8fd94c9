"""Seeded futures within the intervals, to see how plans fare and how often their guarantees fail."""

import math
from dataclasses import dataclass

import numpy as np

from rmwis.analysis.safety import SafetyPlan, TradeOff
from rmwis.model import Budget, Instance
from rmwis.model.arrays import Floats
from rmwis.model.deviations import Deviations

TAIL = 0.05
_FUTURES, _FUTURES_OF_LARGE_GRAPHS, _LARGE = 10_000, 2_000, 2_000
"""More futures give steadier shares, and take longer."""
_MOST_DRAWS_AT_ONCE = 4_000_000


@dataclass(frozen=True, eq=False)
class Outcomes:
    """One plan's weights in all the simulated futures."""

    plan: SafetyPlan
    problem: str
    shifts: Floats
    """How far its weight lies from that at the midpoints, worst future first."""

    @property
    def weights(self) -> Floats:
        return self.plan.typical + self.shifts

    @property
    def mean(self) -> float:
        return float(self.weights.mean())

    @property
    def tail_mean(self) -> float:
        """The plan's mean weight over the worst `TAIL` of the futures."""
        return float(self.weights[: math.ceil(TAIL * len(self.shifts))].mean())

    def failure_share(self, gamma: float) -> float:
        """The share of the futures in which the plan does worse than its guarantee for this Γ."""
        allowed = abs(self.plan.guarantee(gamma) - self.plan.typical)
        return float(np.mean((-self.shifts if self.problem == "is" else self.shifts) > allowed))


def failure_bound(plan: SafetyPlan, gamma: float) -> float:
    """An upper bound on the probability that the plan's guarantee for this Γ fails.

    It is exp(−Γ² / 2k) for k uncertain weights that are independent and symmetric (Bertsimas and Sim, 2004), and 0
    once Γ covers all k.
    """
    return math.exp(-(gamma**2) / (2 * plan.uncertain_count)) if gamma < plan.uncertain_count else 0.0


def simulate(
    instance: Instance, curve: TradeOff, move_together: bool, budget: Budget, seed: int = 0
) -> tuple[Outcomes, ...]:
    """Draws random futures, and returns each plan's weights in them. Stop leaves fewer futures.

    Each weight is uniform in its interval: on its own, or with all at the same place. All plans meet the same futures.
    """
    stakes = np.array([plan.chosen for plan in curve.plans]) * Deviations(instance.weights, 0).half_widths
    stakes = stakes.sum(axis=1, keepdims=True) if move_together else stakes[:, stakes.any(axis=0)]
    count = _FUTURES if instance.graph.size <= _LARGE else _FUTURES_OF_LARGE_GRAPHS
    random, batch, parts = np.random.default_rng(seed), 1 + _MOST_DRAWS_AT_ONCE // (1 + stakes.shape[1]), []
    for done in range(0, count, batch):
        parts.append(random.uniform(-1, 1, (min(batch, count - done), stakes.shape[1])) @ stakes.T)
        if budget.stopped:
            break
    ascending = np.sort(np.vstack(parts).T)
    worst_first = ascending if curve.problem == "is" else ascending[:, ::-1]
    return tuple(Outcomes(plan, curve.problem, row) for plan, row in zip(curve.plans, worst_first, strict=True))
