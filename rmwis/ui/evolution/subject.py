"""The graph that the page works on, and the exact solve that it is measured against."""

from typing import NamedTuple

import streamlit as st

from rmwis.experiments.running.reference import Reference, find_reference
from rmwis.model import Criterion, Instance
from rmwis.solvers import warmup
from rmwis.ui import jobs
from rmwis.ui.controls.fields import Fields
from rmwis.ui.jobs import results
from rmwis.ui.session import state
from rmwis.ui.session.samples import samples

_EXAMPLE = "beehives"
"""Enumeration solves it, so the first run after installing waits for no compiled solver."""
_FEWEST_VERTICES = 40
"""On a smaller graph the start mostly holds the optimum already, so a run shows nothing."""
_SLOT, _EXAMPLE_SLOT = "optimum for evolution", "optimum of the example"
_DOING = "Looking for the optimum, to measure the algorithm against"


class Subject(NamedTuple):
    instance: Instance
    criterion: Criterion
    is_example: bool


def visitors_graph() -> Subject:
    return Subject(state.instance(), state.criterion(), False)


def chosen(fields: Fields) -> Subject:
    """The example stands in for a small graph, until the visitor chooses otherwise. It never replaces their graph."""
    own, example = state.instance(), samples()[_EXAMPLE]
    if fields["graph_chosen_for"] != own.fingerprint:
        fields.set(graph="example" if own.graph.size < _FEWEST_VERTICES else "own", graph_chosen_for=own.fingerprint)
    if fields["graph"] == "own":
        return visitors_graph()
    return Subject(example, state.workspace().choice.criterion_for(example), True)


def switch(fields: Fields) -> None:
    fields.switch(
        "Graph",
        "graph",
        {"example": "Example", "own": "Yours"},
        help="A small graph leaves the algorithm little to find, so an example stands in. Yours stays as it is.",
    )


def reference_for(subject: Subject) -> Reference | None:
    """None while it is looked for, and after an error. Both are shown here."""
    instance, criterion, is_example = subject
    warmup.compile_ahead(warmup.EVOLUTION)  # beside the solvers that the optimum needs
    if is_example:
        job: jobs.Job[Reference] = jobs.ensure(
            _EXAMPLE_SLOT, lambda job: find_reference(instance, criterion, job.budget), tag=criterion, instant=True
        )
    else:
        job = results.within_budget(_SLOT, find_reference, _is_settled)
    return job.result if jobs.watch(job, _DOING) else None


def offer_a_proof(subject: Subject, reference: Reference | None) -> None:
    job = None if subject.is_example else jobs.get(_SLOT)
    if job and job.done and not job.error and not (reference and _is_settled(reference)):
        unproved = "The scenario optima are" if reference and reference.proved else "The optimum is"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"{unproved} not proved yet.", width="content")
            results.offer_more_time(_SLOT)


def _is_settled(reference: Reference) -> bool:
    return reference.proved and reference.starts_proved
