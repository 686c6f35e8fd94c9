"""The form for uploaded files. It shows what was read before anything replaces the visitor's work."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from rmwis.formats import vertex_weights
from rmwis.formats.draft import Draft
from rmwis.formats.reading import Reading, finish, is_quick_to_read, read_graph
from rmwis.formats.source import Source
from rmwis.formats.tables import workbook
from rmwis.model import InputError
from rmwis.model.limits import UPLOAD_LIMITS
from rmwis.ui import jobs
from rmwis.ui.controls import dialogs, messages
from rmwis.ui.jobs.child_process import call_in_child
from rmwis.ui.session import state
from rmwis.views.text import markdown_text, shortened

_Result = TypeVar("_Result")
_DRAFT, _READING = "uploaded graph", "uploaded instance"
_MOST_SECONDS = 90
_GRAPHS = (
    "An edge list or adjacency matrix (text, CSV or Excel), DIMACS, METIS, PACE, Matrix Market, GraphML, GML, GEXF, "
    "Pajek or rmwis's JSON."
)
_WEIGHTS = "A CSV or Excel table with a row a vertex and a column a scenario."


def upload_form() -> None:
    left, right = st.columns(2)
    graph, weights = left.file_uploader("**Graph**"), right.file_uploader("**Weights** (optional)")
    if graph is None:
        left.caption(_GRAPHS)
    if weights is None:
        right.caption(_WEIGHTS if graph else f"{_WEIGHTS} Alone, it goes to the current graph.")
    reading = None
    with messages.shown_here():
        if graph is not None:
            reading = _new_instance(graph, weights)
        elif weights is not None:
            reading = _current_with(weights)
        else:
            forget_uploads()
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        label = "Use these weights" if graph is None and weights is not None else "Load"
        if st.button(label, type="primary", disabled=reading is None) and reading is not None:
            (state.edit if graph is None else state.load)(reading.instance)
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


def _new_instance(graph: UploadedFile, weights: UploadedFile | None) -> Reading | None:
    draft = _read(_DRAFT, graph.file_id, partial(read_graph, _source(graph), UPLOAD_LIMITS), graph)
    if draft is None:
        jobs.cancel(_READING)
        return None
    chosen = _chosen_attributes(draft, graph.file_id) if draft.attributes and weights is None else None
    complement = st.toggle(
        "Use the complement graph",
        key=f"complement {graph.file_id}",
        help="Join exactly the vertices that the file does not join. Its cliques become independent sets.",
    )
    choices = graph.file_id, weights and weights.file_id, chosen, complement
    weigh = partial(finish, draft, _source(weights) if weights else chosen, complement, UPLOAD_LIMITS)
    if reading := _read(_READING, choices, weigh, graph, weights):
        _report(f"Read as {reading.format}", reading)
    return reading


def _chosen_attributes(draft: Draft, file_id: str) -> tuple[str, ...] | None:
    """None for the file's own choice."""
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


def _current_with(weights: UploadedFile) -> Reading | None:
    jobs.cancel(_DRAFT)
    instance = state.instance()
    weigh = partial(finish, Draft.of(instance, "weights"), _source(weights), limits=UPLOAD_LIMITS)
    if reading := _read(_READING, (instance, weights.file_id), weigh, weights):
        _report(f"Weights for {shortened(instance.name, 40) or 'the current graph'}", reading)
    return reading


def _report(title: str, reading: Reading) -> None:
    lines = [f"**{markdown_text(title)}:** {markdown_text(reading.summary)}."]
    lines += [f"- {markdown_text(notice)}" for notice in reading.notices]
    st.success("\n".join(lines), icon=":material/check_circle:")
    for hint in reading.hints("switch on the complement graph", "choose them above"):
        st.info(markdown_text(hint), icon=":material/lightbulb:")


def _source(file: UploadedFile) -> Source:
    """The name only helps to tell the format and to name the instance: nothing is ever looked up under it."""
    return Source(file.name or "upload", file.getvalue())


def _read(slot: str, tag: object, step: Callable[[], _Result], *files: UploadedFile | None) -> _Result | None:
    """The step's result once it has one. Until then it shows the progress or the error, and gives None."""
    is_quick = all(is_quick_to_read(_source(file)) for file in files if file)
    job: jobs.Job[_Result | None] = jobs.ensure(
        slot,
        lambda job: step() if is_quick else call_in_child(step, job.budget),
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
