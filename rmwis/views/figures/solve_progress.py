"""A long solve's best value and bound, closing in on each other."""

from collections.abc import Sequence

import plotly.graph_objects as go

from rmwis.model import Criterion
from rmwis.solvers import SearchProgress
from rmwis.views import colours
from rmwis.views.figures.style import new_figure


def progress_figure(steps: Sequence[SearchProgress], criterion: Criterion, now: float) -> go.Figure:
    steps = [*steps, steps[-1]]
    seconds = [*(step.seconds for step in steps[:-1]), max(now, steps[-1].seconds)]
    figure = new_figure(190, xaxis={"title": "seconds", "rangemode": "tozero"})
    value_line = {"color": colours.problem_colour(criterion.problem), "shape": "hv", "width": 3}
    bound_line = {"color": colours.MUTED, "shape": "hv", "dash": "dash"}
    figure.add_scatter(x=seconds, y=[step.value for step in steps], name="best found", mode="lines", line=value_line)
    figure.add_scatter(x=seconds, y=[step.bound for step in steps], name="proved bound", mode="lines", line=bound_line)
    last = steps[-1]
    if last.bound is not None and last.bound != last.value:  # the first, trivial bound would flatten all the rest
        low, high = sorted((last.value, last.bound))
        figure.update_yaxes(range=[max(low - (high - low), 0), high + (high - low)])
    if criterion.kind == "relative-regret":
        figure.update_yaxes(tickformat=".1~%")
    return figure
