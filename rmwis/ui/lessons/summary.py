"""The lessons' ending: what was learnt, where to go next, and the glossary."""

from collections.abc import Callable

import streamlit as st

from rmwis.ui import shell
from rmwis.ui.lessons import LESSONS
from rmwis.ui.lessons.progress import LessonProgress
from rmwis.views.sentences.glossary import TERMS

_NEXT_STEPS = {
    "explore": "Draw a problem of your own",
    "criteria": "See where the criteria disagree",
    "evolution": "Watch a population evolve",
    "trees": "Step through a tree",
}


def summary(progress: LessonProgress, go_to: Callable[[str], None], start_again: Callable[[], None]) -> None:
    answers = [progress.answers[key] for key in LESSONS if key in progress.answers]
    is_complete = len(answers) == len(LESSONS)
    learnt, onward = st.container(key="two-halves").columns([2, 1], gap="large")
    with learnt:
        count = f"all {len(LESSONS)}" if is_complete else f"{len(answers)} of the {len(LESSONS)}"
        st.subheader(f"You have finished {count} lessons", anchor=False)
        if answers:
            right = sum(answer.is_right for answer in answers)
            st.caption(f"Right answers: {right} of {len(answers)}. The latest try at each lesson counts.")
        for number, (key, lesson) in enumerate(LESSONS.items(), 1):
            if key in progress.answers:
                st.markdown(f":green[:material/check:] **{number}\\. {lesson.name}.** {lesson.takeaway}")
            else:
                label = f"Still to do: {number}\\. {lesson.title}"
                st.button(label, icon=":material/arrow_forward:", type="tertiary", on_click=go_to, args=(key,))
    with onward:
        st.subheader("Where to go next", anchor=False)
        for page, label in _NEXT_STEPS.items():
            st.page_link(shell.script_of(page), label=label, icon=f":material/{shell.PAGES[page][0]}:")
        with st.expander("Glossary"):
            for term in sorted(TERMS, key=lambda term: term.name.lower()):
                st.markdown(f"**{term.name}.** {term.meaning}")
        if answers:
            st.button("Start again", icon=":material/replay:", on_click=start_again, help="Forgets your answers.")
