"""Carries out a plan on threads or on a Dask cluster. Every run has its own seed, so the workers do not matter."""

import logging
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from contextlib import AbstractContextManager, contextmanager
from copy import copy
from dataclasses import dataclass
from typing import Any

from rmwis.evolution.operators.own import check_none_is_stuck
from rmwis.experiments.plans.plan import Plan, RunKey
from rmwis.experiments.results import Progress
from rmwis.experiments.running.reference import Reference
from rmwis.experiments.running.trial import Run, prepare, run_once
from rmwis.model import Budget, InputError
from rmwis.model.budget import STOP_BUTTON, Threads
from rmwis.model.errors import check_whole_number, quoted
from rmwis.model.machine import ALL_CORES
from rmwis.solvers import stages

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.1
_TASKS_A_THREAD, _TASKS_A_REMOTE_THREAD = 2, 8
"""Handed over at a time, so that no worker waits for the next, or for the network."""


@dataclass(frozen=True)
class Workers:
    executor: Executor
    count: Callable[[], int]
    """Of threads. A cluster's may change at any time."""
    are_local: bool = True
    share: Callable[[Plan], Any] = lambda plan: plan
    """Gives what stands for the plan in each task, so that its graph crosses the network once."""


@contextmanager
def threads(count: int = ALL_CORES) -> Iterator[Workers]:
    """The compiled loop releases the interpreter lock, so each thread has a core."""
    check_whole_number("The number of workers", count, 1, 1024)
    executor = Threads(count, thread_name_prefix="rmwis-compare")
    try:
        yield Workers(executor, lambda: count)
    finally:
        executor.shutdown(wait=False, cancel_futures=True)  # `carry_out` has waited for all but stuck operators


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """The workers of the Dask scheduler at this address, which need the same rmwis installed."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("A cluster needs Dask. Install it with: pip install 'dask[distributed]'") from None
    for name in ("distributed.client", "tornado.application"):  # they log a lost scheduler with a traceback
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {quoted(address)}: {error}") from None
    with client:
        executor = client.get_executor(pure=False)

        def count() -> int:
            return sum(client.nthreads().values())

        try:
            yield Workers(executor, count, False, lambda plan: client.submit(copy, plan, pure=False))
        except (OSError, CancelledError, KilledWorker) as error:
            cause = str(error).rstrip(".") or "the connection was lost"
            raise InputError(f"The cluster at {quoted(address)} failed: {cause}. The finished runs are kept.") from None
        finally:
            executor.shutdown(wait=False)


def workers(count: int | None, scheduler: str | None) -> AbstractContextManager[Workers]:
    return threads(ALL_CORES if count is None else count) if scheduler is None else cluster(scheduler)


def carry_out(
    progress: Progress,
    workers: Workers,
    budget: Budget,
    on_reference: Callable[[int, Reference], None] | None = None,
    on_run: Callable[[Run], None] | None = None,
) -> None:
    """Adds what `progress` still lacks, until it is complete or the budget ends. Unfinished runs are left out."""
    plan, budget = progress.plan, budget.share()
    if len(progress.runs) < plan.run_count:
        plan.check_code()
    graphs, ready = deque(range(plan.graph_count)), deque[RunKey]()
    running: dict[Future[Any], int] = {}
    shared_plan, shared_budget = workers.share(plan), budget if workers.are_local else None

    def queue(keys: Iterable[RunKey]) -> None:
        """A baseline waits for the runs whose effort it is to match."""
        ready.extend(key for key in keys if key not in progress.runs and progress.allowance(key) is not None)

    def hand_over_next() -> None:
        if ready:
            key = ready.popleft()
            arguments = shared_plan, key, progress.references[key.graph], shared_budget, progress.allowance(key) or 0.0
            running[workers.executor.submit(run_once, *arguments)] = key.graph
        elif (graph := graphs.popleft()) in progress.references:
            queue(plan.runs_on(graph))
        else:
            running[workers.executor.submit(prepare, shared_plan, graph, shared_budget)] = graph

    if workers.are_local:
        stages.compile_ahead(stages.EVOLUTION)
    try:
        while (graphs or ready or running) and not budget.expired:
            capacity = max(1, workers.count()) * (_TASKS_A_THREAD if workers.are_local else _TASKS_A_REMOTE_THREAD)
            while (ready or graphs) and len(running) < capacity:
                hand_over_next()
            done = wait(running, _POLL_SECONDS, FIRST_COMPLETED).done
            # One at a time, oldest first, so that a Stop takes effect before the next result.
            if future := next((each for each in running if each in done), None):
                graph, outcome = running.pop(future), future.result()
                if isinstance(outcome, Reference):
                    progress.references[graph] = outcome
                    queue(plan.runs_on(graph))
                    if on_reference:
                        on_reference(graph, outcome)
                elif outcome is not None:
                    progress.runs[outcome.key] = outcome
                    if not outcome.key.entrant.baseline:
                        queue(outcome.key._replace(entrant=entrant) for entrant in plan.entrants if entrant.baseline)
                    if on_run:
                        on_run(outcome)
    finally:
        budget.stop()
        while workers.are_local and wait(running, _POLL_SECONDS).not_done:
            check_none_is_stuck(STOP_BUTTON.get())
