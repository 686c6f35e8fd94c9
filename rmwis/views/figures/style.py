"""What all Plotly figures share."""

from typing import Any

import plotly.graph_objects as go

from rmwis.views.colours import MUTED, SET

CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"],
    "toImageButtonOptions": {"format": "svg"},
}


def new_figure(height: int, **layout: Any) -> go.Figure:
    """Tight margins, the legend on top, and no background, so that it suits light and dark."""
    # Plotly uses pandas as soon as any thread has begun to import it, and fails if it is half loaded. This waits.
    import pandas  # noqa: F401

    shared = {
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "font": {"size": 13}},
        "modebar": {"orientation": "v", "bgcolor": "rgba(0, 0, 0, 0)", "color": MUTED, "activecolor": SET},
        "paper_bgcolor": "rgba(0, 0, 0, 0)",
        "plot_bgcolor": "rgba(0, 0, 0, 0)",
    }
    return go.Figure(layout=shared | layout)
