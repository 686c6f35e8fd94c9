"""Downloading the instance."""

import re
from collections.abc import Callable

import streamlit as st

from rmwis.formats.graphs import native
from rmwis.formats.writing import FORMATS, WEIGHTS, Format
from rmwis.model import InputError, Instance
from rmwis.views.text import markdown_text

_OFFERED = [format for format in FORMATS if format.endings[0] not in (".json", ".tsv")]
_MOST_EXCEL_CELLS = 300_000
"""A larger workbook would keep the server busy for minutes."""


def instance_download(instance: Instance) -> None:
    download_button("Instance (JSON)", instance, ".json", lambda: native.render(instance))
    with st.popover("Other formats"), st.container(gap="xsmall", width=470):
        whole = [format for format in _OFFERED if format.holds(instance)]
        _row("The graph with its weights", whole, instance)
        _row("The graph alone", [format for format in _OFFERED if format not in whole], instance)
        _row("The weights alone", [WEIGHTS], instance)


def _row(title: str, formats: list[Format], instance: Instance) -> None:
    if not formats:
        return
    st.caption(title)
    with st.container(horizontal=True, gap="xsmall"):
        for format in formats:
            _format_button(format, instance)


def _format_button(format: Format, instance: Instance) -> None:
    ending = ("-weights" if format is WEIGHTS else "") + format.endings[0]
    try:
        if ending == ".xlsx" and instance.weights.size + instance.graph.edges.size > _MOST_EXCEL_CELLS:
            raise InputError("Too large for a workbook here. Download JSON, and use rmwis convert.")
        format.check(instance)
    except InputError as error:
        refused_button(format.title, error)
    else:
        download_button(format.title, instance, ending, lambda: b"".join(format.content(instance)))


def download_button(label: str, instance: Instance, ending: str, make: Callable[[], str | bytes]) -> None:
    """Draws a button that downloads a file. The file is named after the instance, and made only on a click."""
    stem = "-".join(re.findall(r"\w+", instance.name.lower()))[:60] or "graph"
    st.download_button(label, make, stem + ending, icon=":material/download:", on_click="ignore")


def refused_button(label: str, reason: InputError) -> None:
    st.button(label, icon=":material/block:", help=markdown_text(str(reason)), disabled=True)
