"""The best that all searches on one instance have found, so that none presents as best what another has beaten."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from rmwis.model import Criterion, Instance, Pins, Solution
from rmwis.model.arrays import Mask
from rmwis.solvers.optima import ScenarioOptima


@dataclass(frozen=True, eq=False)
class Known:
    """Good sets, scenario optima, and the best solution and bound of each question. All keep to the same limit."""

    sets: Mask
    """Independent sets, one in each row. A cover stands here as its complement."""
    optima: ScenarioOptima | None = None
    solutions: Mapping[tuple[Criterion, Pins], Solution] = field(default_factory=dict)

    def joined(self, instance: Instance, other: Known) -> Known:
        """The best of both, with these sets first and in their order. The same object if `other` adds nothing."""
        own = {members.tobytes() for members in self.sets}
        new = {members.tobytes(): members for members in other.sets if members.tobytes() not in own}
        optima = _better_optima(instance, self.optima, other.optima)
        solutions = dict(self.solutions)
        for key, solution in other.solutions.items():
            solutions[key] = better_solution(key[0], solutions[key], solution) if key in solutions else solution
        if not new and optima is self.optima and solutions == self.solutions:
            return self
        for members in new.values():
            optima = optima and optima.improved_by(instance.weights, members)
        return Known(np.vstack([self.sets, *new.values()]), optima, solutions)


def better_solution(criterion: Criterion, own: Solution, other: Solution) -> Solution:
    """The better of two answers to one question, with the tighter of their bounds. Of equal ones it keeps `own`."""
    if own.optimal or other.optimal:
        return own if own.optimal else other
    sign = -1 if criterion.is_maximised else 1
    # Two estimates are measured against different rivals, so their values say nothing about which set is better.
    is_better = not other.estimate and (own.estimate or sign * other.value < sign * own.value)
    best, bounds = other if is_better else own, [each.bound for each in (own, other) if each.bound is not None]
    bound = sign * max(sign * each for each in bounds) if bounds else None
    return best if bound == best.bound else replace(best, bound=bound)


def _better_optima(
    instance: Instance, own: ScenarioOptima | None, other: ScenarioOptima | None
) -> ScenarioOptima | None:
    if own is None or other is None:
        return own or other
    is_better = ~own.is_proved & (other.is_proved | (other.set_weights > own.set_weights))
    if not is_better.any():
        return own
    members = np.where(is_better[:, None], other.members, own.members)
    return ScenarioOptima.of(instance.weights, members, own.is_proved | other.is_proved)
