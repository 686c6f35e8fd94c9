"""The tree methods' value, gap and time, as a table and as bars."""

import math

import plotly.graph_objects as go

from rmwis.analysis import ties
from rmwis.experiments.trees import AVERAGE, BEST_OF_RUNS, RUNS, Entry, errors
from rmwis.model import Criterion
from rmwis.views import colours
from rmwis.views.figures.style import new_figure
from rmwis.views.html import tables
from rmwis.views.sentences import wording
from rmwis.views.text import number_text, percent_text

METHODS = {
    AVERAGE: ("Average scenario", "One pass on the mean weights. It ignores the criterion."),
    "population": ("Population", "The thesis's heuristic: two populations of sets at each vertex."),
    BEST_OF_RUNS: (f"Best of {RUNS} runs", f"The population algorithm with {RUNS} seeds."),
    "lagrangian": ("Lagrangian", "Passes on the best mix of scenarios, then a search near that set."),
    "auto": ("Auto", "Lagrangian, then an exact search of the vertices still in doubt."),
    "milp": ("HiGHS", "A general integer-programming solver, on the whole tree."),
}
"""A name and a summary."""


def contest_table(entries: list[Entry], criterion: Criterion) -> str:
    best = (max if criterion.is_maximised else min)(entry.value for entry in entries)
    rows = (
        [
            *(tables.cell(text, "words") for text in METHODS[entry.method]),
            tables.score_cell(_value_text(entry.value, criterion), bool(ties(entry.value, best))),
            tables.cell(_error_text(error)),
            tables.cell("none" if entry.gap is None else percent_text(entry.gap) if entry.gap else "proved optimal"),
            tables.cell(f"{entry.seconds:.2f} s"),
        ]
        for entry, error in zip(entries, errors(entries, criterion), strict=True)
    )
    name = wording.value_name(criterion)
    figures = (name[0].upper() + name[1:], "Error at most", "Its own proved gap", "Time")
    head = ['<th class="words">Method</th>', '<th class="words">What it does</th>']
    return tables.framed(head + [f"<th>{figure}</th>" for figure in figures], rows, "★ marks the best value here.")


def error_figure(entries: list[Entry], criterion: Criterion) -> go.Figure:
    found = errors(entries, criterion)
    percents = [100 * (error or 0) for error in found]
    return _bars(entries, percents, list(map(_error_text, found)), "Error at most, in % (log scale)", colours.SET)


def time_figure(entries: list[Entry]) -> go.Figure:
    seconds = [entry.seconds for entry in entries]
    return _bars(entries, seconds, [f"{each:.2f} s" for each in seconds], "Seconds (log scale)", colours.MUTED)


def _bars(entries: list[Entry], lengths: list[float], texts: list[str], title: str, colour: str) -> go.Figure:
    """A bar chart of the methods.

    A log scale has no 0, so such a bar ends where the axis begins, and its text says what it is.
    """
    powers = [math.log10(length) for length in lengths if length > 0] or [0.0]
    least, most = math.floor(min(powers) - 0.3), max(powers)
    axis = {"type": "log", "title": title, "range": [least, most + 0.2 * (most - least)], "dtick": 1, "showgrid": True}
    figure = new_figure(185, xaxis=axis | {"tickformat": "~g"}, yaxis={"autorange": "reversed"})
    figure.update_layout(margin_t=5)
    return figure.add_bar(
        x=[max(length, 1.01 * 10**least) for length in lengths],
        y=[METHODS[entry.method][0] for entry in entries],
        text=texts,
        textposition="outside",
        orientation="h",
        marker_color=colour,
        hoverinfo="skip",
    )


def _value_text(value: float, criterion: Criterion) -> str:
    """The methods differ only in late digits."""
    return f"{number_text(100 * value)}%" if criterion.kind == "relative-regret" else number_text(value)


def _error_text(error: float | None) -> str:
    return "unknown" if error is None else percent_text(error)
