"""What "best" means: set or cover × absolute, regret or relative regret × plain or OWA."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from rmwis.model.arrays import Floats, Mask
from rmwis.model.deviations import Deviations
from rmwis.model.errors import InputError, UndefinedCriterionError, as_number, check_choice, quoted
from rmwis.model.instance import Instance
from rmwis.model.loss import LossForm

PROBLEMS = ("is", "vc")
CRITERIA = ("absolute", "regret", "relative-regret")
_SUM_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Criterion:
    problem: str = "is"
    kind: str = "absolute"
    owa: tuple[float, ...] | None = None
    """The coefficients of the per-scenario figures, worst first. None is the plain criterion, (1, 0, …, 0)."""
    gamma: float | None = None
    """Under intervals, how many weights may leave their midpoints at once (Bertsimas and Sim's Γ). None lets all."""

    def __post_init__(self) -> None:
        check_choice("problem", self.problem, PROBLEMS)
        check_choice("criterion", self.kind, CRITERIA)
        if self.owa is not None:
            object.__setattr__(self, "owa", _checked_coefficients(self.owa))
        if self.gamma is not None:
            object.__setattr__(self, "gamma", _checked_gamma(self.gamma))

    @property
    def is_maximised(self) -> bool:
        return self.problem == "is" and self.kind == "absolute"

    @property
    def needs_optima(self) -> bool:
        return self.kind != "absolute"

    def gamma_binds(self, ends: Floats) -> bool:
        """Whether the budget rules out any scenario of these intervals."""
        return self.gamma is not None and bool(self.gamma < np.count_nonzero(ends[0] < ends[1]))

    def coefficients(self, scenario_count: int) -> Floats:
        if self.owa is None:
            return np.eye(1, scenario_count)[0]
        if len(self.owa) != scenario_count:
            raise InputError(
                f"OWA needs one coefficient for each scenario: there are {len(self.owa)} coefficients "
                f"and {scenario_count} scenarios."
            )
        return np.array(self.owa)

    def check(self, instance: Instance) -> None:
        """Raises where this criterion cannot be applied. Intervals are judged by their lower ends."""
        if instance.has_intervals and self.owa is not None:
            raise InputError("OWA needs a list of scenarios, not intervals. Expand them first: see rmwis expand.")
        if self.gamma is not None and not instance.has_intervals:
            raise InputError(
                "Gamma limits how many weights may leave the midpoints of their intervals, but this instance has "
                "scenarios. Leave gamma out, or use OWA to soften the worst case over scenarios."
            )
        self.coefficients(len(instance.scenarios))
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
        return members if self.problem == "is" else ~members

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
        return regrets if self.kind == "regret" else regrets / best_values

    def value(self, scenario_values: Floats, best_values: Floats | None = None) -> Floats:
        """The criterion's value of one solution, or of one a row."""
        ascending = np.sort(self.figures(scenario_values, best_values), axis=-1)
        worst_first = ascending if self.is_maximised else ascending[..., ::-1]
        return worst_first @ self.coefficients(ascending.shape[-1])

    def loss_form(self, instance: Instance, best_sets: Floats | None = None) -> LossForm:
        """The form that solvers minimise. `best_sets` is the best independent set's weight in each scenario."""
        self.check(instance)
        weights = instance.weights
        totals, scale = weights.sum(axis=1), np.ones(len(weights))
        if not self.needs_optima:
            offset = np.zeros(len(weights)) if self.problem == "is" else totals
        else:
            assert best_sets is not None
            if self.kind == "relative-regret":
                scale = 1 / (best_sets if self.problem == "is" else _best_covers(weights, best_sets))
            offset = best_sets * scale
        return LossForm(instance.graph, weights, offset, scale, self.coefficients(len(weights)), self.is_maximised)


def _best_covers(weights: Floats, best_sets: Floats) -> Floats:
    # A cover far lighter than the set can vanish in the subtraction, but it holds some positive weight.
    lightest = np.where(weights > 0, weights, np.inf).min(axis=1)
    return np.maximum(weights.sum(axis=1) - best_sets, lightest)


def _checked_gamma(given: object) -> float:
    if not as_number(given) >= 0:
        raise InputError(
            f"Gamma counts the weights that may go wrong at once, so it is a number of 0 or more, not {quoted(given)}."
        )
    return as_number(given) + 0.0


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
