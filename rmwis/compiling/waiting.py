"""The wait for a kernel. It costs no search time, Stop ends it, and pages and commands can say what it is for."""

import threading
import time
from contextvars import ContextVar
from typing import NamedTuple

from rmwis.compiling import store
from rmwis.model.budget import STOP_BUTTON, Budget, StoppedWhileWaiting

_POLL_SECONDS = 0.05
_PAUSE_SECONDS = 0.5
"""Waits this close together are shown as one, so that the notice does not flicker between two kernels."""

IS_AHEAD_OF_NEED = ContextVar("is_ahead_of_need", default=False)
"""Set in a warm-up's threads. Nobody waits for those, so they stop no clock and show no notice."""

_last_seen: dict[Budget | None, float] = {}


class Wait(NamedTuple):
    share: float
    """Of all kernels, those compiled. The wait ends as soon as the ones that it needs are."""

    def __str__(self) -> str:
        return f"Compiling the solvers, once after installing: {self.share:.0%}. This task needs only some of them."


def wait_for(compiled: threading.Event) -> None:
    """Raises `StoppedWhileWaiting` once the work that this thread belongs to is stopped."""
    budget = STOP_BUTTON.get()
    while budget is None or not budget.stopped:
        if compiled.wait(_POLL_SECONDS):
            return
        if not IS_AHEAD_OF_NEED.get():
            _last_seen[budget] = time.monotonic()
    raise StoppedWhileWaiting


def current_wait(budget: Budget | None = None) -> Wait | None:
    """What the work under this budget's `interrupts_waits` is waiting for; without a budget, any work."""
    for waiter, seen in _last_seen.copy().items():
        if time.monotonic() - seen > _PAUSE_SECONDS:
            _last_seen.pop(waiter, None)
        elif budget in (None, waiter):
            return Wait(store.share_compiled())
    return None
