"""What is the robust set and cover of this graph?"""

import streamlit as st

from rmwis.ui import shell
from rmwis.ui.explore import board
from rmwis.ui.explore.toolbar import toolbar

shell.enter()
with st.container(gap="xxsmall"):
    toolbar()
    graph, table, answer = st.container(key="board").columns(board.column_widths())
# The answer comes first: a search that ends after it was drawn reruns the page, and so marks the graph too.
with answer, st.container(gap="xsmall"):
    marks = board.answer_column()
with graph, st.container(gap="xsmall"):
    board.graph_column(marks)
with table, st.container(gap="xsmall"):
    board.weights_column(marks)
