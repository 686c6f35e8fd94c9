"""A whole run: its settings, the job that makes it, and the sentences around its chart."""

import math
import time
from dataclasses import replace
from functools import partial

import streamlit as st

from rmwis.analysis import Known
from rmwis.evolution import EvolutionSettings, History
from rmwis.experiments.plans.estimate import duration_text, seconds_for_one_run
from rmwis.experiments.running.reference import Reference
from rmwis.model import Criterion, Instance, Question
from rmwis.model.arrays import Mask
from rmwis.solvers import stages
from rmwis.ui import jobs
from rmwis.ui.controls import evolution_settings, widgets
from rmwis.ui.controls.fields import Fields
from rmwis.ui.evolution import replay, subject
from rmwis.ui.evolution.replay import Watched
from rmwis.ui.jobs import results
from rmwis.ui.session import exercise, state
from rmwis.views.course import Course, history_csv
from rmwis.views.sentences import evolution_run as words
from rmwis.views.text import markdown_text

_SLOT = "evolution"
_SECONDS_BETWEEN_REPORTS = 0.25
_MOST_SECONDS = 300
_MOST_SECONDS_UNASKED = 3
_MOST_SECONDS_UNQUEUED = 0.3


def run_controls(fields: Fields) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        subject.switch(fields)
        for kind in ("crossover", "mutation"):
            evolution_settings.operator_field(fields, kind)
        evolution_settings.iterations_field(fields)
        evolution_settings.seed_field(fields)
        with st.popover("More settings", icon=":material/tune:"), st.container(width=330):
            with st.container(horizontal=True, gap="xsmall"):
                evolution_settings.population_fields(fields)
                evolution_settings.tournament_field(fields)
            evolution_settings.start_field(fields, fields["graph"] == "own" and bool(_own_set()))
            evolution_settings.recovery_fields(fields)


def whole_run(fields: Fields, shown: subject.Subject, reference: Reference) -> None:
    """Draws the view of a whole run. A short run follows each change of a setting. A long one waits to be asked for."""
    instance, criterion, _ = shown
    settings, seed = evolution_settings.settings_of(fields), fields["seed"]
    given = _own_set() if fields["start"] == evolution_settings.OWN_SET else []
    work = partial(_evolve, instance, criterion, reference, settings, given, seed)
    measure = reference.set_weights if criterion.needs_optima else None  # a better best set alone starts no new run
    tag = instance.fingerprint, criterion, measure, reference.starts, settings, list(map(bytes, given)), seed
    seconds = seconds_for_one_run(instance, settings)

    def start() -> None:
        jobs.start(_SLOT, work, tag=tag, seconds=_MOST_SECONDS)

    # Nothing foretells how long the host's own operators take.
    job, is_foretold = jobs.get(_SLOT), not any(operator.function for operator in settings.operators)
    if seconds <= _MOST_SECONDS_UNASKED:
        is_settled = _has_finished if is_foretold and seconds <= _MOST_SECONDS_UNQUEUED else None
        job = jobs.ensure(_SLOT, work, tag=tag, seconds=_MOST_SECONDS, is_settled=is_settled, is_long=not is_foretold)
    elif job is None or job.tag != tag:
        jobs.cancel(_SLOT)
        limit = f" It ends after {duration_text(_MOST_SECONDS)} at the latest." if seconds > _MOST_SECONDS else ""
        seconds += stages.seconds_to_compile(stages.EVOLUTION)
        duration = f"{'about' if is_foretold else 'at least'} {duration_text(seconds)}"
        st.markdown(f"This run takes {duration}. You can watch it, and stop it at any time.{limit}")
        st.button("Run", type="primary", icon=":material/play_arrow:", on_click=start)
        return
    if not jobs.watch(job, "Evolving", partial(_live, instance, job)) or job.error:
        return
    if job.result and not shown.is_example:
        _share_best_sets(instance, job.result, reference)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="outcome"):
        improvements = job.result.course.history.improvements if job.result else []
        outcome = words.outcome(job.result.course) if job.result else "Stopped before it began."
        step = words.step_name(job.result.course) if job.result else ""
        st.markdown(
            outcome + (f" Click a ◆ to see the parents behind that {step}." if improvements else ""), width="stretch"
        )
        if not (job.result and _has_finished(job.result)):
            st.button("Run again", icon=":material/replay:", on_click=start)
        elif job.result.course.starts_at_optimum:
            if settings.start != "random":
                st.button("Random start", icon=":material/shuffle:", on_click=fields.set, kwargs={"start": "random"})
            if not shown.is_example:
                st.button("Watch the example", on_click=fields.set, kwargs={"graph": "example"})
        if job.result and improvements:
            st.button(
                "See how it improved" if step == "improvement" else "See how it changed",
                icon=":material/family_history:",
                on_click=widgets.weakly(Watched.open, job.result),
                args=[improvements[0]],
            )
    if job.result:
        if _has_finished(job.result) and job.result.course.distance(-1) > 0:
            _diagnosis(instance, job.result.course, fields)
        replay.show(instance, job.result)
        _footer(job.result.course)


