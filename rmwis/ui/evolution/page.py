"""The Evolution page's two views, and the exact solve that both measure against."""

import streamlit as st

from rmwis.experiments.running.reference import Reference, find_reference
from rmwis.ui import jobs
from rmwis.ui.controls import evolution_settings
from rmwis.ui.evolution import run, steps
from rmwis.ui.jobs import results

_SLOT = "optimum for evolution"


def views() -> None:
    whole, stepwise = st.tabs(["A whole run", "Operators, step by step"], key="evolution-view", on_change="rerun")
    with stepwise if stepwise.open else whole, st.container(gap="xsmall"):
        fields = evolution_settings.run_fields()
        (steps.step_controls if stepwise.open else evolution_settings.run_controls)(fields)
        if (reference := _reference()) is not None:
            (steps.one_step if stepwise.open else run.whole_run)(fields, reference)
        if (job := jobs.get(_SLOT)) and job.done and not job.error and not (reference and _is_settled(reference)):
            unproved = "The scenario optima are" if reference and reference.proved else "The optimum is"
            with st.container(horizontal=True, vertical_alignment="center"):
                st.caption(f"{unproved} not proved yet.", width="content")
                results.offer_more_time(_SLOT)


def _is_settled(reference: Reference) -> bool:
    return reference.proved and reference.starts_proved


def _reference() -> Reference | None:
    job = results.within_budget(_SLOT, find_reference, _is_settled)
    return job.result if jobs.watch(job, "Looking for the optimum, to measure the algorithm against") else None
