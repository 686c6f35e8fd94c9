"""What `plot()` returns for an instance, a solution and a front."""

import numpy as np
import plotly.graph_objects as go

from rmwis.model import Front, Instance, Solution
from rmwis.model.instances.layout import is_drawable, positions_of
from rmwis.views import colours
from rmwis.views.figures.front import MOST_AXES, front_cloud, parallel_figure, scatter_figure
from rmwis.views.figures.style import new_figure
from rmwis.views.marks import PLAIN, Marks, distinct, solution_marks, with_pins
from rmwis.views.sentences import wording
from rmwis.views.text import counted, number_text, plotly_text, shortened, value_text

_HEIGHT = 460
_MOST_LABELLED = 60


def instance_figure(instance: Instance) -> go.Figure:
    """The graph, or the spread of its weights where it is too large to draw."""
    if is_drawable(instance.graph):
        figure = _graph_figure(instance, [PLAIN] * instance.graph.size)
    else:
        figure = new_figure(_HEIGHT, yaxis={"title": "Weight of a vertex"}, showlegend=False)
        for number, name in enumerate(_scenario_names(instance)):
            least, low, median, high, most = np.percentile(instance.weights[number], [0, 25, 50, 75, 100])[:, None]
            colour = colours.scenario_colour(number)
            figure.add_box(
                x=[name], lowerfence=least, q1=low, median=median, q3=high, upperfence=most, line_color=colour
            )
    return _titled(figure, f"{shortened(instance.name, 40) or 'Graph'}: {wording.size_text(instance)}")


def solution_figure(solution: Solution) -> go.Figure:
    """The marked graph, or the weight in each scenario where it is too large to draw."""
    question = solution.asked()
    instance, criterion, chosen = question.instance, question.criterion, question.instance.mask_of(solution.vertices)
    if is_drawable(instance.graph):
        pinned = map(instance.mask_of, (question.pins.include, question.pins.exclude))
        figure = _graph_figure(instance, with_pins(solution_marks(chosen, criterion.problem), *pinned))
    else:
        names = _scenario_names(instance)
        figure = new_figure(_HEIGHT, yaxis={"title": f"Weight of the {wording.NOUNS[criterion.problem]}"})
        colour = [colours.scenario_colour(number) for number in range(len(names))]
        figure.add_bar(x=names, y=solution.scenario_values[: len(names)], marker_color=colour)
    value = value_text(solution.value, criterion.kind)
    return _titled(
        figure, f"{value} {wording.value_name(criterion)} ({wording.proof(solution)}{wording.terms(question)})"
    )


def front_figure(front: Front) -> go.Figure:
    instance = front.asked().instance
    cloud = front_cloud(instance, front.asked().problem, front)
    if len(instance.scenarios) == 2:
        figure = scatter_figure(instance, cloud, 0, 1, None, _HEIGHT)
    else:
        figure = parallel_figure(instance, cloud, None, _HEIGHT)
    state = "complete" if front.complete else "not proved complete"
    return _titled(
        figure, f"Pareto front{wording.terms(front.asked())}: {counted(len(front.points), 'point')}, {state}"
    )


def _graph_figure(instance: Instance, marks: Marks) -> go.Figure:
    axes = {"xaxis": {"visible": False}, "yaxis": {"visible": False, "scaleanchor": "x", "autorange": "reversed"}}
    figure, places = new_figure(_HEIGHT, **axes), positions_of(instance)
    ends = places[instance.graph.edges]
    x, y = np.concatenate([ends, np.full((len(ends), 1, 2), np.nan)], axis=1).reshape(-1, 2).T
    figure.add_scatter(x=x, y=y, mode="lines", line={"color": colours.FAINT}, hoverinfo="skip", showlegend=False)
    is_small = instance.graph.size <= _MOST_LABELLED
    for mark in distinct(marks):
        vertices = [vertex for vertex, own in enumerate(marks) if own == mark]
        figure.add_scatter(
            x=places[vertices, 0],
            y=places[vertices, 1],
            name=mark.legend,
            showlegend=bool(mark.legend),
            mode="markers+text" if is_small else "markers",
            marker={
                "size": 22 if is_small else 8,
                "symbol": "square" if mark.square else "circle",
                "color": mark.disc or mark.square or "white",
                "line": {"color": mark.disc or mark.square or colours.MUTED, "width": 1.5},
            },
            text=[plotly_text(shortened(instance.vertices[vertex])) for vertex in vertices],
            textposition="bottom center",
            cliponaxis=False,
            hovertext=[_hover(instance, vertex) for vertex in vertices],
            hoverinfo="text",
        )
    return figure


def _hover(instance: Instance, vertex: int) -> str:
    weights = zip(_scenario_names(instance), instance.weights[:, vertex], strict=False)
    lines = (f"{name}: {number_text(weight)}" for name, weight in weights)
    return "<br>".join([plotly_text(instance.vertices[vertex]), *lines])


def _scenario_names(instance: Instance) -> list[str]:
    return [plotly_text(name) for name in instance.scenarios[:MOST_AXES]]


def _titled(figure: go.Figure, title: str) -> go.Figure:
    heading = {"text": plotly_text(title), "x": 0.01, "y": 0.97, "font": {"size": 16}}
    return figure.update_layout(title=heading, margin={"t": 70})