def _own_set() -> list[Mask]:
    """The independent set behind the visitor's own valid attempt on Explore, if there is one."""
    members = state.question().chosen(picked := exercise.picked())
    return [members] if picked.any() and not len(state.instance().graph.conflicts(members)) else []


def _share_best_sets(instance: Instance, watched: Watched, reference: Reference) -> None:
    """Tells the other pages of the run's best set, and measures the run against whatever they have found since."""
    course = watched.course
    results.contribute(Question(instance, course.criterion), Known(course.history.best_members()[None]))
    own_best = min(course.reference.best_loss, course.history.last.best_loss)
    if reference.best_loss < own_best - reference.tolerance or (reference.proved and not course.reference.proved):
        best = {name: getattr(reference, name) for name in ("best", "best_loss", "proved")}
        watched.course = replace(course, reference=replace(course.reference, **best))


def _diagnosis(instance: Instance, course: Course, fields: Fields) -> None:
    text, label, change = words.diagnosis(instance, course)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="diagnosis"):
        st.markdown(f":material/troubleshoot: {markdown_text(text)}", width="stretch")
        st.button(label, icon=":material/science:", on_click=fields.set, kwargs=change)


def _evolve(
    instance: Instance,
    criterion: Criterion,
    reference: Reference,
    settings: EvolutionSettings,
    given: list[Mask],
    seed: int,
    job: jobs.Job[Watched],
) -> Watched:
    from rmwis.evolution.run import evolve

    reference = reference.for_start(instance, criterion, settings, job.budget)
    form, fitness = reference.form(instance, criterion), reference.fitness(instance, criterion)
    starts, reported_at = reference.start_members(instance), -math.inf

    def course_of(history: History) -> Course:
        return Course(history.remeasured(fitness, form), criterion, settings, reference)

    def report(history: History) -> None:
        nonlocal reported_at
        if time.monotonic() - reported_at > _SECONDS_BETWEEN_REPORTS:
            job.progress, reported_at = course_of(history), time.monotonic()

    history = evolve(
        fitness,
        settings,
        seed,
        scenario_optima=starts,
        budget=job.budget,
        on_progress=report,
        is_detailed=True,
        given=given,
    )
    return Watched(course_of(history), len(history.moments) - 1)


def _has_finished(watched: Watched) -> bool:
    return watched.course.history.finished


def _live(instance: Instance, job: jobs.Job[Watched]) -> None:
    if (course := job.progress) is not None:
        replay.show_live(instance, course)
    elif not job.waiting:
        st.caption("Preparing the start.")


def _footer(course: Course) -> None:
    reasons, records = st.columns([11, 9])
    reasons.caption(words.why_the_mean_worsens(course))
    data = partial(history_csv, course)
    reasons.download_button(
        "History (CSV)", data, "history.csv", icon=":material/download:", on_click="ignore", type="tertiary"
    )
    records.caption("\n\n".join(words.operator_records(course)))
