"""Both regrets under intervals. `rounds` turns them into subproblems, and `schedule` picks the methods."""

from rmwis.solvers.intervals.regret.rounds import RegretSearch

__all__ = ["RegretSearch"]
