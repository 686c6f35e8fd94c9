"""The first results after installing, with nothing compiled, beside those of an older checkout.

    python -m benchmarks.first_minute [CHECKOUT]

Without a checkout, the first release is exported from git.
"""

import io
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager, suppress
from pathlib import Path

import psutil
from websockets.sync.client import connect

from benchmarks._visitor import Visitor
from rmwis.resources import IMPORT_ROOT
from tests.browser.driver import Server

FIRST_RELEASE = "6f5c191"
ROUNDS = 3
_REFRESH_SECONDS = 0.5
"""As a page refreshes itself while it waits."""


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        older = Path(sys.argv[1]).resolve() if sys.argv[1:] else _exported(FIRST_RELEASE, Path(scratch))
        print("| With nothing compiled | Older checkout | This one | Ratio |\n|---|---:|---:|---:|")
        for name, measure in _CASES.items():
            rounds = [[_with_empty_cache(measure, each) for each in (older, IMPORT_ROOT)] for _ in range(ROUNDS)]
            before, now = map(statistics.median, zip(*rounds, strict=True))
            print(f"| {name} | {before:.1f} s | {now:.1f} s | {now / before:.2f} |", flush=True)


def _exported(commit: str, folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", commit], cwd=IMPORT_ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def _with_empty_cache(measure: Callable[[Path, dict[str, str]], float], checkout: Path) -> float:
    subprocess.run([sys.executable, "-m", "compileall", "-q", checkout / "rmwis"], check=True)  # as pip does
    with tempfile.TemporaryDirectory() as cache:
        return measure(checkout, {"NUMBA_CACHE_DIR": cache, "PYTHONPATH": str(checkout), "RMWIS_WARM_UP": "1"})


def _command(_: Path, environment: dict[str, str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command, started = [sys.executable, "-m", "rmwis", "compare"], time.perf_counter()
        subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, check=True)
        return time.perf_counter() - started


def _evolution(checkout: Path, environment: dict[str, str]) -> float:
    with _visit(checkout, environment, "evolution") as visitor:
        started = time.perf_counter()
        visitor.open()
        return _wait_for("Replay", visitor) - started


def _compare(checkout: Path, environment: dict[str, str]) -> float:
    with _visit(checkout, environment, "compare") as visitor:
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
def _visit(checkout: Path, environment: dict[str, str], page: str) -> Iterator[Visitor]:
    """The page is a new server's first request, so the warm-up has no head start."""
    with chdir(checkout), Server(script=checkout / "streamlit_app.py", **environment) as server:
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
