"""What flexibility is worth: the guarantee against the number of changes allowed, as a figure and in words."""

import plotly.graph_objects as go

from rmwis.solvers.recoverable import Recovery, RecoverySearch
from rmwis.views import colours
from rmwis.views.figures.style import new_figure
from rmwis.views.text import counted, number_text


def flexibility_figure(search: RecoverySearch, plans: list[Recovery], changes: int, problem: str) -> go.Figure:
    """One point for each number of changes, hollow if it is not proved, under a line for perfect foresight."""
    across = {"title": "Changes allowed", "dtick": 1, "fixedrange": True}
    figure = new_figure(260, xaxis=across, yaxis={"title": "Guaranteed weight", "fixedrange": True})
    figure.add_scatter(
        y=[search.form.value_of(plan.loss) for plan in plans],
        name="Best plan",
        mode="lines+markers",
        line={"color": colours.problem_colour(problem), "width": 3},
        marker={"size": 11, "symbol": ["circle" if plan.proved else "circle-open" for plan in plans]},
    )
    if search.foresight is not None:
        line = {"color": colours.GOOD, "dash": "dash"}
        foresight = [search.form.value_of(search.foresight)] * 2
        figure.add_scatter(
            x=[0, max(len(plans) - 1, 1)], y=foresight, name="Perfect foresight", mode="lines", line=line
        )
    return figure.add_vline(changes, line={"color": colours.CONFLICT, "width": 2})


def flexibility_text(search: RecoverySearch, plans: list[Recovery], changes: int) -> str:
    """The guarantee with this many changes, beside that with none and that of perfect foresight, as Markdown."""
    fixed, flexible = (number_text(search.form.value_of(plans[count].loss)) for count in (0, changes))
    best = "best plan" if plans[0].proved and plans[changes].proved else "best plan found"
    text = f"With no change allowed, the {best} guarantees **{fixed}**."
    if changes:
        text += f" With {counted(changes, 'change')} it guarantees **{flexible}**."
    if search.foresight is None:
        return text
    return (
        f"{text} Knowing the scenario beforehand would guarantee {number_text(search.form.value_of(search.foresight))}."
    )
