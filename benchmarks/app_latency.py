"""How soon the app answers in Chromium: after an edit of a 30-vertex graph, and after a cold start."""

import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Page, sync_playwright

from rmwis import generators
from rmwis.formats import link
from rmwis.model import NO_LIMIT, Limit, Question
from rmwis.ui.shell import PAGES, script_of
from tests.browser.driver import App, Server, browser_path

REPEATS = 12

_BARE_APP = """
import streamlit as st
st.session_state["clicks"] = st.session_state.get("clicks", -1) + 1
st.button("Count")
st.container(key="answer").subheader(str(st.session_state["clicks"]))
"""
# From the visitor's last input to the frame that shows another answer.
_STOPWATCH = """() => {
  const answer = () => document.querySelector(".st-key-answer").textContent;
  const before = answer();
  let started;
  for (const type of ["pointerup", "keydown"]) addEventListener(type, (event) => (started = event.timeStamp), true);
  window.measured = new Promise((done) => {
    const look = () => (answer() === before ? requestAnimationFrame(look) : done(performance.now() - started));
    look();
  });
}"""


def main() -> None:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser, bare_script = playwright.chromium.launch(executable_path=browser_path()), Path(folder, "bare.py")
        bare_script.write_text(_BARE_APP)
        with _cold(browser, script=bare_script) as (bare, _):
            bare_start = _seconds_to_open(bare, "")
            bare_click = statistics.median(_timed(bare, bare.button("Count").click) for _ in range(REPEATS))
        print(f"Edits of 30 vertices, 50 edges and 3 scenarios. A bare Streamlit button takes {bare_click:.2f} s.\n")
        print("| Edit | Median, s | Slowest, s | Median ÷ bare button |\n|---|---:|---:|---:|")
        for limit in (NO_LIMIT, Limit(at_most=8)):
            _print_edits(browser, bare_click, limit)
        _print_cold_starts(browser, bare_start)


def _print_edits(browser: Browser, bare_click: float, limit: Limit) -> None:
    within = f", with {limit}" if limit else ""
    with Server() as server:
        app = App(_new_page(browser), server.url)
        app.open(f"?instance={link.encode(Question(generators.random_graph(30, 50), limit=limit))}")
        members = app.answer.locator(".members").inner_text().split(": ")[1].split(", ")
        changes: dict[str, Callable[[], None]] = {
            "Add a vertex": partial(app.click, (15, 15)),
            "Draw an edge": partial(app.drag, *members[:2]),
            "Type a weight": partial(app.type_weight, int(members[0]), 1, "99"),
        }
        if limit:  # a new vertex would not join a set that is full
            del changes["Add a vertex"]
        for name, change in changes.items():
            _print_row(
                name + within, [_timed(app, change, app.button("Undo").click) for _ in range(REPEATS)], bare_click
            )
        there, back = partial(app.choose, "Regret"), partial(app.choose, "Absolute")
        _print_row(f"Change the criterion{within}", [_timed(app, there, back) for _ in range(REPEATS)], bare_click)
        app.page.context.close()


def _print_row(name: str, seconds: list[float], bare_click: float) -> None:
    median = statistics.median(seconds)
    print(f"| {name} | {median:.2f} | {max(seconds):.2f} | {median / bare_click:.1f} |")


def _print_cold_starts(browser: Browser, bare_start: float) -> None:
    print(f"\nA new server's first request, with nothing compiled. A bare Streamlit page takes {bare_start:.1f} s.\n")
    print("| Page | Seconds | ÷ bare page | Numba loaded |\n|---|---:|---:|---|")
    for name in filter(lambda name: script_of(name).exists(), PAGES):
        with _cold(browser) as (app, process):
            seconds = _seconds_to_open(app, "" if name == "explore" else name)
            has_numba = any("llvmlite" in region.path for region in process.memory_maps())
            assert not app.faults(), app.faults()
            print(f"| {name.title()} | {seconds:.1f} | {seconds / bare_start:.1f} | {'yes' if has_numba else 'no'} |")


def _timed(app: App, change: Callable[[], None], change_back: Callable[[], None] | None = None) -> float:
    app.settle().page.evaluate(_STOPWATCH)
    change()
    milliseconds = app.page.evaluate("measured")
    if change_back:
        _timed(app, change_back)
    return milliseconds / 1000


def _seconds_to_open(app: App, path: str) -> float:
    started = time.perf_counter()
    app.open(path)
    return time.perf_counter() - started


@contextmanager
def _cold(browser: Browser, **options: Path) -> Iterator[tuple[App, psutil.Process]]:
    with tempfile.TemporaryDirectory() as cache, Server(NUMBA_CACHE_DIR=cache, **options) as server:
        page = _new_page(browser)
        yield App(page, server.url), psutil.Process(server.process.pid)
        page.context.close()


def _new_page(browser: Browser) -> Page:
    return browser.new_context(viewport={"width": 1280, "height": 720}).new_page()


if __name__ == "__main__":
    main()
