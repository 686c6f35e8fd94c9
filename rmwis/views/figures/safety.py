"""The price of robustness: the trade-off, the simulated outcomes, and how often guarantees fail."""

import numpy as np
import plotly.graph_objects as go

from rmwis.analysis.safety import TradeOff
from rmwis.analysis.simulation import Outcomes, failure_bound
from rmwis.views import colours
from rmwis.views.figures.style import new_figure
from rmwis.views.sentences import safety, wording
from rmwis.views.sentences.safety import Contender

_BINS = 40
_BUDGET_TITLE = "Γ: how many weights may go wrong at once"


def trade_off_figure(curve: TradeOff, level: float, height: int) -> go.Figure:
    """The guarantee and the typical weight against the level of caution. A point's `customdata` is its level."""
    levels, colour = list(curve.levels), colours.problem_colour(curve.problem)
    margin = 0.04 * (levels[-1] - levels[0])  # too little for a tick at a level that does not exist
    across: dict[str, object] = {"range": [levels[0] - margin, levels[-1] + margin], "fixedrange": True}
    if curve.has_intervals:
        across |= {"title": _BUDGET_TITLE, "dtick": 1 if max(levels) <= 16 else None}
    else:
        across |= {"title": "The share of worst outcomes that count", "tickformat": ".0%"}
    figure = new_figure(height, xaxis=across, yaxis={"title": "Weight", "fixedrange": True})
    typical = {"color": colours.MUTED, "shape": "hv", "dash": "dash"}
    plans = [curve.plan_at(each) for each in levels]
    promises = [plan.guarantee(each) for plan, each in zip(plans, levels, strict=True)]
    for name, values, line in (
        (safety.typical_name(curve), [plan.typical for plan in plans], typical),
        (safety.promise_name(curve), promises, {"color": colour, "width": 3}),
    ):
        figure.add_scatter(x=levels, y=values, name=name, mode="lines", line=line, hoverinfo="skip")
    noun = wording.NOUNS[curve.problem]
    figure.add_scatter(
        x=curve.starts,
        y=[plan.guarantee(start) for plan, start in zip(curve.plans, curve.starts, strict=True)],
        customdata=curve.starts,
        name=f"Where each {noun} takes over",
        mode="markers",
        marker={"color": colour, "size": 15, "symbol": "diamond"},
        unselected={"marker": {"opacity": 1}},
        hovertemplate=f"Click to see this {noun}<extra></extra>",
    )
    return figure.add_vline(level, line={"color": colours.CONFLICT, "width": 2})


def outcomes_figure(three: tuple[Contender, ...], height: int) -> go.Figure:
    """Overlaid histograms, with the guarantee of the middle one."""
    own = three[1]
    edges = np.histogram_bin_edges(np.concatenate([each.outcomes.weights for each in three]), _BINS)
    up = {"title": "Share of the futures", "tickformat": ".0%", "fixedrange": True}
    figure = new_figure(height, xaxis={"title": "Weight", "fixedrange": True}, yaxis=up)
    looks = (colours.MUTED, "dash"), (colours.problem_colour(own.outcomes.problem), "solid"), (colours.GOOD, "dot")
    for each, (colour, dash) in zip(three, looks, strict=True):
        shares = np.histogram(each.outcomes.weights, edges)[0] / len(each.outcomes.weights)
        line = {"color": colour, "dash": dash, "shape": "hv", "width": 2.5}
        look = {"mode": "lines", "line": line, "fill": "tozeroy", "fillcolor": colours.translucent(colour, 0.15)}
        figure.add_scatter(x=[edges[0], *edges], y=[0, *shares, 0], name=each.name, hoverinfo="skip", **look)
    line, name = {"color": colours.CONFLICT, "width": 2}, f"Guarantee at Γ = {safety.level_text(own.gamma)}"
    return figure.add_vline(own.plan.guarantee(own.gamma), line=line, name=name, showlegend=True)


def distribution_figure(curve: TradeOff, level: float, height: int) -> go.Figure:
    """A chart of how likely the boldest, the chosen and the safest plan are to do this badly or worse."""
    up = {"title": "Chance of this or worse", "tickformat": ".0%", "range": [0, 1.03], "fixedrange": True}
    across = {"title": "Weight", "fixedrange": True, "autorange": True if curve.problem == "is" else "reversed"}
    figure, noun = new_figure(height, xaxis=across, yaxis=up), wording.NOUNS[curve.problem]
    for plan, name, colour, dash, width in (
        (curve.plan_at(level), f"This {noun}", colours.problem_colour(curve.problem), "solid", 4),
        (curve.plans[0], "Best expected value", colours.MUTED, "dash", 2.5),
        (curve.plans[-1], "Best worst case", colours.GOOD, "dot", 2.5),
    ):
        assert plan.chances is not None
        figure.add_scatter(
            x=[plan.guarantees[0], *plan.guarantees],
            y=[0, *np.cumsum(plan.chances)],
            name=name,
            mode="lines",
            line={"color": colour, "dash": dash, "width": width, "shape": "hv"},
            hovertemplate="%{y:.1%}: %{x} or worse",
        )
    return figure


def failures_figure(curve: TradeOff, outcomes: tuple[Outcomes, ...], gamma: float, height: int) -> go.Figure:
    """For each budget, how often its own best plan fails, beside the bound for that plan."""
    levels = sorted({*curve.starts, gamma, *np.linspace(0, curve.levels[-1], 81).tolist()})
    own = [outcomes[curve.place_at(level)] for level in levels]
    failures = [each.failure_share(level) for each, level in zip(own, levels, strict=True)]
    bounds = [failure_bound(each.plan, level) for each, level in zip(own, levels, strict=True)]
    up = {"title": "The guarantee fails", "tickformat": ".0%", "fixedrange": True}
    figure = new_figure(height, xaxis={"title": _BUDGET_TITLE, "fixedrange": True}, yaxis=up)
    look = {"mode": "lines", "hovertemplate": "%{y:.2%} at Γ = %{x:.2~f}"}
    figure.add_scatter(
        x=levels, y=bounds, name="Theoretical bound", line={"color": colours.MUTED, "dash": "dash"}, **look
    )
    line = {"color": colours.problem_colour(curve.problem), "width": 3}
    figure.add_scatter(x=levels, y=failures, name="Simulated", line=line, **look)
    if broken := [place for place in range(len(levels)) if failures[place] > bounds[place]]:
        x, y = ([values[place] for place in broken] for values in (levels, failures))
        marker = {"color": colours.CONFLICT, "symbol": "x", "size": 7}
        figure.add_scatter(x=x, y=y, name="Above it", mode="markers", marker=marker, hoverinfo="skip")
    return figure.add_vline(gamma, line={"color": colours.CONFLICT, "width": 2}, layer="below")
