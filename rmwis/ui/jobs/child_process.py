"""Runs plain Python in a process of its own. In a thread it would hold the interpreter lock and slow every page.

Not multiprocessing, whose children import the main module: under Streamlit that is the app's script.
"""

import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import redirect_stdout
from typing import TypeVar

from rmwis.model import Budget, InputError
from rmwis.resources import IMPORT_ROOT

_Result = TypeVar("_Result")


def call_in_child(call: Callable[[], _Result], budget: Budget) -> _Result | None:
    """The result of `call` in another process, or None if the budget ends first.

    `call` and its result must be picklable. Its InputError is raised here.
    """
    request, command = pickle.dumps(call, pickle.HIGHEST_PROTOCOL), [sys.executable, "-m", __name__]
    with (
        subprocess.Popen(command, cwd=IMPORT_ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child,
        ThreadPoolExecutor(1) as thread,
    ):
        exchange = thread.submit(child.communicate, request)
        while wait([exchange], 0.05).not_done:
            if budget.expired:
                child.kill()
                return None
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    reply: _Result | InputError = pickle.loads(exchange.result()[0])
    if isinstance(reply, InputError):
        raise reply
    return reply


def _answer() -> None:
    try:
        with redirect_stdout(sys.stderr):
            reply = pickle.load(sys.stdin.buffer)()
    except InputError as error:
        reply = error
    pickle.dump(reply, sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)


if __name__ == "__main__":
    _answer()
