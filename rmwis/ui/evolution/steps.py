"""Operators, step by step: parents → raw child → after recovery, by the compiled code that the algorithm runs."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rmwis.evolution import CROSSOVERS, MUTATIONS, EvolutionSettings
from rmwis.evolution.operators import operators_by_name
from rmwis.experiments.running.reference import Reference
from rmwis.model import Instance, LossForm
from rmwis.model.arrays import Mask
from rmwis.model.layout import is_drawable
from rmwis.ui import jobs
from rmwis.ui.controls import evolution_settings
from rmwis.ui.controls.canvas import graph_view, pick_vertices
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import state
from rmwis.views.html import panels
from rmwis.views.sentences import operator_step, wording
from rmwis.views.text import html_text, value_text

if TYPE_CHECKING:
    from rmwis.evolution.breeder import Step

_HEIGHT = 290
_SLOT = "operator step"
_TRIES_FOR_UNLIKE_PARENTS = 20


def step_controls(run_fields: Fields) -> None:
    fields, operators = _step_fields(), CROSSOVERS + MUTATIONS
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        fields.switch(
            "Operator", "operator", evolution_settings.operator_names(operators), label_visibility="collapsed"
        )
        st.button(
            "Random parents", icon=":material/shuffle:", on_click=lambda: fields.set(parents=fields["parents"] + 1)
        )
        st.button(
            "Apply again",
            icon=":material/casino:",
            help="The same parents, and other random choices.",
            on_click=lambda: fields.set(draw=fields["draw"] + 1),
        )
        evolution_settings.recovery_button(run_fields)
        st.caption("Click a parent's vertices to change it.", width="content")
    kind = "crossover" if fields["operator"] in CROSSOVERS else "mutation"
    st.markdown(
        f"**{fields['operator'].upper()}, a {kind}.** {operators_by_name()[fields['operator']].summary}",
        help=evolution_settings.CONTRIBUTION,
    )


def one_step(run_fields: Fields, reference: Reference) -> None:
    instance, criterion, fields = state.instance(), state.criterion(), _step_fields()
    if not is_drawable(instance.graph):
        st.info("This graph is too large to draw, so its steps cannot be shown.", icon=":material/info:")
        evolution_settings.sample_button("Open a smaller sample")
        return
    operator, form, settings = (
        fields["operator"],
        reference.form(instance, criterion),
        evolution_settings.settings_of(run_fields),
    )
    is_crossover = operator in CROSSOVERS
    cells = st.grid(3 + is_crossover, min_column_width=270, gap="xsmall")
    parents = []
    for number, drawn in enumerate(_random_parents(instance, fields["parents"])[: 1 + is_crossover], 1):
        with _panel(cells, f"parent-{number}", f"Parent {number}" if is_crossover else "Parent"):
            parents.append(pick_vertices(instance, f"parent {number}", height=_HEIGHT, start=drawn, hint=False))
            _describe(instance, form, parents[-1], operator_step.parent_lines(instance, parents[-1]))
    if any(operator_step.fault_text(instance, parent) for parent in parents):
        cells.cell(column_span=2).info("A parent must be an independent set. Take out one end of each red edge.")
        return
    tag = instance.fingerprint, criterion, reference, settings, operator, fields["draw"], np.array(parents).tobytes()
    work = partial(_step, form, settings, operator, fields["draw"], parents)
    job = jobs.ensure(_SLOT, work, tag=tag, is_settled=lambda _: True)
    if (step := job.result) is None:
        with cells.cell(column_span=2):
            if jobs.watch(job, "Loading the compiled operators"):
                st.button("Apply", on_click=jobs.cancel, args=(_SLOT,))
        return
    with _panel(cells, "raw-child", f"→ Raw child of {operator.upper()}"):
        conflicts = instance.graph.conflicts(step.raw)
        graph_view(instance, "raw", marks=operator_step.raw_marks(step), alert_edges=conflicts, height=_HEIGHT)
        _describe(instance, form, step.raw, operator_step.raw_lines(instance, operator, step))
    with _panel(cells, "recovered-child", "→ After recovery"):
        graph_view(instance, "recovered", marks=operator_step.recovered_marks(step), height=_HEIGHT)
        _describe(instance, form, step.recovered, operator_step.recovered_lines(instance, step, settings.keep_order))
    if criterion.problem == "vc":
        st.caption("The operators work on independent sets. Each stands for the cover of all the other vertices.")


def _panel(cells: Any, key: str, title: str) -> DeltaGenerator:
    place = cells.cell().container(gap="xxsmall", key=key)
    place.markdown(f"**{title}**")
    return place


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
    form: LossForm, settings: EvolutionSettings, operator: str, seed: int, parents: list[Mask], _: jobs.Job[Step]
) -> Step:
    from rmwis.evolution.breeder import Breeder

    return Breeder(form, settings, seed).step(operator, *parents)


def _describe(instance: Instance, form: LossForm, members: Mask, lines: operator_step.Lines) -> None:
    criterion, loss = state.criterion(), form.loss(members)
    name = wording.value_name(criterion)
    if fault := operator_step.fault_text(instance, members):
        standing = "Not independent", fault
    else:
        value = form.value_of(loss) if abs(loss) > form.tolerance else 0.0
        standing = name[0].upper() + name[1:], value_text(value, criterion.kind)
    st.html(panels.panel(*(f"<p><b>{title}:</b> {html_text(text)}</p>" for title, text in [standing, *lines])))
