"""The two dialogs for files: graphs to compare on, and a file of runs to look at."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

import streamlit as st

from rmwis.experiments.files import runs_file
from rmwis.experiments.plans.graphs import Family, size_of
from rmwis.experiments.report.setup import graphs_text, setup_text
from rmwis.experiments.results import Progress
from rmwis.formats.reading import Reading, finish, read_graph
from rmwis.formats.source import Source
from rmwis.model import InputError, Instance, Question
from rmwis.model.instances.limits import UPLOAD_LIMITS
from rmwis.ui import jobs
from rmwis.ui.compare import experiment, settings
from rmwis.ui.controls import dialogs, messages
from rmwis.ui.controls.fields import Fields
from rmwis.ui.jobs.child_process import call_in_child
from rmwis.ui.session import state
from rmwis.ui.session.choice import Choice
from rmwis.views.text import counted, markdown_text

GRAPHS, RUNS = "Upload graphs", "Open a file of runs"
_Result = TypeVar("_Result")
_FILES, _SLOT = "compare files", "compare upload"
_MOST_SECONDS = 90


def files() -> tuple[Instance, ...]:
    return st.session_state.get(_FILES, ())


def set_files(instances: tuple[Instance, ...]) -> None:
    st.session_state[_FILES] = instances


def show_if_asked(fields: Fields) -> None:
    if not dialogs.show_if_asked({GRAPHS: _graphs_form, RUNS: partial(_runs_form, fields)}):
        jobs.cancel(_SLOT)


def _graphs_form() -> None:
    uploaded = st.file_uploader("Graphs with their weights, one in each file", accept_multiple_files=True)
    sources = sorted((Source(file.name or "upload", file.getvalue()) for file in uploaded), key=lambda each: each.name)
    with messages.shown_here():
        UPLOAD_LIMITS.check(file_bytes=sum(file.size for file in uploaded))
        if uploaded and (readings := _read([file.file_id for file in uploaded], partial(_read_graphs, sources))):
            lines = (f"{each.instance.name}: {' '.join([f'{each.summary}.', *each.notices])}" for each in readings)
            st.markdown("\n".join(f"- {markdown_text(line)}" for line in lines))
            if st.button(f"Use {counted(len(readings), 'graph')}", type="primary"):
                set_files(tuple(reading.instance for reading in readings))
                dialogs.close()


def _read_graphs(sources: list[Source]) -> list[Reading]:
    """Reads the uploaded graphs. All of them together may be as large as one upload."""
    readings, totals = [], [0, 0]
    for source in sources:
        reading = finish(read_graph(source, UPLOAD_LIMITS), None, limits=UPLOAD_LIMITS)
        readings.append(replace(reading, instance=replace(reading.instance, name=source.name)))
        totals = [total + count for total, count in zip(totals, size_of(reading.instance), strict=False)]
        UPLOAD_LIMITS.check(vertices=totals[0], edges=totals[1], scenarios=len(reading.instance.scenarios))
    return readings


def _runs_form(fields: Fields) -> None:
    file = st.file_uploader("The file that `rmwis compare` wrote, or that this page saved: rmwis-runs.jsonl")
    with messages.shown_here():
        opened = file and _read(file.file_id, partial(runs_file.read, file.getvalue(), UPLOAD_LIMITS))
        if not opened:
            return
        progress, found = opened.experiments[0], dict(enumerate(opened.experiments, 1))
        if len(found) > 1:
            progress = found[st.selectbox("Experiment, latest first", found, format_func=lambda n: _name(n, found[n]))]
        settings.check_fits(progress.plan)
        if len(progress.runs) > (most := experiment.most_runs(progress.plan)):
            raise InputError(f"The app keeps up to {most:,} runs, not {len(progress.runs):,}.")
        st.caption(markdown_text(setup_text(progress.snapshot())))
        if opened.damaged_lines:
            st.warning(f"Damaged lines skipped: {opened.damaged_lines:,}.")
        if st.button("Open", type="primary"):
            _open(progress, fields)
            dialogs.close()


def _name(number: int, progress: Progress) -> str:
    plan = progress.plan
    return f"{number}. {counted(len(progress.runs), 'run')}, {plan.criterion.kind}, on {graphs_text(plan)}"


def _open(progress: Progress, fields: Fields) -> None:
    """The controls take on its settings, so that Continue goes on with it."""
    plan = progress.plan
    experiment.show(experiment.Experiment(progress, is_on_current_graph=False))
    fields.set(**settings.allowed(settings.values_of(plan)))
    state.workspace().choice = Choice.of(Question(plan.instance(0), plan.criterion))
    if not isinstance(plan.source, Family):
        set_files(tuple(map(plan.instance, range(plan.graph_count))))


def _read(tag: object, step: Callable[[], _Result]) -> _Result | None:
    """The result of one step of reading, or None until it is done. Meanwhile it shows the progress, or the error."""
    job: jobs.Job[_Result | None] = jobs.ensure(
        _SLOT, lambda job: call_in_child(step, job.budget), tag=tag, seconds=_MOST_SECONDS
    )
    if jobs.watch(job, "Reading") and job.result is None and job.error is None:
        raise InputError("Reading was stopped." if job.stopped else f"Reading took over {_MOST_SECONDS} s.")
    return job.result
