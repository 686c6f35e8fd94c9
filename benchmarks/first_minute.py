"""The first results after installing, with nothing compiled: with our own compiling, and with plain Numba."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import psutil
from websockets.sync.client import connect

from benchmarks._visitor import Visitor
from rmwis.resources import APP_SCRIPT, IMPORT_ROOT
from tests.browser.driver import Server

_REFRESH_SECONDS = 0.5
"""As a page refreshes itself while it waits."""


def main() -> None:
    subprocess.run([sys.executable, "-m", "compileall", "-q", IMPORT_ROOT / "rmwis"], check=True)  # as pip does
    print("| With nothing compiled | Our compiling | Plain Numba | Ratio |\n|---|---:|---:|---:|")
    for name, measure in _CASES.items():
        own, plain = (_with_empty_cache(measure, is_plain) for is_plain in "01")
        print(f"| {name} | {own:.1f} s | {plain:.1f} s | {own / plain:.2f} |", flush=True)


def _with_empty_cache(measure: Callable[[dict[str, str]], float], is_plain: str) -> float:
    with tempfile.TemporaryDirectory() as cache:
        variables = {"NUMBA_CACHE_DIR": cache, "RMWIS_PLAIN_NUMBA": is_plain, "RMWIS_WARM_UP": "1"}
        return measure(variables | {"PYTHONPATH": str(IMPORT_ROOT)})


def _command(environment: dict[str, str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command, started = [sys.executable, "-m", "rmwis", "compare"], time.perf_counter()
        subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, check=True)
        return time.perf_counter() - started


def _evolution(environment: dict[str, str]) -> float:
    with _visit(environment, "evolution") as visitor:
        started = time.perf_counter()
        visitor.open()
        return _wait_for("Replay", visitor) - started


def _compare(environment: dict[str, str]) -> float:
    with _visit(environment, "compare") as visitor:
        visitor.open()
        started = time.perf_counter()
        visitor.press("Run")
        return _wait_for("Run", visitor) - started


def _wait_for(button: str, visitor: Visitor) -> float:
    while not visitor.has_button(button):
        assert visitor.has_button("Stop"), visitor.errors
        time.sleep(_REFRESH_SECONDS)
        visitor.refresh()
    assert not visitor.errors, visitor.errors
    return time.perf_counter()


@contextmanager
def _visit(environment: dict[str, str], page: str) -> Iterator[Visitor]:
    """The page is a new server's first request, so the warm-up has no head start."""
    with Server(None, APP_SCRIPT, **environment) as server:
        try:
            with connect(f"ws://127.0.0.1:{server.port}/_stcore/stream", max_size=None, proxy=None) as connection:
                yield Visitor(connection, page)
        finally:
            for child in psutil.Process(server.process.pid).children(recursive=True):
                with suppress(psutil.NoSuchProcess):
                    child.kill()


_CASES = {
    "`rmwis compare`": _command,
    "Evolution, from opening the page to the finished run": _evolution,
    "Compare, from pressing Run to all results": _compare,
}

if __name__ == "__main__":
    main()
