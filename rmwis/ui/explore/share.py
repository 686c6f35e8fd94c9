"""The Share dialog: a link, the files, and homework."""

import streamlit as st

from rmwis.analysis import Answer, has_instant_front
from rmwis.model import Budget, Instance
from rmwis.model.instances.layout import is_drawable
from rmwis.ui import jobs
from rmwis.ui.controls import integer_program, intervals, links
from rmwis.ui.controls.download import download_button, instance_download
from rmwis.ui.explore.homework import homework_form, marking_form
from rmwis.ui.jobs import results
from rmwis.ui.session import exercise, state
from rmwis.views.documents.report import report_html
from rmwis.views.documents.solution_files import solution_csv, solution_json
from rmwis.views.documents.svg import graph_svg
from rmwis.views.documents.tikz import graph_tikz


def share_form() -> None:
    if exercise.is_hidden() or exercise.is_set():
        _link_and_files()
        return
    forms = {"Link and files": _link_and_files, "Homework": homework_form, "Marking": marking_form}
    for tab, form in zip(st.tabs(list(forms), key="share tabs", on_change="rerun"), forms.values(), strict=True):
        with tab:
            form()


def _link_and_files() -> None:
    instance, as_exercise = state.instance(), links.link_form()
    st.markdown("**Files**")
    job = None if as_exercise else results.answer()
    answer = job.result if job and job.done else None
    with st.container(horizontal=True, gap="xsmall"):
        instance_download(instance)
        if is_drawable(instance.graph):
            marks = intervals.marks_of(answer) if answer else None
            download_button("Drawing (SVG)", instance, ".svg", lambda: graph_svg(instance, marks))
            download_button("Drawing (TikZ)", instance, "-drawing.tex", lambda: graph_tikz(instance, marks))
        if answer is not None:
            solved = answer.question.but(instance=instance), answer.solution
            download_button("Solution (CSV)", instance, "-solution.csv", lambda: solution_csv(*solved))
            download_button("Solution (JSON)", instance, "-solution.json", lambda: solution_json(*solved))
            integer_program.download(answer.optima)
    if as_exercise:
        st.caption("An exercise's drawings have no marks, and files that hold the answer are left out.")
    elif answer is None:
        st.caption("The solution, the integer program and the report are offered once there is an answer.")
    else:
        _report(instance, answer)
        st.caption("The Criteria page shows the integer program, and offers its tables as LaTeX.")


def _report(instance: Instance, answer: Answer) -> None:
    label, seconds = "Report of the whole analysis (HTML)", results.TIME_LIMITS[0]
    if has_instant_front(answer.question):
        download_button(label, instance, "-report.html", lambda: report_html(instance, answer, Budget(seconds)))
        return
    job = jobs.get("report")
    if job is None or job.tag != (instance, answer) or (job.done and job.result is None):
        if not st.button("Prepare a report of the whole analysis", icon=":material/description:"):
            return
        job = jobs.start(
            "report",
            lambda job: report_html(instance, answer, job.budget),
            tag=(instance, answer),
            seconds=seconds,
            is_long=False,
        )
    if jobs.watch(job, "Preparing the report") and (report := job.result):
        download_button(label, instance, "-report.html", lambda: report)
