"""How do the tree algorithms work, and how close do they get?"""

import streamlit as st

from rmwis.ui import shell
from rmwis.ui.controls import page_parts
from rmwis.ui.trees import large, steps

shell.enter()
subject = "One pass from the leaves up, and two ways to make it robust"
page_parts.heading("How do the tree algorithms work?", subject, ignores_limit=True)
small, big = st.tabs(["Step by step", large.TAB], key=large.TABS_KEY, on_change="rerun")
with big if big.open else small, st.container(gap="xsmall"):
    if big.open:
        large.comparison()
    else:
        steps.walkthrough()
