"""Solutions scored under several criteria at once."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rmwis.model import CRITERIA, Budget, Criterion, Question
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import enumeration
from rmwis.solvers.feasibility import is_defined
from rmwis.solvers.optima import scenario_optima
from rmwis.solvers.uncertainty import Intervals, Uncertainty, uncertainty_of

_SECONDS_TO_SCORE_OTHERS = 1
"""Under intervals. A page waits this long at most, and more time would leave fewer regrets as estimates."""


def ties(values: Floats | float, best: Floats | float) -> Mask:
    """Whether the figures are equal but for the rounding of sums. Solutions' values have `are_tied`."""
    return np.isclose(values, best, rtol=1e-12, atol=0) & np.isclose(values, best, rtol=1e-15, atol=0.25)


def loss_of(criterion: Criterion, value: float) -> float:
    """The value turned so that lower is better. Applied to a loss, it gives the value back."""
    return -value if criterion.is_maximised else value


def are_tied(question: Question, values: Floats | float, best: float) -> Mask:
    """Whether the solvers take these values for a tie with `best`. Call it once the question has been solved."""
    return np.abs(np.subtract(values, best)) <= uncertainty_of(question.unpinned, Budget(1)).tie_width(best)


@dataclass(frozen=True, eq=False)
class Scores:
    """Solutions (rows) scored under criteria (columns)."""

    question: Question
    """It gives the instance and the limit."""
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
        question: Question,
        criteria: tuple[Criterion, ...],
        chosen: Mask,
        best_values: Floats,
        budget: Budget | None = None,
    ) -> "Scores":
        """Scores these solutions under these criteria. Over scenarios, regret is measured against `best_values`."""
        instance, budget, columns = question.instance, budget or Budget(), []
        weights = chosen.astype(float) @ instance.weights.T
        for done, criterion in enumerate(criteria):
            if instance.has_intervals:
                share = budget.share(1 / (len(criteria) - done))
                columns.append(_scorer(question, criterion).values(criterion.chosen(chosen), share))
            else:
                columns.append((criterion.value(instance, weights, best_values), True))
        values, proofs = zip(*columns, strict=True)
        return cls(question, criteria, chosen, weights, best_values, np.column_stack(values), all(proofs))

    @cached_property
    def is_best(self) -> Mask:
        """Rows × criteria: whether nothing known does better. Regrets that are only floors cannot be ranked."""
        known = self.values if self.records is None else np.vstack([self.values, self.records])
        best = np.where([criterion.is_maximised for criterion in self.criteria], known.max(axis=0), known.min(axis=0))
        widths = [_scorer(self.question, each).tie_width(at) for each, at in zip(self.criteria, best, strict=True)]
        return (np.abs(self.values - best) <= np.array(widths)) & ~self.is_floor

    @property
    def is_floor(self) -> Mask:
        """For each criterion, whether a stronger rival may exist, so that the true regrets may be any amount larger."""
        return np.array([criterion.needs_optima and not self.proved for criterion in self.criteria])

    @property
    def families(self) -> list[list[int]]:
        """The columns of the plain criteria, and then those of their blended forms if there are any."""
        forms = [criterion.is_blended for criterion in self.criteria]
        return [[column for column, each in enumerate(forms) if each == form] for form in dict.fromkeys(forms)]

    def best_under_all(self, columns: list[int]) -> list[int]:
        """The first row that is best in all these columns, if there is one."""
        return np.flatnonzero(self.is_best[:, columns].all(axis=1))[:1].tolist()

    def of_others(self, chosen: Mask, best_values: Floats) -> "Scores":
        """The scores of other solutions. Under intervals, one that is scored here is not searched again."""
        question, criteria = self.question, self.criteria
        if not question.instance.has_intervals:
            return self.of(question, criteria, chosen, best_values)
        known, proved = dict(zip(map(bytes, self.chosen), self.values, strict=True)), self.proved
        if new := [members for members in chosen if bytes(members) not in known]:
            scores = self.of(question, criteria, np.array(new), best_values, Budget(_SECONDS_TO_SCORE_OTHERS))
            known, proved = known | dict(zip(map(bytes, new), scores.values, strict=True)), proved and scores.proved
        values, sets = np.array([known[bytes(members)] for members in chosen]), question.chosen(chosen)
        for column, criterion in enumerate(criteria):
            # A search that was cut short may have missed the rival in the next row.
            if criterion.needs_optima and not proved and isinstance(scorer := _scorer(question, criterion), Intervals):
                values[:, column] = np.maximum(values[:, column], scorer.values_against(sets, sets))
        return Scores(question, criteria, chosen, chosen @ question.instance.weights.T, best_values, values, proved)

    def only(self, rows: list[int]) -> "Scores":
        chosen, weights = self.chosen[rows], self.scenario_values[rows]
        return replace(self, chosen=chosen, scenario_values=weights, values=self.values[rows])


def _scorer(question: Question, criterion: Criterion) -> Uncertainty:
    return uncertainty_of(Question(question.instance, criterion, limit=question.limit), Budget(1))


def criteria_beside(question: Question) -> tuple[Criterion, ...]:
    """The three worst-case criteria, and the three with this question's blend if it has one, wherever defined."""
    blends = dict.fromkeys((question.criterion.unblended, question.criterion))
    family = (replace(blend, kind=kind) for blend in blends for kind in CRITERIA)
    return tuple(member for member in family if is_defined(question.but(criterion=member)))


def score_maximal_sets(question: Question) -> Scores | None:
    """Every maximal set within the limit, or for "vc" its cover, under `criteria_beside`. None if they are too many."""
    question = question.unpinned
    if (sets := enumeration.instant_sets(question)) is None:
        return None
    criteria = criteria_beside(question)
    if not all(_scorer(question, criterion).can_score_all(len(sets)) for criterion in criteria):
        return None
    best_values = scenario_optima(question, Budget()).best_values(question.problem)
    return Scores.of(question, criteria, question.chosen(sets), best_values)
