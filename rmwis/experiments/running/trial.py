"""The two units of work, which a thread or a cluster's worker carries out: preparing a graph, and one run on it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from rmwis.evolution import EvolutionSettings, History, Moment, OperatorRecord
from rmwis.experiments.plans.plan import Plan, RunKey
from rmwis.experiments.running.reference import Reference, find_reference, set_text
from rmwis.model import Budget, Criterion, Instance
from rmwis.model.arrays import unpacked
from rmwis.solvers import evolutionary, warmup

_MOMENTS = 32
_COARSEST_TICK = 1e-4
"""Seconds: about a twentieth of a short run."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Run:
    key: RunKey
    best: str
    """The independent set that it ended with, as `set_text`."""
    losses: tuple[float, ...]
    """The best member's loss at each checkpoint, which all runs of a plan share."""
    evaluations: tuple[int, ...]
    iterations: int
    best_found_at: int
    seconds: float
    """By `run_clock`."""
    crossover: OperatorRecord
    mutation: OperatorRecord


def prepare(plan: Plan, graph: int, budget: Budget | None = None) -> Reference | None:
    """None if it was stopped."""
    budget, instance = budget or Budget(), plan.instance(graph)
    reference = find_reference(instance, plan.criterion, Budget(plan.proof_seconds, budget))
    reference = reference.for_start(instance, plan.criterion, plan.evolution, budget)
    return None if budget.expired else reference


def run_once(plan: Plan, key: RunKey, reference: Reference, budget: Budget | None = None) -> Run | None:
    """None if it was stopped."""
    from rmwis.evolution.run import checkpoints

    evolutionary.warm_up()
    instance, settings, seed = plan.instance(key.graph), plan.settings_for(key), plan.run_seed(key.graph, key.repeat)
    clock = run_clock()
    started = clock()
    history = measured_history(instance, plan.criterion, reference, settings, seed, budget, moments=_MOMENTS)
    seconds = clock() - started
    if budget is not None and budget.expired:
        return None
    # A run that ended at a regret of 0 keeps its last figures for the checkpoints that it did not need.
    moments = [
        *history.moments,
        *[history.last] * (len(checkpoints(settings.iterations, _MOMENTS)) - len(history.moments)),
    ]
    return Run(
        key=key,
        best=set_text(history.best_members()),
        losses=tuple(moment.best_loss for moment in moments),
        evaluations=tuple(moment.evaluations for moment in moments),
        iterations=history.last.iteration,
        best_found_at=history.best_found_at,
        seconds=seconds,
        crossover=history.crossover,
        mutation=history.mutation,
    )


@cache
def run_clock() -> Callable[[], float]:
    """The thread's processor time, which other work on the machine hardly changes, or else the wall clock.

    On Windows processor time ticks every 15.6 ms, as long as a whole run. It reports a far finer resolution, so the
    tick is measured.
    """

    def tick() -> float:
        before = time.thread_time()
        while (after := time.thread_time()) == before:
            pass
        return after - before

    return time.thread_time if min(tick(), tick(), tick()) <= _COARSEST_TICK else time.perf_counter


def measured_history(
    instance: Instance,
    criterion: Criterion,
    reference: Reference,
    settings: EvolutionSettings,
    seed: int,
    budget: Budget | None = None,
    *,
    moments: int,
    on_progress: Callable[[History], None] | None = None,
) -> History:
    """A run whose losses are the true ones. Where it steers by estimated optima, the true mean loss is unknown: NaN."""
    from rmwis.evolution.run import evolve

    warmup.compile_ahead(warmup.EVOLUTION)
    form, fitness = reference.form(instance, criterion), reference.fitness(instance, criterion)
    is_misled = not (np.array_equal(form.offset, fitness.offset) and np.array_equal(form.scale, fitness.scale))
    true_losses: dict[bytes, float] = {}

    def measured_moment(moment: Moment) -> Moment:
        if (best := moment.best.tobytes()) not in true_losses:
            true_losses[best] = form.loss(unpacked(moment.best, instance.graph.size))
        return moment._replace(best_loss=true_losses[best], mean_loss=math.nan)

    def measured(history: History) -> History:
        return replace(history, moments=tuple(map(measured_moment, history.moments))) if is_misled else history

    report = on_progress and (lambda history: on_progress(measured(history)))
    starts = reference.start_members(instance)
    return measured(
        evolve(fitness, settings, seed, scenario_optima=starts, budget=budget, on_progress=report, moments=moments)
    )
