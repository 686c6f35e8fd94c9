"""Try it yourself on Explore: the visitor's own set on the canvas, Check, and handing in."""

from contextlib import suppress
from typing import Any

import streamlit as st

from rmwis.model import Budget, NoSolutionError
from rmwis.model.arrays import Mask
from rmwis.solvers import feasibility
from rmwis.ui import jobs
from rmwis.ui.controls import canvas, dialogs, links, messages, widgets
from rmwis.ui.jobs import results
from rmwis.ui.session import exercise, state
from rmwis.views.html.attempt import attempt_panel, unchecked_panel
from rmwis.views.marks import weight_notes
from rmwis.views.sentences import wording
from rmwis.views.text import markdown_text

_CANVAS = "attempt"
_HAND_IN = "Hand in"


def toggle() -> None:
    trying, is_locked = state.workspace().trying, exercise.is_locked()
    st.toggle(
        "Try it yourself",
        trying,
        **widgets.bound("trying", trying, exercise.set_trying),
        disabled=is_locked,
        help="The answer stays hidden until you press Check."
        if is_locked
        else "Hide the answer, and click a solution of your own.",
    )


def picked() -> Mask:
    exercise.pick(canvas.picked_vertices(state.instance(), _CANVAS, _start()))
    return exercise.picked()


def picker(height: str) -> None:
    instance, problem = state.instance(), state.criterion().problem
    canvas.pick_vertices(
        instance, _CANVAS, problem=problem, notes=weight_notes(instance), height=height, start=_start()
    )


def panel() -> None:
    with messages.shown_here():
        with suppress(NoSolutionError):  # saying so would give part of the answer away
            feasibility.check(state.question().unpinned, Budget(1))
        if exercise.is_hidden():
            _before_check(picked())
        else:
            _after_check(picked())


def _before_check(members: Mask) -> None:
    criterion = state.criterion()
    st.html(unchecked_panel(state.question().unpinned, members))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button("Check", icon=":material/check:", type="primary", on_click=exercise.check)
        st.caption(f"Compare your {wording.NOUNS[criterion.problem]} with the best.", width="stretch")


def _after_check(members: Mask) -> None:
    job, is_handed_in = results.answer(), exercise.is_handed_in()
    if not jobs.watch(job, "Finding the best value") or job.error:
        return
    if job.result is None:
        results.offer_more_time("answer")
        return
    st.html(attempt_panel(state.question().unpinned, members, job.result, "Handed-in" if is_handed_in else "Your"))
    if is_handed_in and exercise.is_altered():
        st.warning("The student changed the exercise's graph, weights or criterion. The score is for those shown here.")
    elif exercise.is_altered():
        st.warning("You have changed the exercise's graph, weights or criterion. Open its link again to start afresh.")
    if is_handed_in and (own := exercise.handed_in().attempt):
        remarks = {f"Handed in by {markdown_text(own.name)}.": own.name, "The answer had been shown.": own.saw_answer}
        st.caption(" ".join(remark for remark, applies in remarks.items() if applies))
    with st.container(horizontal=True, gap="xsmall"):
        if not is_handed_in:
            st.button(_HAND_IN, icon=":material/send:", on_click=dialogs.ask_for, args=(_HAND_IN,))
        st.button("Show the answer", type="tertiary", on_click=exercise.set_trying, args=(False,))
    dialogs.show_if_asked({_HAND_IN: links.hand_in_form})


def _start() -> Mask:
    """What the canvas starts from. It resets when this changes, so this changes only with the graph or its labels."""
    instance = state.instance()
    starts: dict[str, Any] = state.kept("attempt's start", dict)
    if starts.get("vertices") != instance.vertices or starts.get("graph") is not instance.graph:
        starts.update(vertices=instance.vertices, graph=instance.graph, members=exercise.picked())
    return starts["members"]
