"""The best value against one weight, with the points where the answer changes."""

import numpy as np
import plotly.graph_objects as go

from rmwis.analysis.sensitivity import Stretch
from rmwis.model import Criterion, Instance
from rmwis.views import colours
from rmwis.views.figures.style import new_figure
from rmwis.views.sentences import wording
from rmwis.views.text import listed, number_text, plotly_text, shortened


def sensitivity_figure(
    instance: Instance, criterion: Criterion, stretches: list[Stretch], vertex: int, scenario: int
) -> go.Figure:
    own = next(stretch for stretch in stretches if stretch.is_present)
    weight, name = float(instance.weights[scenario, vertex]), shortened(instance.scenarios[scenario])
    what = wording.words_for(instance).weight.format(name)
    figure = new_figure(
        300,
        xaxis={"title": plotly_text(f"{shortened(instance.vertices[vertex])}: {what}"), "fixedrange": True},
        yaxis={"title": f"best {wording.value_name(criterion)}", "fixedrange": True},
    )
    for stretch in stretches:
        colour = colours.problem_colour(criterion.problem) if stretch is own else colours.MUTED
        figure.add_scatter(
            x=stretch.weights,
            y=stretch.values,
            mode="lines",
            line={"color": colour, "width": 5 if stretch is own else 2.5},
            name="this answer",
            showlegend=stretch is own,
            hovertemplate=f"{plotly_text(listed(instance.labels_of(stretch.chosen), 6))}<extra></extra>",
        )
    figure.add_scatter(
        x=[stretch.start for stretch in stretches[1:]],
        y=[stretch.values[0] for stretch in stretches[1:]],
        text=[number_text(stretch.start) for stretch in stretches[1:]],
        mode="markers+text",
        textposition="top center",
        marker={"symbol": "diamond", "size": 11, "color": colours.CONFLICT},
        name="the answer changes",
        cliponaxis=False,
    )
    figure.add_scatter(
        x=[weight],
        y=[np.interp(weight, own.weights, own.values)],
        mode="markers",
        marker={"symbol": "circle-open", "size": 17, "color": colours.GOOD, "line": {"width": 3}},
        name="now",
    )
    if criterion.kind == "relative-regret":
        figure.update_yaxes(tickformat=".1~%")
    return figure
