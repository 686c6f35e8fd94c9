"""Annealing in rounds from warm to cold, each round longer than the last.

A round is measured in steps, not seconds, so it gives the same set on every run. Only the round that the deadline
would cut short follows the clock, so as to end cold.
"""

import math

from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Floats
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.local_search.chains import anneal
from rmwis.solvers.local_search.walk import Walk
from rmwis.solvers.parallel import ThreadPool

NAME = "local-search"
_WALKS = 2
"""Fixed, so that the answer is the same on any number of cores."""
_FEWEST_STAGES = 50
"""More stages cool more smoothly and hear Stop sooner, but each rebuilds the walk (benchmark `sparse`)."""
_LONGEST_STAGE = 8_000_000
_QUENCH_FROM = 0.97
"""From this share of a round on, no move may lose, so that it ends in a local optimum."""
_HURRY_AFTER = 0.1
"""Before this share of the time, a slow start is no reason to follow the clock and give up repeatability."""


class Annealer:
    def __init__(self, form: LossForm, incumbent: Incumbent, seed: int) -> None:
        incumbent.make_maximal()
        self._incumbent = incumbent
        self._walks = [Walk.of(form, seed, stream) for stream in range(_WALKS)]
        for walk in self._walks:
            walk.members[:] = incumbent.members
        self._refresh_steps = form.weights.size + 2 * form.graph.edge_count
        self._steps = max(1_000_000, 400 * form.graph.size, 20 * self._refresh_steps)
        # In a small set each vertex sways the balance between scenarios, and the landscape is rougher.
        self._sway = 1 / math.sqrt(max(int(incumbent.members.sum()), 1))

    @property
    def mix(self) -> Floats:
        """Weights of the scenarios under which good sets are also balanced."""
        return self._walks[0].mix.copy()

    @property
    def next_steps(self) -> int:
        return self._steps * _WALKS

    def search(self, budget: Budget, threads: ThreadPool, steps: float = math.inf) -> None:
        """Whole rounds, until they have taken this many steps together."""
        while steps > 0 and not (budget.expired or self._incumbent.proved):
            walks = self._walks[:1] if threads.is_alone else self._walks
            self._round(budget.share(), threads, walks)
            steps -= self._steps * len(walks)
            self._steps *= 2

    def _round(self, budget: Budget, threads: ThreadPool, walks: list[Walk]) -> None:
        seconds, is_hurried = budget.remaining, False
        stage = max(min(self._steps // _FEWEST_STAGES, _LONGEST_STAGE), self._refresh_steps)
        done = progress = 0.0

        def advance(walk: Walk) -> None:
            anneal(walk, *self._schedule(progress), stage)

        while progress < 1 and not (budget.expired or self._incumbent.proved):
            threads.each(advance, walks)
            for walk in walks:
                if walk.best_loss[0] < self._incumbent.cutoff:
                    self._incumbent.offer(walk.best, NAME)
            done, spent = done + stage / self._steps, budget.elapsed / seconds
            is_hurried = is_hurried or spent > max(done, _HURRY_AFTER)
            progress = spent if is_hurried else done

    def _schedule(self, progress: float) -> tuple[float, float, float]:
        """Warmth, strictness and drift, fitted on random graphs of 120 to 15,000 vertices.

        Once the shape of a large set has frozen, a colder phase balances the scenarios with its cheapest swaps.
        """
        warmest, frozen = 0.18 + 0.6 * self._sway, 0.012 + 0.25 * self._sway
        further = min(1.0, 9 * self._sway)
        shaping = 1 - 0.35 * (1 - further)
        if progress < shaping:
            warmth = warmest * (frozen / warmest) ** (progress / shaping)
        else:
            warmth = frozen * further ** ((progress - shaping) / (1 - shaping))
        strictness = min(0.4, 0.02 + 1.3 * self._sway, 6 * warmth)
        return (warmth if progress < _QUENCH_FROM else 1e-9), strictness, min(0.08, strictness)
