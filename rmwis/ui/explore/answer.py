"""The answer under the criterion: the result, what is asked about it, or a long search as it goes."""

import streamlit as st

from rmwis.analysis import Answer
from rmwis.model.arrays import Mask
from rmwis.ui import jobs
from rmwis.ui.controls import canvas, charts, intervals
from rmwis.ui.explore import proof, runners_up, why
from rmwis.ui.jobs import results
from rmwis.ui.session import state
from rmwis.views import marks
from rmwis.views.figures.solve_progress import progress_figure
from rmwis.views.html import panels
from rmwis.views.sentences import alternatives, wording
from rmwis.views.text import value_text

_OVERLAY = "set and cover overlaid"


def answer_panel(job: jobs.Job[Answer]) -> marks.Marks | None:
    """Draws the answer, and returns the marks that go with what it shows."""
    instance, vertex = state.instance(), canvas.selected_vertex()
    if not instance.graph.size:
        st.markdown("The answer appears here as soon as you draw a vertex.")
        return None
    is_done = jobs.watch(job, "Searching", lambda: _show_progress(job))
    answer = job.result if is_done else None
    if runners_up.are_open(answer) and answer is not None:
        return _marks(answer, runners_up.show(answer), ("Joins", "Leaves"), shows_other=True)
    if job.error:
        results.offer_more_time(results.answer_slot())
    elif is_done and (answer is None or not answer.settled):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center", key="title-ending"):
            st.caption("Stopped." if job.stopped else "The search has ended.", width="stretch")
            results.offer_more_time(results.answer_slot())
    other = None
    if vertex is None:
        why.forget_what_if()
        if answer is not None:
            st.html(panels.panel(_head(answer), panels.answer_details(instance, answer), _remarks(answer)))
    elif answer is None:
        why.vertex_buttons(None, vertex)
    else:
        st.html(panels.panel(_head(answer)))
        with st.container(key="why", gap="xsmall"):
            other = why.what_if(answer, vertex)
            why.vertex_buttons(answer, vertex)
        st.html(panels.panel(panels.in_each_scenario(instance, answer, answer.solution), _remarks(answer)))
        if answer.is_pinned[vertex]:  # the graph shows what the pin has done
            other = None
    if state.pins():
        why.pins_line(answer)
    if answer is not None:
        _further_questions(answer)
        proof.opener(answer)
    return _marks(job.result, other, ("Would join", "Would leave"))


def _head(answer: Answer) -> str:
    return panels.answer_head(state.instance(), answer, opens_proof=True)


def _remarks(answer: Answer) -> str:
    """A tie, and a best cover that is not the rest of the best set. Without either there is nothing to add."""
    is_usual = answer.counterpart is not None and (answer.counterpart != answer.chosen).all()
    remarks = [alternatives.ties_text(answer)]
    if not answer.pins and (st.session_state.get(_OVERLAY) or not is_usual):
        remarks.append(panels.counterpart_note(answer))
    return panels.paragraph(" ".join(remarks).strip(), "aside") if any(remarks) else ""


def _further_questions(answer: Answer) -> None:
    """Draws the buttons under the answer. Their labels do not follow it, so that an edit does not redraw them."""
    is_overlaid = st.session_state.get(_OVERLAY, False)
    with st.container(horizontal=True, horizontal_alignment="distribute", key="further-questions"):
        runners_up.opening_button()
        if answer.counterpart is not None:
            st.button(
                f"{'Hide' if is_overlaid else 'Show'} the {wording.NOUNS[answer.question.complementary.problem]}",
                type="tertiary",
                icon=":material/visibility_off:" if is_overlaid else ":material/visibility:",
                key="overlay",
                on_click=st.session_state.update,
                args=({_OVERLAY: not is_overlaid},),
            )


def _marks(
    answer: Answer | None, other: Mask | None, legends: tuple[str, str], shows_other: bool = False
) -> marks.Marks:
    """The answer's marks with the pins, and with what would change on the way to another solution."""
    instance, pins = state.instance(), state.pins()
    if answer is None:
        shown: marks.Marks = [marks.PLAIN] * instance.graph.size
    elif other is not None:
        shown = marks.solution_marks(other if shows_other else answer.chosen, answer.criterion.problem)
    elif st.session_state.get(_OVERLAY) and answer.counterpart is not None:
        shown = marks.overlay_marks(answer)
    else:
        shown = intervals.marks_of(answer)
    if pins:
        shown = marks.with_pins(shown, instance.mask_of(pins.include), instance.mask_of(pins.exclude))
    return shown if answer is None or other is None else marks.with_changes(shown, answer.chosen, other, legends)


def _show_progress(job: jobs.Job[Answer]) -> None:
    progress, criterion = job.progress or results.SolveProgress(), state.criterion()
    steps, solution = list(progress.steps), progress.solution
    if job.waiting and job.result is not None:
        st.html(
            panels.panel(
                panels.answer_head(state.instance(), job.result), panels.answer_details(state.instance(), job.result)
            )
        )
    elif steps:
        value, bound = (solution or steps[-1]).value, (solution or steps[-1]).bound
        tag = "no bound yet" if bound is None else f"bound {value_text(bound, criterion.kind)}"
        proved = solution is not None and solution.optimal
        st.html(panels.panel(panels.headline(criterion, value, *(("proved optimal", "good") if proved else (tag,)))))
        charts.show(progress_figure(steps, criterion, solution.seconds if solution else job.budget.elapsed), "progress")
        if solution is not None and not (state.pins() or state.question().limit):
            other = wording.NOUNS[state.question().complementary.problem]
            st.caption(f"Now completing the picture with the best {other}.")
    elif criterion.needs_optima and job.budget.elapsed > 0.5:
        st.caption("Regret is measured against each scenario's own optimum, so those come first.")
    elif not job.waiting:
        st.caption("Preparing. The first large graph after installing also waits for the solvers to compile.")
