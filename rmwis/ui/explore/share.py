"""The Share dialog: a link, and the files."""

import streamlit as st

from rmwis.analysis import Answer, has_instant_front
from rmwis.model import Budget, Instance
from rmwis.model.layout import is_drawable
from rmwis.ui import jobs
from rmwis.ui.components import Component
from rmwis.ui.controls import messages
from rmwis.ui.controls.download import download_button, instance_download
from rmwis.ui.jobs import results
from rmwis.ui.session import shared_link, state
from rmwis.views.documents.report import report_html
from rmwis.views.documents.solution_files import solution_csv, solution_json
from rmwis.views.documents.svg import graph_svg
from rmwis.views.marks import answer_marks

_COPY = Component("copy", "explore/copy.html", "explore/copy.css", "explore/copy.js")


def share_form() -> None:
    instance = state.instance()
    st.markdown(
        "**Link.** It carries the graph, the weights, the criterion and any pins. Nothing is stored on the server."
    )
    as_exercise = st.toggle("As an exercise: open with the answer hidden")
    with messages.shown_here():
        _COPY.mount("link", {"text": shared_link.address_of(instance, state.criterion(), as_exercise=as_exercise)})
        if shared_link.is_local():
            st.caption("This address works only on this computer. For a class, start `rmwis app --network`.")
    st.markdown("**Files**")
    job = results.answer()
    answer = job.result if job.done else None
    with st.container(horizontal=True):
        instance_download(instance)
        if is_drawable(instance.graph):
            marks = answer_marks(answer) if answer and not as_exercise else None
            download_button("Drawing (SVG)", instance, ".svg", lambda: graph_svg(instance, marks))
        if answer is not None:
            solved = instance, answer.criterion, answer.solution, answer.pins
            download_button("Solution (CSV)", instance, "-solution.csv", lambda: solution_csv(*solved))
            download_button("Solution (JSON)", instance, "-solution.json", lambda: solution_json(*solved))
    if answer is None:
        st.caption("The solution and the report are offered once there is an answer.")
    else:
        _report(instance, answer)


def _report(instance: Instance, answer: Answer) -> None:
    label, seconds = "Report of the whole analysis (HTML)", results.TIME_LIMITS[0]
    if has_instant_front(instance):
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
