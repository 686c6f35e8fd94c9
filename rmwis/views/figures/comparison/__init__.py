"""The figures of a comparison."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from rmwis.experiments.plans.entrants import Cell
from rmwis.experiments.results import Axes, Results
from rmwis.experiments.results.statistics import EVERYTHING, rank
from rmwis.views.figures.comparison import courses, ranks, summaries
from rmwis.views.figures.comparison.looks import cells_of

__all__ = ["FIGURES", "Selection", "cells_of"]


@dataclass(frozen=True)
class Selection:
    """What a reader has chosen to see."""

    axes: Axes
    cells: Sequence[Cell]
    target: float = 1.0
    by: str = EVERYTHING


FIGURES: dict[str, tuple[str, Callable[[Results, Selection, int], go.Figure]]] = {
    "mean": ("Mean error", lambda results, shown, height: summaries.heat_map(results, "mean", shown.axes, height)),
    "best": (
        "Error of the best run on each graph",
        lambda results, shown, height: summaries.heat_map(results, "best", shown.axes, height),
    ),
    "convergence": (
        "Convergence: the median error, between the quartiles",
        lambda results, shown, height: courses.convergence(results, shown.cells, height),
    ),
    "ecdf": (
        "Share of the targets reached (ECDF)",
        lambda results, shown, height: courses.ecdf(results, shown.cells, height),
    ),
    "ranks": (
        "Mean ranks, and their critical difference",
        lambda results, shown, height: ranks.critical_differences(rank(results, shown.by)),
    ),
    "final": ("Final error", lambda results, shown, height: summaries.final_errors(results, shown.axes, height)),
    "target": (
        "Runs that reached the target",
        lambda results, shown, height: summaries.target_shares(results, shown.axes, shown.target, height),
    ),
    "time": ("Time for one run", lambda results, shown, height: summaries.times(results, shown.axes, height)),
    "operators": ("What each operator achieved", lambda results, _, height: summaries.operators(results, height)),
}
"""By name: a title, and what draws it at a given height."""
