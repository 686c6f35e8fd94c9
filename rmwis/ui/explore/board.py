"""Explore's three columns: the graph, its weights, and the criterion with its answer."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rmwis.analysis import Answer
from rmwis.model.layout import is_drawable
from rmwis.ui import jobs
from rmwis.ui.controls import canvas, intervals, widgets
from rmwis.ui.controls.criterion_picker import criterion_picker
from rmwis.ui.controls.weights import weights_table
from rmwis.ui.explore.answer import answer_panel
from rmwis.ui.explore.scenarios import scenario_controls
from rmwis.ui.jobs import results
from rmwis.ui.session import state
from rmwis.views.html.attempt import attempt_panel
from rmwis.views.marks import Marks, solution_marks, weight_notes
from rmwis.views.sentences import wording

_LETTERS_A_LINE = 200
_ATTEMPT = "attempt"


def column_widths() -> list[float]:
    instance = state.instance()
    needs_the_room = instance.graph.size > 40 and is_drawable(instance.graph)
    return [44, 26.5, 29.5] if len(instance.scenarios) <= 4 or needs_the_room else [35, 35.5, 29.5]


def graph_column(marks: Marks | None) -> None:
    instance, workspace = state.instance(), state.workspace()
    with _title_row("Graph"):
        intervals.adversary_toggle()
        st.toggle(
            "Try it yourself",
            workspace.trying,
            **widgets.bound("trying", workspace.trying, lambda new: setattr(workspace, "trying", new)),
            help="Hide the answer, and click a solution of your own.",
        )
    if workspace.trying:
        problem, notes = state.criterion().problem, weight_notes(instance)
        canvas.pick_vertices(instance, _ATTEMPT, problem=problem, notes=notes, height=_height())
    else:
        canvas.graph_editor(marks, _height())


def weights_column(marks: Marks | None) -> None:
    with _title_row("Weights"):
        intervals.switch()
        scenario_controls()
    weights_table(_height(), marks)


def answer_column() -> Marks | None:
    """Returns the marks for the graph and the table."""
    _title_row("Criterion")
    criterion_picker()
    st.caption(wording.goal(state.criterion()))
    job = results.answer()
    with st.container(border=True, key="answer", gap="xsmall"):
        if not state.workspace().trying:
            return answer_panel(job)
        _attempt(job)
        if state.pins():
            st.caption("The pins are ignored while you try it yourself.")
    return solution_marks(canvas.picked_vertices(state.instance(), _ATTEMPT), state.criterion().problem)


def _height() -> str:
    """What is left of the screen under the toolbar and the description."""
    extra_lines = min(len(state.instance().description) // _LETTERS_A_LINE, 3)
    return f"clamp(24rem, min(100vh - {11.6 + 1.4 * extra_lines:g}rem, 62vw), 64rem)"


def _attempt(job: jobs.Job[Answer]) -> None:
    if not jobs.watch(job, "Finding the best value") or job.error:
        return
    if job.result is None:
        results.offer_more_time("answer")
    else:
        instance = state.instance()
        st.html(attempt_panel(instance, canvas.picked_vertices(instance, _ATTEMPT), job.result))


def _title_row(title: str) -> DeltaGenerator:
    row = st.container(horizontal=True, wrap=False, vertical_alignment="center", key=f"title-{title.lower()}")
    row.markdown(f"**{title}**", width="stretch")
    return row
