"""One run of the evolutionary algorithm: its members' values above, and the vertices that they hold below."""

from typing import TYPE_CHECKING, Any

import numpy as np
import plotly.graph_objects as go

from rmwis.evolution import History
from rmwis.evolution.history import values_of
from rmwis.model import Criterion, Instance
from rmwis.model.arrays import Floats
from rmwis.views import colours
from rmwis.views.course import Course, shares
from rmwis.views.figures.style import new_figure
from rmwis.views.sentences import wording
from rmwis.views.text import plotly_text, value_text

if TYPE_CHECKING:
    from rmwis.public.evolving import Run

EVALUATIONS_AXIS = {"type": "log", "title": "evaluations", "dtick": 1, "tickformat": ",d", "hoverformat": ",d"}
_MOST_COLUMNS_OF_DOTS, _MOST_DOTS_IN_A_COLUMN = 50, 30
"""More dots only hide each other, and slow down each frame of a replay."""
_MOST_ROWS = 80
"""Each needs a pixel."""
_LOWER_PART = 0.27
_NOTEBOOK_HEIGHT = 560


def evolved_figure(run: "Run") -> go.Figure:
    question = run.solution.asked()
    return _figure(question.instance, question.criterion, run._record, run._tolerance, _NOTEBOOK_HEIGHT, 0)


def run_figure(instance: Instance, course: Course, moment: int | None, height: int) -> go.Figure:
    """A run's curve, with the optimum. A line marks `moment`; without one the run is still going."""
    history = course.history
    to_come = 0 if history.finished else course.settings.iterations - history.last.iteration
    figure = _figure(instance, course.criterion, history, course.reference.tolerance, height, to_come)
    figure.add_scatter(
        x=[0.1, 2 * (history.last.evaluations + to_come)],
        y=[course.optimum] * 2,
        name=course.optimum_name,
        mode="lines",
        line={"color": colours.GOOD, "dash": "dash", "width": 2},
        hoverinfo="skip",
    )
    if moment is not None:
        x = history.moments[moment].evaluations
        line = {"color": colours.MUTED, "width": 1.5, "dash": "dot"}
        figure.add_shape(type="line", line=line, x0=x, x1=x, y0=0, y1=1, yref="paper")
    return figure


def _figure(
    instance: Instance, criterion: Criterion, history: History, tolerance: float, height: int, to_come: int
) -> go.Figure:
    """The axis leaves room for `to_come` more evaluations. An improvement's `customdata` is its moment."""
    table, is_relative = history.table(criterion.is_maximised, tolerance), criterion.kind == "relative-regret"
    x, best = table["evaluations"].to_numpy(), table["best"].to_numpy()
    end, formats = (
        x[-1] + to_come,
        {"tickformat": ".1~%" * is_relative, "hoverformat": ".2~%" if is_relative else ",.6~g"},
    )
    title = f"{wording.value_name(criterion)}<br>({'higher' if criterion.is_maximised else 'lower'} is better)"
    span = np.log10([min(x[0] / 1.15, end / 10), end * 1.15])
    figure = new_figure(
        height,
        xaxis=EVALUATIONS_AXIS | {"anchor": "y2", "range": span, "title": "evaluations (solutions scored so far)"},
        yaxis={"title": title, "domain": [_LOWER_PART + 0.08, 1], "zeroline": False} | formats,
        yaxis2={
            "domain": [0, _LOWER_PART],
            "type": "category",
            "showticklabels": False,
            "ticks": "",
            "showgrid": False,
        },
        hovermode="closest",
    )
    mode, colour = "lines" if len(x) > 1 else "markers", colours.problem_colour(criterion.problem)
    if table["mean"].notna().any():
        dots_x, losses = _members(history, x, end)
        dots = {"mode": "markers", "marker": {"color": colours.MUTED, "size": 4, "opacity": 0.45}, "hoverinfo": "skip"}
        figure.add_scatter(x=dots_x, y=values_of(losses, criterion.is_maximised, tolerance), name="members", **dots)
        line = {"color": colours.MUTED, "width": 2}
        figure.add_scatter(x=x, y=table["mean"], name="their mean", mode=mode, line=line, hoverinfo="y+name")
    line = {"color": colour, "shape": "hv", "width": 3}
    figure.add_scatter(x=x, y=best, name="the best", mode=mode, line=line, hoverinfo="skip")
    if moments := history.improvements:
        notes = [f"{value_text(best[each], criterion.kind)} in iteration {table.index[each]:,}" for each in moments]
        marker = {"color": colour, "symbol": "diamond", "size": 12 if len(moments) < 40 else 7}
        look = {"mode": "markers", "marker": marker, "hovertext": notes, "hoverinfo": "text"}
        figure.add_scatter(x=x[moments], y=best[moments], customdata=moments, name="improvement", **look)
    _add_vertices(figure, instance, criterion.problem, history, x)
    return figure.update_layout(legend_traceorder="normal").update_xaxes(automargin=True).update_yaxes(automargin=True)


def _members(history: History, x: np.ndarray, end: int) -> tuple[np.ndarray, Floats]:
    """Evaluations and losses: at moments spread evenly along the axis, and of members spread evenly by rank."""
    moments = np.unique(np.searchsorted(x, np.geomspace(x[0], end, _MOST_COLUMNS_OF_DOTS)).clip(max=len(x) - 1))
    losses = np.sort([history.censuses[moment].losses for moment in moments])
    ranks = np.unique(np.linspace(0, losses.shape[1] - 1, _MOST_DOTS_IN_A_COLUMN).round().astype(int))
    return np.repeat(x[moments], len(ranks)), losses[:, ranks].ravel()


def _add_vertices(figure: go.Figure, instance: Instance, problem: str, history: History, x: np.ndarray) -> None:
    """A row for each vertex, with those on top that most members hold in the end."""
    held = np.array([shares(census, problem) for census in history.censuses]).T
    rows = np.lexsort([held.mean(axis=1), held[:, -3:].mean(axis=1)])
    if len(rows) > _MOST_ROWS:
        rows = rows[np.linspace(0, len(rows) - 1, _MOST_ROWS).round().astype(int)]
    colour = colours.problem_colour(problem)
    figure.add_heatmap(
        x=[*x, x[-1] * 1.1],
        y=[plotly_text(instance.vertices[row]) for row in rows],
        z=(100 * held[rows]).round().astype(np.uint8),
        yaxis="y2",
        zmin=0,
        zmax=100,
        colorscale=[[0, colours.translucent(colour, 0.03)], [1, colour]],
        showscale=False,
        hovertemplate="%{y} is in %{z}% of the members<extra></extra>",
    )
    size = instance.graph.size
    figure.update_layout(yaxis2_title="vertices" if len(rows) == size else f"{len(rows)} of {size:,}<br>vertices")
    place: dict[str, Any] = {"xref": "paper", "yref": "paper", "x": 0, "y": _LOWER_PART, "yanchor": "bottom"}
    figure.add_annotation(
        text="Each row is a vertex. Colour: many members hold it.", showarrow=False, xanchor="left", **place
    )
