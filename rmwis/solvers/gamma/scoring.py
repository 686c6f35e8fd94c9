"""Solutions against given rivals, where the adversary has only to spend its budget. NumPy only."""

from dataclasses import replace

import numpy as np

from rmwis.model import Adversary, Criterion, Instance
from rmwis.model.arrays import Floats, Mask
from rmwis.model.deviations import Deviations
from rmwis.solvers.intervals.adversary import WorstCase

_ROUNDING = 2e-15
"""A share of the weights in play. Less would take rounding for a regret, and more would miss a true one."""
_MOST_ENTRIES = 1_000_000
"""Sets × rivals × vertices at a time: more is no faster, and takes memory."""


class _BudgetedCase(WorstCase):
    def described(self, instance: Instance, criterion: Criterion) -> Adversary:
        shifts = self.weights - instance.weights.mean(axis=0)
        lowered, raised = instance.labels_of(shifts < 0), instance.labels_of(shifts > 0)
        return replace(super().described(instance, criterion), lowered=lowered, raised=raised)


class BudgetedScorer:
    """Scores sets against given rivals, under a budget Γ.

    A rival Z beats the relative regret r of X where w(Z) − w(X) − r × (the rival's weight) > 0.

    That is linear in the scenario w, with the factors that `coefficients` gives. Raising r to what the strongest rival
    achieves, until none beats it, is Dinkelbach's iteration (1967). Plain regret needs one round.
    """

    def __init__(self, criterion: Criterion, ends: Floats) -> None:
        assert criterion.gamma is not None
        self.criterion, self.deviations = criterion, Deviations(ends, criterion.gamma)
        self.is_ratio = criterion.kind == "relative-regret"

    def guarantees(self, sets: Mask) -> Floats:
        """The absolute value of one set, or of one in each row."""
        chosen, deviations = self.criterion.chosen(sets), self.deviations
        moved = deviations.top(chosen * deviations.half_widths)
        return np.maximum(chosen @ deviations.midpoints + (-moved if self.criterion.problem == "is" else moved), 0)

    def worst_scenario(self, sets: Mask) -> Floats:
        """The scenario in which a set is lightest, or its cover heaviest."""
        return self.deviations.scenario(
            np.where(self.criterion.chosen(sets), -1.0 if self.criterion.problem == "is" else 1.0, 0.0)
        )

    def coefficients(self, sets: Mask, rivals: Mask, values: Floats | float) -> Floats:
        leads = np.subtract(rivals, sets, dtype=float)
        return leads - np.expand_dims(values, -1) * self.criterion.chosen(rivals) if self.is_ratio else leads

    def excess(self, sets: Mask, rivals: Mask, values: Floats | float) -> Floats:
        """Positive where the rival makes the set's regret exceed the value, and 0 where it just reaches it."""
        coefficients, deviations = self.coefficients(sets, rivals, values), self.deviations
        sizes = np.abs(coefficients)
        excess = coefficients @ deviations.midpoints + deviations.top(sizes * deviations.half_widths)
        excess = excess - (0 if self.is_ratio else values)
        return np.where(np.abs(excess) > _ROUNDING * (sizes @ deviations.ends[1]), excess, 0.0)

    def values_against(self, sets: Mask, rivals: Mask) -> Floats:
        """One value for each row of `sets`. It is exact where `rivals` are all the maximal sets."""
        if not self.criterion.needs_optima:
            return self.guarantees(sets)
        batches = np.array_split(sets, min(len(sets), 1 + len(sets) * rivals.size // _MOST_ENTRIES))
        return np.concatenate([self._strongest(batch, rivals)[2] for batch in batches])

    def worst(self, members: Mask, rivals: Mask, proved: bool = False) -> WorstCase:
        """A set's worst case under a regret, against the strongest of these rivals."""
        rival, weights, value = (each[0] for each in self._strongest(members[None], rivals))
        return self.case(members, rival, weights, value, proved)

    def case(self, members: Mask, rival: Mask, weights: Floats, value: float, proved: bool) -> WorstCase:
        own, best = (float(weights[self.criterion.chosen(each)].sum()) for each in (members, rival))
        return _BudgetedCase(members, rival, weights, own, best, float(value), proved)

    def _strongest(self, sets: Mask, rivals: Mask) -> tuple[Mask, Floats, Floats]:
        """For each set, its rival, their scenario and the regret. A set that nothing beats is its own rival."""
        strongest, weights, values = sets.copy(), self.worst_scenario(sets), np.zeros(len(sets))
        rows = np.arange(len(sets))
        while len(rows):
            excess = self.excess(sets[rows, None], rivals[None], values[rows, None])
            is_beaten = excess.max(axis=1) > 0
            rows, found = rows[is_beaten], rivals[excess.argmax(axis=1)[is_beaten]]
            scenarios = self.deviations.scenario(self.coefficients(sets[rows], found, values[rows]))
            regrets = (scenarios * np.subtract(found, sets[rows], dtype=float)).sum(axis=1)
            if self.is_ratio:
                regrets /= (scenarios * self.criterion.chosen(found)).sum(axis=1)
            is_worse = regrets > values[rows]
            rows = rows[is_worse]
            strongest[rows], weights[rows], values[rows] = found[is_worse], scenarios[is_worse], regrets[is_worse]
            if not self.is_ratio:
                break
        return strongest, weights, values
