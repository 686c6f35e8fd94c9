"""The threads that all visitors' heavy jobs share. Pages use it through `rmwis.ui.jobs`."""

from __future__ import annotations

import logging
import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from rmwis.evolution.operators.own import StuckOperatorError, check_none_is_stuck
from rmwis.model import Budget, InputError, NoSolutionError
from rmwis.model.budget import StoppedWhileWaiting

Result = TypeVar("Result")

HEAD_START_SECONDS = 0.4
_POLL_SECONDS = 0.25


@dataclass(eq=False)
class Job(Generic[Result]):
    work: Callable[[Job[Result]], Result]
    """Runs in another thread, so it must not call Streamlit. It watches `budget` and may set `progress`."""
    tag: object = None
    """What it was started for. A page compares this with its current inputs to see that a result is stale."""
    seconds: float | None = None
    is_settled: Callable[[Result], bool] | None = None
    """Given this, the job first gets a brief try outside the queue, and queues only if that does not settle it."""
    is_long: bool = False
    """It may run for minutes. Such jobs have a queue of their own, so that no page waits behind them."""
    is_wanted: Callable[[], bool] = lambda: True
    budget: Budget = field(default_factory=Budget)
    """Its clock starts when the work does, not while it waits."""
    progress: Any = None
    result: Result | None = None
    """None after an error, and where it was stopped before it began or while it compiled.

    Until `done`, it is the brief try's.
    """
    error: InputError | None = None
    waiting: bool = False
    _stop: Budget = field(default_factory=Budget)
    _finished: threading.Event = field(default_factory=threading.Event)

    @property
    def done(self) -> bool:
        return self._finished.is_set()

    @property
    def stopped(self) -> bool:
        return self._stop.stopped

    def stop(self) -> None:
        self._stop.stop()
        if self.waiting:
            self.finish()

    def wait(self, seconds: float | None = None) -> bool:
        return self._finished.wait(seconds)

    def finish(self) -> None:
        self.waiting = False
        self._finished.set()

    def attempt(self, seconds: float | None) -> None:
        self.waiting = False
        if self.stopped:
            return
        self.budget = Budget(seconds, parent=self._stop)
        try:
            with self.budget.interrupts_waits():
                self.result = self.work(self)
        except StoppedWhileWaiting:
            pass
        except InputError as error:
            self.error = error.with_traceback(None)
        except Exception:
            logging.getLogger(__name__).exception("A job failed")
            self.error = InputError("The computation failed. Your work is unchanged; the server's log has the cause.")


def _attempt_beside(job: Job[Any], seconds: float | None) -> None:
    """Attempts the job in a thread of its own, which is given up if an own operator keeps it from stopping."""
    (thread := threading.Thread(target=job.attempt, args=(seconds,), daemon=True, name="rmwis attempt")).start()
    try:
        while thread.is_alive():
            thread.join(_POLL_SECONDS)
            if job.stopped:
                check_none_is_stuck(job.budget)
    except StuckOperatorError as error:
        thread.join(_POLL_SECONDS)
        job.error = error.with_traceback(None)


class _Queue:
    """A queue of jobs with its worker threads.

    First come, first served. Its threads are daemons, so that Ctrl-C does not wait for a job.
    """

    def __init__(self, workers: int, serve: Callable[[Job[Any]], None]) -> None:
        self.queue: deque[Job[Any]] = deque()
        self._arrivals = threading.Semaphore(0)
        for _ in range(workers):
            threading.Thread(target=self._work, args=(serve,), daemon=True, name="rmwis job").start()

    def add(self, job: Job[Any]) -> None:
        job.waiting = True
        self.queue.append(job)
        self._arrivals.release()

    def _work(self, serve: Callable[[Job[Any]], None]) -> None:
        while self._arrivals.acquire():
            serve(self.queue.popleft())


class Pool:
    def __init__(self, workers: int, patience: float = 15.0) -> None:
        """Starts the queues, each with `workers` threads.

        A job ends once it has been unwanted for `patience` seconds: a dropped connection may come back.
        """
        self._short, self._long = _Queue(workers, self._run), _Queue(workers, self._run)
        self._brief = _Queue(2 * workers, self._try_briefly)
        self._last_wanted: dict[Job[Any], float] = {}
        threading.Thread(target=self._end_unwanted, args=(patience,), daemon=True, name="rmwis job watch").start()

    def submit(self, job: Job[Any]) -> None:
        self._last_wanted[job] = time.monotonic()
        (self._queue_of(job) if job.is_settled is None else self._brief).add(job)

    def jobs_ahead_of(self, job: Job[Any]) -> int:
        queue = [other for other in self._queue_of(job).queue.copy() if other.waiting]
        return queue.index(job) if job in queue else 0

    def _queue_of(self, job: Job[Any]) -> _Queue:
        return self._long if job.is_long else self._short

    def _try_briefly(self, job: Job[Any]) -> None:
        assert job.is_settled is not None
        _attempt_beside(job, HEAD_START_SECONDS)
        needs_time = type(job.error) is NoSolutionError
        if job.stopped or (job.error and not needs_time) or (not job.error and job.is_settled(job.result)):
            job.finish()
        else:
            job.error = None
            self._queue_of(job).add(job)

    @staticmethod
    def _run(job: Job[Any]) -> None:
        _attempt_beside(job, job.seconds)
        job.finish()

    def _end_unwanted(self, patience: float) -> None:
        while True:
            time.sleep(patience / 5)
            self._review_jobs(patience)

    def _review_jobs(self, patience: float) -> None:
        for job, last_wanted in self._last_wanted.copy().items():
            if job.done:
                del self._last_wanted[job]
            elif job.is_wanted():
                self._last_wanted[job] = time.monotonic()
            elif time.monotonic() - last_wanted > patience:
                job.stop()
