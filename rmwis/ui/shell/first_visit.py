"""Points a newcomer to the first lesson, from the page's header, until they have opened the lessons."""

from pathlib import Path

import streamlit as st

from rmwis.ui.session import browser_storage, state

LESSON_PROGRESS = "lessons"
"""The name under which the browser keeps it."""


def point_to(lessons: Path) -> None:
    if browser_storage.remembered(LESSON_PROGRESS) is None and not state.workspace().trying:
        st.container(key="first-visit", width="content").page_link(lessons, label="*New here?* Start with lesson 1")
