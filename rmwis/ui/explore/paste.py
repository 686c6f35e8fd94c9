"""The form for a pasted edge list. The text of any other graph format works too."""

import streamlit as st

from rmwis.formats.reading import QUICK_BYTES, finish, is_quick_to_read, read_graph
from rmwis.formats.source import Source
from rmwis.model import InputError
from rmwis.model.limits import UPLOAD_LIMITS
from rmwis.ui.controls import dialogs, messages
from rmwis.ui.session import state
from rmwis.views.text import markdown_text


def paste_form() -> None:
    with st.form("paste", border=False):
        text = st.text_area(
            "One edge a line. A lone label is a vertex without edges.",
            placeholder="a b\nb c\nOld Town, Harbour\nd",
            height=240,
        )
        st.caption("Every vertex starts with the weight 1. An adjacency matrix or the text of a graph file works too.")
        if st.form_submit_button("Load", type="primary"):
            with messages.shown_here():
                _load(text)
                dialogs.close()


def _load(text: str) -> None:
    source = Source("", text.encode(errors="replace"))
    if not is_quick_to_read(source):
        raise InputError(f"Too large to paste: the limit is {QUICK_BYTES:,} bytes. Save it as a file, and upload that.")
    draft = read_graph(source, UPLOAD_LIMITS)
    draft.name = draft.name or "Pasted graph"
    reading = finish(draft, limits=UPLOAD_LIMITS)
    state.load(reading.instance)
    if reading.notices:
        st.toast(markdown_text(" ".join(reading.notices)), icon=":material/info:", duration="long")
