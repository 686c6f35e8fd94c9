import threading
import time

import pytest

from rmwis import InputError
from rmwis.ui.jobs.pool import Job, Pool

PATIENCE = 30


def submitted(pool, work, **options):
    job = Job(work, **options)
    pool.submit(job)
    return job


def running(pool, **options):
    """A job that has begun, and goes on until it is stopped."""
    began = threading.Event()

    def work(job):
        began.set()
        while not job.budget.expired:
            time.sleep(0.005)
        return "best so far"

    job = submitted(pool, work, **options)
    assert began.wait(PATIENCE)
    return job


def test_jobs_wait_their_turn_and_stop_keeps_the_result():
    pool = Pool(workers=1)
    first = running(pool)
    second, third = (submitted(pool, lambda _: "done") for _ in range(2))
    assert (second.waiting, pool.jobs_ahead_of(third)) == (True, 1)
    second.stop()
    assert (second.done, second.result, pool.jobs_ahead_of(third)) == (True, None, 0)
    first.stop()
    assert third.wait(PATIENCE)
    assert (first.result, second.result, third.result) == ("best so far", None, "done")


def test_small_jobs_never_wait_behind_larger_ones():
    pool = Pool(workers=1)
    long, short = running(pool, is_long=True), running(pool)
    brief = submitted(pool, lambda _: "proved", is_settled=lambda _: True)
    assert brief.wait(PATIENCE)
    assert (long.done, short.done, brief.result) == (False, False, "proved")
    long.stop()
    short.stop()


def test_an_unsettled_try_is_followed_by_the_whole_time():
    limits = []
    job = submitted(Pool(1), lambda job: limits.append(job.budget.remaining), seconds=1000, is_settled=lambda _: False)
    assert job.wait(PATIENCE)
    assert limits[0] < 1 < limits[1]


def test_a_job_ends_when_its_visitor_has_left():
    pool = Pool(workers=2, patience=0.05)
    staying, leaving = running(pool), running(pool, is_wanted=lambda: False)
    assert leaving.wait(PATIENCE)
    assert not staying.stopped
    staying.stop()


@pytest.mark.parametrize(("error", "shown"), [(InputError("Mend this"), "Mend this"), (KeyError(), "is unchanged")])
def test_a_failure_becomes_a_message_and_the_worker_goes_on(error, shown):
    def fail(_):
        raise error

    pool = Pool(workers=1)
    failed, following = submitted(pool, fail), submitted(pool, lambda _: "done")
    assert following.wait(PATIENCE)
    assert shown in str(failed.error)
