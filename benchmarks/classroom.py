"""A class on one server, on loopback: 30 visitors edit and solve samples while two others run comparisons."""

import argparse
import random
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import psutil
from websockets.sync.client import connect

import rmwis
from benchmarks._visitor import Visitor
from rmwis.formats import link
from rmwis.model import CRITERIA, Criterion, Instance, Question
from rmwis.model.instances import edits
from rmwis.solvers import is_instant
from rmwis.ui.session.samples import samples
from rmwis.ui.shell import PAGES
from rmwis.views.text import value_text
from tests.browser.driver import Server

STUDENTS, RESEARCHERS = 30, 2
SECONDS_ALONE, MEMORY_READINGS = 10, 12
PAUSE_SECONDS = 3
"""A student's mean time between edits."""
EDITS_A_SAMPLE = 8


@dataclass
class Tally:
    over: threading.Event = field(default_factory=threading.Event)
    seconds: list[float] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    comparing: list[bool] = field(default_factory=list)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=2, help="how long the class stays")
    seconds_a_reading = 60 * parser.parse_args().minutes / MEMORY_READINGS
    with Server() as server, ThreadPoolExecutor(STUDENTS + RESEARCHERS) as people:
        process = psutil.Process(server.process.pid)
        alone, together = Tally(), Tally()
        for errors in people.map(partial(_arrive, server), [*PAGES] * 4):
            together.faults += errors
        _warm_up(server)
        threading.Timer(SECONDS_ALONE, alone.over.set).start()
        _student(server, alone, seed=0, pause=0.2)

        visits = [people.submit(_researcher, server, together) for _ in range(RESEARCHERS)]
        visits += [people.submit(_student, server, together, seed, PAUSE_SECONDS) for seed in range(STUDENTS)]
        megabytes = []
        for _ in range(MEMORY_READINGS):
            time.sleep(seconds_a_reading)
            megabytes.append(f"{process.memory_info().rss / 1e6:.0f}")
        together.over.set()
        for visit in visits:
            visit.result()

    print("| Visitors | Edits | Median, s | 95th percentile, s | Errors or wrong answers |\n|---|---:|---:|---:|---:|")
    for name, tally in (("One", alone), (f"{STUDENTS}, and {RESEARCHERS} comparing", together)):
        median, slow = np.percentile(tally.seconds, [50, 95])
        print(f"| {name} | {len(tally.seconds):,} | {median:.3f} | {slow:.3f} | {len(tally.faults)} |")
    print(f"\nThe median is {np.median(together.seconds) / np.median(alone.seconds):.1f} times one visitor's.")
    print(f"The comparisons were running {np.mean(together.comparing):.0%} of the time.")
    print(f"The server's memory every {seconds_a_reading:g} s, in MB: {', '.join(megabytes)}.")
    if faults := alone.faults + together.faults:
        raise SystemExit("\n".join(faults[:10]))


@contextmanager
def _visit(server: Server, page: str = "") -> Iterator[Visitor]:
    address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    with connect(address, max_size=None, proxy=None, compression=None, open_timeout=60) as connection:
        yield Visitor(connection, page)


def _arrive(server: Server, page: str) -> list[str]:
    """The class opens all pages of a new server at once, while it is still importing them."""
    time.sleep(random.uniform(0, 4))
    with _visit(server, "" if page == "explore" else page) as visitor:
        visitor.open()
        return visitor.errors


def _warm_up(server: Server) -> None:
    """One whole comparison, so that imports and compilation are not measured."""
    with _visit(server, "compare") as visitor:
        visitor.open()
        visitor.press("Run")
        while visitor.has_button("Stop"):
            time.sleep(1)
            visitor.refresh()


def _researcher(server: Server, tally: Tally) -> None:
    with _visit(server, "compare") as visitor:
        visitor.open()
        while not tally.over.wait(1):
            if visitor.has_button("Stop"):
                visitor.refresh()
            else:
                visitor.press("Run")
            tally.comparing.append(visitor.has_button("Stop"))
            tally.faults += visitor.errors


def _student(server: Server, tally: Tally, seed: int, pause: float) -> None:
    """Each has weights of their own, and checks every page against their own copy of the instance."""
    luck = random.Random(seed)
    stories = [sample for sample in samples().values() if is_instant(Question(sample)) and not sample.has_intervals]
    with _visit(server) as visitor:
        while not tally.over.wait(luck.uniform(0, 2 * pause)):
            instance, criterion = luck.choice(stories), Criterion(luck.choice(["is", "vc"]), luck.choice(CRITERIA))
            visitor.open(f"instance={link.encode(Question(instance, criterion))}")
            for _ in range(EDITS_A_SAMPLE):
                if tally.over.wait(luck.uniform(0, 2 * pause)):
                    break
                instance, seconds = _edit(visitor, instance, luck)
                tally.seconds.append(seconds)
                tally.faults += visitor.errors or _wrong_answers(visitor, instance, criterion)


def _edit(visitor: Visitor, instance: Instance, luck: random.Random) -> tuple[Instance, float]:
    if luck.random() < 0.3:
        ends = luck.sample(instance.vertices, 2)
        return edits.add_edge(instance, *ends), visitor.edit("canvas", "addEdge", *ends)
    scenario, vertex = luck.randrange(len(instance.scenarios)), luck.randrange(instance.graph.size)
    weights = instance.weights.copy()
    weights[scenario, vertex] = weight = luck.randint(1, 99)
    seconds = visitor.edit("table", "setWeight", instance.vertices[vertex], instance.scenarios[scenario], str(weight))
    return replace(instance, weights=weights), seconds


def _wrong_answers(visitor: Visitor, instance: Instance, criterion: Criterion) -> list[str]:
    expected = value_text(rmwis.solve(instance, criterion.problem, criterion.kind).value, criterion.kind)
    if visitor.instance.fingerprint != instance.fingerprint:
        return [f"A visitor of {instance.name} was shown another instance."]
    return [] if f'"value">{expected}<' in visitor.answer else [f"Expected {expected}: {visitor.answer}"]


if __name__ == "__main__":
    main()
