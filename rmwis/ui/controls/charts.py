"""Shows a Plotly figure the same way on every page."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st

from rmwis.views.figures.style import CONFIG


def show(figure: go.Figure, key: str, **options: Any) -> Any:
    """Draws a chart. `options` go to st.plotly_chart, for instance `on_select`."""
    return st.plotly_chart(figure, key=key, config=CONFIG, **options)
