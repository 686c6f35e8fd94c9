"""The solver's answers for the current instance, as jobs. Each is computed again only when its inputs change."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Protocol, Self, runtime_checkable
from weakref import WeakKeyDictionary

import streamlit as st

from rmwis import analysis
from rmwis.analysis import Answer, Finds
from rmwis.analysis.ranking import count_ties
from rmwis.model import NO_PINS, Budget, Criterion, Instance, Solution
from rmwis.solvers import Progress, is_instant
from rmwis.ui import jobs
from rmwis.ui.jobs.pool import Job, Result
from rmwis.ui.session import state
from rmwis.ui.session.history import size_of

TIME_LIMITS = (10, 60, 300)
_MOST_NUMBERS_FOR_A_BRIEF_TRY = 200_000
_MOST_PROGRESS_STEPS = 400
_MOST_FINDS = 60
"""Sets remembered from earlier searches. Each costs a row of scores whenever a result is brought up to date."""


@runtime_checkable
class _Improvable(Protocol):
    @property
    def finds(self) -> Finds: ...

    def improved_by(self, instance: Instance, finds: Finds) -> Self: ...


@dataclass
class _Pooled:
    """What this visitor's searches have found on the current instance."""

    fingerprint: str = ""
    finds: Finds | None = None
    told: WeakKeyDictionary[Job[Any], Finds | None] = field(default_factory=WeakKeyDictionary)


@dataclass
class SolveProgress:
    """The search for an answer as it goes."""

    steps: list[Progress] = field(default_factory=list)
    solution: Solution | None = None
    """Known before the search ends, which goes on to the other problem and the scenarios' own optima."""

    def note(self, step: Progress) -> None:
        self.steps.append(step)
        if len(self.steps) > _MOST_PROGRESS_STEPS:
            del self.steps[1:-1:2]

    def conclude(self, solution: Solution) -> None:
        self.solution = solution


def computed(
    slot: str,
    instance: Instance,
    criterion: Criterion,
    work: Callable[[Job[Result]], Result],
    is_settled: Callable[[Result], bool],
    is_small: Callable[[Instance], bool] = is_instant,
    about: object = NO_PINS,
) -> Job[Result]:
    """Small instances are answered here and now. Others get a brief try, and only then a place in the queue.

    `about` is whatever else the result depends on.
    """
    subject = (*_subject(instance, criterion), about)
    _cancel_outdated(slot, instance)
    asked_for, level = st.session_state.get(f"more time for {slot}", (None, 0))
    level = level if asked_for == subject else 0
    earlier = _pool_finds(instance).finds  # before a new job takes the place of one that has found something
    job = jobs.ensure(
        slot,
        lambda job: _improved(work(job), instance, earlier),
        tag=(subject, level),
        seconds=TIME_LIMITS[min(level, len(TIME_LIMITS) - 1)],
        is_settled=is_settled if size_of(instance) <= _MOST_NUMBERS_FOR_A_BRIEF_TRY and not level else None,
        is_long=level > 0,
        instant=is_small(instance) and not instance.has_intervals and not level,
    )
    pooled = _pool_finds(instance)
    if job.done and pooled.finds is not pooled.told.get(job):
        job.result, pooled.told[job] = _improved(job.result, instance, pooled.finds), pooled.finds
    return job


def _improved(result: Result, instance: Instance, finds: Finds | None) -> Result:
    return result.improved_by(instance, finds) if finds and isinstance(result, _Improvable) else result


def _pool_finds(instance: Instance) -> _Pooled:
    """Each page searches by itself, and without a proof one may beat another. They all show the best."""
    pooled: _Pooled = state.kept("pooled finds", _Pooled)
    if pooled.fingerprint != instance.fingerprint:
        pooled.fingerprint, pooled.finds = instance.fingerprint, None
    for job in map(jobs.get, _fingerprints()):
        if job and _subject_of(job)[:1] == (instance.fingerprint,) and isinstance(job.result, _Improvable):
            finds = pooled.finds.joined(instance, job.result.finds) if pooled.finds else job.result.finds
            pooled.finds = replace(finds, sets=finds.sets[-_MOST_FINDS:]) if len(finds.sets) > _MOST_FINDS else finds
    return pooled


def _fingerprints() -> dict[str, str]:
    return state.kept("result slots", dict)


def _subject_of(job: Job[Any] | None) -> tuple[object, ...]:
    return job.tag[0] if job and isinstance(job.tag, tuple) else ()


def _cancel_outdated(slot: str, instance: Instance) -> None:
    """Other pages' searches on an earlier instance would hold a place in the pool for nothing."""
    fingerprints = _fingerprints()
    fingerprints[slot] = instance.fingerprint
    for other, fingerprint in list(fingerprints.items()):
        if fingerprint != instance.fingerprint:
            jobs.cancel(other)


def offer_more_time(slot: str) -> None:
    """A button for a job from `computed` that ended without a proof."""
    job = jobs.get(slot)
    if job is None or not job.done or job.error or not isinstance(job.tag, tuple):
        return
    subject, level = job.tag
    st.button(
        f"Search for up to {TIME_LIMITS[min(level + 1, len(TIME_LIMITS) - 1)]} s",
        icon=":material/timer:",
        key=f"ask more time for {slot}",
        on_click=lambda: st.session_state.update({f"more time for {slot}": (subject, level + 1)}),
    )


def answer_slot(pinned: bool = True) -> str:
    """A visitor's own attempt is judged without the pins."""
    return "pinned answer" if pinned and state.pins() and not state.workspace().trying else "answer"


def answer(pinned: bool = True) -> Job[Answer]:
    """The best set and cover, or the best that keeps to the pins. The job's `progress` is a `SolveProgress`."""
    instance, criterion, slot = state.instance(), state.criterion(), answer_slot(pinned)
    pins, last = NO_PINS if slot == "answer" else state.pins(), jobs.get(slot)
    earlier = last.result if last and _subject_of(last) == (*_subject(instance, criterion), pins) else None
    if not state.pins():
        jobs.cancel("pinned answer")

    def work(job: Job[Answer]) -> Answer:
        progress = job.progress = SolveProgress()
        found = analysis.solve_set_and_cover(instance, criterion, job.budget, progress.note, progress.conclude, pins)
        return _better(replace(found, tie_count=count_ties(instance, criterion, pins)), job.result or earlier)

    return computed(slot, instance, criterion, work, lambda found: found.settled, about=pins)


def within_budget(
    slot: str,
    compute: Callable[[Instance, Criterion, Budget], Result],
    is_settled: Callable[[Result], bool],
    is_small: Callable[[Instance], bool] = is_instant,
) -> Job[Result]:
    instance, criterion = state.instance(), state.criterion()
    return computed(
        slot, instance, criterion, lambda job: compute(instance, criterion, job.budget), is_settled, is_small
    )


def _subject(instance: Instance, criterion: Criterion) -> tuple[object, ...]:
    """What an answer depends on. Moving a vertex or renaming a scenario does not start a new search."""
    is_defined = analysis.is_defined(instance, replace(criterion, problem="vc"))  # if not, a message names a scenario
    return instance.fingerprint, instance.vertices, criterion, is_defined or instance.scenarios


def _better(new: Answer, old: Answer | None) -> Answer:
    """A longer search that is stopped early may not have caught up with the shorter one before it."""
    if old is None or old.solution.estimate or new.solution.optimal:
        return new
    gain = (new.solution.value - old.solution.value) * (1 if new.criterion.is_maximised else -1)
    return old if gain < 0 or new.solution.estimate or old.solution.optimal else new
