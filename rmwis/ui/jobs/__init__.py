"""Heavy work for a page. A visitor has one job in each named slot, and it survives a change of page.

job = jobs.ensure("front", tag=instance.fingerprint, work=lambda job: search(instance, job.budget), seconds=10)
jobs.watch(job, "Searching")
if job.result is not None:
    draw(job.result)
"""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from rmwis.compiling.waiting import current_wait
from rmwis.model.machine import ALL_CORES
from rmwis.ui.controls import messages, widgets
from rmwis.ui.jobs.pool import Job, Pool, Result
from rmwis.ui.session import state
from rmwis.views.text import counted

__all__ = ["Job", "cancel", "ensure", "get", "start", "watch"]

_POOL = Pool(workers=max(2, ALL_CORES // 2))
_SECONDS_BEFORE_SHOWING_PROGRESS = 0.25


def get(slot: str) -> Job[Any] | None:
    return _slots().get(slot)


def start(
    slot: str,
    work: Callable[[Job[Result]], Result],
    *,
    tag: object = None,
    seconds: float | None = None,
    is_settled: Callable[[Result], bool] | None = None,
    is_long: bool = True,
) -> Job[Result]:
    """Queues `work(job)` in place of this visitor's earlier job in the slot. `Job` explains the arguments."""
    cancel(slot)
    job = _slots()[slot] = Job(work, tag, seconds, is_settled, is_long, is_wanted=_presence_check())
    _POOL.submit(job)
    return job


def ensure(
    slot: str,
    work: Callable[[Job[Result]], Result],
    *,
    tag: object,
    seconds: float | None = None,
    is_settled: Callable[[Result], bool] | None = None,
    is_long: bool = False,
    instant: bool = False,
) -> Job[Result]:
    """The slot's job if it has this tag, or else a new one. `instant` work runs here and now, and never queues."""
    job = get(slot)
    if job is not None and job.tag == tag:
        return job
    if instant:
        cancel(slot)
        job = Job(work, tag)
        job.attempt(seconds)
        job.finish()
        _slots()[slot] = job
        return job
    job = start(slot, work, tag=tag, seconds=seconds, is_settled=is_settled, is_long=is_long)
    job.wait(_SECONDS_BEFORE_SHOWING_PROGRESS)
    return job


def cancel(slot: str) -> None:
    """Stops the slot's job and forgets it."""
    if (job := _slots().pop(slot, None)) is not None:
        job.stop()


def watch(job: Job[Any], doing: str, draw: Callable[[], None] | None = None, *, every: float = 0.5) -> bool:
    """Shows an unfinished job with its Stop, calls `draw` as it goes, and reruns the page at each result.

    Returns whether the job is done. Of a finished job it shows only the error, if there was one.
    """
    if job.done:
        if job.error is not None:
            messages.show(job.error)
        return True

    provisional = job.result

    @st.fragment(run_every=every)
    def live() -> None:
        if job.done or job.result is not provisional:
            st.rerun()
        compiling = None if job.stopped else current_wait(job.budget)
        with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
            if compiling:
                st.progress(compiling.share, str(compiling))
            else:
                st.markdown(_status(job, doing), width="stretch")
            stop = widgets.weakly(Job.stop, job)
            st.button("Stop", icon=":material/stop:", key=f"stop {id(job)}", on_click=stop, disabled=job.stopped)
        if draw is not None:
            draw()

    live()
    return False


def _status(job: Job[Any], doing: str) -> str:
    if job.stopped:
        return "Stopping…"
    if job.waiting:
        ahead = _POOL.jobs_ahead_of(job)
        place = f"{counted(ahead, 'job')} ahead of yours" if ahead else "yours is next"
        return f":material/hourglass_top: Waiting for the server: {place}."
    limit = f" of at most {job.seconds:g}" if job.seconds else ""
    return f"{doing}… {job.budget.elapsed:.0f}{limit} s"


def _slots() -> dict[str, Job[Any]]:
    return state.kept("jobs", dict)


def _presence_check() -> Callable[[], bool]:
    context = get_script_run_ctx()
    session = context.session_id if context else ""
    return lambda: not runtime.exists() or bool(runtime.get_instance().is_active_session(session))
