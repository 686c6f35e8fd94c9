"""What came of reading a file: the graph with its notices, or the error. Each choice that they name is a button."""

import base64
from typing import Any

import streamlit as st

from rmwis.formats.choices import FOR_GRAPH, NO_COLUMN, options_in, reworded
from rmwis.formats.reading import Reading
from rmwis.formats.registry import READABLE
from rmwis.model import InputError
from rmwis.model.instances.layout import is_drawable
from rmwis.ui.controls import messages
from rmwis.ui.explore.opening.reading_choices import Chosen
from rmwis.views.documents.svg import graph_svg
from rmwis.views.text import html_text, markdown_text

_MOST_PICTURED_VERTICES = 60
"""More would be specks in so small a picture."""
_PICTURE_PIXELS = 240
_MEANINGS = {
    "edge_columns": "Ends",
    "label_column": "Labels",
    "weight_columns": "Scenarios",
    "interval_columns": "Intervals",
    "position_columns": "Positions",
    "cost_column": "Costs",
    "name_column": "Full names",
    "time_columns": "Start and end",
}


def show(outcome: Reading | InputError, graph: Chosen, weights: Chosen, title: str = "") -> None:
    """A button changes the choices for the `graph` or for the `weights`."""
    if isinstance(outcome, InputError):
        messages.show(InputError(_in_words(str(outcome))))
        _buttons(str(outcome), graph, weights)
        return
    lines = [f"**{markdown_text(title or f'Read as {outcome.format}')}:** {markdown_text(outcome.summary)}."]
    lines += [f"- {markdown_text(_in_words(notice))}" for notice in outcome.notices]
    with st.container(horizontal=True, gap="small"):
        with st.container(gap="xsmall", key="read-outcome"):
            st.success("\n".join(lines), icon=":material/check_circle:")
            _buttons(" ".join(outcome.notices), graph, weights)
        _picture(outcome)


def _picture(reading: Reading) -> None:
    graph = reading.instance.graph
    if 0 < graph.size <= _MOST_PICTURED_VERTICES and is_drawable(graph):
        source = base64.b64encode(graph_svg(reading.instance).encode()).decode()
        st.html(
            f'<img src="data:image/svg+xml;base64,{source}" alt="{html_text(reading.summary)}" style="width:100%;'
            'height:160px;object-fit:contain;background:#fff;border:1px solid #8884;border-radius:.5rem">',
            width=_PICTURE_PIXELS,
        )


def _buttons(message: str, graph: Chosen, weights: Chosen) -> None:
    if not (options := options_in(message)):
        return
    with st.container(horizontal=True, gap="xsmall"):
        for name, value in options:
            chosen = graph if name in FOR_GRAPH else weights
            st.button(_label(name, value), key=f"read as {name} {value}", on_click=chosen.take, args=(name, value))


def _in_words(message: str) -> str:
    return reworded(message, lambda name, value: f"“{_label(name, value)}”")


def _label(name: str, value: Any) -> str:
    if name == "format":
        return READABLE[value].title if value in READABLE else "Another format"
    if name.startswith("min_"):
        return f"A least {name.removeprefix('min_')} of {value:g}"
    if name == "day_first":
        return "The day comes first" if value else "The month comes first"
    if name.endswith("header"):
        return "It is a header" if value else "There is no header"
    if value in (NO_COLUMN, []):
        return f"No {_MEANINGS[name].lower()}"
    numbers = list(map(str, value if isinstance(value, list) else [value]))
    if name == "edge_columns" and len(numbers) == 3:
        return f"0 in column {numbers[2]} is no edge"
    return f"{_MEANINGS[name]} in column{'s' * (len(numbers) > 1)} {' and '.join(numbers)}"
