"""A comparison's figure that stands alone, in a notebook or a file: it has a title, and names every setting."""

import textwrap

import plotly.graph_objects as go

from rmwis.experiments.report import verdict
from rmwis.experiments.report.setup import grid_text, setup_text
from rmwis.experiments.results import Results
from rmwis.experiments.results.statistics import rank
from rmwis.views.figures.comparison import FIGURES, Selection
from rmwis.views.text import plotly_text

_HEIGHT, _ABOVE, _AXIS_PIXELS, _LINE_PIXELS = 380, 50, 70, 15
_LINE_CHARACTERS = 84
"""A line of this length fits a figure of 720 pixels, even beside the longest names."""


def captioned(results: Results, name: str, shown: Selection) -> go.Figure:
    title, draw = FIGURES[name]
    figure = draw(results, shown, _HEIGHT)
    caption = f"{setup_text(results)} {results.yardstick}"
    if name == "ranks":
        caption = f"{verdict.friedman_sentence(rank(results, shown.by))} {caption}"
    elif name != "operators":
        caption = grid_text(results, name, shown.axes) + caption
    lines = textwrap.wrap(caption, _LINE_CHARACTERS)
    below = _AXIS_PIXELS + _LINE_PIXELS * len(lines)
    place = {"xref": "paper", "yref": "paper", "x": 0, "y": 0, "xanchor": "left", "yanchor": "top"}
    text = {"text": "<br>".join(map(plotly_text, lines)), "align": "left", "font": {"size": 11}}
    figure.add_annotation(**place, **text, yshift=10 - _AXIS_PIXELS, showarrow=False)
    return figure.update_layout(
        template="plotly_white",
        paper_bgcolor="white",
        title={"text": title, "x": 0.01, "y": 1, "yanchor": "top", "pad": {"t": 14}},
        height=figure.layout.height + _ABOVE + below,
        margin={"t": 20 + _ABOVE, "b": below},
        legend={"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top"},
    )
