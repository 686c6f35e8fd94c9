"""The form for uploaded files. It shows what was read before anything replaces the visitor's work."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.uploaded_file_manager import UploadedFile

from rmwis.formats import vertex_weights
from rmwis.formats.choices import Preview
from rmwis.formats.draft import Draft
from rmwis.formats.reading import Reading, finish, is_quick_to_read, previewed, read_graph
from rmwis.formats.source import Source
from rmwis.formats.tables import workbook
from rmwis.model import InputError
from rmwis.model.instances.limits import UPLOAD_LIMITS
from rmwis.ui import jobs
from rmwis.ui.controls import dialogs, messages
from rmwis.ui.explore.opening import reading_choices, reading_report
from rmwis.ui.jobs.child_process import call_in_child
from rmwis.ui.session import state
from rmwis.views.text import markdown_text, shortened

_Result = TypeVar("_Result")
_DRAFT, _READING = "uploaded graph", "uploaded instance"
_MOST_SECONDS = 90
_GRAPHS = "Edges, sites, bookings or a matrix (text, CSV or Excel), DIMACS, METIS, GraphML, GML, DOT, JSON and more."
_WEIGHTS = "A row for each vertex, a column for each scenario."


def upload_form() -> None:
    left, right = st.columns(2)
    graph, weights = (
        left.file_uploader("**Graph**, or a table of sites or bookings"),
        right.file_uploader("**Weights** (optional)"),
    )
    if graph is None:
        left.caption(_GRAPHS)
    if weights is None:
        right.caption(_WEIGHTS if graph else f"{_WEIGHTS} Alone, this CSV or Excel table goes to the current graph.")
    outcome, actions, details = st.container(), st.container(), st.container()
    reading = None
    with outcome, messages.shown_here():
        if graph is not None:
            reading = _new_instance(graph, weights, details)
        elif weights is not None:
            reading = _current_with(weights, details)
        else:
            forget_uploads()
    with actions, st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        label = "Use these weights" if graph is None and weights is not None else "Load"
        if st.button(label, type="primary", disabled=reading is None) and reading is not None:
            if graph is None:
                state.edit(reading.instance)
            else:
                state.load(reading.instance, is_own=True)
            dialogs.close()
        st.download_button(
            "Excel template for edges and weights",
            workbook.template,
            "rmwis-template.xlsx",
            icon=":material/download:",
            type="tertiary",
            on_click="ignore",
        )


def forget_uploads() -> None:
    jobs.cancel(_DRAFT)
    jobs.cancel(_READING)


def _new_instance(graph: UploadedFile, weights: UploadedFile | None, details: DeltaGenerator) -> Reading | None:
    for_graph = reading_choices.chosen_for("graph", graph.file_id)
    for_weights = reading_choices.chosen_for("weights", weights.file_id) if weights else for_graph
    own = for_graph.choices.for_graph() if weights else for_graph.choices
    first = _read(_DRAFT, (graph.file_id, own), partial(read_graph, _source(graph), UPLOAD_LIMITS, own), graph)
    if first is None or isinstance(first[1], InputError):
        jobs.cancel(_READING)
    if first is None:
        return None
    preview, draft = first
    preview, tables = replace(preview, weights=None) if weights else preview, details.container()
    outcome: Reading | InputError | None = draft if isinstance(draft, InputError) else None
    if isinstance(draft, Draft):
        with details:
            attributes = _chosen_attributes(draft, graph.file_id) if draft.attributes and weights is None else None
            complement = st.toggle(
                "Use the complement graph",
                key=f"complement {graph.file_id}",
                help="Join exactly the vertices that the file does not join. Its cliques become independent sets.",
            )
        choices = for_weights.choices
        tag = graph.file_id, own, weights and weights.file_id, attributes, complement, choices
        weigh = partial(finish, draft, _source(weights) if weights else attributes, complement, UPLOAD_LIMITS, choices)
        if second := _read(_READING, tag, weigh, graph, weights):
            preview, outcome = replace(preview, weights=second[0].weights or preview.weights), second[1]
    if outcome is not None:
        reading_report.show(outcome, for_graph, for_weights)
    with tables:
        reading_choices.show(preview, for_graph, for_weights)
    if not isinstance(outcome, Reading):
        return None
    for hint in outcome.hints("switch on the complement graph", "choose them below"):
        st.info(markdown_text(hint), icon=":material/lightbulb:")
    return outcome


def _chosen_attributes(draft: Draft, file_id: str) -> tuple[str, ...] | None:
    """The node attributes that the visitor has chosen as weights, or None for the file's own choice."""
    default = vertex_weights.default_attributes(draft)
    chosen = st.multiselect(
        "Node attributes to use as weights",
        list(draft.attributes),
        default,
        key=f"attributes {file_id}",
        placeholder="None: each vertex weighs 1",
        help="Each is a scenario. Two named lower and upper are intervals.",
    )
    return None if chosen == default else tuple(chosen)


def _current_with(weights: UploadedFile, details: DeltaGenerator) -> Reading | None:
    jobs.cancel(_DRAFT)
    instance, chosen = state.instance(), reading_choices.chosen_for("weights", weights.file_id)
    weigh = partial(finish, Draft.of(instance, "weights"), _source(weights), False, UPLOAD_LIMITS, chosen.choices)
    if not (found := _read(_READING, (instance, weights.file_id, chosen.choices), weigh, weights)):
        return None
    preview, outcome = found
    reading_report.show(outcome, chosen, chosen, f"Weights for {shortened(instance.name, 40) or 'the current graph'}")
    with details:
        reading_choices.show(preview, None, chosen)
    return outcome if isinstance(outcome, Reading) else None


def _source(file: UploadedFile) -> Source:
    """An uploaded file as a source to read.

    The name only helps to tell the format and to name the instance: nothing is ever looked up under it.
    """
    return Source(file.name or "upload", file.getvalue())


def _read(
    slot: str, tag: object, step: Callable[[Preview], _Result], *files: UploadedFile | None
) -> tuple[Preview, _Result | InputError] | None:
    """The step's guesses and its outcome, once it has one. Until then it shows the progress, and gives None."""
    is_quick, work = all(is_quick_to_read(_source(file)) for file in files if file), partial(previewed, step)
    job: jobs.Job[tuple[Preview, _Result | InputError] | None] = jobs.ensure(
        slot,
        lambda job: work() if is_quick else call_in_child(work, job.budget),
        tag=tag,
        seconds=_MOST_SECONDS,
        instant=is_quick,
    )
    if not jobs.watch(job, "Reading"):
        return None
    if job.result is None and job.error is None:
        if not job.stopped:
            raise InputError(f"Reading took over {_MOST_SECONDS} s. The command line has no such limit.")
        st.markdown("Reading was stopped, so there is nothing to load. Your graph is unchanged.")
        st.button("Read again", icon=":material/refresh:", on_click=jobs.cancel, args=(slot,))
    return job.result
