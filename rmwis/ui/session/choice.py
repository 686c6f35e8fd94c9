"""The criterion as a visitor picks it. A preset such as "mean" goes on fitting when scenarios come and go."""

from __future__ import annotations

import math
from dataclasses import dataclass

from rmwis.model import Criterion, Instance

PRESETS = {
    "worst": "Worst case",
    "mean": "Mean",
    "worst-k": "Worst k",
    "hurwicz": "Hurwicz",
    "free": "Free coefficients",
}


@dataclass(frozen=True)
class Choice:
    problem: str = "is"
    kind: str = "absolute"
    preset: str = "worst"
    worst_count: int = 2
    pessimism: float = 0.5
    """Hurwicz's coefficient of the worst scenario; the best one gets the rest."""
    free: tuple[float, ...] = ()
    gamma: float | None = None
    """It waits unused while the instance has scenarios, or too few uncertain weights for it to bind."""

    @classmethod
    def of(cls, criterion: Criterion) -> Choice:
        problem, kind, owa = criterion.problem, criterion.kind, criterion.owa
        if owa is None:
            return cls(problem, kind, gamma=criterion.gamma)
        presets = (
            cls(problem, kind, "mean"),
            cls(problem, kind, "worst-k", worst_count=sum(share > 0 for share in owa)),
            cls(problem, kind, "hurwicz", pessimism=min(round(owa[0], 2), 1.0)),
        )
        for preset in presets:
            if all(map(math.isclose, preset.coefficients(len(owa)) or (1.0,), owa)):
                return preset
        return cls(problem, kind, "free", free=owa)

    def coefficients(self, scenario_count: int) -> tuple[float, ...] | None:
        """None for the plain criterion, which also stands in for free coefficients that no longer fit."""
        if self.preset == "worst" or scenario_count == 1:
            return None
        if self.preset == "free":
            return self.free if len(self.free) == scenario_count else None
        if self.preset == "hurwicz":
            return (self.pessimism, *[0.0] * (scenario_count - 2), 1 - self.pessimism)
        count = scenario_count if self.preset == "mean" else min(self.worst_count, scenario_count)
        return (*[1 / count] * count, *[0.0] * (scenario_count - count))

    def criterion_for(self, instance: Instance) -> Criterion:
        if not instance.has_intervals:
            return Criterion(self.problem, self.kind, self.coefficients(len(instance.scenarios)))
        budgeted = Criterion(self.problem, self.kind, gamma=self.gamma)
        return budgeted if budgeted.gamma_binds(instance.weights) else Criterion(self.problem, self.kind)
