"""What "best" means: set or cover × absolute, regret or relative regret × worst case, OWA or worst share."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from rmwis.model.arrays import Floats, Mask
from rmwis.model.deviations import Deviations
from rmwis.model.errors import InputError, UndefinedCriterionError, as_number, check_choice, quoted
from rmwis.model.instance import Instance
from rmwis.model.loss import LossForm, worst_mix

PROBLEMS = ("is", "vc")
CRITERIA = ("absolute", "regret", "relative-regret")
_SUM_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Criterion:
    """The rule that turns a solution's weights in all scenarios into one value."""

    problem: str = "is"
    kind: str = "absolute"
    owa: tuple[float, ...] | None = None
    """The coefficients of the per-scenario figures, worst first. None is the plain criterion, (1, 0, …, 0)."""
    gamma: float | None = None
    """Under intervals, how many weights may leave their midpoints at once (Bertsimas and Sim's Γ). None lets all."""
    worst_share: float | None = None
    """The share of probability, worst outcomes first, over which the figures are averaged (CVaR). 1 is all of it."""

    def __post_init__(self) -> None:
        check_choice("problem", self.problem, PROBLEMS)
        check_choice("criterion", self.kind, CRITERIA)
        if self.owa is not None:
            object.__setattr__(self, "owa", _checked_coefficients(self.owa))
        if self.gamma is not None:
            object.__setattr__(self, "gamma", _checked_gamma(self.gamma))
        if self.worst_share is not None:
            object.__setattr__(self, "worst_share", _checked_share(self.worst_share))
            if self.owa is not None:
                raise InputError("OWA and worst_share are two ways to blend the scenarios. Give one of them.")

    @property
    def is_blended(self) -> bool:
        """Whether other scenarios than the worst one may count."""
        return self.owa is not None or self.worst_share is not None

    @property
    def unblended(self) -> Criterion:
        return replace(self, owa=None, worst_share=None)

    @property
    def is_maximised(self) -> bool:
        return {"is": True, "vc": False}[self.problem] and not self.needs_optima

    @property
    def needs_optima(self) -> bool:
        return {"absolute": False, "regret": True, "relative-regret": True}[self.kind]

    def canonical(self, instance: Instance) -> Criterion:
        """The same rule for this instance, with a worst share written as OWA coefficients where it can be."""
        if self.worst_share is None or instance.has_unequal_probabilities:
            return self
        return replace(self.unblended, owa=tuple(self.coefficients(len(instance.scenarios)).tolist()))

    def gamma_binds(self, ends: Floats) -> bool:
        """Whether the budget rules out any scenario of these intervals."""
        return self.gamma is not None and bool(self.gamma < np.count_nonzero(ends[0] < ends[1]))

    def coefficients(self, scenario_count: int) -> Floats:
        """The coefficient of each rank, worst first, where the scenarios are equally likely."""
        if self.worst_share is not None and (counted := round(self.worst_share * scenario_count, 12)) > 1:
            return np.clip(counted - np.arange(scenario_count), 0, 1) / counted
        if self.owa is None:
            return np.eye(1, scenario_count)[0]
        if len(self.owa) != scenario_count:
            raise InputError(
                f"OWA needs one coefficient for each scenario: there are {len(self.owa)} coefficients "
                f"and {scenario_count} scenarios."
            )
        return np.array(self.owa)

    def caps(self, instance: Instance) -> Floats | None:
        """The most that each scenario can count for in the worst share. None where `coefficients` say it all."""
        if self.worst_share is None or not instance.has_unequal_probabilities:
            return None
        caps = np.minimum(instance.chances / self.worst_share, 1)
        return None if (caps == 1).all() else caps

    def check_fit(self, instance: Instance) -> None:
        """Raises `InputError` where this criterion does not suit the instance's scenarios or intervals."""
        if instance.has_intervals and self.is_blended:
            blend = "OWA" if self.owa else "A worst share"
            raise InputError(f"{blend} needs a list of scenarios, not intervals. Expand them first: see rmwis expand.")
        if self.gamma is not None and not instance.has_intervals:
            raise InputError(
                "Gamma limits how many weights may leave the midpoints of their intervals, but this instance has "
                "scenarios. Leave gamma out, or use OWA to soften the worst case over scenarios."
            )
        self.coefficients(len(instance.scenarios))

    def check(self, instance: Instance) -> None:
        """Raises `InputError` if this does not suit the instance, or if its relative regret there would divide by 0."""
        self.check_fit(instance)
        if self.kind != "relative-regret":
            return
        is_budgeted = self.gamma_binds(instance.weights)
        if is_budgeted and not Deviations(instance.weights, self.gamma or 0).may_zero_optimum(
            instance.graph, self.problem
        ):
            return
        for scenario, weights in zip(instance.scenarios, instance.weights, strict=True):
            positive = weights > 0
            if not (positive.any() if self.problem == "is" else len(instance.graph.conflicts(positive))):
                where = "at the lower weights" if instance.has_intervals else f"in scenario {quoted(scenario)}"
                what, remedy = (
                    ("independent set", "Give a vertex a positive weight there")
                    if self.problem == "is"
                    else ("cover", "Add an edge between two vertices that have a positive weight there")
                )
                outlook = ", gamma does not rule out a scenario like that" if is_budgeted else ""
                raise UndefinedCriterionError(
                    f"Relative regret is undefined: the best {what} weighs 0 {where}{outlook}, "
                    "and it would divide by that. "
                    f"{remedy}, or choose another criterion."
                )

    def chosen(self, members: Mask) -> Mask:
        """What the user asked for, given an independent set: itself or its complement. Its own inverse."""
        match self.problem:
            case "is":
                return members
            case "vc":
                return ~members
        raise NotImplementedError(f"The problem {self.problem} has no solutions.")

    def figures(self, scenario_values: Floats, best_values: Floats | None = None) -> Floats:
        """The weight, regret or relative regret in each scenario (the last axis).

        `scenario_values` are the weights of the set or cover, and `best_values` each scenario's best one.
        """
        if not self.needs_optima:
            return scenario_values
        assert best_values is not None
        regrets = best_values - scenario_values if self.problem == "is" else scenario_values - best_values
        # The same weights summed in another order differ in the last bits, and that is no regret.
        regrets = np.where(np.abs(regrets) <= 4e-16 * best_values, 0.0, regrets)
        return regrets / self._divisors(best_values)

    def _divisors(self, best_values: Floats) -> Floats:
        match self.kind:
            case "regret":
                return np.ones(len(best_values))
            case "relative-regret":
                return best_values
        raise NotImplementedError(f"The criterion {self.kind} has no figures.")

    def value(self, instance: Instance, scenario_values: Floats, best_values: Floats | None = None) -> Floats:
        """The criterion's value of one solution, or of one a row."""
        figures, sign = self.figures(scenario_values, best_values), -1 if self.is_maximised else 1
        if (caps := self.caps(instance)) is not None:
            return (figures * worst_mix(sign * figures, caps)).sum(axis=-1)
        ascending = np.sort(figures, axis=-1)
        worst_first = ascending if self.is_maximised else ascending[..., ::-1]
        return worst_first @ self.rank_coefficients(instance)

    def mix(self, instance: Instance, figures: Floats) -> Floats:
        """How much each scenario counts in the value of a solution with these figures."""
        losses = -figures if self.is_maximised else figures
        if (caps := self.caps(instance)) is not None:
            return worst_mix(losses, caps)
        return self.rank_coefficients(instance)[np.argsort(np.argsort(-losses, kind="stable"))]

    def rank_coefficients(self, instance: Instance) -> Floats:
        """The coefficient of each rank, worst first. Where there are `caps`, those count instead."""
        is_by_caps = self.worst_share is not None and instance.has_unequal_probabilities
        return (self.unblended if is_by_caps else self).coefficients(len(instance.scenarios))

    def loss_form(self, instance: Instance, best_sets: Floats | None = None) -> LossForm:
        """The form that solvers minimise. `best_sets` is the best independent set's weight in each scenario."""
        self.check_fit(instance)
        weights = instance.weights
        totals, scale = weights.sum(axis=1), np.ones(len(weights))
        if not self.needs_optima:
            offset = np.zeros(len(weights)) if self.is_maximised else totals
        else:
            assert best_sets is not None
            scale = 1 / self._divisors(best_sets if self.problem == "is" else _best_covers(weights, best_sets))
            offset = best_sets * scale
        owa, caps = self.rank_coefficients(instance), self.caps(instance)
        return LossForm(instance.graph, weights, offset, scale, owa, self.is_maximised, caps=caps)


