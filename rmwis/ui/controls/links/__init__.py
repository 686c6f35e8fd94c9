"""Links to copy: to the page that the visitor is on, to an exercise, and to a set that is handed in."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from rmwis.ui.components import Component
from rmwis.ui.controls import dialogs, messages, widgets
from rmwis.ui.session import exercise, shared_link, state
from rmwis.views.documents.qr import qr_image, qr_svg
from rmwis.views.html.attempt import task_panel
from rmwis.views.sentences import wording
from rmwis.views.text import markdown_text, shortened

_COPY = Component("copy", *(f"controls/links/copy.{kind}" for kind in ("html", "css", "js")))
_SHARE, _IS_ABOUT_ANOTHER = "Share this page", "page is about another graph"


def share_button(is_about_another: bool) -> None:
    """Draws Share for the pages other than Explore, whose own dialog adds the files."""
    st.button("Share", icon=":material/share:", key="share page", on_click=dialogs.ask_for, args=(_SHARE,))
    st.session_state[_IS_ABOUT_ANOTHER] = is_about_another


def share_dialog() -> None:
    """Draws that button's dialog if it is open. It comes after the page, whose controls the link carries."""
    dialogs.show_if_asked({_SHARE: partial(_page_form, st.session_state.get(_IS_ABOUT_ANOTHER, False))})


def link_form() -> bool:
    """Draws the link, and returns whether it is an exercise, which it must be while the answer is hidden."""
    st.markdown(
        "**Link.** It carries the graph, the weights, the criterion, and any limit or pins. The server stores nothing."
    )
    is_hidden = exercise.is_hidden()
    label = "As an exercise: open with the answer hidden"
    as_exercise = st.toggle(label, is_hidden, disabled=is_hidden, key=f"as exercise {is_hidden}")
    _copy_field(shared_link.exercise_address if as_exercise else shared_link.address_here)
    if as_exercise and not is_hidden:
        st.html(task_panel(state.question()))
        pins = " Your pins are left out." if state.pins() else ""
        st.caption(f"Students see this task, so keep the answer out of it. **Rename** on Explore changes it.{pins}")
    return as_exercise


def hand_in_form() -> None:
    noun = wording.NOUNS[state.criterion().problem]
    st.markdown(f"Send this link to your teacher. It shows your {noun} as it is now, with its score.")
    own = exercise.handed_in().attempt
    assert own
    st.text_input("Your name", own.name, max_chars=100, **widgets.bound("hand-in name", own.name, exercise.set_name))
    if not own.name:
        st.caption("Type your name and press Enter. The link then appears here.")
        return
    _copy_field(shared_link.hand_in_address)
    if own.is_altered:
        st.caption("You have changed the graph, the weights or the criterion, and the link says so.")
    if own.saw_answer:
        st.caption("You have seen the answer, and the link says so.")


def _page_form(is_about_another: bool) -> None:
    if is_about_another:
        name = markdown_text(shortened(wording.name_of(state.instance()), 50))
        st.info(f"The link carries your graph from Explore, **{name}**, and this page's controls.")
    if not link_form():
        st.caption("It opens on this page, with its controls as they are now. Files are on Explore.")


def _copy_field(address: Callable[[], str]) -> None:
    with messages.shown_here():
        _COPY.mount("link", {"text": (text := address())})
        if (code := qr_svg(text)) and st.toggle("Show it as a QR code"):
            st.html(qr_image(code, "width: min(100%, 62vh); display: block; margin: auto"))
        warn_if_local()


def warn_if_local() -> None:
    if shared_link.is_local():
        st.caption("This address works only on this computer. For a class, start `rmwis app --network`.")
