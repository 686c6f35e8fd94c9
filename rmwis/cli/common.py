"""The options and the output that commands share."""

import json
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from rmwis.cli import reading
from rmwis.compiling.waiting import current_wait
from rmwis.model import Instance

_SECONDS_BETWEEN_LOOKS = 0.2
_SHARE_BETWEEN_LINES = 0.1

GraphFile = Annotated[Path, typer.Argument(metavar="FILE", help="A graph, with or without weights.")]
WeightsFile = Annotated[
    Path | None,
    typer.Option("--weights", metavar="FILE", help="A table or column of weights, or node attributes: wet,dry."),
]
Complement = Annotated[bool, typer.Option("--complement", help="Use the complement graph, as clique benchmarks need.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Problem = Annotated[str, typer.Option(help="is (independent set) or vc (vertex cover).")]
CriterionName = Annotated[str, typer.Option(help="absolute, regret or relative-regret.")]
Owa = Annotated[str | None, typer.Option(help="OWA coefficients, one a scenario, worst first: 0.5,0.3,0.2.")]
WorstShare = Annotated[
    float | None, typer.Option(help="Average over this share of the worst outcomes (CVaR). 1 is the expected value.")
]
Gamma = Annotated[float | None, typer.Option(help="For intervals: how many weights may go wrong at once.")]
AtMost = Annotated[int | None, typer.Option(help="The most vertices that the set or cover may have.")]
AtLeast = Annotated[int | None, typer.Option(help="The fewest vertices that it may have.")]
MaxCost = Annotated[float | None, typer.Option(help="The most that its vertices may cost together.")]
TimeLimit = Annotated[float, typer.Option(help="Seconds. Ctrl-C also ends the search and keeps the best answer.")]
Seed = Annotated[int, typer.Option(help="The same seed repeats the same random choices.")]


def read_instance(file: Path, weights: Path | None, complement: bool) -> Instance:
    instance, notices = reading.read(file, weights, complement)
    for text in notices:
        notice(text)
    return instance


def notice(text: str) -> None:
    print(text, file=sys.stderr)


@contextmanager
def showing_compilation(show: Callable[[str | None], object] | None = None) -> Iterator[None]:
    """Hands `show` the progress of compiling, and None between waits. Without it, as for a log, prints a few lines."""
    ended = threading.Event()

    def watch() -> None:
        next_line = 0.0
        while not ended.wait(_SECONDS_BETWEEN_LOOKS):
            wait = current_wait()
            if show:
                show(str(wait) if wait else None)
            elif wait and wait.share >= next_line:
                notice(str(wait))
                next_line = wait.share + _SHARE_BETWEEN_LINES

    (watcher := threading.Thread(target=watch, daemon=True)).start()
    try:
        yield
    finally:
        ended.set()
        watcher.join()


def print_json(document: object) -> None:
    print(json.dumps(document, allow_nan=False))


def number(value: float) -> str:
    return f"{value:.12g}"
