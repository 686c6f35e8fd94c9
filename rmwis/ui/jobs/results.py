"""The solver's answers to the current question, as jobs. Each is computed again only when its inputs change."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Protocol, Self, runtime_checkable
from weakref import WeakKeyDictionary

import streamlit as st

from rmwis import analysis
from rmwis.analysis import Answer, Known
from rmwis.analysis.ranking import count_ties
from rmwis.model import Budget, InfeasibleError, NoSolutionError, Question, Solution
from rmwis.solvers import SearchProgress, is_instant
from rmwis.ui import jobs
from rmwis.ui.jobs.pool import Job, Result
from rmwis.ui.session import state
from rmwis.ui.session.history import size_of

TIME_LIMITS = (10, 60, 300)
_MOST_NUMBERS_FOR_A_BRIEF_TRY = 200_000
_MOST_PROGRESS_STEPS = 400
_MOST_KNOWN_SETS = 60
"""Sets remembered from earlier searches. Each costs a row of scores whenever a result is brought up to date."""


@runtime_checkable
class _Improvable(Protocol):
    """A result that tells what it has found, and takes over what other searches have."""

    @property
    def known(self) -> Known: ...

    def improved_by(self, known: Known) -> Self: ...


@dataclass
class _Pool:
    """What this visitor's searches have found on the current instance, by limit. It only improves."""

    instance_key: object = None
    known: dict[object, Known] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)
    """What the job in each slot works on."""
    told: WeakKeyDictionary[Job[Any], Known | None] = field(default_factory=WeakKeyDictionary)


@dataclass
class SolveProgress:
    """The search for an answer as it goes."""

    steps: list[SearchProgress] = field(default_factory=list)
    solution: Solution | None = None
    """Known before the search ends, which goes on to the other problem and the scenarios' own optima."""

    def note(self, step: SearchProgress) -> None:
        self.steps.append(step)
        if len(self.steps) > _MOST_PROGRESS_STEPS:
            del self.steps[1:-1:2]

    def conclude(self, solution: Solution) -> None:
        self.solution = solution


def computed(
    slot: str,
    question: Question,
    work: Callable[[Job[Result]], Result],
    is_settled: Callable[[Result], bool],
    is_small: Callable[[Question], bool] = is_instant,
    about: object = None,
) -> Job[Result]:
    """The job that does this work for the question. `about` is whatever else its result depends on.

    Small instances are answered here and now. Others get a brief try, and only then a place in the queue.
    """
    instance, subject, last = question.instance, (question.key, about), _pool().questions.get(slot)
    if last and last.instance.scenarios != instance.scenarios and (job := jobs.get(slot)) and job.error:
        jobs.cancel(slot)  # the message may name a scenario
    asked_for, level = st.session_state.get(f"more time for {slot}", (None, 0))
    level = level if asked_for == subject else 0
    earlier = known_for(question)  # before a new job takes the place of one that has found something
    _pool().questions[slot] = question
    job = jobs.ensure(
        slot,
        lambda job: _improved(work(job), earlier),
        tag=(subject, level),
        seconds=TIME_LIMITS[min(level, len(TIME_LIMITS) - 1)],
        is_settled=is_settled if size_of(instance) <= _MOST_NUMBERS_FOR_A_BRIEF_TRY and not level else None,
        is_long=level > 0,
        instant=is_small(question) and not instance.has_intervals and not level,
    )
    known, told = known_for(question), _pool().told
    if job.done and known is not told.get(job):
        job.result, told[job] = _improved(job.result, known), known
    return job


def _improved(result: Result, known: Known | None) -> Result:
    return result.improved_by(known) if known and isinstance(result, _Improvable) else result


def known_for(question: Question) -> Known | None:
    """The best that any page has found for this instance and limit. Without a proof, one page may beat another."""
    pool, instance_key = _pool(), question.key[:2]
    if pool.instance_key != instance_key:
        for slot in pool.questions:  # searches on an earlier instance would hold a place in the queue for nothing
            jobs.cancel(slot)
        pool.instance_key, pool.known, pool.questions = instance_key, {}, {}
    for slot, asked in pool.questions.items():
        if (job := jobs.get(slot)) and isinstance(job.result, _Improvable):
            contribute(asked, job.result.known)
    return pool.known.get(question.family)


def contribute(question: Question, found: Known) -> None:
    """Adds to what all pages know about the current instance."""
    pool = _pool().known
    known = pool[question.family].joined(question.instance, found) if question.family in pool else found
    is_long = len(known.sets) > _MOST_KNOWN_SETS
    pool[question.family] = replace(known, sets=known.sets[-_MOST_KNOWN_SETS:]) if is_long else known


def _pool() -> _Pool:
    return state.kept("best known", _Pool)


def offer_more_time(slot: str) -> None:
    """Draws a button for a job from `computed` that ended without a proof, or without finding any solution."""
    job = jobs.get(slot)
    if job is None or not job.done or not isinstance(job.tag, tuple):
        return
    if job.error and (isinstance(job.error, InfeasibleError) or not isinstance(job.error, NoSolutionError)):
        return
    subject, level = job.tag
    st.button(
        f"Search for up to {TIME_LIMITS[min(level + 1, len(TIME_LIMITS) - 1)]} s",
        icon=":material/timer:",
        key=f"ask more time for {slot}",
        on_click=lambda: st.session_state.update({f"more time for {slot}": (subject, level + 1)}),
    )


def answer_slot(pinned: bool = True) -> str:
    """The slot of the job that `answer` gives. A visitor's own attempt is judged without the pins."""
    return "pinned answer" if pinned and state.pins() and not state.workspace().trying else "answer"


def answer(pinned: bool = True) -> Job[Answer]:
    """The job for the best set and cover, or the best that keeps to the pins. Its `progress` is a `SolveProgress`."""
    slot = answer_slot(pinned)
    question = state.question().unpinned if slot == "answer" else state.question()
    if not state.pins():
        jobs.cancel("pinned answer")

    def work(job: Job[Answer]) -> Answer:
        progress = job.progress = SolveProgress()
        found = analysis.solve_set_and_cover(question, job.budget, progress.note, progress.conclude)
        found = replace(found, tie_count=count_ties(question))
        return found.improved_by(job.result.known) if job.result else found  # the brief try may have done better

    return computed(slot, question, work, lambda found: found.settled)


def within_budget(
    slot: str,
    compute: Callable[[Question, Budget], Result],
    is_settled: Callable[[Result], bool],
    is_small: Callable[[Question], bool] = is_instant,
) -> Job[Result]:
    """The job that computes something for the current question without its pins."""
    question = state.question().unpinned
    return computed(slot, question, lambda job: compute(question, job.budget), is_settled, is_small)
