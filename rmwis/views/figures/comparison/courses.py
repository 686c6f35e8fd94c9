"""The chosen cells' runs against their evaluations."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from rmwis.experiments.plans.entrants import Cell, cell_name
from rmwis.experiments.results import Results, curves
from rmwis.views import colours
from rmwis.views.figures.comparison.looks import ERROR_AXIS, Look, looks_of
from rmwis.views.figures.evolution import EVALUATIONS_AXIS
from rmwis.views.figures.style import new_figure
from rmwis.views.text import plotly_text

_MOST_BANDS = 4


def convergence(results: Results, cells: Sequence[Cell], height: int) -> go.Figure:
    """The median error, in the band between the quartiles. Local search is a level line at its final error."""
    figure, looks = _frame(ERROR_AXIS, height), looks_of(results.plan, cells)
    opacity = 0.17 * min(1, _MOST_BANDS / max(len(cells), 1))
    span = [max(1, min(run.evaluations[0] or np.inf for run in results.runs)), results.table["evaluations"].max()]
    for cell in cells:
        x, (lower, median, upper) = curves.convergence(results, cell)
        x = x if curves.has_curve(cell) else np.geomspace(span[0], span[1], len(x))
        band = {"fill": "toself", "fillcolor": colours.translucent(looks[cell].colour, opacity), "mode": "none"}
        outline = {"x": np.r_[x, x[::-1]], "y": np.r_[lower, upper[::-1]], "hoverinfo": "skip", "showlegend": False}
        line = _line(cell, looks[cell])
        figure.add_scatter(**outline, **band, legendgroup=line["name"])
        figure.add_scatter(x=x, y=median, **line)
    return figure


def ecdf(results: Results, cells: Sequence[Cell], height: int) -> go.Figure:
    figure = _frame({"title": "targets reached", "tickformat": ".0%", "range": [0, 1.03]}, height)
    looks = looks_of(results.plan, cells)
    for cell in filter(curves.has_curve, cells):
        x, share = curves.ecdf(results, cell)
        figure.add_scatter(x=x, y=share, **_line(cell, looks[cell]), line_shape="hv")
    return figure


def _frame(yaxis: dict[str, Any], height: int) -> go.Figure:
    figure = new_figure(height, xaxis=EVALUATIONS_AXIS, yaxis=yaxis, hovermode="x unified", showlegend=True)
    return figure.update_layout(legend_traceorder="normal", legend_itemwidth=40)


def _line(cell: Cell, look: Look) -> dict[str, Any]:
    name = plotly_text(cell_name(cell) + ("" if curves.has_curve(cell) else ", at its end"))
    return {
        "name": name,
        "legendgroup": name,
        "mode": "lines+markers",
        "line": {"color": look.colour, "width": 2.5, "dash": look.dash},
        "marker": {"symbol": look.marker, "color": look.colour, "size": 9, "maxdisplayed": 9},
    }
