"""The most memory that a cold start and a visit to every page take, on a host that allows 690 MB and two cores."""

import tempfile
import threading
import time
from contextlib import suppress

import psutil
from websockets.sync.client import connect

from benchmarks._visitor import Visitor
from rmwis.ui.shell import PAGES
from tests.browser.driver import Server

LIMITS = {"RMWIS_MEMORY_MB": "690", "RMWIS_CORES": "2"}
_POLL_SECONDS = 0.2


def main() -> None:
    with tempfile.TemporaryDirectory() as cache, Server(NUMBA_CACHE_DIR=cache, RMWIS_WARM_UP="1", **LIMITS) as server:
        looks: list[tuple[float, int]] = []
        threading.Thread(target=_watch, args=(psutil.Process(server.process.pid), looks), daemon=True).start()
        started = time.perf_counter()
        for page in PAGES:
            with connect(f"ws://127.0.0.1:{server.port}/_stcore/stream", max_size=None, proxy=None) as connection:
                _visit(Visitor(connection, "" if page == "explore" else page), runs_a_comparison=page == "compare")
        megabytes, processes = map(max, zip(*looks, strict=True))
        print(f"At most {megabytes:.0f} MB in {processes:.0f} processes, over {time.perf_counter() - started:.0f} s.")


def _visit(visitor: Visitor, runs_a_comparison: bool) -> None:
    visitor.open()
    if runs_a_comparison:
        visitor.press("Run")
    while visitor.has_button("Stop"):
        time.sleep(_POLL_SECONDS)
        visitor.refresh()
    assert not visitor.errors, visitor.errors


def _watch(server: psutil.Process, looks: list[tuple[float, int]]) -> None:
    """Notes the proportional set size of the server and its children, which counts shared pages once."""
    while server.is_running():
        with suppress(psutil.NoSuchProcess):
            family = [server, *server.children(recursive=True)]
            looks.append((sum(each.memory_full_info().pss for each in family) / 1e6, len(family)))
        time.sleep(_POLL_SECONDS)


if __name__ == "__main__":
    main()
