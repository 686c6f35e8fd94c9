"""Stop frees the queue even where an own operator never returns."""

import threading

import pytest

import rmwis
from rmwis.evolution import EvolutionSettings
from rmwis.evolution.operators import own
from rmwis.experiments.results import Progress
from rmwis.experiments.running import runner
from rmwis.model import Question
from rmwis.solvers import solve_within
from rmwis.ui.jobs.pool import Job, Pool
from tests.experiments.plans import small_plan


@pytest.mark.parametrize("is_blocked", [False, True], ids=["loop", "blocked"])
@pytest.mark.parametrize("is_comparison", [False, True], ids=["run", "comparison"])
def test_stop_names_the_operator_and_the_next_job_runs(monkeypatch, is_blocked, is_comparison):
    monkeypatch.setattr(own, "_PATIENCE_SECONDS", 0.1)
    entered, released = threading.Event(), threading.Event()

    def endless(first, second, context):
        entered.set()
        while not (released.wait() if is_blocked else released.is_set()):
            pass

    def work(job):
        if is_comparison:
            with runner.threads(2) as workers:
                return runner.carry_out(Progress(small_plan(crossovers=(endless,))), workers, job.budget)
        question, settings = Question(rmwis.generators.cycle(9)), EvolutionSettings(crossover=endless)
        return solve_within(question, job.budget, method="ea", evolution=settings)

    pool, stuck, following = Pool(workers=1), Job(work), Job(lambda _: "done")
    try:
        pool.submit(stuck), pool.submit(following)
        assert entered.wait(120)
        stuck.stop()
        assert following.wait(60) and following.result == "done"
        assert "crossover 'endless' had not returned" in str(stuck.error)
    finally:
        released.set()
