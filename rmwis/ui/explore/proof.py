"""The dialog behind "proved optimal"."""

import streamlit as st

from rmwis.analysis import Answer
from rmwis.ui.controls import dialogs
from rmwis.ui.session import state
from rmwis.views.html.proof import proof_panel

_TITLE = "Why is it optimal?"


def opener(answer: Answer) -> None:
    """Draws the hidden button that the tag presses, and the dialog if it is open."""
    if answer.solution.optimal:
        st.container(key="unseen-proof").button(_TITLE, on_click=dialogs.ask_for, args=(_TITLE,))
        dialogs.show_if_asked({_TITLE: lambda: st.html(proof_panel(state.instance(), answer))})
