"""The figures that the lessons reveal."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from rmwis.analysis import ties
from rmwis.model.arrays import Floats
from rmwis.views import colours
from rmwis.views.figures.style import new_figure
from rmwis.views.html import panels

_HEIGHT = 260
_FONT = {"size": 15}
_DASHES = ("solid", "dash", "dot", "dashdot", "4px,1px")


def outlook_figure(names: Sequence[str], worst: Floats, best: Floats, optimism: float) -> go.Figure:
    """A chart with a line for each plan's blend of its worst and best weight. The highest at `optimism` stands out."""
    ticks = {"tickvals": [0, 0.5, 1], "ticktext": ["Pessimist", "Halfway", "Optimist"], "range": [-0.02, 1.02]}
    figure = new_figure(_HEIGHT, font=_FONT, xaxis=ticks, yaxis={"title": "OWA profit"})
    values = worst + optimism * (best - worst)
    for row, name in enumerate(names):
        is_best = ties(values[row], values.max())
        line = {"color": colours.SET, "width": 5} if is_best else {"color": colours.MUTED, "dash": _DASHES[row % 5]}
        figure.add_scatter(x=[0, 1], y=[worst[row], best[row]], name=name, mode="lines", line=line)
    marker = {"color": colours.SET, "size": 16}
    return figure.add_scatter(x=[optimism], y=[values.max()], mode="markers", marker=marker, name="Best", hoverinfo="y")


def front_figure(
    scenarios: Sequence[str], names: Sequence[str], points: Floats, front: np.ndarray, safest: int, chord: Sequence[int]
) -> go.Figure:
    across, up = (
        {"title": name, "range": [column.min() - 2, column.max() + 3]}
        for name, column in zip(scenarios, points.T, strict=True)
    )
    figure = new_figure(_HEIGHT, font=_FONT, xaxis=across, yaxis=up)
    x, y = points[list(chord)].T
    figure.add_scatter(x=x, y=y, mode="lines", line={"color": colours.MUTED, "dash": "dash"}, name="Blends")
    for name, rows, side, marker in (
        ("On the front", np.setdiff1d(front, safest), "top", {"color": colours.SET, "size": 12}),
        ("Max-min", [safest], "bottom", {"color": colours.GOOD, "size": 17, "symbol": "star"}),
        ("Dominated", np.setdiff1d(range(len(names)), front), "bottom", {"color": colours.MUTED, "symbol": "x"}),
    ):
        x, y = points[rows].T
        look = {"mode": "markers+text", "textposition": f"{side} center", "marker": {"size": 9} | marker}
        figure.add_scatter(x=x, y=y, text=[names[row] for row in rows], name=name, cliponaxis=False, **look)
    return figure


def bounds_figure(proposals: Sequence[str], bounds: Sequence[tuple[float, float]]) -> go.Figure:
    """The lower and the upper bound after each round of scenario generation."""
    rounds = [f"{number}. {name}" for number, name in enumerate(proposals, 1)]
    figure = new_figure(_HEIGHT, xaxis={"title": "Proposal"}, yaxis={"title": "Regret", "rangemode": "tozero"})
    lower, upper = zip(*bounds, strict=True)
    look = {"x": rounds, "mode": "lines+markers", "marker": {"size": 10}}
    figure.add_scatter(y=lower, name="Lower bound", line={"color": colours.MUTED, "dash": "dash"}, **look)
    gap = {"fill": "tonexty", "fillcolor": colours.translucent(colours.SET, 0.12)}
    return figure.add_scatter(y=upper, name="Upper bound", line={"color": colours.SET}, **gap, **look)


def halves_panel(left: Sequence[int], right: Sequence[int]) -> str:
    """The two groups of a split as HTML, each a bar of its numbers."""
    full, rows = max(sum(left), sum(right)), []
    for side, (name, numbers) in enumerate((("Left", left), ("Right", right))):
        fill = colours.translucent(colours.scenario_colour(side), 0.4)
        blocks = "".join(f'<span style="width: {n / full:.2%}; background: {fill}">{n:,}</span>' for n in numbers)
        rows.append(
            f'<b>{name}</b><div class="blocks">{blocks}</div><b class="figure">{sum(numbers):,}</b><span></span>'
        )
    return panels.panel(f'<div class="bars">{"".join(rows)}</div>')
