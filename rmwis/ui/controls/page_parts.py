"""What the pages that analyse the current instance begin with."""

import streamlit as st

from rmwis.model import Instance, Question
from rmwis.ui import shell
from rmwis.ui.controls import intervals, links
from rmwis.ui.controls.criterion_picker import criterion_button
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import browser_storage, state
from rmwis.ui.session.samples import OPENING_SAMPLE, samples
from rmwis.views.sentences import wording
from rmwis.views.text import markdown_text, shortened


def heading(question: str, subject: str = "", ignores_limit: bool = False) -> None:
    """Draws the page's question, the instance that it is about, and the criterion."""
    instance = state.instance()
    with st.container(horizontal=True, vertical_alignment="center", key="page-heading"):
        st.subheader(question, anchor=False, width="content")
        name = shortened(wording.name_of(instance), 50)
        st.caption(markdown_text(subject or f"{name}: {wording.size_text(instance)}"), width="stretch")
        criterion_button(is_whole=not ignores_limit)
        links.share_button(is_about_another=bool(subject))
    if limit := state.question().limit:
        ignored = f"This page runs the thesis's algorithms, which ignore your limit of {limit}."
        st.caption(f":material/rule: {ignored if ignores_limit else f'Every solution on this page has {limit}.'}")
    if state.pins():
        st.caption(":material/keep_off: This page ignores the pins that you set in Explore.")


def section(title: str) -> None:
    st.container(key=f"section-{title}").subheader(title, anchor=False)


def has_vertices() -> bool:
    """Whether the graph has a vertex. If not, it says so and leads to Explore."""
    if not state.instance().graph.size:
        send_to_explore("The graph is empty. Draw some vertices or open a sample first.")
    return bool(state.instance().graph.size)


def has_scenarios() -> bool:
    """Whether the instance has scenarios. If it has intervals, this offers to list them."""
    if state.instance().has_intervals:
        intervals.offer_scenarios()
        return False
    return True


def prefer_own_graph(fields: Fields, field: str, sample: str) -> None:
    """Sets this field to "own" whenever the visitor opens or edits a graph, and to `sample` until they have.

    What they choose on the page, or a link to it brings, holds until the next graph.
    """
    history = state.workspace().history
    has_own = history.present.instance != samples()[OPENING_SAMPLE] and bool(history.present.instance.graph.size)
    name, now = f"graph behind the {field}", f"{state.document().name} {has_own}"
    if not fields[field] or (browser_storage.remembered(name) != now and field not in fields.from_link):
        fields.set(**{field: "own" if has_own else sample})
    browser_storage.remember(name, now)


def send_to_explore(reason: str) -> None:
    st.info(reason, icon=":material/info:")
    st.page_link(shell.script_of("explore"), label="Go to Explore", icon=":material/arrow_back:")


def open_in(page: str, opened: Instance | Question) -> None:
    state.load(opened)
    state.workspace().trying = False
    st.switch_page(shell.script_of(page))
