"""A run takes nothing from the reference solver, from its time limit or from an earlier solve."""

import time

import numpy as np
import pytest

from rmwis.evolution import EvolutionSettings
from rmwis.experiments.plans.graphs import Family
from rmwis.experiments.results import Progress
from rmwis.experiments.running import trial
from rmwis.experiments.running.reference import find_reference
from rmwis.model import Budget, Criterion, Question
from rmwis.solvers import optima, solve_within
from tests.experiments.plans import small_plan

FAMILY = Family(graphs=1, vertices=90, edges=400, scenarios=4)


@pytest.fixture
def cut_short(monkeypatch):
    """Call it to end each later search for the scenario optima before it begins, whatever the machine's speed."""
    search = optima._searched
    optima.forget_optima()
    yield lambda: monkeypatch.setattr(
        optima, "_searched", lambda instance, limit, _, known: search(instance, limit, Budget(0), known)
    )
    optima.forget_optima()


def results_within(plan, seconds):
    instance = plan.instance(0)
    reference = find_reference(instance, plan.criterion, Budget(seconds))
    reference = reference.for_start(instance, plan.criterion, plan.evolution, Budget())
    runs = {key: trial.run_once(plan, key, reference) for key in plan.runs_on(0)}
    return Progress(plan, {0: reference}, runs).snapshot()


def courses(results):
    return [(run.best, run.best_found_at, run.evaluations, run.crossover, run.mutation) for run in results.runs]


def test_the_solvers_answer_is_no_start(cut_short):
    cut_short()
    results = results_within(small_plan(source=FAMILY), None)
    assert results.references[0].proved and results.references[0].best not in results.references[0].starts
    assert results.table["start_error_percent"].min() > 0
    assert "not proved in time, so the runs start from estimates" in results.yardstick


@pytest.mark.parametrize(("kind", "start"), [("absolute", "exact"), ("regret", "exact"), ("relative-regret", "random")])
def test_runs_depend_neither_on_the_solvers_time_nor_on_earlier_solves(cut_short, kind, start):
    plan = small_plan(source=FAMILY, criterion=Criterion(kind=kind), evolution={"start": start}, repeats=1)
    assert optima.scenario_optima(Question(plan.instance(0)), Budget()).proved
    cut_short()
    after_a_proof = results_within(plan, None)
    assert after_a_proof.references[0].scenarios_proved and not after_a_proof.references[0].starts_proved
    for seconds in (0, None):
        optima.forget_optima()
        results = results_within(plan, seconds)
        assert courses(results) == courses(after_a_proof)
        reference, instance = results.references[0], plan.instance(0)
        assert np.all((instance.weights * reference.start_members(instance)).sum(axis=1) <= reference.set_weights)


@pytest.mark.parametrize("kind", ["absolute", "regret"])
def test_the_method_ea_does_not_depend_on_earlier_solves(cut_short, kind):
    instance, settings = small_plan(source=FAMILY).instance(0), EvolutionSettings(iterations=150)

    def evolved():
        return solve_within(
            Question(instance, Criterion(kind=kind)), Budget(), method="ea", evolution=settings
        ).vertices

    optima.scenario_optima(Question(instance), Budget())
    cut_short()
    after_a_proof = evolved()
    optima.forget_optima()
    assert evolved() == after_a_proof


def test_a_run_is_timed_where_processor_time_ticks_as_on_windows(monkeypatch):
    monkeypatch.setattr(time, "thread_time", lambda: time.perf_counter() // 0.0156 * 0.0156)
    monkeypatch.setattr(trial, "run_clock", trial.run_clock.__wrapped__)
    seconds = results_within(small_plan(1), None).table["seconds"]
    assert seconds.min() > 0 and seconds.is_unique
