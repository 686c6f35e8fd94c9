"""The figures of an operator comparison. A crossover sets a combination's colour, and a mutation its marker."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from rmwis.experiments.plans.plan import combination_name
from rmwis.experiments.results import Results
from rmwis.views import colours
from rmwis.views.figures.evolution import EVALUATIONS_AXIS
from rmwis.views.figures.style import new_figure

Combination = tuple[str, str]

_HEAT, _COOLEST, _HOTTEST = "#d55e00", 0.04, 0.62
_MARKERS = {"srm": "circle", "wirm": "triangle-up", "wdrm": "triangle-down", "lsrm": "square", "cm": "diamond"}
_ERROR_AXIS = {"title": "error", "ticksuffix": "%", "rangemode": "tozero", "hoverformat": ".2f"}
_MOST_BANDS = 4


def heat_colour(grid: pd.DataFrame, error: float) -> str:
    """Translucent, so that the page's own text colour reads on it in light and dark."""
    lowest, highest = np.nanmin(grid), np.nanmax(grid)
    share = (error - lowest) / (highest - lowest) if highest > lowest else 0.0
    return colours.translucent(_HEAT, round(_COOLEST + share * (_HOTTEST - _COOLEST), 3))


def heat_map_figure(grid: pd.DataFrame, height: int) -> go.Figure:
    scale = [colours.translucent(_HEAT, opacity) for opacity in (_COOLEST, _HOTTEST)]
    axis = {"showgrid": False, "zeroline": False}
    figure = new_figure(height, xaxis=axis | {"side": "top"}, yaxis=axis | {"autorange": "reversed"})
    names = {"x": grid.columns.str.upper(), "y": grid.index.str.upper(), "z": grid.to_numpy().tolist()}
    look = {"colorscale": scale, "showscale": False, "xgap": 3, "ygap": 3, "textfont": {"size": 15, "color": "#1c2733"}}
    return figure.add_heatmap(**names, **look, texttemplate="%{z:.2f}%", hoverinfo="skip")


def convergence_figure(results: Results, chosen: Sequence[Combination], height: int) -> go.Figure:
    """The median error, in the band between the quartiles."""
    figure = new_figure(height, xaxis=EVALUATIONS_AXIS, yaxis=_ERROR_AXIS, hovermode="x unified", showlegend=True)
    opacity = 0.17 * min(1, _MOST_BANDS / max(len(chosen), 1))
    for crossover, mutation in chosen:
        name, colour = combination_name(crossover, mutation), colours.CROSSOVERS[crossover]
        x, (lower, median, upper) = results.convergence(name)
        band = {
            "fill": "toself",
            "fillcolor": colours.translucent(colour, opacity),
            "mode": "none",
            "hoverinfo": "skip",
        }
        figure.add_scatter(x=np.r_[x, x[::-1]], y=np.r_[lower, upper[::-1]], legendgroup=name, showlegend=False, **band)
        marker = {"symbol": _MARKERS[mutation], "color": colours.MUTATIONS[mutation], "size": 9, "maxdisplayed": 9}
        line = {"color": colour, "width": 3}
        figure.add_scatter(x=x, y=median, name=name, legendgroup=name, mode="lines+markers", line=line, marker=marker)
    return figure.update_layout(legend_traceorder="normal")


def final_error_figure(results: Results, height: int) -> go.Figure:
    return _boxes(results.paired, results.paired["error_percent"], _ERROR_AXIS | {"title": "final error"}, height)


def time_figure(results: Results, height: int) -> go.Figure:
    seconds = results.paired["seconds"]
    factor, unit = (1, "s") if seconds.median() >= 1 else (1000, "ms")
    axis = {"title": "time for one run", "ticksuffix": f" {unit}", "rangemode": "tozero", "hoverformat": ".3r"}
    return _boxes(results.paired, factor * seconds, axis, height)


def target_figure(results: Results, target: float, height: int) -> go.Figure:
    axis = {"title": f"runs within {target:g}%", "tickformat": ".0%", "range": [0, 1.08]}
    figure = new_figure(height, yaxis=axis, showlegend=False)
    for crossover, rows, x in _by_crossover(results.reached(target).reset_index()):
        speeds = [
            "" if pd.isna(count) else f", half of them by {count:,.0f} evaluations" for count in rows["evaluations"]
        ]
        hovers = [f"{share:.0%} of the runs{speed}" for share, speed in zip(rows["share"], speeds, strict=True)]
        labels = {"texttemplate": "%{y:.0%}", "textposition": "outside", "hovertext": hovers, "hoverinfo": "text"}
        figure.add_bar(x=x, y=rows["share"], marker_color=colours.CROSSOVERS[crossover], **labels)
    return figure


def operators_figure(results: Results, height: int) -> go.Figure:
    """How often each operator's offspring replaced a worse member, and how often it was the best so far."""
    rates = pd.concat([results.operator_rates("crossover"), results.operator_rates("mutation")])
    halves = {"improvements": ("replaced a worse member", [0, 0.47]), "new_bests": ("set a record", [0.53, 1])}
    figure = new_figure(height, yaxis={"autorange": "reversed"}, showlegend=False)
    paints = [(colours.CROSSOVERS | colours.MUTATIONS)[operator] for operator in rates.index]
    for number, (column, (title, domain)) in zip(("", "2"), halves.items(), strict=True):
        axis = {"title": f"{title}, per 1,000 uses", "domain": domain, "range": [0, 1.2 * rates[column].max() or 1]}
        figure.update_layout({f"xaxis{number}": axis})
        look = {"orientation": "h", "marker_color": paints, "textposition": "outside", "hoverinfo": "skip"}
        figure.add_bar(x=rates[column], y=rates.index.str.upper(), xaxis=f"x{number}", texttemplate="%{x:.3~r}", **look)
    return figure


def _boxes(runs: pd.DataFrame, values: pd.Series, axis: dict[str, Any], height: int) -> go.Figure:
    figure = new_figure(height, yaxis=axis, showlegend=False)
    for crossover, rows, x in _by_crossover(runs):
        look = {"marker": {"color": colours.CROSSOVERS[crossover], "size": 4}, "line_width": 1.5, "boxmean": True}
        figure.add_box(x=x, y=values[rows.index], name=crossover.upper(), hoverinfo="y", **look)
    return figure


def _by_crossover(table: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, list[list[str]]]]:
    """Each crossover, its rows, and their places on an axis of mutations within crossovers."""
    for crossover, rows in table.groupby("crossover", sort=False):
        yield crossover, rows, [rows[kind].str.upper().tolist() for kind in ("crossover", "mutation")]
