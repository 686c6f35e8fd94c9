"""The criterion and the limit as a visitor picks them. A preset goes on fitting when scenarios come and go."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass, replace
from typing import Any

from rmwis.model import NO_LIMIT, NO_PINS, Criterion, InputError, Instance, Limit, Pins, Question

PRESETS = {
    "worst": "Worst case",
    "expected": "Expected value",
    "share": "Worst share (CVaR)",
    "hurwicz": "Hurwicz (OWA)",
    "free": "Free coefficients (OWA)",
}


@dataclass(frozen=True)
class Choice:
    """The settings of the criterion picker. Those that do not suit the instance wait unused."""

    problem: str = "is"
    kind: str = "absolute"
    preset: str = "worst"
    worst_share: float = 0.5
    pessimism: float = 0.5
    """Hurwicz's coefficient of the worst scenario; the best one gets the rest."""
    free: tuple[float, ...] = ()
    gamma: float | None = None
    limit: Limit = NO_LIMIT

    @classmethod
    def of(cls, question: Question) -> Choice:
        """The settings that ask this question. The mean of the worst k of equally likely scenarios is a worst share."""
        criterion, owa = question.criterion, question.criterion.owa
        plain = cls(criterion.problem, criterion.kind, gamma=criterion.gamma, limit=question.limit)
        share = sum(each > 0 for each in owa) / len(owa) if owa else criterion.worst_share
        if share is None:
            return plain
        by_share = (
            replace(plain, preset="expected") if share == 1 else replace(plain, preset="share", worst_share=share)
        )
        if owa is None:
            return by_share
        for preset in (by_share, replace(plain, preset="hurwicz", pessimism=min(round(owa[0], 2), 1.0))):
            own = preset.criterion_for(question.instance)
            if own.worst_share and question.instance.has_unequal_probabilities:
                continue
            if all(map(math.isclose, own.coefficients(len(owa)), owa)):
                return preset
        return replace(plain, preset="free", free=owa)

    @classmethod
    def from_json(cls, fields: Any) -> Choice:
        """Reads `to_json`. Raises `InputError` for anything else, since it comes from the browser."""
        try:
            choice = cls(**fields | {"free": tuple(fields["free"]), "limit": Limit(**fields["limit"])})
            Criterion(choice.problem, choice.kind, choice.free or None, choice.gamma)
            Criterion(owa=(choice.pessimism, 1 - choice.pessimism)), Criterion(worst_share=choice.worst_share)
            PRESETS[choice.preset]
        except (TypeError, KeyError) as error:
            raise InputError("The stored criterion is damaged.") from error
        return choice

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def blend_for(self, scenario_count: int) -> Criterion:
        """The criterion over this many scenarios. The worst case stands in for free coefficients that do not fit."""
        plain = Criterion(self.problem, self.kind)
        match self.preset if scenario_count > 1 else "worst":
            case "worst":
                return plain
            case "expected" | "share":
                return replace(plain, worst_share=self.worst_share if self.preset == "share" else 1.0)
            case "hurwicz":
                return replace(plain, owa=(self.pessimism, *[0.0] * (scenario_count - 2), 1 - self.pessimism))
            case "free":
                return replace(plain, owa=self.free) if len(self.free) == scenario_count else plain
        raise NotImplementedError(self.preset)

    def criterion_for(self, instance: Instance) -> Criterion:
        if not instance.has_intervals:
            return self.blend_for(len(instance.scenarios))
        budgeted = Criterion(self.problem, self.kind, gamma=self.gamma)
        return budgeted if budgeted.gamma_binds(instance.weights) else Criterion(self.problem, self.kind)

    def question_for(self, instance: Instance, pins: Pins = NO_PINS) -> Question:
        limit = replace(self.limit, max_cost=None) if instance.costs is None else self.limit
        return Question(instance, self.criterion_for(instance), pins, limit)
