"""Links to copy: to the page that the visitor is on, to an exercise, and to a set that is handed in."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from rmwis.ui.components import Component
from rmwis.ui.controls import dialogs, messages
from rmwis.ui.session import exercise, shared_link, state
from rmwis.views.html.attempt import task_panel
from rmwis.views.sentences import wording
from rmwis.views.text import markdown_text, shortened

_COPY = Component("copy", *(f"controls/links/copy.{kind}" for kind in ("html", "css", "js")))
_SHARE = "Share this page"


def share_button(is_about_another: bool) -> None:
    """For the pages other than Explore, whose own dialog adds the files."""
    st.button("Share", icon=":material/share:", key="share page", on_click=dialogs.ask_for, args=(_SHARE,))
    dialogs.show_if_asked({_SHARE: partial(_page_form, is_about_another)})


def link_form() -> bool:
    """Returns whether the link is an exercise, which it must be while the answer is hidden."""
    st.markdown("**Link.** It carries the graph, the weights, the criterion and any pins. The server stores nothing.")
    is_hidden = exercise.is_hidden()
    label = "As an exercise: open with the answer hidden"
    as_exercise = st.toggle(label, is_hidden, disabled=is_hidden, key=f"as exercise {is_hidden}")
    _copy_field(shared_link.exercise_address if as_exercise else shared_link.address_here)
    if as_exercise and not is_hidden:
        st.html(task_panel(state.instance(), state.criterion()))
        pins = " Your pins are left out." if state.pins() else ""
        st.caption(f"Students see this task, so keep the answer out of it. **Rename** on Explore changes it.{pins}")
    return as_exercise


def hand_in_form() -> None:
    noun = wording.NOUNS[state.criterion().problem]
    st.markdown(f"Send this link to your teacher. It shows your {noun} as it is now, with its score.")
    _copy_field(shared_link.hand_in_address)
    if exercise.is_altered():
        st.caption("You have changed the weights or the criterion, and the link says so.")


def _page_form(is_about_another: bool) -> None:
    if is_about_another:
        name = markdown_text(shortened(wording.name_of(state.instance()), 50))
        st.info(f"The link carries your graph from Explore, **{name}**, and not what this page shows.")
    if not link_form():
        st.caption("It opens on this page, with the page's own controls at their defaults. Files are on Explore.")


def _copy_field(address: Callable[[], str]) -> None:
    with messages.shown_here():
        _COPY.mount("link", {"text": address()})
        if shared_link.is_local():
            st.caption("This address works only on this computer. For a class, start `rmwis app --network`.")
