"""A whole run: it goes on in short slices, and records the history."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from rmwis.evolution.breeder import Breeder
from rmwis.evolution.history import History
from rmwis.evolution.settings import EvolutionSettings
from rmwis.evolution.start import starting_population
from rmwis.evolution.state import RunState
from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Mask

ESTIMATION_RUNS = 10
_SLICE_SECONDS = 0.01
_IMPROVEMENTS_IN_FULL = 100
"""After these a detailed run records only the first one after each checkpoint: a large graph has many thousands."""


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
    is_detailed: bool = False,
    given: Sequence[Mask] = (),
) -> History:
    """Runs the algorithm and records about this many moments. The same seed and stream give the same history.

    `scenario_optima` holds one independent set a scenario for the start. `on_progress` gets the history so far, at the
    start and then at most a hundred times a second. `is_detailed` adds the improvements and the `censuses`.
    A random start begins with the `given` independent sets.
    """
    breeder, budget = Breeder(form, settings, seed, stream), budget or Budget()
    run = RunState(breeder, starting_population(breeder, scenario_optima, budget, given), budget)
    return _history_of(run, moments, on_progress, is_detailed)


def random_search(
    form: LossForm, evaluations: int, seed: int = 0, *, budget: Budget | None = None, moments: int = 200
) -> History:
    """A baseline: the best of this many maximal sets, each built in random order. Two of them are its start."""
    settings = EvolutionSettings(iterations=max(evaluations - 2, 0), population_size=2, mutation_rate=0, start="random")
    breeder, budget = Breeder(form, settings, seed), budget or Budget()
    run = RunState(breeder, starting_population(breeder, None, budget), budget, has_parents=False)
    return _history_of(run, moments)


def _history_of(
    run: RunState, count: int, on_progress: Callable[[History], None] | None = None, is_detailed: bool = False
) -> History:
    moments, censuses = [run.moment()], [run.census()] if is_detailed else []
    stride, reported_at, improvements = 1, -math.inf, 0

    def record() -> None:
        if run.iteration != moments[-1].iteration:
            moments.append(run.moment())
            censuses.extend([run.census()] if is_detailed else [])

    for checkpoint in checkpoints(run.settings.iterations, count)[1:]:
        wants_improvement = is_detailed
        while run.iteration < checkpoint and not run.finished and not run.budget.expired:
            if on_progress and time.perf_counter() - reported_at >= _SLICE_SECONDS:
                on_progress(run.history(moments, censuses))
                reported_at = time.perf_counter()
            started = time.perf_counter()
            steps = run.advance(min(stride, checkpoint - run.iteration), started + _SLICE_SECONDS, wants_improvement)
            stride = max(1, int(steps * _SLICE_SECONDS / max(time.perf_counter() - started, 1e-6)))
            if wants_improvement and run.has_just_improved:
                record()
                improvements += 1
                wants_improvement = improvements < _IMPROVEMENTS_IN_FULL
        record()
        if run.iteration < checkpoint:
            break
    return run.history(moments, censuses)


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
