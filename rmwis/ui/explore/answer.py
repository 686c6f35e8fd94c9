"""The answer under the criterion: the result, or a long search as it goes."""

import streamlit as st

from rmwis.analysis import Answer, other_problem
from rmwis.ui import jobs
from rmwis.ui.controls import charts
from rmwis.ui.jobs import results
from rmwis.ui.session import state
from rmwis.views.figures.solve_progress import progress_figure
from rmwis.views.html import panels
from rmwis.views.sentences import wording
from rmwis.views.text import value_text


def answer_panel(job: jobs.Job[Answer]) -> None:
    instance = state.instance()
    if not instance.graph.size:
        st.markdown("The answer appears here as soon as you draw a vertex.")
        return
    if not jobs.watch(job, "Searching", lambda: _show_progress(job)) or job.error:
        return
    if job.result is None or not job.result.settled:
        with st.container(horizontal=True, wrap=False, vertical_alignment="center", key="title-ending"):
            st.caption("Stopped." if job.stopped else "The time is up.", width="stretch")
            results.offer_more_time("answer")
    if job.result is not None:
        st.html(panels.answer_panel(instance, job.result))


def _show_progress(job: jobs.Job[Answer]) -> None:
    progress, criterion = job.progress or results.SolveProgress(), state.criterion()
    steps, solution = list(progress.steps), progress.solution
    if job.waiting and job.result is not None:
        st.html(panels.answer_panel(state.instance(), job.result))
    elif steps:
        value, bound = (solution or steps[-1]).value, (solution or steps[-1]).bound
        tag = "no bound yet" if bound is None else f"bound {value_text(bound, criterion.kind)}"
        proved = solution is not None and solution.optimal
        st.html(panels.panel(panels.headline(criterion, value, *(("proved optimal", "good") if proved else (tag,)))))
        charts.show(progress_figure(steps, criterion, solution.seconds if solution else job.budget.elapsed), "progress")
        if solution is not None:
            st.caption(f"Now completing the picture with the best {wording.NOUNS[other_problem(criterion).problem]}.")
    elif criterion.needs_optima and job.budget.elapsed > 0.5:
        st.caption("Regret is measured against each scenario's own optimum, so those come first.")
    elif not job.waiting:
        st.caption("Preparing. The first large graph after installing also waits for the solvers to compile.")
