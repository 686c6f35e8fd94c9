"""Interval uncertainty: each weight lies anywhere between its two ends, whatever the others do."""

from rmwis.solvers.intervals.adversary import worst_case
from rmwis.solvers.intervals.inner import InnerSolver, Search
from rmwis.solvers.intervals.listing import expand
from rmwis.solvers.intervals.scores import MOST_SETS_SCORED, score
from rmwis.solvers.intervals.solving import solution_of, solve_intervals

__all__ = [
    "MOST_SETS_SCORED",
    "InnerSolver",
    "Search",
    "expand",
    "score",
    "solution_of",
    "solve_intervals",
    "worst_case",
]
