"""The wait for a kernel, with a compiler that never finishes."""

import subprocess
import sys
import threading
import time

import pytest

from rmwis import generators
from rmwis.cli import common
from rmwis.compiling import store, waiting
from rmwis.compiling.kernel import Kernel
from rmwis.experiments.plans.estimate import estimate
from rmwis.experiments.plans.plan import Plan
from rmwis.model import Budget, Criterion, Question
from rmwis.solvers import greedy, reductions, solve_within, stages
from rmwis.ui.jobs.pool import Job, Pool


@pytest.fixture
def instance(monkeypatch):
    """Its solve calls kernels that are not compiled."""
    if not store.is_accelerated():
        pytest.skip("Plain Numba compiles in the thread that asks.")
    monkeypatch.setattr(Kernel, "_load", lambda *_: False)
    monkeypatch.setattr("rmwis.compiling.processes.compile_elsewhere", lambda _: threading.Event())
    for module, name in ((greedy, "_add_in_order"), (reductions, "apply_rules")):
        monkeypatch.setattr(module, name, Kernel(getattr(module, name).py_func))
    return generators.random_graph(200, 1000)


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def waiting_job(work):
    Pool(workers=1).submit(job := Job(work, seconds=10))
    until(lambda: waiting.current_wait(job.budget))
    return job


@pytest.mark.parametrize("kind", ["absolute", "regret"])
def test_the_wait_costs_no_search_time_and_stop_ends_it_with_an_answer(instance, kind):
    job = waiting_job(lambda job: solve_within(Question(instance, Criterion("is", kind)), job.budget))
    remaining = job.budget.remaining
    time.sleep(0.05)
    assert job.budget.remaining == remaining
    assert waiting.current_wait(Budget()) is None

    job.stop()
    assert job.wait(60)
    assert job.result.interrupted and job.result.vertices and not job.result.optimal


def test_a_job_that_is_stopped_without_an_answer_has_no_error(instance):
    job = waiting_job(lambda job: reductions.kernel_of(Criterion().loss_form(instance), job.budget))
    job.stop()
    assert job.wait(60)
    assert (job.result, job.error) == (None, None)


def test_ctrl_c_ends_a_wait_that_has_no_answer_to_keep(instance):
    budget = Budget()
    with pytest.raises(KeyboardInterrupt), budget.stopped_by_ctrl_c():
        budget.stop()
        reductions.kernel_of(Criterion().loss_form(instance), Budget())


LOADING = """
import sys
import rmwis
from rmwis.generators import random_graph
from rmwis.model.budget import CLOCK

def note(event, arguments):
    if event == "import" and arguments[0] in ("numba", "highspy", "scipy.sparse", "numba.np.arraymath"):
        print(arguments[0], CLOCK.now() == CLOCK.now())

sys.addaudithook(note)
rmwis.solve(random_graph(100, 2000), time_limit=1)
"""


def test_the_clock_stands_still_while_a_new_process_loads_the_solvers():
    lines = subprocess.run([sys.executable, "-c", LOADING], capture_output=True, text=True, check=True).stdout
    stood_still = dict(map(str.split, lines.splitlines()))
    assert "numba" in stood_still
    assert set(stood_still.values()) == {"True"}, stood_still


def test_a_log_gets_a_line_for_each_tenth(monkeypatch, capsys):
    shares = [0.5, 0.25, 0.22, 0.2]
    monkeypatch.setattr(common, "_SECONDS_BETWEEN_LOOKS", 0.001)
    monkeypatch.setattr(common, "current_wait", lambda: waiting.Wait(shares.pop()) if shares else None)
    with common.showing_compilation():
        until(lambda: not shares)
    assert capsys.readouterr().err.splitlines() == [str(waiting.Wait(0.2)), str(waiting.Wait(0.5))]


def test_an_estimate_includes_what_is_not_compiled(monkeypatch, tmp_path):
    monkeypatch.setattr(store, "folder", lambda: tmp_path)
    first = estimate(Plan(), 2)
    assert "compiling" in str(first)
    assert first.for_share(0.5).compile_seconds == first.compile_seconds > 0
    for stage in stages.EVOLUTION + stages.SEARCH:
        stage.complete()
    assert "compiling" not in str(estimate(Plan(), 2))
