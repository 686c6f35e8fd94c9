"""What the selected vertex would cost, the pins, and the best value as one of its weights varies."""

import streamlit as st

from rmwis.analysis import Answer, sensitivity
from rmwis.model import NO_PINS, InfeasibleError, InputError, Solution
from rmwis.model.arrays import Mask
from rmwis.solvers import is_instant, solve_within
from rmwis.ui import jobs
from rmwis.ui.controls import charts, dialogs
from rmwis.ui.jobs import results
from rmwis.ui.session import state
from rmwis.views.figures.sensitivity import sensitivity_figure
from rmwis.views.html import panels, tables
from rmwis.views.sentences import alternatives, wording
from rmwis.views.text import markdown_text, shortened

_SLOT = "what if"
_PLOT = "What if one weight were different?"


def what_if(answer: Answer, vertex: int) -> Mask | None:
    """Says what deciding this vertex the other way would cost, and returns the set or cover that does."""
    instance, criterion = state.instance(), answer.criterion
    pins = answer.pins.with_pin(instance.vertices[vertex], not answer.chosen[vertex])
    try:
        pins.masks(instance, criterion.problem)
    except InputError as error:
        st.html(panels.panel(panels.paragraph(f"A pin decides this vertex: {error}")))
        return None
    other = answer.question.but(pins=pins)
    job: jobs.Job[Solution] = results.computed(
        _SLOT, other, lambda job: solve_within(other, job.budget), lambda found: found.optimal
    )
    if isinstance(job.error, InfeasibleError):
        side = "without" if answer.chosen[vertex] else "with"
        verdict = f"No {wording.NOUNS[criterion.problem]} {side} this vertex keeps to the limit"
        st.html(panels.panel(panels.paragraph(f"{verdict}{' and the pins' if answer.pins else ''}.")))
        return None
    jobs.watch(job, "Trying it the other way")
    if job.result is not None:
        st.html(panels.panel(panels.paragraph(alternatives.what_if(instance, answer, vertex, job.result))))
    if job.result is None or not job.result.optimal:
        results.offer_more_time(_SLOT)
    return instance.mask_of(job.result.vertices) if job.result else None


def forget_what_if() -> None:
    jobs.cancel(_SLOT)


def vertex_buttons(answer: Answer | None, vertex: int) -> None:
    instance, pins = state.instance(), state.pins()
    label = instance.vertices[vertex]
    with st.container(horizontal=True, gap="xsmall"):
        for side, is_in, pinned in (("in", True, pins.include), ("out", False, pins.exclude)):
            st.button(
                "Unpin" if label in pinned else f"Pin {side}",
                icon=":material/keep_off:" if label in pinned else ":material/keep:",
                key=f"pin {side}",
                on_click=state.set_pins,
                args=(pins.with_pin(label, None if label in pinned else is_in),),
            )
        if answer is not None and answer.solution.optimal and sensitivity.can_vary(answer.question):
            st.button("Vary a weight", icon=":material/show_chart:", on_click=dialogs.ask_for, args=(_PLOT,))
            dialogs.show_if_asked({_PLOT: lambda: _plot(answer, vertex)})


def pins_line(answer: Answer | None) -> None:
    instance, pins = state.instance(), state.pins()
    text = alternatives.pins_text(instance, pins)
    if answer is not None and answer.solution.optimal and is_instant(answer.question):
        free = results.answer(pinned=False)
        if free.wait(1) and free.result is not None and free.result.solution.optimal:
            text += " " + alternatives.cost_of_pins(answer, free.result)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption(markdown_text(text), width="stretch")
        st.button("Unpin all", type="tertiary", icon=":material/keep_off:", on_click=state.set_pins, args=(NO_PINS,))


def _plot(answer: Answer, vertex: int) -> None:
    instance, criterion = state.instance(), answer.criterion
    scenario = st.selectbox(
        wording.words_for(instance).column.capitalize(),
        range(len(instance.scenarios)),
        _most_telling(answer, vertex),
        format_func=lambda number: shortened(instance.scenarios[number], 40),
    )
    stretches = sensitivity.vary_weight(answer.question, answer.chosen, vertex, scenario)
    kept = "All other weights, and the pins, stay" if answer.pins else "All other weights stay"
    st.markdown(markdown_text(alternatives.steadiness(instance, stretches, vertex, scenario)))
    charts.show(sensitivity_figure(instance, criterion, stretches, vertex, scenario), "sensitivity")
    st.html(tables.stretches_table(instance, stretches, f"Best {wording.NOUNS[criterion.problem]}"))
    st.caption(f"{kept} as they are. Where the answer changes, the two tie.")


def _most_telling(answer: Answer, vertex: int) -> int:
    """The scenario, among the first few, in which this vertex's weight can change the answer."""
    instance = state.instance()
    for scenario in range(min(len(instance.scenarios), 4)):
        if len(sensitivity.vary_weight(answer.question, answer.chosen, vertex, scenario)) > 1:
            return scenario
    return 0
