"""The Share dialog's tabs for a teacher: making a homework from the present question, and marking one."""

import streamlit as st

from rmwis.model import Question
from rmwis.teaching import handouts, marking
from rmwis.teaching.homework import MOST_STUDENTS, Exercise, make_homework, names_in, numbered
from rmwis.ui import jobs
from rmwis.ui.controls import links, messages
from rmwis.ui.controls.download import download_button
from rmwis.ui.session import shared_link, state
from rmwis.views.html import tables
from rmwis.views.html.attempt import task_panel
from rmwis.views.text import counted

_SECONDS = 120


def homework_form() -> None:
    question, typed = state.question().unpinned, _typed()
    st.markdown(
        "Each student gets this graph and task with other weights. "
        "Each exercise has one best solution, and planning for the average misses it."
    )
    st.html(task_panel(question))
    with st.form("homework", border=False):
        typed["names"] = st.text_area("Names, one on each line (optional)", typed["names"], height=100, key="names")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            count = st.number_input("Or how many", 1, MOST_STUDENTS, 30, width=130)
            seed = st.number_input("Seed", 0, 10**9, 0, width=130, help="The same seed gives the same exercises.")
            is_asked = st.form_submit_button("Make the exercises", type="primary")
    if is_asked:
        with messages.shown_here():
            students = names_in(typed["names"]) if typed["names"].strip() else numbered(count)
            jobs.start(
                "homework",
                lambda job: make_homework(question, students, seed, job.budget),
                tag=question,
                seconds=_SECONDS,
            ).wait(1)
    job = jobs.get("homework")
    if job and job.tag == question and jobs.watch(job, "Making the exercises") and job.result:
        _downloads(job.result)


def _downloads(exercises: list[Exercise]) -> None:
    instance, home = exercises[0].question.instance, shared_link.home()
    st.success(f"Made {counted(len(exercises), 'exercise')}. Keep the links: marking checks the hand-ins against them.")
    with st.container(horizontal=True, gap="xsmall"):
        download_button("Links (CSV)", instance, "-links.csv", lambda: handouts.links_csv(exercises, home))
        download_button("Answer key (CSV)", instance, "-key.csv", lambda: handouts.key_csv(exercises))
        download_button("Sheets to print", instance, "-sheets.html", lambda: handouts.sheets_html(exercises, home))
    links.warn_if_local()


def marking_form() -> None:
    typed = _typed()
    with st.form("marking", border=False):
        label = "Any text that holds the handed-in links, such as a batch of emails"
        typed["hand-ins"] = st.text_area(label, typed["hand-ins"], height=100, key="hand-ins")
        given = st.file_uploader("The homework's links (CSV), to find missing students and altered exercises", "csv")
        is_asked = st.form_submit_button("Mark", type="primary")
    if is_asked:
        with messages.shown_here():
            text = typed["hand-ins"]
            exercises = marking.exercises_in(given.getvalue().decode(errors="replace")) if given else _made_here()
            jobs.start(
                "marking", lambda job: marking.mark(text, exercises, job.budget), tag=bool(exercises), seconds=_SECONDS
            ).wait(1)
    if (job := jobs.get("marking")) and jobs.watch(job, "Marking") and (rows := job.result):
        _marks(rows, has_list=bool(job.tag))


def _marks(rows: list[marking.Row], has_list: bool) -> None:
    missing = sum(row.remarks == (marking.MISSING,) for row in rows)
    summary = f"{counted(len(rows) - missing, 'link')}, {sum(row.distance == 0 for row in rows)} of them optimal."
    unchecked = (
        "Without the homework's links, nobody can be found missing, and a change shows only if its link says so."
    )
    st.markdown(f"{summary} {missing} missing." if has_list else f"{summary} {unchecked}")
    download_button("Marks (CSV)", state.instance(), "-marks.csv", lambda: marking.marks_csv(rows))
    styles = ("words", "words", "words long", "", "", "", "words long")
    head = (
        f'<th class="{style}">{name.capitalize()}</th>' for name, style in zip(marking.HEADINGS, styles, strict=True)
    )
    st.html(tables.framed(head, (map(tables.cell, map(str, row.cells(as_text=True)), styles) for row in rows)))


def _made_here() -> dict[str, Question]:
    """The exercises that this visitor made last, by student."""
    job = jobs.get("homework")
    return {exercise.student: exercise.question for exercise in (job and job.result) or ()}


def _typed() -> dict[str, str]:
    """What was last submitted in the two text fields. It outlasts the dialog."""
    return state.kept("homework's texts", lambda: {"names": "", "hand-ins": ""})
