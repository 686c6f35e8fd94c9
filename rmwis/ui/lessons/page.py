"""The Lessons page: pick a lesson, answer its question, and only then see why."""

import re

import streamlit as st

from rmwis.model import Instance
from rmwis.ui import jobs
from rmwis.ui.controls import charts, page_parts
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.controls.fields import Fields
from rmwis.ui.lessons import LESSONS
from rmwis.ui.lessons.lesson import Exercise, Lesson, instance_of
from rmwis.ui.session import state

_IN_ADDRESS = "lesson"
_SLOT = "lesson"
_LONGEST_OPTION_IN_A_ROW = 20


def lessons() -> None:
    fields = Fields("lessons", {"lesson": next(iter(LESSONS)), "address": None} | dict.fromkeys(LESSONS, 0))
    lesson = _picked_lesson(fields)
    variant = fields[lesson.key]
    job = jobs.ensure(
        _SLOT,
        lambda _: instance_of(lesson, variant),
        tag=(lesson.key, variant),
        is_settled=lambda _: True,
        instant=not lesson.is_compiled,
    )
    words, picture = st.container(key="two-halves").columns(2, gap="medium")
    words = words.container(key="lesson-words")
    words.subheader(lesson.title, anchor=False)
    words.markdown(lesson.story)
    with words:
        if not jobs.watch(job, "Loading the compiled operators") or job.result is None:
            if job.done:
                st.button("Load it again", on_click=jobs.cancel, args=(_SLOT,))
            return
        instance = lesson.adjust(job.result)
        exercise, attempt = lesson.pose(instance), _attempt(lesson, instance)
        _question(exercise, attempt)
        if attempt["is revealed"]:
            _explanation(lesson, exercise, attempt["pick"])
            lesson.play(instance)
        _buttons(lesson, instance, exercise, attempt, fields)
    with picture, st.container(gap="xsmall", key="lesson-picture"):
        _picture(instance, exercise, attempt)
    if attempt["is revealed"]:
        lesson.go_on(instance)


def _picked_lesson(fields: Fields) -> Lesson:
    """The address names the lesson, so that a teacher can link to it."""
    asked = st.query_params.get(_IN_ADDRESS)
    if asked in LESSONS and asked != fields["address"]:
        fields.set(lesson=asked)
    names = {key: f"{number}\\. {lesson.name}" for number, (key, lesson) in enumerate(LESSONS.items(), 1)}
    fields.switch("Lesson", "lesson", names, label_visibility="collapsed", width="stretch")
    fields.set(address=fields["lesson"])
    if asked != fields["lesson"] and (asked or fields["lesson"] != next(iter(LESSONS))):
        st.query_params[_IN_ADDRESS] = fields["lesson"]
    return LESSONS[fields["lesson"]]


def _attempt(lesson: Lesson, instance: Instance) -> Fields:
    """Other numbers are a new question."""
    fresh = {"subject": instance.fingerprint, "pick": None, "is revealed": False}
    attempt = Fields(f"attempt at {lesson.key}", fresh)
    if attempt["subject"] != instance.fingerprint or attempt["pick"] is None:
        attempt.set(**fresh)
    return attempt


def _question(exercise: Exercise, attempt: Fields) -> None:
    texts, key = [option.text for option in exercise.options], f"pick {attempt['subject']}"
    st.markdown(_unbroken(f"**Question.** {exercise.question}"))
    if not attempt["is revealed"]:
        st.radio(
            "Your answer",
            range(len(texts)),
            attempt["pick"],
            texts.__getitem__,
            key=key,
            on_change=lambda: attempt.set(pick=st.session_state[key]),
            horizontal=max(map(len, texts)) <= _LONGEST_OPTION_IN_A_ROW,
            label_visibility="collapsed",
        )


def _explanation(lesson: Lesson, exercise: Exercise, pick: int) -> None:
    picked, right = exercise.options[pick], exercise.options[exercise.right]
    if pick == exercise.right:
        verdict = f":green[:material/check_circle:] **Right: {right.text}.**"
    else:
        mistake = picked.remark or f"You said {picked.text}."
        verdict = f":orange[:material/cancel:] **Not quite.** {mistake} **The answer: {right.text}.**"
    st.container(border=True, key="lesson-verdict").markdown(_unbroken(f"{verdict}  \n{exercise.explanation}"))
    st.markdown(f":material/lightbulb: {lesson.takeaway}")


def _unbroken(text: str) -> str:
    """Keeps each set and each list of coefficients on one line."""
    return re.sub(r"[{(][^{}()]*[})]", lambda found: found[0].replace(", ", ",\N{NO-BREAK SPACE}"), text)


def _buttons(lesson: Lesson, instance: Instance, exercise: Exercise, attempt: Fields, fields: Fields) -> None:
    later = list(LESSONS)[list(LESSONS).index(lesson.key) + 1 :]
    with st.container(horizontal=True, gap="xsmall"):
        if not attempt["is revealed"]:
            reveal = {"is revealed": True}
            st.button("Reveal", type="primary", disabled=attempt["pick"] is None, on_click=attempt.set, kwargs=reveal)
        elif later:
            st.button("Next lesson", type="primary", on_click=lambda: fields.set(lesson=later[0]))
        st.button(
            "Other numbers",
            icon=":material/casino:",
            on_click=lambda: fields.set(**{lesson.key: fields[lesson.key] + 1}),
        )
        if st.button("Open in Explore", icon=":material/hub:"):
            # Before the reveal, Explore must not give the answer away.
            state.workspace().trying = not attempt["is revealed"]
            page_parts.open_in("explore", instance, exercise.criterion)


def _picture(instance: Instance, exercise: Exercise, attempt: Fields) -> None:
    if attempt["is revealed"]:
        marks, below = exercise.revealed_marks or exercise.options[exercise.right].marks, exercise.worked
    else:
        picked = None if attempt["pick"] is None else exercise.options[attempt["pick"]].marks
        marks, below = picked or exercise.marks, exercise.given
    height = f"clamp(15rem, min({41 if exercise.given else 50}vh, 40vw), 36rem)"
    graph_view(instance, "lesson", marks=marks, notes=exercise.notes, height=height)
    st.caption(exercise.notes_key)
    if not isinstance(below, str):
        charts.show(below, "lesson figure")
    elif below:
        st.html(below)
