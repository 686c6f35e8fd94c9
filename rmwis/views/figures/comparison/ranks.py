"""Demšar's critical-difference diagram, turned on its side so that twenty names fit on a phone."""

import plotly.graph_objects as go

from rmwis.experiments.results.statistics import Ranking
from rmwis.views import colours
from rmwis.views.figures.style import new_figure
from rmwis.views.text import plotly_text, shortened

_ROW_PIXELS, _FRAME_PIXELS, _LEAST_PIXELS = 19, 95, 230
_SHARE_FOR_BARS = 0.2


def critical_differences(ranking: Ranking) -> go.Figure:
    """A dot at each mean rank. A bar on the right joins each group that the ranks do not tell apart."""
    ranks = ranking.table["mean_rank"].dropna().sort_values(kind="stable")
    count, cliques = len(ranks), ranking.cliques if ranking.friedman_p_value is not None else []
    names = {"tickvals": list(range(count)), "ticktext": [plotly_text(shortened(name, 34)) for name in ranks.index]}
    figure = new_figure(
        max(_LEAST_PIXELS, _FRAME_PIXELS + _ROW_PIXELS * (count + 1)),
        xaxis={"title": "mean rank (1 is best)", "range": [0.8, count + 0.2], "domain": [0, 0.98 - _SHARE_FOR_BARS]},
        xaxis2={"range": [-0.7, max(len(cliques), 3)], "domain": [1 - _SHARE_FOR_BARS, 1], "visible": False},
        yaxis=names | {"range": [count - 0.5, -1.9], "zeroline": False, "automargin": True},
        showlegend=False,
    )
    dots = {"mode": "markers", "marker": {"color": colours.SET, "size": 11}, "hovertemplate": "%{x:.2f}<extra></extra>"}
    figure.add_scatter(x=ranks, y=list(range(count)), **dots)
    bar = {"mode": "lines", "line": {"color": colours.MUTED, "width": 5}, "hoverinfo": "skip"}
    for place, clique in enumerate(cliques):
        rows = [ranks.index.get_loc(clique[0]) - 0.25, ranks.index.get_loc(clique[-1]) + 0.25]
        figure.add_scatter(x=[place, place], y=rows, xaxis="x2", **bar)
    if ranking.friedman_p_value is not None:
        start, length = ranks.iloc[0], ranking.critical_difference
        ruler = {"line": {"color": colours.MUTED}, "marker": {"symbol": "line-ns-open", "size": 10}}
        figure.add_scatter(x=[start, start + length], y=[-0.9, -0.9], mode="lines+markers", hoverinfo="skip", **ruler)
        text = f"critical difference: {length:.2f}"
        figure.add_annotation(x=start, y=-0.9, text=text, xanchor="left", yanchor="bottom", yshift=3, showarrow=False)
    return figure
