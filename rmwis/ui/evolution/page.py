"""The Evolution page: a whole run, or one operator step by step."""

import streamlit as st

from rmwis.ui.controls import evolution_settings, page_parts
from rmwis.ui.evolution import run, steps, subject
from rmwis.ui.session import state
from rmwis.views.sentences import evolution_run, wording

_QUESTION = "How does evolution find a good solution?"


def views() -> None:
    heading, body = st.container(), st.container(gap="xxsmall")
    with body:
        if not (page_parts.has_vertices() and page_parts.has_scenarios()):
            with heading:
                page_parts.heading(_QUESTION, ignores_limit=True)
            return
        st.markdown(evolution_run.introduction(state.criterion().problem))
        whole, stepwise = st.tabs(["A whole run", "Operators, step by step"], key="evolution-view", on_change="rerun")
    fields = evolution_settings.run_fields()
    shown = subject.visitors_graph() if stepwise.open else subject.chosen(fields)
    with heading:
        example = f"An example, {shown.instance.name}: {wording.size_text(shown.instance)}"
        page_parts.heading(_QUESTION, example if shown.is_example else "", ignores_limit=True)
    with stepwise if stepwise.open else whole, st.container(gap="xsmall"):
        (steps.step_controls if stepwise.open else run.run_controls)(fields)
        if (reference := subject.reference_for(shown)) is not None:
            (steps.one_step if stepwise.open else run.whole_run)(fields, shown, reference)
        subject.offer_a_proof(shown, reference)
