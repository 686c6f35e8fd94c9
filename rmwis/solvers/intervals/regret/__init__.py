"""Both regrets under intervals. `rounds` turns them into duels, and `schedule` picks the methods for each part."""

from rmwis.solvers.intervals.regret.rounds import RegretSearch

__all__ = ["RegretSearch"]
