"""The graph that the page works on, and the exact solve that it is measured against."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from rmwis.analysis import Known
from rmwis.experiments.running.reference import Reference, find_reference, set_from
from rmwis.model import Criterion, Instance, Question
from rmwis.solvers import stages
from rmwis.ui import jobs
from rmwis.ui.controls import page_parts
from rmwis.ui.controls.fields import Fields
from rmwis.ui.jobs import results
from rmwis.ui.session import state
from rmwis.ui.session.samples import samples

_EXAMPLE = "beehives"
"""Enumeration solves it, so the first run after installing waits for no compiled solver."""
_SLOT, _EXAMPLE_SLOT = "optimum for evolution", "optimum of the example"
_DOING = "Looking for the optimum, to measure the algorithm against"


class Subject(NamedTuple):
    instance: Instance
    criterion: Criterion
    is_example: bool


class _Measure(NamedTuple):
    """A reference that shares its best set with the other pages, and takes over theirs."""

    question: Question
    reference: Reference

    @property
    def known(self) -> Known:
        return Known(set_from(self.reference.best, self.question.instance.graph.size)[None])

    def improved_by(self, known: Known) -> "_Measure":
        instance, criterion, own = self.question.instance, self.question.criterion, self.reference
        set_weights = known.optima.set_weights if known.optima else np.array(own.set_weights)
        return (
            self
            if own.proved
            else self._replace(reference=own.improved_by(instance, criterion, known.sets, set_weights))
        )


def visitors_graph() -> Subject:
    return Subject(state.instance(), state.criterion(), False)


def chosen(fields: Fields) -> Subject:
    """The visitor's graph once there is one, and until then an example, which never replaces it."""
    example = samples()[_EXAMPLE]
    page_parts.prefer_own_graph(fields, "graph", "example")
    if fields["graph"] == "own":
        return visitors_graph()
    return Subject(example, state.workspace().choice.criterion_for(example), True)


def switch(fields: Fields) -> None:
    fields.switch(
        "Graph",
        "graph",
        {"example": "Example", "own": "Yours"},
        help="A small graph leaves the algorithm little to find, so there is an example too. Yours stays as it is.",
    )


def reference_for(subject: Subject) -> Reference | None:
    """What the runs are measured against. None while it is looked for and after an error, which are shown here."""
    instance, criterion, is_example = subject
    stages.compile_ahead(stages.EVOLUTION)  # beside the solvers that the optimum needs
    if is_example:
        job: jobs.Job[Reference] = jobs.ensure(
            _EXAMPLE_SLOT, lambda job: find_reference(instance, criterion, job.budget), tag=criterion, instant=True
        )
        return job.result if jobs.watch(job, _DOING) else None
    question = Question(instance, criterion)
    found: jobs.Job[_Measure] = results.computed(
        _SLOT,
        question,
        lambda job: _Measure(question, find_reference(instance, criterion, job.budget)),
        lambda measure: _is_settled(measure.reference),
    )
    return found.result.reference if jobs.watch(found, _DOING) and found.result else None


def offer_a_proof(subject: Subject, reference: Reference | None) -> None:
    job = None if subject.is_example else jobs.get(_SLOT)
    if job and job.done and not job.error and not (reference and _is_settled(reference)):
        unproved = "The scenario optima are" if reference and reference.proved else "The optimum is"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"{unproved} not proved yet.", width="content")
            results.offer_more_time(_SLOT)


def _is_settled(reference: Reference) -> bool:
    return reference.proved and reference.starts_proved
