"""The best value against the number of vertices allowed, as a figure and as a sentence."""

import plotly.graph_objects as go

from rmwis.analysis.limit_curve import LimitCurve
from rmwis.views import colours
from rmwis.views.figures.style import new_figure
from rmwis.views.sentences import wording
from rmwis.views.text import listed, number_text, plotly_text


def limit_figure(curve: LimitCurve, present: int | None) -> go.Figure:
    """One point for each count that has a solution, hollow if it is not proved. A line marks the `present` count."""
    found = {point.size: point.solution for point in curve.points if point.solution}
    across = {"title": f"{curve.bound_name} this many vertices", "dtick": 1 if len(found) < 20 else None}
    up = {"title": f"best {wording.value_name(curve.question.criterion)}"}
    figure = new_figure(300, xaxis=across | {"fixedrange": True}, yaxis=up | {"fixedrange": True}, showlegend=False)
    figure.add_scatter(
        x=list(found),
        y=[solution.value for solution in found.values()],
        text=[number_text(solution.value) if len(found) <= 12 else "" for solution in found.values()],
        hovertext=[plotly_text(listed(solution.vertices, 8)) for solution in found.values()],
        mode="lines+markers+text",
        textposition="top center",
        cliponaxis=False,
        line={"color": colours.problem_colour(curve.question.problem), "width": 3},
        marker={"size": 11, "symbol": ["circle" if each.optimal else "circle-open" for each in found.values()]},
    )
    return figure if present is None else figure.add_vline(present, line={"color": colours.CONFLICT, "width": 2})


def one_more_text(curve: LimitCurve, present: int | None) -> str:
    """What raising the present count by 1 does to the value, and which counts have no solution."""
    values = {point.size: point.solution.value for point in curve.points if point.solution}
    noun, parts = wording.NOUNS[curve.question.problem], []
    if present in values and present is not None and present + 1 in values:
        now, then = number_text(values[present]), number_text(values[present + 1])
        change = f"stays at {now}" if now == then else f"goes from {now} to {then}"
        best = f"the best {wording.value_name(curve.question.criterion)}{'' if curve.proved else ' found'}"
        parts.append(f"With {curve.bound_name} {present + 1:,} vertices in place of {present:,}, {best} {change}.")
    if impossible := [str(point.size) for point in curve.points if point.proved and not point.solution]:
        parts.append(f"No {noun} has {curve.bound_name} {' or '.join(impossible)} vertices.")
    if not curve.proved:
        parts.append("Hollow points are not proved, and missing ones may exist.")
    return " ".join(parts)
