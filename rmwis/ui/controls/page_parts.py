"""What the pages that analyse the current instance begin with."""

import streamlit as st

from rmwis.model import Criterion, Instance
from rmwis.ui import shell
from rmwis.ui.controls import intervals, links
from rmwis.ui.controls.criterion_picker import criterion_button
from rmwis.ui.session import state
from rmwis.views.sentences import wording
from rmwis.views.text import markdown_text, shortened


def heading(question: str, subject: str = "") -> None:
    """The page's question, the instance that it is about, and the criterion."""
    instance = state.instance()
    with st.container(horizontal=True, vertical_alignment="center", key="page-heading"):
        st.subheader(question, anchor=False, width="content")
        name = shortened(wording.name_of(instance), 50)
        st.caption(markdown_text(subject or f"{name}: {wording.size_text(instance)}"), width="stretch")
        criterion_button()
        links.share_button(is_about_another=bool(subject))
    if state.pins():
        st.caption(":material/keep_off: This page ignores the pins that you set in Explore.")


def section(title: str) -> None:
    st.container(key=f"section-{title}").subheader(title, anchor=False)


def has_vertices() -> bool:
    """If not, says so and leads to Explore."""
    if not state.instance().graph.size:
        send_to_explore("The graph is empty. Draw some vertices or open a sample first.")
    return bool(state.instance().graph.size)


def has_scenarios() -> bool:
    """If the instance has intervals instead, offers to list its scenarios."""
    if state.instance().has_intervals:
        intervals.offer_scenarios()
    return not state.instance().has_intervals


def send_to_explore(reason: str) -> None:
    st.info(reason, icon=":material/info:")
    st.page_link(shell.script_of("explore"), label="Go to Explore", icon=":material/arrow_back:")


def open_in(page: str, instance: Instance, criterion: Criterion | None = None) -> None:
    state.load(instance, criterion)
    st.switch_page(shell.script_of(page))
