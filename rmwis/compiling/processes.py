"""Compiles in other processes. Numba compiles on one core, holds the interpreter lock, and cannot be stopped."""

import atexit
import gc
import importlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

from rmwis.compiling import store
from rmwis.model.machine import ALL_CORES, MEGABYTES

_OWN_MEGABYTES, _MEGABYTES_EACH = 450, 250
COUNT = int(max(1, min(4, ALL_CORES, (MEGABYTES - _OWN_MEGABYTES) / (2 * _MEGABYTES_EACH))))
"""Few more kernels are ever asked for at once. The app's warm-up has as many processes again."""
IS_SHORT_OF_MEMORY = MEGABYTES < _OWN_MEGABYTES + 3 * _MEGABYTES_EACH
"""Then there is no warm-up, and no other process: each would hold a second copy of Numba."""
_IDLE_SECONDS = 5.0
"""A process waits this long for another kernel: starting one takes a second."""
_COMMAND = (
    "import pickle, signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    f"sys.path[:] = pickle.load(sys.stdin.buffer); from {__name__} import serve; serve()"
)

Order = tuple[str, str, tuple[Any, ...]]
"""A kernel's module and name, and the types of its arguments."""

_orders: dict[Order, threading.Event] = {}
_queue: queue.SimpleQueue[Order] = queue.SimpleQueue()
_lock = threading.Lock()
_threads: list[threading.Thread] = []
_running: set[subprocess.Popen[bytes]] = set()


def compile_elsewhere(order: Order) -> threading.Event:
    """Orders a kernel from another process, and returns an event that is set when it is stored or has failed."""
    with _lock:
        if order not in _orders:
            _orders[order] = threading.Event()
            _queue.put(order)
        _start_threads(is_early=False)
        return _orders[order]


def start_early() -> None:
    """Starts the compiling processes, so that they load Numba while the caller prepares its orders."""
    if store.is_accelerated() and not IS_SHORT_OF_MEMORY:
        with _lock:
            _start_threads(is_early=True)


def _start_threads(is_early: bool) -> None:
    while len(_threads) < COUNT:
        _threads.append(threading.Thread(target=_pass_orders_on, args=[is_early], daemon=True, name="rmwis-compiler"))
        _threads[-1].start()


def _pass_orders_on(is_early: bool) -> None:
    while True:
        order, is_early = None if is_early else _queue.get(), False
        # Whatever goes wrong, the caller must be woken, to compile the kernel itself.
        with suppress(Exception), _start() as process:
            assert process.stdin and process.stdout
            _running.add(process)
            try:
                process.stdin.write(pickle.dumps(sys.path))
                process.stdin.flush()
                while order := order or _queue.get(timeout=_IDLE_SECONDS):
                    process.stdin.write(pickle.dumps(order))
                    process.stdin.flush()
                    if not process.stdout.read(1):
                        break
                    _orders[order].set()
                    order = None
            finally:
                process.kill()
                _running.discard(process)
        if order:
            _orders[order].set()


def _start() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable or "", "-P", "-c", _COMMAND],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=store.child_environment(),
        process_group=0,  # out of reach of Ctrl-C from its first moment; on Windows, once it ignores the signal
    )


@atexit.register
def _end_all() -> None:
    for process in _running.copy():
        process.kill()


def _forget_the_parents() -> None:
    for inherited in (_orders, _threads, _running):
        inherited.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_the_parents)


def serve() -> None:
    """The other end. After an error it dies, and the parent compiles that kernel itself, which shows the cause."""
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    gc.set_threshold(1_000_000)  # Numba makes millions of objects that last
    from rmwis.compiling.parts import prepare_process

    prepare_process()
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        module, name, argument_types = pickle.load(sys.stdin.buffer)
        getattr(importlib.import_module(module), name).compile_here(argument_types)
        answers.write(b".")
        answers.flush()
