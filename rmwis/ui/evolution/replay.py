"""A run's chart beside its graph, at any of its moments, and how each of its improvements came about."""

import time
from dataclasses import dataclass
from functools import cached_property, partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rmwis.model import Instance
from rmwis.model.instances.layout import is_drawable
from rmwis.ui.controls import charts, dialogs, widgets
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.controls.fields import Fields
from rmwis.ui.evolution.family import Family
from rmwis.views.course import Course, best_marks, population_marks
from rmwis.views.figures.evolution import run_figure
from rmwis.views.sentences import evolution_run as words
from rmwis.views.sentences.operator_step import operator_text
from rmwis.views.text import markdown_text

_SECONDS_A_FRAME = 0.9
_PLOT_HEIGHT = 400
_BIRTH = "How a new best member came about"


@dataclass(eq=False)
class Watched:
    course: Course
    moment: int
    playing: bool = False
    shown_at: float = 0.0
    clicks: int = 0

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
        """Moves to the next improvement, once this one has had its time.

        Other reruns than the timer's come here too.
        """
        if self.playing and time.monotonic() - self.shown_at > _SECONDS_A_FRAME / 2:
            self.moment = next((later for later in self.course.turning_points if later > self.moment), self.last)
            self.playing, self.shown_at = self.moment < self.last, time.monotonic()

    @property
    def chart_key(self) -> str:
        """A new chart after each click forgets its selection, so that the same improvement can be clicked again."""
        return f"evolution-plot-{self.clicks}"

    def open_clicked(self) -> None:
        clicked = [point.get("customdata") for point in st.session_state[self.chart_key].selection.points]
        self.clicks += 1
        for moment in self.course.history.improvements:
            if moment in clicked:
                self.open(moment)

    def open(self, moment: int) -> None:
        self.moment, self.playing = moment, False
        dialogs.ask_for(_BIRTH)


def show(instance: Instance, watched: Watched) -> None:
    st.fragment(_replay, run_every=_SECONDS_A_FRAME if watched.playing else None)(instance, watched, watched.playing)


def show_live(instance: Instance, course: Course) -> None:
    plot_column, graph_column = _halves()
    with plot_column:
        charts.show(run_figure(instance, course, None, _PLOT_HEIGHT), "evolution-plot")
    with graph_column:
        _graph(instance, course, len(course.history.moments) - 1)


def _replay(instance: Instance, watched: Watched, has_timer: bool) -> None:
    watched.advance()
    if watched.playing != has_timer:
        st.rerun()  # only a run of the whole page starts or ends a fragment's timer
    plot_column, graph_column = _halves()
    with plot_column:
        figure = run_figure(instance, watched.course, watched.moment, _PLOT_HEIGHT)
        on_select = widgets.weakly(Watched.open_clicked, watched)
        charts.show(figure, watched.chart_key, on_select=on_select, selection_mode="points")
    with graph_column:
        _graph(instance, watched.course, watched.moment)
        if watched.last:
            _moment_controls(watched)
    if watched.moment in watched.course.history.improvements:
        dialogs.show_if_asked({_BIRTH: partial(_birth, instance, watched)}, width="large")


def _halves() -> tuple[DeltaGenerator, DeltaGenerator]:
    plot_column, graph_column = st.container(key="two-halves").columns([11, 9])
    return plot_column, graph_column.container(gap="xxsmall")


def _graph(instance: Instance, course: Course, moment: int) -> None:
    if not is_drawable(instance.graph):
        st.container(border=True).markdown(markdown_text(words.undrawn_solution(instance, course, moment)))
        st.caption(words.best_caption(course, moment))
        return
    fields = Fields("evolution graph", {"shown": "best"})
    fields.switch("Show", "shown", {"best": "Best member", "all": "All members"}, label_visibility="collapsed")
    marks, caption = (
        (best_marks, words.best_caption) if fields["shown"] == "best" else (population_marks, words.population_caption)
    )
    graph_view(instance, "evolution", marks=marks(course, moment), height=_PLOT_HEIGHT - 130)
    st.caption(caption(course, moment))


def _moment_controls(watched: Watched) -> None:
    shown, move = watched.iterations[watched.moment], widgets.weakly(Watched.move_to, watched)
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        label, icon = ("Pause", "pause") if watched.playing else ("Replay", "play_arrow")
        st.button(label, icon=f":material/{icon}:", key="replay", on_click=watched.play_or_pause, width=105)
        st.select_slider(
            "Iteration", watched.iterations, shown, label_visibility="collapsed", **widgets.bound("moment", shown, move)
        )


def _birth(instance: Instance, watched: Watched) -> None:
    course, moment = watched.course, watched.moment
    birth, improvements = course.history.censuses[moment].birth, course.history.improvements
    assert birth
    place, go_to = improvements.index(moment), widgets.weakly(Watched.open, watched)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(words.improvement(course, moment, birth.operator), width="stretch")
        for label, icon, other in (("Earlier", "arrow_back", place - 1), ("Later", "arrow_forward", place + 1)):
            there = improvements[other : other + 1] if other >= 0 else []
            st.button(label, icon=f":material/{icon}:", disabled=not there, on_click=go_to, args=there)
    st.markdown(operator_text(birth.operator))
    form = course.reference.form(instance, course.criterion)
    family = Family(instance, course.criterion, form, birth.operator, course.settings.keep_order)
    family.show(birth.step(instance.graph.size))
