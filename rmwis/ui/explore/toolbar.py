"""The top of Explore: the instance's name, undo, and the ways in and out."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from rmwis.model.instances import edits
from rmwis.model.instances.conflicts import Bookings, Sites
from rmwis.ui.controls import dialogs
from rmwis.ui.explore.describe import describe_form
from rmwis.ui.explore.my_graphs import my_graphs_form
from rmwis.ui.explore.opening.generate import generate_form
from rmwis.ui.explore.opening.paste import paste_form
from rmwis.ui.explore.opening.upload import forget_uploads, upload_form
from rmwis.ui.explore.share import share_form
from rmwis.ui.session import exercise, state
from rmwis.ui.session.samples import sample_question, samples
from rmwis.views.html.attempt import task_panel
from rmwis.views.sentences import wording
from rmwis.views.text import markdown_text, shortened

_LETTERS_A_LINE = 200
_BLANKS = {
    "Blank canvas": None,
    "Blank map of sites": Sites(np.zeros((0, 2)), 150),
    "Blank timeline of bookings": Bookings(np.zeros((0, 2)), clock="time"),
}
_MY_GRAPHS = "My graphs"
_DESCRIBE = "Name and description"
_SHARE = "Share and download"
_UPLOAD = "Upload a file"
_SOURCES: dict[str, Callable[[], None]] = {
    "Generate a graph": generate_form,
    "Paste edges, sites or bookings": paste_form,
    _UPLOAD: upload_form,
}


def toolbar() -> None:
    instance, history = state.instance(), state.workspace().history
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        st.subheader(markdown_text(shortened(wording.name_of(instance), 60)), anchor=False, width="content")
        st.button(
            "Rename",
            icon=":material/edit:",
            type="tertiary",
            key="describe-button",
            on_click=dialogs.ask_for,
            args=(_DESCRIBE,),
        )
        st.space("stretch")
        would_leave = exercise.blocks_undo()
        st.button(
            "Undo",
            icon=":material/undo:",
            type="tertiary",
            on_click=history.undo,
            disabled=would_leave or not history.past,
            help="To take a vertex back, click it again." if would_leave else None,
        )
        st.button("Redo", icon=":material/redo:", type="tertiary", on_click=history.redo, disabled=not history.future)
        st.space("xxsmall")
        st.menu_button(
            "Samples",
            samples(),
            format_func=lambda key: markdown_text(samples()[key].name),
            icon=":material/menu_book:",
            key="sample",
            on_click=_open_sample,
        )
        st.menu_button("New", [*_BLANKS, *_SOURCES], icon=":material/add:", key="source", on_click=_open_source)
        st.button(_MY_GRAPHS, icon=":material/folder:", key="my-graphs", on_click=dialogs.ask_for, args=(_MY_GRAPHS,))
        st.button("Share", icon=":material/share:", on_click=dialogs.ask_for, args=(_SHARE,))
    _description()
    forms = {_DESCRIBE: describe_form, _SHARE: share_form, _MY_GRAPHS: my_graphs_form}
    if dialogs.show_if_asked(_SOURCES | forms) != _UPLOAD:
        forget_uploads()


def extra_height() -> float:
    """About how many rem the description takes beyond one line."""
    lines = state.instance().description.splitlines()
    extra_lines = max(sum(1 + len(line) // _LETTERS_A_LINE for line in lines) - 1, 0)
    return 1.4 * min(extra_lines, 3) + 1.4 * exercise.is_set()


def _description() -> None:
    instance = state.instance()
    if exercise.is_set():
        st.html(task_panel(state.question()))
    else:
        lines = (shortened(instance.description, 2_000) or wording.size_text(instance)).splitlines()
        st.caption("  \n".join(map(markdown_text, lines)))


def _open_sample() -> None:
    state.load(sample_question(st.session_state["sample"]))


def _open_source() -> None:
    if st.session_state["source"] in _BLANKS:
        state.load(edits.blank(_BLANKS[st.session_state["source"]]))
        exercise.set_trying(False)
    else:
        dialogs.ask_for(st.session_state["source"])
