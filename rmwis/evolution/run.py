"""A whole run: it drives the compiled loop in short slices and records the history."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from rmwis.evolution import loop
from rmwis.evolution.breeder import Breeder
from rmwis.evolution.history import History, Moment, OperatorRecord
from rmwis.evolution.operators import CROSSOVERS, MUTATIONS
from rmwis.evolution.population import diversity
from rmwis.evolution.recovery import recovery_options
from rmwis.evolution.settings import EvolutionSettings
from rmwis.evolution.start import starting_population
from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Mask

ESTIMATION_RUNS = 10
_SLICE_SECONDS = 0.01


def evolve(
    form: LossForm,
    settings: EvolutionSettings,
    seed: int = 0,
    *,
    scenario_optima: Mask | None = None,
    budget: Budget | None = None,
    on_progress: Callable[[History], None] | None = None,
    moments: int = 200,
    stream: int = 0,
) -> History:
    """Runs the algorithm and records about this many moments. The same seed and stream give the same history.

    `scenario_optima` holds one independent set a scenario for the start. `on_progress` gets the history so far, at the
    start and then at most a hundred times a second.
    """
    run = _Run(Breeder(form, settings, seed, stream), scenario_optima, budget or Budget())
    return _history_of(run, moments, on_progress)


def random_search(
    form: LossForm, evaluations: int, seed: int = 0, *, budget: Budget | None = None, moments: int = 200
) -> History:
    """A baseline: the best of this many maximal sets, each built in random order. Two of them are its start."""
    settings = EvolutionSettings(iterations=max(evaluations - 2, 0), population_size=2, mutation_rate=0, start="random")
    return _history_of(_Run(Breeder(form, settings, seed), None, budget or Budget(), has_parents=False), moments, None)


def _history_of(run: "_Run", moments: int, on_progress: Callable[[History], None] | None) -> History:
    recorded, stride, reported_at = [run.moment()], 1, -math.inf
    for checkpoint in checkpoints(run.settings.iterations, moments)[1:]:
        while run.iteration < checkpoint and not run.finished and not run.budget.expired:
            if on_progress and time.perf_counter() - reported_at >= _SLICE_SECONDS:
                on_progress(run.history(recorded))
                reported_at = time.perf_counter()
            started = time.perf_counter()
            steps = run.advance(min(stride, checkpoint - run.iteration), started + _SLICE_SECONDS)
            stride = max(1, int(steps * _SLICE_SECONDS / max(time.perf_counter() - started, 1e-6)))
        if run.iteration == recorded[-1].iteration:
            break
        recorded.append(run.moment())
    return run.history(recorded)


@lru_cache(maxsize=16)
def checkpoints(iterations: int, count: int) -> tuple[int, ...]:
    """The iterations to record: most progress comes early, so they are evenly spaced on a logarithmic axis."""
    spaced = np.geomspace(1, max(iterations, 1), count).round().astype(np.int64).tolist()
    return tuple(sorted({0, iterations, *(point for point in spaced if point < iterations)}))


def estimated_optima(form: LossForm, settings: EvolutionSettings, seed: int, budget: Budget) -> Mask:
    """The thesis's stand-in for each scenario's optimum: the best of ten runs on that scenario alone."""
    optima = np.zeros(form.weights.shape, bool)
    alone = replace(settings, start="estimated")
    for scenario, weights in enumerate(form.weights):
        if budget.expired:
            break
        single, share = LossForm.heaviest_set(form.graph, weights), budget.share(1 / (len(optima) - scenario))
        best_loss = math.inf
        for repeat in range(ESTIMATION_RUNS):
            stream = 1 + scenario * ESTIMATION_RUNS + repeat
            history = evolve(single, alone, seed, budget=share, moments=1, stream=stream)
            if history.last.best_loss < best_loss:
                best_loss, optima[scenario] = history.last.best_loss, history.best_members()
            if share.expired:
                break
    return optima


class _Run:
    def __init__(
        self, breeder: Breeder, scenario_optima: Mask | None, budget: Budget, has_parents: bool = True
    ) -> None:
        settings, form = breeder.settings, breeder.form
        self.settings, self.budget = settings, budget
        self._breeder, self._operators = breeder, settings.operators
        self._population = starting_population(breeder, scenario_optima, budget)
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

    def advance(self, iterations: int, deadline: float) -> int:
        """Returns how many iterations it made: fewer where an own operator takes it past the deadline."""
        breeder, family, first = self._breeder, self._family, self.iteration
        state = self._rules, breeder.landscape, breeder.work, breeder.random, self._population, family, self._tally
        until, outcome = first + iterations, loop.DONE
        while (outcome := loop.iterate(until, outcome == loop.NEEDS_CHILD, *state)) != loop.DONE:
            kind = self._tally.progress[loop.KIND]
            if outcome == loop.NEEDS_CHILD:
                parents = family[: 2 if kind == loop.CROSSOVER else 1]
                family[loop.CHILD] = breeder.own_child(self._operators[kind], parents)
                if time.perf_counter() > deadline:
                    until = self.iteration
        return self.iteration - first

    def moment(self) -> Moment:
        members, losses, _ = self._population
        best, mean_loss = losses.argmin(), float(losses.sum()) / len(losses)
        return Moment(
            self.iteration, self.evaluations, float(losses[best]), mean_loss, diversity(members), members[best].copy()
        )

    def history(self, recorded: list[Moment]) -> History:
        moments = recorded if recorded[-1].iteration == self.iteration else [*recorded, self.moment()]
        crossover, mutation = (OperatorRecord(*counts) for counts in self._tally.operators.tolist())
        best_found_at = int(self._tally.progress[loop.BEST_FOUND_AT])
        return History(self._breeder.form.graph.size, tuple(moments), best_found_at, crossover, mutation, self.finished)
