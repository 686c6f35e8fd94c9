"""The figures that sum up every cell of the grid."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from rmwis.experiments.plans.entrants import OPERATOR_KINDS, Cell, label
from rmwis.experiments.results import Axes, Results, curves
from rmwis.views import colours
from rmwis.views.figures.comparison.looks import ERROR_AXIS, cells_of, colour_of
from rmwis.views.figures.style import new_figure
from rmwis.views.text import plotly_text

_HEAT, _COOLEST, _HOTTEST = "#d55e00", 0.04, 0.62


def heat_colour(grid: pd.DataFrame, error: float) -> str:
    """Translucent, so that the page's own text colour reads on it. A baseline may lie beyond the grid's range."""
    lowest, highest = np.nanmin(grid), np.nanmax(grid)
    share = np.clip((error - lowest) / (highest - lowest), 0, 1) if highest > lowest else float(error > highest)
    return colours.translucent(_HEAT, round(_COOLEST + share * (_HOTTEST - _COOLEST), 3))


def heat_map(results: Results, kind: str, axes: Axes, height: int) -> go.Figure:
    """The errors as a heat map. `kind` is "mean" or "best". The baselines get rows of their own."""
    grid, baselines = results.grid(kind, axes), results.baseline_errors(kind)
    scale = [colours.translucent(_HEAT, opacity) for opacity in (_COOLEST, _HOTTEST)]
    axis = {"showgrid": False, "zeroline": False, "type": "category"}
    figure = new_figure(height, xaxis=axis | {"side": "top"}, yaxis=axis | {"autorange": "reversed"})
    errors = np.vstack([grid, *(np.full(len(grid.columns), error) for error in baselines)])
    return figure.add_heatmap(
        x=[_label(axes[1], value) for value in grid.columns],
        y=[*(_label(axes[0], value) for value in grid.index), *(_label("baseline", name) for name in baselines.index)],
        z=errors.tolist(),
        text=[["" if np.isnan(error) else f"{error:.2f}%" for error in row] for row in errors],
        zmin=np.nanmin(grid),
        zmax=max(np.nanmax(grid), np.nanmin(grid) + 1e-9),
        texttemplate="%{text}",
        textfont={"size": 15, "color": "#1c2733"},
        colorscale=scale,
        showscale=False,
        xgap=3,
        ygap=3,
        hoverinfo="skip",
    )


def final_errors(results: Results, axes: Axes, height: int) -> go.Figure:
    return _boxes(results, axes, results.paired["error_percent"], ERROR_AXIS | {"title": "final error"}, height)


def times(results: Results, axes: Axes, height: int) -> go.Figure:
    seconds = results.paired["seconds"]
    factor, unit = (1, "s") if seconds.median() >= 1 else (1000, "ms")
    axis = {"title": "time for one run", "ticksuffix": f" {unit}", "rangemode": "tozero", "hoverformat": ".3r"}
    return _boxes(results, axes, factor * seconds, axis, height)


def target_shares(results: Results, axes: Axes, target: float, height: int) -> go.Figure:
    axis = {"title": f"runs within {target:g}%", "tickformat": ".0%", "range": [0, 1.08]}
    figure = new_figure(height, yaxis=axis, showlegend=False)
    for colour, cells in _by_row(results, axes):
        reached = [curves.reached(results, cell, target) for cell in cells]
        hovers = [
            f"{share:.0%} of the runs" + ("" if np.isnan(count) else f", half of them by {count:,.0f} evaluations")
            for share, count in reached
        ]
        labels = {"texttemplate": "%{y:.0%}", "textposition": "outside", "hovertext": hovers, "hoverinfo": "text"}
        figure.add_bar(x=_places(cells), y=[share for share, _ in reached], marker_color=colour, **labels)
    return figure


def operators(results: Results, height: int) -> go.Figure:
    """How often each operator's offspring replaced a worse member, and how often it was the best so far."""
    rates = pd.concat({kind: results.operator_rates(kind) for kind in OPERATOR_KINDS})
    halves = {"improvements": ("replaced a worse member", [0, 0.47]), "new_bests": ("set a record", [0.53, 1])}
    figure = new_figure(height, yaxis={"autorange": "reversed", "type": "category"}, showlegend=False)
    names, paints = [_label(*pair) for pair in rates.index], [colour_of(results.plan, *pair) for pair in rates.index]
    for number, (column, (title, domain)) in zip(("", "2"), halves.items(), strict=True):
        axis = {"title": f"{title},<br>per 1,000 uses", "domain": domain, "range": [0, 1.3 * rates[column].max() or 1]}
        figure.update_layout({f"xaxis{number}": axis})
        look = {"orientation": "h", "marker_color": paints, "textposition": "outside", "hoverinfo": "skip"}
        figure.add_bar(x=rates[column].tolist(), y=names, xaxis=f"x{number}", texttemplate="%{x:.3~r}", **look)
    return figure


def _boxes(results: Results, axes: Axes, values: pd.Series, axis: dict[str, Any], height: int) -> go.Figure:
    figure = new_figure(height, yaxis=axis, showlegend=False)
    for colour, cells in _by_row(results, axes):
        owners = {row: cell for cell in cells for row in results.runs_of(cell).index}
        look = {"marker": {"color": colour, "size": 4}, "line_width": 1.5, "boxmean": True, "hoverinfo": "y"}
        figure.add_box(x=_places(list(owners.values())), y=values[list(owners)], **look)
    return figure


def _by_row(results: Results, axes: Axes) -> Iterator[tuple[str, list[Cell]]]:
    """Each row's colour and cells."""
    for row, cells in groupby(cells_of(results, axes), lambda cell: cell[0]):
        yield colour_of(results.plan, *row), list(cells)


def _places(cells: list[Cell]) -> list[list[str]]:
    """The cells' places on an axis of columns within rows."""
    rows = ["" if cell[0][0] == "baseline" else _label(*cell[0]) for cell in cells]
    return [[row or " " for row in rows], [_label(*cell[-1]) for cell in cells]]


def _label(factor: str, value: Any) -> str:
    return plotly_text(label(factor, value))
