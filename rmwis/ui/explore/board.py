"""Explore's three columns: the graph, its weights, and the criterion with its answer."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rmwis.model.instances.layout import is_drawable
from rmwis.ui.controls import canvas, intervals
from rmwis.ui.controls.criterion_picker import criterion_picker
from rmwis.ui.controls.limit_picker import limit_line
from rmwis.ui.controls.weights import weights_table
from rmwis.ui.explore import attempt, conflict_rule, toolbar
from rmwis.ui.explore.answer import answer_panel
from rmwis.ui.explore.scenarios import scenario_controls
from rmwis.ui.jobs import results
from rmwis.ui.session import exercise, state
from rmwis.views.marks import Marks, solution_marks
from rmwis.views.sentences import wording


def column_widths() -> list[float]:
    instance = state.instance()
    needs_the_room = instance.graph.size > 40 and is_drawable(instance.graph)
    most_scenarios = 4 if instance.costs is None else 2
    return [44, 26.5, 29.5] if len(instance.scenarios) <= most_scenarios or needs_the_room else [35, 35.5, 29.5]


def graph_column(marks: Marks | None) -> None:
    with _title_row("Graph"):
        intervals.adversary_toggle()
        attempt.toggle()
    if state.workspace().trying:
        attempt.picker(_height())
    elif conflict_rule.is_shown():
        canvas.graph_editor(marks, f"calc({_height()} - {conflict_rule.HEIGHT}rem)")
        conflict_rule.show()
    else:
        canvas.graph_editor(marks, _height())


def weights_column(marks: Marks | None) -> None:
    with _title_row("Weights"):
        intervals.switch()
        if not exercise.is_set():
            scenario_controls()
    weights_table(_height(), marks)


def answer_column() -> Marks | None:
    """Returns the marks for the graph and the table."""
    _title_row("Criterion")
    criterion_picker()
    limit_line()
    st.caption(wording.goal(state.question()))
    with st.container(border=True, key="answer", gap="xsmall"):
        if not state.workspace().trying:
            return answer_panel(results.answer())
        attempt.panel()
        if state.pins():
            st.caption("The pins are ignored while you try it yourself.")
    return solution_marks(attempt.picked(), state.criterion().problem)


def _height() -> str:
    """What is left of the screen under the toolbar and the description."""
    return f"clamp(24rem, min(100vh - {11.6 + toolbar.extra_height():g}rem, 62vw), 64rem)"


def _title_row(title: str) -> DeltaGenerator:
    row = st.container(horizontal=True, wrap=False, vertical_alignment="center", key=f"title-{title.lower()}")
    row.markdown(f"**{title}**", width="stretch")
    return row
