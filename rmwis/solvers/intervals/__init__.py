"""Interval uncertainty: each weight lies anywhere between its two ends, whatever the others do."""

from rmwis.solvers.intervals.inner import InnerSolver, Search
from rmwis.solvers.intervals.listing import expand

__all__ = ["InnerSolver", "Search", "expand"]
