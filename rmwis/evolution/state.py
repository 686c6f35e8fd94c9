"""A run under way: it drives the compiled loop, calls a user's own operators for it, and looks at its population."""

import math
import time

import numpy as np

from rmwis.evolution import loop
from rmwis.evolution.breeder import Breeder
from rmwis.evolution.history import MOST_COUNTED_VERTICES, Birth, Census, History, Moment, OperatorRecord
from rmwis.evolution.operators import CROSSOVERS, MUTATIONS
from rmwis.evolution.population import Population, diversity
from rmwis.evolution.recovery import recovery_options
from rmwis.model import Budget
from rmwis.model.arrays import unpacked, word_count


class RunState:
    def __init__(self, breeder: Breeder, population: Population, budget: Budget, has_parents: bool = True) -> None:
        settings, form = breeder.settings, breeder.form
        self.settings, self.budget = settings, budget
        self._breeder, self._operators = breeder, settings.operators
        self._population = population
        self._family = np.zeros((4, len(breeder.work.blocked)), np.uint64)
        self._tally = loop.Tally(np.zeros(4, np.int64), np.zeros((2, 3), np.int64))
        crossover, mutation = (
            loop.OWN if operator.function else names.index(operator.name)
            for operator, names in zip(self._operators, (CROSSOVERS, MUTATIONS), strict=True)
        )
        self._rules = loop.Rules(
            crossover if has_parents else loop.NO_PARENTS,
            mutation,
            settings.mutation_rate,
            *recovery_options(settings),
            goal=-math.inf if form.is_negated else form.tolerance,
        )

    @property
    def iteration(self) -> int:
        return int(self._tally.progress[loop.ITERATION])

    @property
    def evaluations(self) -> int:
        return self._breeder.evaluations + int(self._tally.progress[loop.EVALUATIONS])

    @property
    def finished(self) -> bool:
        is_done = self.iteration == self.settings.iterations
        return is_done or min(self._population.losses.tolist()) <= self._rules.goal

    @property
    def has_just_improved(self) -> bool:
        return 0 < self.iteration == self._tally.progress[loop.BEST_FOUND_AT]

    def advance(self, iterations: int, deadline: float, stops_at_improvement: bool) -> int:
        """Returns how many iterations it made. An own operator may be slow, so each call of one minds the deadline."""
        breeder, family, first = self._breeder, self._family, self.iteration
        state = self._rules, breeder.landscape, breeder.work, breeder.random, self._population, family, self._tally
        until, outcome = first + iterations, loop.DONE
        while (outcome := loop.iterate(until, outcome == loop.NEEDS_CHILD, *state)) != loop.DONE:
            if outcome == loop.NEEDS_CHILD:
                kind = self._tally.progress[loop.KIND]
                parents = family[: 2 if kind == loop.CROSSOVER else 1]
                family[loop.CHILD] = breeder.own_child(self._operators[kind], parents)
                if time.perf_counter() > deadline:
                    until = self.iteration
            elif stops_at_improvement:
                break
        return self.iteration - first

    def moment(self) -> Moment:
        members, losses, _ = self._population
        best, mean_loss = losses.argmin(), float(losses.sum()) / len(losses)
        return Moment(
            self.iteration, self.evaluations, float(losses[best]), mean_loss, diversity(members), members[best].copy()
        )

    def census(self) -> Census:
        members, losses, _ = self._population
        counted = min(self._breeder.form.graph.size, MOST_COUNTED_VERTICES)
        holders = unpacked(members[:, : word_count(counted)], counted).sum(axis=0, dtype=np.uint16)
        return Census(losses.copy(), holders, self._birth() if self.has_just_improved else None)

    def _birth(self) -> Birth:
        kind = self._tally.progress[loop.KIND]
        parents = [loop.FIRST, loop.SECOND] if kind == loop.CROSSOVER else [loop.FIRST]
        return self._breeder.birth(self._operators[kind], self._family[[*parents, loop.RAW, loop.CHILD]])

    def history(self, moments: list[Moment], censuses: list[Census]) -> History:
        """The run's history, from these records and from the present if that is not the last of them."""
        if moments[-1].iteration != self.iteration:
            moments, censuses = [*moments, self.moment()], censuses and [*censuses, self.census()]
        crossover, mutation = (OperatorRecord(*counts) for counts in self._tally.operators.tolist())
        size, best_found_at = self._breeder.form.graph.size, int(self._tally.progress[loop.BEST_FOUND_AT])
        return History(size, tuple(moments), best_found_at, crossover, mutation, self.finished, tuple(censuses))
