"""The Lessons page: pick a lesson, answer its question, and only then see why."""

import re

import streamlit as st

from rmwis.model import Instance, Question
from rmwis.ui import jobs, shell
from rmwis.ui.controls import charts, widgets
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.controls.fields import Fields
from rmwis.ui.lessons import LESSONS, WEEKS, progress
from rmwis.ui.lessons.lesson import Exercise, Lesson, instance_of
from rmwis.ui.lessons.summary import summary
from rmwis.ui.session import exercise as exercise_state
from rmwis.ui.session import state

_IN_ADDRESS = "lesson"
_SLOT = "lesson"
_HEIGHT = "clamp(17rem, min(41vh, 40vw), 36rem)"
_SUMMARY = "summary"
_TICK = " :green[✓]"
_STOPS = (*LESSONS, _SUMMARY)
_LONGEST_OPTION_IN_A_ROW = 20


def lessons() -> None:
    so_far = progress.current()
    variants = dict.fromkeys(LESSONS, 0) | {
        key: so_far.answers[key].variant for key in LESSONS if key in so_far.answers
    }
    first = so_far.lesson if so_far.lesson in _STOPS else _STOPS[0]
    fields = Fields("lessons", {"lesson": first, "address": None} | variants)
    so_far.lesson = _picked_stop(fields)
    progress.set_lesson(so_far.lesson)
    if state.document().is_from_lesson:  # its question is on this page, so nothing need stay hidden
        state.workspace().trying = False
    if so_far.lesson == _SUMMARY:
        summary(so_far, lambda key: fields.set(lesson=key), lambda: _start_again(fields))
    else:
        _lesson(LESSONS[so_far.lesson], fields)


def _start_again(fields: Fields) -> None:
    for key in progress.current().answers:
        progress.set_answer(key, None)
    fields.set(lesson=_STOPS[0], **dict.fromkeys(LESSONS, 0))
    for key in LESSONS:
        _attempt_at(key).set(subject=None)


def _lesson(lesson: Lesson, fields: Fields) -> None:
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
        exercise = lesson.pose(instance)
        attempt = _attempt(lesson, instance, exercise)
        _question(exercise, attempt)
        if attempt["is revealed"]:
            _explanation(lesson, exercise, attempt["pick"])
            lesson.play(instance)
        _buttons(lesson, instance, exercise, attempt, fields)
    with picture, st.container(gap="xsmall", key="lesson-picture"):
        _picture(instance, exercise, attempt)
    if attempt["is revealed"]:
        lesson.go_on(instance)


def _picked_stop(fields: Fields) -> str:
    """The address names the lesson, so that a teacher can link to it."""
    asked = st.query_params.get(_IN_ADDRESS)
    if asked in _STOPS and asked != fields["address"]:
        fields.set(lesson=asked)
    with st.container(horizontal=True, gap="small", key="lesson-picker"):
        _week_and_lesson(fields)
    fields.set(address=fields["lesson"])
    if asked != fields["lesson"] and (asked or fields["lesson"] != _STOPS[0]):
        st.query_params[_IN_ADDRESS] = fields["lesson"]
    return fields["lesson"]


def _week_and_lesson(fields: Fields) -> None:
    """Draws a row of weeks, and beside it the lessons of the week that is open."""
    done = progress.current().answers
    weeks = {week[0].key: [lesson.key for lesson in week] for week in WEEKS} | {_SUMMARY: [_SUMMARY]}
    first = next(key for key, week in weeks.items() if fields["lesson"] in week)
    # The style hides what is in italics where a screen has no room for it.
    titles = {
        key: f"*Week* {number}{_TICK if done.keys() >= set(week) else ''}"
        for number, (key, week) in enumerate(weeks.items(), 1)
    } | {_SUMMARY: "Summary"}
    tie = widgets.bound("week", first, lambda new: fields.set(lesson=new))
    st.segmented_control(
        "Week",
        titles,
        default=first,
        format_func=titles.__getitem__,
        required=True,
        label_visibility="collapsed",
        **tie,
    )
    if first != _SUMMARY:
        names = {
            key: f"{_STOPS.index(key) + 1}\\. {LESSONS[key].name}{_TICK if key in done else ''}" for key in weeks[first]
        }
        fields.switch(f"Lesson of {first}", "lesson", names, label_visibility="collapsed")


def _attempt_at(key: str) -> Fields:
    return Fields(f"attempt at {key}", {"subject": None})


def _attempt(lesson: Lesson, instance: Instance, exercise: Exercise) -> Fields:
    """The student's attempt at this instance.

    Other numbers are a new question. One that was answered before a reload comes back revealed.
    """
    attempt, answer = _attempt_at(lesson.key), progress.current().answers.get(lesson.key)
    if attempt["subject"] != instance.fingerprint:
        fits = answer and answer.subject == instance.fingerprint and answer.pick < len(exercise.options)
        attempt.set(subject=instance.fingerprint, pick=answer.pick if answer and fits else None)
        attempt.set(**{"is revealed": attempt["pick"] is not None})
    return attempt


def _question(exercise: Exercise, attempt: Fields) -> None:
    texts = [option.text for option in exercise.options]
    st.markdown(_unbroken(f"**Question.** {exercise.question}"))
    if not attempt["is revealed"]:
        st.radio(
            "Your answer",
            range(len(texts)),
            attempt["pick"],
            texts.__getitem__,
            **widgets.bound(f"pick {attempt['subject']}", attempt["pick"], lambda new: attempt.set(pick=new)),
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
    following = _STOPS[_STOPS.index(lesson.key) + 1]

    def reveal() -> None:
        if (pick := attempt["pick"]) is not None:
            attempt.set(**{"is revealed": True})
            answer = progress.Answer(fields[lesson.key], attempt["subject"], pick, bool(pick == exercise.right))
            progress.set_answer(lesson.key, answer)

    with st.container(horizontal=True, gap="xsmall"):
        if not attempt["is revealed"]:
            st.button("Reveal", type="primary", disabled=attempt["pick"] is None, on_click=reveal)
        else:
            label = "Finish" if following == _SUMMARY else "Next lesson"
            st.button(label, type="primary", key="next-lesson", on_click=lambda: fields.set(lesson=following))
        st.button(
            "Other numbers",
            icon=":material/casino:",
            on_click=lambda: fields.set(**{lesson.key: fields[lesson.key] + 1}),
        )
        if st.button("Open in Explore", icon=":material/hub:"):
            state.load(Question(instance, exercise.criterion, limit=exercise.limit))
            state.document().is_from_lesson = True
            exercise_state.set_trying(not attempt["is revealed"])  # until then, Explore must not give it away
            st.switch_page(shell.script_of("explore"))


def _picture(instance: Instance, exercise: Exercise, attempt: Fields) -> None:
    if attempt["is revealed"]:
        marks, below = exercise.revealed_marks or exercise.options[exercise.right].marks, exercise.worked
    else:
        picked = None if attempt["pick"] is None else exercise.options[attempt["pick"]].marks
        marks, below = picked or exercise.marks, exercise.given
    graph_view(instance, "lesson", marks=marks, notes=exercise.notes, height=_HEIGHT, large_text=True)
    st.caption(exercise.notes_key)
    if not isinstance(below, str):
        charts.show(below, "lesson figure")
    elif below:
        st.html(below)
