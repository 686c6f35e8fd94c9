"""Solutions scored under several criteria at once."""

from dataclasses import dataclass, replace

import numpy as np

from rmwis.model import CRITERIA, Budget, Criterion, Instance, UndefinedCriterionError
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import enumeration, intervals
from rmwis.solvers.intervals.adversary import values_against
from rmwis.solvers.optima import scenario_optima

_MOST_SETS_WITH_GAMMA = 300
_SECONDS_TO_SCORE_FINDS = 1
"""Under intervals. A page waits this long at most, and more time would leave fewer regrets as estimates."""
_RATIO_TIE = 1e-14


def ties(values: Floats | float, best: Floats | float) -> Mask:
    """Equal but for the rounding of sums, which never amounts to a whole unit where floats can tell units apart."""
    return np.isclose(values, best, rtol=1e-12, atol=0) & np.isclose(values, best, rtol=1e-15, atol=0.25)


def loss_of(criterion: Criterion, value: float) -> float:
    """Lower is better. Its own inverse."""
    return -value if criterion.is_maximised else value


def tie_width(instance: Instance, criterion: Criterion) -> float:
    """Values that are this close are a tie, as they are for the solvers. Call it once the instance has been solved."""
    if instance.has_intervals:
        sums = Criterion().loss_form(replace(instance, has_intervals=False)).tolerance
        return _RATIO_TIE if criterion.kind == "relative-regret" else sums
    best_sets = scenario_optima(instance, Budget(0)).set_weights if criterion.needs_optima else None
    return criterion.loss_form(instance, best_sets).tolerance


def other_problem(criterion: Criterion) -> Criterion:
    return replace(criterion, problem="vc" if criterion.problem == "is" else "is")


def is_defined(instance: Instance, criterion: Criterion) -> bool:
    try:
        criterion.check(instance)
    except UndefinedCriterionError:
        return False
    return True


@dataclass(frozen=True, eq=False)
class Scores:
    """Solutions (rows) scored under criteria (columns)."""

    criteria: tuple[Criterion, ...]
    chosen: Mask
    scenario_values: Floats
    best_values: Floats
    values: Floats
    proved: bool = True
    """Under intervals each value takes a search, which the budget may cut short."""
    records: Floats | None = None
    """Each criterion's best known value, where the rows may not hold it."""

    @classmethod
    def of(
        cls,
        instance: Instance,
        criteria: tuple[Criterion, ...],
        chosen: Mask,
        best_values: Floats,
        budget: Budget | None = None,
    ) -> "Scores":
        weights = chosen.astype(float) @ instance.weights.T
        if instance.has_intervals:
            return cls(criteria, chosen, weights, best_values, *intervals.score(instance, criteria, chosen, budget))
        values = np.column_stack([each.value(weights, best_values) for each in criteria])
        return cls(criteria, chosen, weights, best_values, values)

    @property
    def is_best(self) -> Mask:
        """Rows × criteria: nothing known does better. Regrets whose searches were cut short cannot be ranked."""
        known = self.values if self.records is None else np.vstack([self.values, self.records])
        maximised = [criterion.is_maximised for criterion in self.criteria]
        return ties(self.values, np.where(maximised, known.max(axis=0), known.min(axis=0))) & ~self.is_floor

    @property
    def is_floor(self) -> Mask:
        """For each criterion: a stronger rival may exist, so the true regrets may be any amount larger."""
        return np.array([criterion.needs_optima and not self.proved for criterion in self.criteria])

    @property
    def families(self) -> list[list[int]]:
        """The columns of the plain criteria, and then those of their OWA forms if there are any."""
        forms = [criterion.owa for criterion in self.criteria]
        return [[column for column, each in enumerate(forms) if each == form] for form in dict.fromkeys(forms)]

    def best_under_all(self, columns: list[int]) -> list[int]:
        """The first row that is best in all these columns, if there is one."""
        return np.flatnonzero(self.is_best[:, columns].all(axis=1))[:1].tolist()

    def of_others(self, instance: Instance, chosen: Mask, best_values: Floats) -> "Scores":
        """Under intervals, a solution that is scored here is not searched again."""
        if not instance.has_intervals:
            return self.of(instance, self.criteria, chosen, best_values)
        known, proved = dict(zip(map(bytes, self.chosen), self.values, strict=True)), self.proved
        if new := [members for members in chosen if bytes(members) not in known]:
            values, is_sure = intervals.score(instance, self.criteria, np.array(new), Budget(_SECONDS_TO_SCORE_FINDS))
            known, proved = known | dict(zip(map(bytes, new), values, strict=True)), proved and is_sure
        values, sets = np.array([known[bytes(members)] for members in chosen]), self.criteria[0].chosen(chosen)
        for column, criterion in enumerate(self.criteria):
            if criterion.needs_optima and not proved:  # a search cut short may have missed the rival in the next row
                duels = values_against(criterion, instance.weights, sets, sets)
                values[:, column] = np.maximum(values[:, column], duels)
        return Scores(self.criteria, chosen, chosen @ instance.weights.T, best_values, values, proved)

    def only(self, rows: list[int]) -> "Scores":
        chosen, weights = self.chosen[rows], self.scenario_values[rows]
        return replace(self, chosen=chosen, scenario_values=weights, values=self.values[rows])


def criteria_beside(instance: Instance, criterion: Criterion) -> tuple[Criterion, ...]:
    """The three plain criteria, and their OWA forms if this one has coefficients, wherever they are defined."""
    forms = dict.fromkeys((None, criterion.owa))
    family = (replace(criterion, kind=kind, owa=owa) for owa in forms for kind in CRITERIA)
    return tuple(member for member in family if is_defined(instance, member))


def most_sets_scored(criterion: Criterion) -> int:
    """Under intervals each is played against all the others, which takes a sort for each pair under a budget."""
    return intervals.MOST_SETS_SCORED if criterion.gamma is None else _MOST_SETS_WITH_GAMMA


def score_maximal_sets(instance: Instance, criterion: Criterion) -> Scores | None:
    """Every maximal set, or for "vc" its cover, under `criteria_beside`. None where there are too many."""
    sets = enumeration.maximal_sets(instance.graph) if enumeration.is_instant(instance) else None
    if sets is None or (instance.has_intervals and len(sets) > most_sets_scored(criterion)):
        return None
    best_values = scenario_optima(instance, Budget()).best_values(criterion.problem)
    return Scores.of(instance, criteria_beside(instance, criterion), criterion.chosen(sets), best_values)
