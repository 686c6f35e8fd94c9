"""Operators, step by step: parents → raw child → after recovery, by the code that the algorithm runs."""

from functools import partial

import numpy as np
import streamlit as st

from rmwis.evolution import EvolutionSettings
from rmwis.evolution.history import Step
from rmwis.evolution.operators import Operator
from rmwis.experiments.running.reference import Reference
from rmwis.model import Instance, LossForm
from rmwis.model.arrays import Mask
from rmwis.ui import jobs
from rmwis.ui.controls import evolution_settings
from rmwis.ui.controls.canvas import pick_vertices
from rmwis.ui.controls.fields import Fields
from rmwis.ui.evolution.family import HEIGHT, Family
from rmwis.ui.evolution.subject import Subject
from rmwis.ui.session import state
from rmwis.views.sentences import operator_step

_SLOT = "operator step"
_TRIES_FOR_UNLIKE_PARENTS = 20
_MOST_VERTICES_TO_PICK_FROM = 100
"""More are too small to click in a quarter of the screen."""


def step_controls(run_fields: Fields) -> None:
    fields, operators = _step_fields(), evolution_settings.offered_operators()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        names = {name: f"{operator.kind.title()}: {operator.long_label}" for name, operator in operators.items()}
        fields.menu("Operator", "operator", names, label_visibility="collapsed", width=340)
        st.button(
            "Random parents", icon=":material/shuffle:", on_click=lambda: fields.set(parents=fields["parents"] + 1)
        )
        st.button(
            "Apply again",
            icon=":material/casino:",
            help="The same parents, and other random choices.",
            on_click=lambda: fields.set(draw=fields["draw"] + 1),
        )
        with st.popover("Recovery"), st.container(width=320):
            evolution_settings.recovery_fields(run_fields)
        if _can_pick(state.instance()):
            st.caption("Click a parent's vertices to change it.", width="content")
    st.markdown(operator_step.operator_text(operators[fields["operator"]]))


def one_step(run_fields: Fields, subject: Subject, reference: Reference) -> None:
    (instance, criterion, _), fields = subject, _step_fields()
    operator = evolution_settings.offered_operators()[fields["operator"]]
    form, settings = reference.form(instance, criterion), evolution_settings.settings_of(run_fields)
    family = Family(instance, criterion, form, operator, settings.keep_order)
    parents = _random_parents(instance, fields["parents"])[: 1 + (operator.kind == "crossover")]
    cells = family.grid() if _can_pick(instance) else None
    if cells:
        for number, drawn in enumerate(parents):
            with family.parent_panel(cells, number + 1):
                parents[number] = pick_vertices(
                    instance, f"parent {number + 1}", height=HEIGHT, start=drawn, hint=False
                )
                family.describe(parents[number], operator_step.parent_lines(instance, parents[number]))
        if any(operator_step.fault_text(instance, parent) for parent in parents):
            cells.cell(column_span=2).info("A parent must be an independent set. Take out one end of each red edge.")
            return
    tag = instance.fingerprint, criterion, reference, settings, operator, fields["draw"], np.array(parents).tobytes()
    work = partial(_step, form, settings, operator, fields["draw"], parents)
    job = jobs.ensure(_SLOT, work, tag=tag, is_settled=lambda _: True)
    if job.result is None:
        with cells.cell(column_span=2) if cells else st.container():
            if jobs.watch(job, "Applying the operator") and not job.error:
                st.button("Apply", on_click=jobs.cancel, args=(_SLOT,))
    elif cells:
        family.children(cells, job.result)
    else:
        family.show(job.result)


def _can_pick(instance: Instance) -> bool:
    return instance.graph.size <= _MOST_VERTICES_TO_PICK_FROM


def _step_fields() -> Fields:
    return Fields("step", {"operator": EvolutionSettings.crossover, "parents": 0, "draw": 0})


def _random_parents(instance: Instance, seed: int) -> list[Mask]:
    graph, random = instance.graph, np.random.default_rng(seed)
    sets = (
        graph.made_maximal(np.zeros(graph.size, bool), random.permutation(graph.size))
        for _ in range(_TRIES_FOR_UNLIKE_PARENTS)
    )
    first = next(sets)
    return [first, next((other for other in sets if (other != first).any()), first)]


def _step(
    form: LossForm, settings: EvolutionSettings, operator: Operator, seed: int, parents: list[Mask], _: jobs.Job[Step]
) -> Step:
    from rmwis.evolution.breeder import Breeder

    return Breeder(form, settings, seed).step(operator, *parents)
