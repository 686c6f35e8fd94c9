"""Steps through the ties and the runners-up, in the answer's place."""

from dataclasses import dataclass

import streamlit as st

from rmwis.analysis import Answer
from rmwis.analysis.ranking import Ranking, rank_solutions
from rmwis.model.arrays import Mask
from rmwis.ui import jobs
from rmwis.ui.controls import canvas
from rmwis.ui.jobs import results
from rmwis.ui.session import state
from rmwis.views.html import panels
from rmwis.views.sentences import wording

_SLOT = "runners-up"
_AT_A_TIME = 10


@dataclass
class _Stepping:
    subject: object = None
    step: int = 0
    """0 is the answer itself."""


def are_open(answer: Answer | None) -> bool:
    """Whether a runner-up is shown. Any edit, a new answer or another selected vertex leads back to the answer."""
    subject = answer and (answer.question.key, answer.solution.vertices, canvas.selected_vertex())
    stepping = _stepping()
    if stepping.subject != subject:
        stepping.subject, stepping.step = subject, 0
    if not stepping.step:
        jobs.cancel(_SLOT)
    return stepping.step > 0


def opening_button() -> None:
    icon = ":material/format_list_numbered:"
    st.button("Ties and runners-up", type="tertiary", icon=icon, key="runners-up", on_click=_go_to, args=(1,))


def show(answer: Answer) -> Mask | None:
    """Draws the present runner-up, and returns its set or cover."""
    instance, question, step = state.instance(), answer.question, _stepping().step
    count = _AT_A_TIME * ((step + 1) // _AT_A_TIME + 1)
    buttons = st.container(horizontal=True, gap="xsmall")
    job: jobs.Job[Ranking] = results.computed(
        _SLOT,
        question,
        lambda job: rank_solutions(question, count, job.budget, best=answer.solution),
        lambda found: found.proved,
        about=(answer.solution.vertices, count),
    )
    jobs.watch(job, "Looking for the next best")
    others = [each for each in job.result.solutions if each.vertices != answer.solution.vertices] if job.result else []
    step = min(step, len(others))
    is_last = step == len(others)
    with buttons:
        st.button("Previous", icon=":material/chevron_left:", on_click=_go_to, args=(max(step - 1, 0),))
        st.button("Next", icon=":material/chevron_right:", on_click=_go_to, args=(step + 1,), disabled=is_last)
        st.button("The answer", icon=":material/close:", on_click=_go_to, args=(0,))
    if others:
        st.html(panels.runner_up_panel(instance, answer, others[step - 1], step + 1))
    if job.result is not None and job.result.proved and is_last:
        st.caption(
            f"There is no further {wording.candidates(question)}{' that keeps to the pins' if answer.pins else ''}."
        )
    if job.result is None or not (job.result.proved or (not is_last and others[step - 1].rank)):
        results.offer_more_time(_SLOT)
    return instance.mask_of(others[step - 1].vertices) if others else None


def _stepping() -> _Stepping:
    return state.kept("stepping through runners-up", _Stepping)


def _go_to(step: int) -> None:
    _stepping().step = step
