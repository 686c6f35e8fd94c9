"""Threads for the solvers. Compiled code and HiGHS release the interpreter lock, so threads use all cores."""

from collections.abc import Callable, Sequence
from typing import Self, TypeVar

from rmwis.model import Budget
from rmwis.model.budget import Threads
from rmwis.model.machine import ALL_CORES

CORES = min(8, ALL_CORES)

_Job = TypeVar("_Job")


class ThreadPool:
    """A pool of this thread and one more for each further core; or of this thread alone, where the cores have other
    work.
    """

    def __init__(self, is_alone: bool = False) -> None:
        self.is_alone = is_alone
        self._executor = Threads(max(CORES - 1, 1), thread_name_prefix="rmwis-search")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._executor.shutdown()

    def each(self, work: Callable[[_Job], object], jobs: Sequence[_Job]) -> None:
        waiting = iter(jobs)

        def take_jobs() -> None:
            for job in waiting:
                work(job)

        others = [self._executor.submit(take_jobs) for _ in range(0 if self.is_alone else min(CORES, len(jobs)) - 1)]
        take_jobs()
        for other in others:
            if not other.cancel():
                other.result()


def race(budget: Budget, leader: Callable[[Budget], object], *others: Callable[[Budget], object]) -> None:
    """Runs all at once, the leader on this thread, and stops the others when the leader returns."""
    shared = budget.share()
    with Threads(max(len(others), 1), thread_name_prefix="rmwis-race") as pool:
        running = [pool.submit(other, shared) for other in others]
        try:
            leader(shared)
        finally:
            shared.stop()
        for future in running:
            future.result()
