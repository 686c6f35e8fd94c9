"""One run of the algorithm: live while it lasts, and then at any of its moments."""

import time
from dataclasses import dataclass
from functools import cached_property, partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rmwis.evolution import EvolutionSettings, History
from rmwis.experiments.plans.estimate import duration_text, seconds_for_one_run
from rmwis.experiments.running.reference import Reference
from rmwis.experiments.running.trial import measured_history
from rmwis.model import Criterion, Instance
from rmwis.model.layout import is_drawable
from rmwis.solvers import warmup
from rmwis.ui import jobs
from rmwis.ui.controls import charts, evolution_settings, widgets
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import state
from rmwis.views.figures.evolution import Course, history_csv, moment_marks, run_figure
from rmwis.views.sentences import evolution_run as words
from rmwis.views.text import markdown_text

_SLOT = "evolution"
_MOMENTS = 200
_MOST_SECONDS = 300
_MOST_SECONDS_UNASKED = 3
_MOST_SECONDS_UNQUEUED = 0.3
_SECONDS_A_FRAME = 0.9
_PLOT_HEIGHT = 400


@dataclass(eq=False)
class Watched:
    course: Course
    moment: int
    playing: bool = False
    shown_at: float = 0.0

    @property
    def last(self) -> int:
        return len(self.course.history.moments) - 1

    @cached_property
    def iterations(self) -> list[str]:
        """The slider's label for each moment."""
        return [f"{moment.iteration:,}" for moment in self.course.history.moments]

    def move_to(self, iteration: str) -> None:
        self.playing = False
        if iteration in self.iterations:
            self.moment = self.iterations.index(iteration)

    def play_or_pause(self) -> None:
        self.playing, self.shown_at = not self.playing, time.monotonic()
        if self.playing and self.moment == self.last:
            self.moment = 0

    def advance(self) -> None:
        """To the next improvement, once this one has had its time. Other reruns than the timer's come here too."""
        if self.playing and time.monotonic() - self.shown_at > _SECONDS_A_FRAME / 2:
            self.moment = next((later for later in self.course.turning_points if later > self.moment), self.last)
            self.playing, self.shown_at = self.moment < self.last, time.monotonic()


def whole_run(fields: Fields, reference: Reference) -> None:
    """A short run follows each change of a setting. A long one waits to be asked for."""
    instance, criterion = state.instance(), state.criterion()
    settings, seed = evolution_settings.settings_of(fields), fields["seed"]
    work = partial(_evolve, instance, criterion, reference, settings, seed)
    tag, seconds = (instance.fingerprint, criterion, reference, settings, seed), seconds_for_one_run(instance, settings)

    def start() -> None:
        jobs.start(_SLOT, work, tag=tag, seconds=_MOST_SECONDS)

    job = jobs.get(_SLOT)
    if seconds <= _MOST_SECONDS_UNASKED:
        is_settled = _has_finished if seconds <= _MOST_SECONDS_UNQUEUED else None
        job = jobs.ensure(_SLOT, work, tag=tag, seconds=_MOST_SECONDS, is_settled=is_settled)
    elif job is None or job.tag != tag:
        jobs.cancel(_SLOT)
        limit = f" It ends after {duration_text(_MOST_SECONDS)} at the latest." if seconds > _MOST_SECONDS else ""
        seconds += warmup.seconds_to_compile(warmup.EVOLUTION)
        st.markdown(f"This run takes about {duration_text(seconds)}. You can watch it, and stop it at any time.{limit}")
        st.button("Run", type="primary", icon=":material/play_arrow:", on_click=start)
        return
    if not jobs.watch(job, "Evolving", partial(_live, instance, job)) or job.error:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="outcome"):
        st.markdown(words.outcome(job.result.course) if job.result else "Stopped before it began.", width="stretch")
        if not (job.result and _has_finished(job.result)):
            st.button("Run again", icon=":material/replay:", on_click=start)
        elif job.result.course.starts_at_optimum:
            if settings.start != "random":
                st.button("Random start", icon=":material/shuffle:", on_click=fields.set, kwargs={"start": "random"})
            evolution_settings.sample_button("Open a sample that converges")
    if (watched := job.result) is not None:
        st.fragment(_replay, run_every=_SECONDS_A_FRAME if watched.playing else None)(
            instance, watched, watched.playing
        )
        _footer(watched.course)


def _evolve(
    instance: Instance,
    criterion: Criterion,
    reference: Reference,
    settings: EvolutionSettings,
    seed: int,
    job: jobs.Job[Watched],
) -> Watched:
    reference = reference.for_start(instance, criterion, settings, job.budget)

    def report(history: History) -> None:
        job.progress = Course(history, criterion, settings, reference)

    history = measured_history(
        instance, criterion, reference, settings, seed, job.budget, moments=_MOMENTS, on_progress=report
    )
    return Watched(Course(history, criterion, settings, reference), len(history.moments) - 1)


def _has_finished(watched: Watched) -> bool:
    return watched.course.history.finished


def _live(instance: Instance, job: jobs.Job[Watched]) -> None:
    if (course := job.progress) is not None:
        with _plot_and_graph(instance, course, None):
            st.caption(words.moment_caption(course, -1))
    elif not job.waiting:
        st.caption("Preparing the start.")


def _replay(instance: Instance, watched: Watched, has_timer: bool) -> None:
    watched.advance()
    if watched.playing != has_timer:
        st.rerun()  # only a run of the whole page starts or ends a fragment's timer
    with _plot_and_graph(instance, watched.course, watched.moment):
        st.caption(words.moment_caption(watched.course, watched.moment))
        if watched.last:
            _moment_controls(watched)


def _plot_and_graph(instance: Instance, course: Course, moment: int | None) -> DeltaGenerator:
    """Returns the place under the graph."""
    plot_column, graph_column = st.container(key="two-halves").columns([11, 9])
    with plot_column:
        charts.show(run_figure(course, moment, _PLOT_HEIGHT), "evolution-plot")
    place = graph_column.container(gap="xxsmall")
    with place:
        shown = len(course.history.moments) - 1 if moment is None else moment
        if is_drawable(instance.graph):
            graph_view(instance, "evolution", marks=moment_marks(course, shown), height=_PLOT_HEIGHT - 90)
        else:
            st.container(border=True).markdown(markdown_text(words.undrawn_solution(instance, course, shown)))
    return place


def _moment_controls(watched: Watched) -> None:
    shown, move = watched.iterations[watched.moment], widgets.weakly(Watched.move_to, watched)
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        label, icon = ("Pause", "pause") if watched.playing else ("Replay", "play_arrow")
        st.button(label, icon=f":material/{icon}:", key="replay", on_click=watched.play_or_pause, width=105)
        st.select_slider(
            "Iteration", watched.iterations, shown, label_visibility="collapsed", **widgets.bound("moment", shown, move)
        )


def _footer(course: Course) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(words.operator_records(course), width="stretch")
        data = partial(history_csv, course)
        st.download_button(
            "History (CSV)", data, "history.csv", icon=":material/download:", on_click="ignore", type="tertiary"
        )
