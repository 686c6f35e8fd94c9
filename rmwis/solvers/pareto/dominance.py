"""Which of a list of weight vectors nothing dominates. More is better; NumPy only."""

import numpy as np

from rmwis.model import Budget
from rmwis.model.arrays import Floats
from rmwis.model.precision import tie_tolerance, units_of

_STEPS_BEFORE_LOOKING_AT_THE_CLOCK = 200


def efficient_rows(points: Floats) -> np.ndarray:
    """The numbers of the efficient rows, ascending. Of equal rows the first stands for all."""
    return sift(points, Budget())[0]


def sift(points: Floats, budget: Budget, units: Floats | None = None) -> tuple[np.ndarray, bool]:
    """The efficient rows, and whether there was time to find them all. `units` are those of the summed weights."""
    largest = np.abs(points).max(axis=0, initial=0)
    tolerance = tie_tolerance(largest, units_of(points.T) if units is None else units)
    # No row is dominated by one with a smaller sum, so the first that is left is always efficient.
    rows = np.lexsort((*-points.T, -(points / np.where(largest > 0, largest, 1)).sum(axis=1)))
    left = np.ascontiguousarray(points[rows].T)
    efficient: list[int] = []
    while len(rows) and (len(efficient) < _STEPS_BEFORE_LOOKING_AT_THE_CLOCK or not budget.expired):
        efficient.append(rows[0])
        survives = (left > (left[:, 0] + tolerance)[:, None]).any(axis=0)
        rows, left = rows[survives], left.compress(survives, axis=1)
    return np.sort(np.array(efficient, int)), len(rows) == 0
