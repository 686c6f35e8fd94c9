"""The two units of work, which a thread or a cluster's worker carries out: preparing a graph, and one run on it."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from rmwis.evolution import OperatorRecord
from rmwis.experiments.plans.entrants import LOCAL_SEARCH
from rmwis.experiments.plans.plan import Plan, RunKey
from rmwis.experiments.running import timed_search
from rmwis.experiments.running.reference import Reference, find_reference, set_text
from rmwis.model import Budget
from rmwis.solvers import evolutionary

_MOMENTS = 32
_UNUSED = OperatorRecord(0, 0, 0)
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
    allowance: float = 0.0
    """The evaluations or the seconds that a baseline was given."""


def prepare(plan: Plan, graph: int, budget: Budget | None = None) -> Reference | None:
    """Solves one of the plan's graphs for its reference values. None if it was stopped."""
    budget, instance = budget or Budget(), plan.instance(graph)
    reference = find_reference(instance, plan.criterion, Budget(plan.proof_seconds, budget))
    reference = reference.for_start(instance, plan.criterion, plan.evolution, budget)
    if "estimated" in plan.varied.get("start", ()):
        other = reference.for_start(instance, plan.criterion, replace(plan.evolution, start="estimated"), budget)
        reference = replace(
            other, starts=reference.starts, starts_proved=reference.starts_proved, estimates=other.starts
        )
    return None if budget.expired else reference


def run_once(
    plan: Plan, key: RunKey, reference: Reference, budget: Budget | None = None, allowance: float = 0.0
) -> Run | None:
    """Carries out one run of the plan. None if it was stopped. A baseline needs its `allowance`."""
    from rmwis.evolution.run import checkpoints

    count = len(checkpoints(plan.evolution.iterations, _MOMENTS))
    search = _local_search if key.entrant.baseline == LOCAL_SEARCH else _evolution
    run = search(plan, key, reference, budget, allowance, count)
    return None if budget is not None and budget.expired else run


def _evolution(
    plan: Plan, key: RunKey, reference: Reference, budget: Budget | None, allowance: float, count: int
) -> Run:
    from rmwis.evolution.run import evolve, random_search

    evolutionary.warm_up()
    instance, seed = plan.instance(key.graph), plan.run_seed(key.graph, key.repeat)
    settings, clock = plan.settings_for(key.entrant), run_clock()
    reference = reference.seen_from(settings.start)
    started = clock()
    fitness = reference.fitness(instance, plan.criterion)
    if key.entrant.baseline:
        history = random_search(fitness, int(allowance), seed, budget=budget, moments=max(count - 1, 1))
    else:
        starts = reference.start_members(instance)
        history = evolve(fitness, settings, seed, scenario_optima=starts, budget=budget, moments=_MOMENTS)
    seconds = clock() - started
    history = history.remeasured(fitness, reference.form(instance, plan.criterion))
    # A run that ended at a regret of 0 keeps its last figures for the checkpoints that it did not need.
    moments = [*history.moments, *[history.last] * (count - len(history.moments))][-count:]
    return Run(
        key=key,
        best=set_text(history.best_members()),
        losses=tuple(moment.best_loss for moment in moments),
        evaluations=tuple(moment.evaluations for moment in moments),
        iterations=history.last.iteration,
        best_found_at=history.best_found_at,
        seconds=seconds,
        crossover=_UNUSED if key.entrant.baseline else history.crossover,
        mutation=history.mutation,
        allowance=allowance,
    )


def _local_search(
    plan: Plan, key: RunKey, reference: Reference, budget: Budget | None, allowance: float, count: int
) -> Run:
    """Runs the local search baseline. It scores no whole sets, so it has only its final loss, and no evaluations."""
    timed_search.warm_up()
    instance, seed, clock = plan.instance(key.graph), plan.run_seed(key.graph, key.repeat), run_clock()
    started = clock()
    members = timed_search.local_search(reference.fitness(instance, plan.criterion), seed, allowance, clock, budget)
    seconds = clock() - started
    return Run(
        key=key,
        best=set_text(members),
        losses=(reference.form(instance, plan.criterion).loss(members),) * count,
        evaluations=(0,) * count,
        iterations=0,
        best_found_at=0,
        seconds=seconds,
        crossover=_UNUSED,
        mutation=_UNUSED,
        allowance=allowance,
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
