"""Stands in for the pages that would give an exercise's answer away."""

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from rmwis.ui.session import exercise

_OPEN_PAGES = ("Explore", "Lessons")
"""A lesson has an instance of its own. Any other page, a new one too, is taken to show results for the current one."""


def run(page: StreamlitPage, home: StreamlitPage) -> None:
    exercise.hold()
    try:
        if page.title in _OPEN_PAGES or not exercise.is_hidden():
            page.run()
        else:
            _closed(home)
    finally:
        exercise.store()


def _closed(home: StreamlitPage) -> None:
    st.subheader("This page would give the answer away", anchor=False)
    st.markdown("It opens once you have pressed **Check** on Explore.")
    st.page_link(home, label="Back to the exercise", icon=":material/arrow_back:")
    if not exercise.is_locked():
        st.button("Stop trying, and show it", on_click=exercise.set_trying, args=(False,))
