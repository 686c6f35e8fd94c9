"""The Pareto front as a scatter plot and as parallel coordinates. A point's `customdata` is its row in the `Cloud`."""

from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from rmwis.analysis import Comparison, score_maximal_sets, ties
from rmwis.model import Criterion, Front, Instance
from rmwis.model.arrays import Floats, Mask
from rmwis.views import colours
from rmwis.views.figures.style import new_figure
from rmwis.views.sentences import wording
from rmwis.views.text import listed, number_text, plotly_text, shortened

MOST_POINTS = 1_000
MOST_LINES = 150
MOST_AXES = 12
_MOST_COMPARISONS = 20_000_000
_SYMBOLS = {"absolute": "square-open", "regret": "diamond-open", "relative-regret": "hexagram-open"}
_SIZES = {"absolute": 20, "regret": 22, "relative-regret": 30}
_COLOURS = {"absolute": colours.GOOD, "regret": colours.CONFLICT, "relative-regret": "#9a6fdb"}


@dataclass(frozen=True, eq=False)
class Cloud:
    """The solutions to plot. Of very many it holds an evenly spread choice."""

    problem: str
    vertices: list[tuple[str, ...]]
    values: Floats
    is_efficient: Mask
    optima: dict[Criterion, int]
    """The row of each criterion's best solution."""
    thinned: bool


def front_cloud(instance: Instance, problem: str, front: Front) -> Cloud:
    """The front alone."""
    shown = [front.points[row] for row in _spread(len(front.points), MOST_POINTS)]
    values = np.array([point.scenario_values for point in shown]).reshape(-1, len(instance.scenarios))
    vertices = [point.vertices for point in shown]
    return Cloud(problem, vertices, values, np.ones(len(shown), bool), {}, len(shown) < len(front.points))


