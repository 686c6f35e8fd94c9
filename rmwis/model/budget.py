"""How long a search may go on: a deadline, and a Stop that any thread can press."""

from __future__ import annotations

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar, copy_context
from typing import Any

from rmwis.model.errors import InputError, as_number, quoted


class _Stopwatch:
    """Wall time less its pauses, which may overlap and come from several threads."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pauses = 0
        self._paused_at = 0.0
        self._skipped = 0.0

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return _Stopwatch, ()

    def now(self) -> float:
        with self._lock:
            return (self._paused_at if self._pauses else time.perf_counter()) - self._skipped

    @contextmanager
    def paused(self) -> Iterator[None]:
        with self._lock:
            if not self._pauses:
                self._paused_at = time.perf_counter()
            self._pauses += 1
        try:
            yield
        finally:
            with self._lock:
                self._pauses -= 1
                if not self._pauses:
                    self._skipped += time.perf_counter() - self._paused_at


class SolverClock:
    """Wall time that stands still while solvers are loaded or compiled: a time limit is for searching.

    Each thread has its own, which it shares with the `Threads` that it starts. So only the work that waits is credited.
    """

    def __init__(self) -> None:
        self._own: ContextVar[_Stopwatch | None] = ContextVar("stopwatch", default=None)

    def stopwatch(self) -> _Stopwatch:
        if (own := self._own.get()) is None:
            self._own.set(own := _Stopwatch())
        return own

    def now(self) -> float:
        return self.stopwatch().now()

    def paused(self) -> AbstractContextManager[None]:
        return self.stopwatch().paused()


CLOCK = SolverClock()
STOP_BUTTON: ContextVar[Budget | None] = ContextVar("stop_button", default=None)
"""The budget that the user can stop, for a wait that is handed none: see `Budget.interrupts_waits`."""


class StoppedWhileWaiting(Exception):
    """Stop was pressed while a kernel was being compiled. Whoever has an answer without that kernel catches this."""


class Threads(ThreadPoolExecutor):
    """A pool whose tasks keep the `STOP_BUTTON` and the clock of the thread that hands them in."""

    def submit(self, task: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        return super().submit(copy_context().run, lambda: task(*arguments, **keywords))


class Budget:
    """A time limit with a Stop. Solvers work in slices of some milliseconds and look at `expired` between them."""

    def __init__(self, seconds: float | None = None, parent: Budget | None = None) -> None:
        limit = math.inf if seconds is None else as_number(seconds)
        if not limit >= 0:
            raise InputError(f"The time limit must be a number of seconds, 0 or more, not {quoted(seconds)}.")
        self._stopwatch = CLOCK.stopwatch()
        self._started = self._stopwatch.now()
        self._deadline: float = self._started + min(
            limit, parent._deadline - parent._stopwatch.now() if parent else limit
        )
        self._parent = parent
        self._stopped = False

    @property
    def elapsed(self) -> float:
        return self._stopwatch.now() - self._started

    @property
    def remaining(self) -> float:
        return 0.0 if self.stopped else max(0.0, self._deadline - self._stopwatch.now())

    @property
    def expired(self) -> bool:
        return self.remaining == 0

    @property
    def stopped(self) -> bool:
        return self._stopped or (self._parent is not None and self._parent.stopped)

    def stop(self) -> None:
        """Ends this budget and those made from it, but not its parent."""
        self._stopped = True

    def share(self, fraction: float = 1.0) -> Budget:
        """A budget for this fraction of the remaining time."""
        return Budget(self.remaining * fraction, parent=self)

    @contextmanager
    def interrupts_waits(self) -> Iterator[None]:
        """Within this block, Stop makes a call of a kernel that is not compiled yet raise `StoppedWhileWaiting`."""
        earlier = STOP_BUTTON.set(self)
        try:
            yield
        finally:
            STOP_BUTTON.reset(earlier)

    @contextmanager
    def stopped_by_ctrl_c(self) -> Iterator[None]:
        """Within this block the first Ctrl-C presses Stop, and a second raises KeyboardInterrupt as usual."""
        in_main_thread = threading.current_thread() is threading.main_thread()
        if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return

        def press_stop(*_: object) -> None:
            self.stop()
            signal.signal(signal.SIGINT, signal.default_int_handler)

        signal.signal(signal.SIGINT, press_stop)
        try:
            with self.interrupts_waits():
                yield
        except StoppedWhileWaiting:
            raise KeyboardInterrupt from None  # there is no answer yet to keep
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
