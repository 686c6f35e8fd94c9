"""The dialog that lists My graphs, to open, rename and delete."""

import time

import streamlit as st

from rmwis.ui.controls import dialogs, messages, widgets
from rmwis.ui.session import my_graphs, state, stored_work
from rmwis.views.text import counted, markdown_text

_UNITS = (("day", 86_400), ("hour", 3_600), ("minute", 60))


def my_graphs_form() -> None:
    my_graphs.store()
    entries = my_graphs.entries()
    st.caption("Every graph that you edit, paste or upload is kept here, in this browser only.")
    if not stored_work.packed(state.workspace().history.present):
        st.warning("The open graph is too large to keep in the browser. Download it with Share.")
    if not entries:
        st.markdown("There is none yet.")
    messages.show_held("my graphs")
    for key, entry in entries.items():
        with st.container(border=True, gap="xxsmall", key=f"my-graph-{key}"):
            _row(key, entry)
    # A change in a dialog reruns only the dialog, and the browser hears of it at the end of a whole run.
    if st.session_state.pop("my graphs changed", False):
        st.rerun()


def _row(key: str, entry: my_graphs.Entry) -> None:
    def rename(name: str) -> None:
        with messages.held_for("my graphs"):
            my_graphs.rename(key, name.strip())
        st.session_state["my graphs changed"] = True

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.text_input(
            "Name", entry.name, label_visibility="collapsed", **widgets.bound(f"name {key}", entry.name, rename)
        )
        is_open = key == state.document().entry
        if st.button("Is open" if is_open else "Open", key=f"open {key}", type="primary", disabled=is_open):
            with messages.shown_here():
                my_graphs.open_entry(key)
                dialogs.close()
        with st.popover("Delete", type="tertiary"):
            if st.button("Delete for good", key=f"delete {key}", icon=":material/delete:"):
                my_graphs.delete(key)
                st.rerun()
    st.caption(f"{markdown_text(entry.size)}. Changed {_ago(time.time() - entry.changed)}.")


def _ago(seconds: float) -> str:
    return next((f"{counted(int(seconds // size), unit)} ago" for unit, size in _UNITS if seconds >= size), "just now")