def cloud_of(instance: Instance, problem: str, front: Front, comparison: Comparison) -> Cloud:
    """The points to plot: the front, each criterion's best solution, and on a small graph the dominated sets."""
    alone = front_cloud(instance, problem, front)
    whole = np.array([point.scenario_values for point in front.points]).reshape(-1, len(instance.scenarios))
    vertices, values, thinned = alone.vertices, alone.values, alone.thinned
    efficient, optima = [True] * len(vertices), {}

    for criterion, chosen, weights in zip(
        comparison.scores.criteria, comparison.scores.chosen, comparison.scores.scenario_values, strict=False
    ):
        same = np.flatnonzero(ties(values, weights).all(axis=1))
        optima[criterion] = int(same[0]) if len(same) else len(vertices)
        if not len(same):
            vertices.append(instance.labels_of(chosen))
            values = np.vstack([values, weights])
            efficient.append(not _is_dominated(weights, whole, problem))

    everything = score_maximal_sets(comparison.scores.question.but(criterion=Criterion(problem)))
    if everything is not None:
        sample = _spread(len(everything.chosen), min(MOST_POINTS, _MOST_COMPARISONS // max(whole.size, 1)))
        rows = [row for row in sample if _is_dominated(everything.scenario_values[row], whole, problem)]
        vertices += [instance.labels_of(everything.chosen[row]) for row in rows]
        values = np.vstack([values, everything.scenario_values[rows]])
        efficient += [False] * len(rows)
        thinned |= len(sample) < len(everything.chosen)
    return Cloud(problem, vertices, values, np.array(efficient), optima, thinned)


def scatter_figure(
    instance: Instance, cloud: Cloud, across: int, up: int, selected: int | None, height: int
) -> go.Figure:
    better = "more" if cloud.problem == "is" else "less"
    titles = [
        f"Weight in {plotly_text(shortened(instance.scenarios[axis]))} ({better} is better)" for axis in (across, up)
    ]
    figure = new_figure(height, xaxis={"title": titles[0], "showgrid": True}, yaxis={"title": titles[1]})

    def add(name: str, rows: list[int], **marker: object) -> None:
        figure.add_scatter(
            x=cloud.values[rows, across],
            y=cloud.values[rows, up],
            name=name,
            mode="markers",
            marker=marker,
            unselected={"marker": {"opacity": marker.get("opacity", 1)}},
            hoverinfo="skip",
        )

    colour = colours.problem_colour(cloud.problem)
    size, opacity = (12, 1) if cloud.is_efficient.sum() < 100 else (7, 0.5)
    if len(instance.scenarios) == 2 and across != up:
        _add_staircase(figure, cloud, across, up)
    # Every point has an unseen halo, which takes the hover and the click and shows while it is selected.
    rows = list(reversed(range(len(cloud.values))))  # of two points in one place, a click takes the later
    add("Shown", rows, color=colour, size=10, opacity=0)
    figure.data[-1].update(
        selectedpoints=[] if selected is None else [rows.index(selected)],
        selected={"marker": {"size": 38, "opacity": 0.3}},
        customdata=rows,
        hovertext=[_hover(instance, cloud, row) for row in rows],
        hoverinfo="text",
    )
    add(
        "Dominated",
        np.flatnonzero(~cloud.is_efficient).tolist(),
        color=colours.MUTED,
        size=8 if len(cloud.values) < 100 else 5,
        opacity=0.7,
    )
    add("On the front", np.flatnonzero(cloud.is_efficient).tolist(), color=colour, size=size, opacity=opacity)
    for criterion, row in cloud.optima.items():
        kind = criterion.kind
        symbol, size = (
            _SYMBOLS[kind] + ("-dot" if criterion.is_blended else ""),
            _SIZES[kind] + 8 * criterion.is_blended,
        )
        add(wording.criterion_name(criterion), [row], symbol=symbol, size=size, color=_COLOURS[kind], line={"width": 2})
    return figure.update_traces(showlegend=False, selector={"name": "Shown"}).update_layout(
        hovermode="closest", dragmode="pan"
    )


def parallel_figure(instance: Instance, cloud: Cloud, selected: int | None, height: int) -> go.Figure:
    """Lines and markers rather than Plotly's Parcoords, whose lines cannot be clicked."""
    names = [plotly_text(shortened(name, 14)) for name in instance.scenarios[:MOST_AXES]]
    axes = list(range(len(names)))
    figure = new_figure(
        height,
        xaxis={"tickvals": axes, "ticktext": names, "showgrid": True, "gridwidth": 2, "zeroline": False},
        yaxis={"title": f"Weight ({'more' if cloud.problem == 'is' else 'less'} is better)", "showgrid": False},
        hovermode="closest",
        dragmode="pan",
    )

    def add(name: str, rows: list[int], colour: str, width: float, dash: str = "solid") -> None:
        figure.add_scatter(
            x=[*axes, None] * len(rows),
            y=[weight for row in rows for weight in (*cloud.values[row, axes], None)],
            name=name,
            mode="lines+markers",
            line={"color": colour, "width": width, "dash": dash},
            marker={"size": 4 + width, "color": colour},
            unselected={"marker": {"opacity": 1}},
            customdata=np.repeat(rows, len(axes) + 1).tolist(),
            hovertext=[hover for row in rows for hover in [_hover(instance, cloud, row)] * (len(axes) + 1)],
            hoverinfo="text",
        )

    def some(flags: Mask) -> list[int]:
        return np.flatnonzero(flags)[_spread(int(flags.sum()), MOST_LINES)].tolist()

    colour = colours.problem_colour(cloud.problem)
    add("Dominated", some(~cloud.is_efficient), colours.FAINT, 1)
    add(
        "On the front",
        some(cloud.is_efficient),
        colours.translucent(colour, 0.6 if cloud.is_efficient.sum() < 30 else 0.2),
        1.5,
    )
    add("Shown", [] if selected is None else [selected], colours.translucent(colour, 0.35), 11)
    for criterion, row in cloud.optima.items():
        dash = {"absolute": "dash", "regret": "dot", "relative-regret": "dashdot"}[criterion.kind]
        add(wording.criterion_name(criterion), [row], _COLOURS[criterion.kind], 2 if criterion.is_blended else 3, dash)
    return figure.update_traces(showlegend=False, selector={"name": "Shown"})


def most_opposed(cloud: Cloud) -> tuple[int, int]:
    """The two scenarios whose trade-off on the front is plainest."""
    values = cloud.values[cloud.is_efficient, :MOST_AXES]
    centred = values - values.mean(axis=0)
    units = centred / np.maximum(np.linalg.norm(centred, axis=0), 1e-300)
    firsts, seconds = np.triu_indices(values.shape[1], 1)
    pair = (units.T @ units)[firsts, seconds].argmin()
    return int(firsts[pair]), int(seconds[pair])


def _add_staircase(figure: go.Figure, cloud: Cloud, across: int, up: int) -> None:
    """Draws the line that divides what a front of two scenarios dominates from what is out of reach."""
    values = cloud.values[cloud.is_efficient]
    values = values[np.argsort(values[:, across])]
    colour = colours.translucent(colours.problem_colour(cloud.problem), 0.45)
    line = {"color": colour, "shape": "vh" if cloud.problem == "is" else "hv"}
    figure.add_scatter(
        x=values[:, across], y=values[:, up], mode="lines", line=line, hoverinfo="skip", showlegend=False
    )


def _is_dominated(weights: Floats, front: Floats, problem: str) -> bool:
    equal = ties(front, weights)
    better = (front > weights if problem == "is" else front < weights) & ~equal
    return bool(((better | equal).all(axis=1) & better.any(axis=1)).any())


def _spread(count: int, most: int) -> list[int]:
    return np.linspace(0, count - 1, min(count, most)).round().astype(int).tolist()


def _hover(instance: Instance, cloud: Cloud, row: int) -> str:
    pairs = zip(instance.scenarios[:6], cloud.values[row], strict=False)
    lines = [listed(cloud.vertices[row], 6), *(f"{shortened(name)}: {number_text(weight)}" for name, weight in pairs)]
    return "<br>".join(map(plotly_text, lines))
