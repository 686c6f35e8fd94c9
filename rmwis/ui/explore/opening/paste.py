"""The form for a pasted edge list. The text of any other graph format works too."""

from functools import partial

import streamlit as st

from rmwis.formats.choices import Choices, Preview, options_in
from rmwis.formats.reading import QUICK_BYTES, Reading, finish, is_quick_to_read, previewed, read_graph
from rmwis.formats.source import Source
from rmwis.model import InputError
from rmwis.model.instances.limits import UPLOAD_LIMITS
from rmwis.ui.controls import dialogs
from rmwis.ui.explore.opening import reading_choices, reading_report
from rmwis.ui.session import state
from rmwis.views.text import markdown_text

_REVIEWED = "pasted text under review"


def paste_form() -> None:
    """Clear text loads at once. Where the reader has a doubt, the form first shows how the text was read."""
    with st.form("paste", border=False):
        text = st.text_area(
            "One edge on each line. A lone label is a vertex without edges.",
            placeholder="a b\nb c\nOld Town, Harbour\nd",
            height=180,
        )
        st.caption(
            "Or paste a table from a spreadsheet: sites under the headings **x** and **y** or **lat** and **lon**, or "
            "bookings under **start** and **end**, with a column for each scenario. A matrix or a graph file works too."
        )
        with st.container(horizontal=True):
            load, look = st.form_submit_button("Load", type="primary"), st.form_submit_button("Preview")
    was_reviewed = st.session_state.get(_REVIEWED) == hash(text) and bool(text)
    if not (load or look or was_reviewed):
        return
    chosen = reading_choices.chosen_for("pasted text", hash(text))
    preview, outcome = previewed(partial(_read, text, chosen.choices))
    if load and isinstance(outcome, Reading) and (was_reviewed or not options_in(" ".join(outcome.notices))):
        state.load(outcome.instance, is_own=True)
        if outcome.notices and not was_reviewed:
            st.toast(markdown_text(" ".join(outcome.notices)), icon=":material/info:", duration="long")
        dialogs.close()
    st.session_state[_REVIEWED] = hash(text)
    reading_report.show(outcome, chosen, chosen)
    if preview.format or preview.edges:
        reading_choices.show(preview, chosen, chosen)


def _read(text: str, choices: Choices, preview: Preview) -> Reading:
    source = Source("", text.encode(errors="replace"))
    if not is_quick_to_read(source):
        raise InputError(f"Too large to paste: the limit is {QUICK_BYTES:,} bytes. Save it as a file, and upload that.")
    draft = read_graph(source, UPLOAD_LIMITS, choices, preview)
    draft.name = draft.name or "Pasted graph"
    return finish(draft, limits=UPLOAD_LIMITS)