def _best_covers(weights: Floats, best_sets: Floats) -> Floats:
    # A cover far lighter than the set can vanish in the subtraction, but it holds some positive weight.
    lightest = np.where(weights > 0, weights, np.inf).min(axis=1, initial=np.inf)
    return np.maximum(weights.sum(axis=1) - best_sets, lightest)


def _checked_gamma(given: object) -> float:
    if not as_number(given) >= 0:
        raise InputError(
            f"Gamma counts the weights that may go wrong at once, so it is a number of 0 or more, not {quoted(given)}."
        )
    return as_number(given) + 0.0


def _checked_share(given: object) -> float:
    if not 0 < as_number(given) <= 1:
        raise InputError(
            f"The worst share is above 0 and at most 1, such as 0.1 for the worst 10% of outcomes, not {quoted(given)}."
        )
    return as_number(given)


def _checked_coefficients(given: Iterable[float]) -> tuple[float, ...]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"OWA coefficients are a list of numbers, such as [0.5, 0.3, 0.2], not {quoted(given)}.")
    coefficients = []
    for position, value in enumerate(given, 1):
        coefficients.append(as_number(value))
        if not 0 <= coefficients[-1] <= 1 + _SUM_TOLERANCE:
            raise InputError(
                f"OWA coefficient {position} is {quoted(value)}. Each must be from 0 to 1, and they must sum to 1."
            )
    total = math.fsum(coefficients)
    if abs(total - 1) > _SUM_TOLERANCE:
        raise InputError(f"OWA coefficients must sum to 1, but these sum to {total:.7g}.")
    return tuple(coefficients)


def parse_coefficients(text: str) -> tuple[float, ...]:
    """Reads "0.5, 0.3, 0.2" or "1/3 1/3 1/3"; with semicolons between them, decimal commas too."""
    words = text.replace(",", "." if ";" in text else " ").replace(";", " ").split()
    numbers = []
    for word in words:
        numerator, slash, denominator = word.partition("/")
        try:
            numbers.append(float(numerator) / (float(denominator) if slash else 1))
        except (ValueError, ZeroDivisionError):
            raise InputError(f"The OWA coefficient {quoted(word)} is no number. Write them as 0.5,0.3,0.2.") from None
    return _checked_coefficients(numbers)
