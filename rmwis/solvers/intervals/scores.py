"""The values of many solutions at once, for tables that set them side by side."""

import numpy as np

from rmwis.model import Budget, Criterion, Instance
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import enumeration
from rmwis.solvers.intervals.adversary import values_against, worst_case

MOST_SETS_SCORED = 1_000
"""Each is played against all the others."""


def score(
    instance: Instance, criteria: tuple[Criterion, ...], chosen: Mask, budget: Budget | None = None
) -> tuple[Floats, bool]:
    """Sets or covers (rows) under criteria (columns), and whether all values are proved."""
    budget = budget or Budget()
    columns = [
        _worst_values(instance, criterion, criterion.chosen(chosen), budget.share(1 / (len(criteria) - done)))
        for done, criterion in enumerate(criteria)
    ]
    return np.column_stack([values for values, _ in columns]), all(proved for _, proved in columns)


def _worst_values(instance: Instance, criterion: Criterion, sets: Mask, budget: Budget) -> tuple[Floats, bool]:
    rivals = enumeration.maximal_sets(instance.graph) if criterion.needs_optima else sets[:1]
    if rivals is not None and len(sets) * len(rivals) <= MOST_SETS_SCORED**2:
        return values_against(criterion, instance.weights, sets, rivals), True
    cases = [
        worst_case(instance, criterion, members, budget.share(1 / (len(sets) - done)))
        for done, members in enumerate(sets)
    ]
    return np.array([case.value for case in cases]), all(case.proved for case in cases)
