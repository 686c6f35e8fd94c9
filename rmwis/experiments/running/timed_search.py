"""Local search as a baseline, for a given processor time."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np

from rmwis.model import Budget, Graph, LossForm
from rmwis.model.arrays import Mask
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.parallel import ThreadPool


def local_search(form: LossForm, seed: int, seconds: float, clock: Callable[[], float], budget: Budget | None) -> Mask:
    """The annealing of `method="local-search"`, from a greedy set, on this thread alone."""
    from rmwis.solvers.local_search import Annealer

    allowed, incumbent = _ClockedBudget(seconds, clock, budget or Budget()), Incumbent(form)
    if form.graph.size:
        with ThreadPool(is_alone=True) as one_core:
            Annealer(form, incumbent, seed).search(allowed, one_core)
    incumbent.make_maximal()
    return incumbent.members


@cache
def warm_up() -> None:
    """Loads the annealing's kernels, which must not cost the first run its time."""
    from rmwis.solvers.local_search import Annealer

    form = LossForm.heaviest_set(Graph.from_pairs(2, [(0, 1)]), np.ones(2))
    with ThreadPool(is_alone=True) as one_core:
        Annealer(form, Incumbent(form), seed=0).search(Budget(), one_core, steps=1)


class _ClockedBudget(Budget):
    """Counts by the clock that times the runs, so that a busy machine takes nothing from the baseline."""

    def __init__(self, seconds: float, clock: Callable[[], float], outer: Budget) -> None:
        super().__init__(parent=outer)
        self._seconds, self._clock, self._outer, self._zero = seconds, clock, outer, clock()

    @property
    def elapsed(self) -> float:
        return self._clock() - self._zero

    @property
    def remaining(self) -> float:
        return 0.0 if self._outer.expired else max(0.0, self._seconds - self.elapsed)

    def share(self, fraction: float = 1.0) -> Budget:
        # Never 0, because the annealing divides by the time that it has.
        return _ClockedBudget(max(self.remaining * fraction, 1e-9), self._clock, self._outer)
