import socket
from dataclasses import replace

import numpy as np
import pytest

import rmwis
from rmwis.experiments.plans import published
from rmwis.experiments.plans.estimate import duration_text, estimate
from rmwis.experiments.plans.graphs import Family
from rmwis.experiments.plans.plan import Plan
from rmwis.experiments.results import Progress
from rmwis.experiments.running import runner
from rmwis.experiments.running.reference import set_from
from rmwis.model import Budget, Criterion, InputError, Instance
from tests.experiments.plans import carried_out, small_plan, without_times


@pytest.fixture(scope="module")
def on_one_thread():
    return carried_out(small_plan(), runner.threads(1))


@pytest.fixture
def distributed(monkeypatch):
    """Dask, kept from looking for the machine's outward address."""
    module = pytest.importorskip("distributed")
    monkeypatch.setattr("distributed.utils._get_ip", lambda *_, **__: "127.0.0.1")
    return module


def test_the_number_of_threads_changes_nothing(on_one_thread):
    assert on_one_thread.is_complete and on_one_thread.table["error_percent"].nunique() > 2
    assert without_times(carried_out(small_plan(), runner.threads(5))) == without_times(on_one_thread)


def test_a_cluster_gives_the_same_results(on_one_thread, distributed):
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    options = {"protocol": "tcp://", "processes": False, "scheduler_kwargs": {"dashboard": False}}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback, **options) as cluster:
        results = carried_out(small_plan(), runner.cluster(cluster.scheduler_address))
        own = small_plan(1, crossovers=[lambda first, second, context: first ^ second], baselines=["random-search"])
        assert without_times(carried_out(own, runner.cluster(cluster.scheduler_address))) == without_times(
            carried_out(own)
        )
        with pytest.raises(InputError, match="The mutation 'lambda' failed: ZeroDivisionError"):
            carried_out(
                small_plan(mutations=[lambda member, context: 1 / 0]), runner.cluster(cluster.scheduler_address)
            )
        assert all(worker.state.executed_count for worker in cluster.workers.values())
    assert without_times(results) == without_times(on_one_thread)


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch, distributed):
    monkeypatch.setattr(runner, "_CONNECT_SECONDS", 0.1)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="Cannot reach a Dask scheduler"):
            carried_out(small_plan(), runner.cluster(f"tcp://127.0.0.1:{deaf.getsockname()[1]}"))


def test_stop_keeps_whole_runs_and_going_on_completes_them(on_one_thread):
    progress, budget = Progress(small_plan()), Budget()
    with runner.threads(1) as workers:
        runner.carry_out(progress, workers, budget, on_run=lambda _: len(progress.runs) == 5 and budget.stop())
        first = dict(progress.runs)
        assert len(first) == 5 and len(progress.snapshot().paired) == 4
        runner.carry_out(progress, workers, Budget())
    assert all(progress.runs[key] is run for key, run in first.items())
    assert without_times(progress.snapshot()) == without_times(on_one_thread)


def test_a_larger_plan_goes_on_from_a_smaller_one_and_another_does_not(on_one_thread):
    runs = {run.key: run for run in on_one_thread.runs}
    progress = Progress(on_one_thread.plan, on_one_thread.references, runs)
    assert len(progress.continued_as(small_plan(3, repeats=4)).runs) == 16
    assert len(progress.continued_as(small_plan(crossovers=("rvx", "mrvx"))).runs) == 8
    assert not progress.continued_as(small_plan(seed=1)).runs


def test_combinations_share_seeds_and_solve_repeats_a_run(on_one_thread):
    table, plan = on_one_thread.table, on_one_thread.plan
    assert table["seed"].nunique() == 4 and (table.groupby(["graph", "repeat"])["seed"].nunique() == 1).all()
    for row in table.iloc[::5].itertuples():
        instance = plan.instance(row.graph)
        options = {"crossover": row.crossover, "mutation": row.mutation, "iterations": 150, "seed": row.seed}
        value, optimum = rmwis.solve(instance, method="ea", **options).value, rmwis.solve(instance).value
        assert (row.value, row.reference_value) == (value, optimum)
        assert row.error_percent == pytest.approx(100 * (optimum - value) / optimum)


@pytest.mark.parametrize(
    "criterion", [Criterion("vc"), Criterion(kind="regret"), Criterion("vc", "relative-regret", (0.2, 0.3, 0.5))]
)
def test_values_are_true_even_where_a_run_steers_by_estimated_optima(criterion):
    plan = small_plan(1, criterion=criterion, repeats=1)
    plan = replace(plan, evolution=replace(plan.evolution, start="estimated", iterations=1))
    results, instance = carried_out(plan), plan.instance(0)
    optimum = rmwis.solve(instance, criterion.problem, criterion.kind, criterion.owa)
    reference = results.references[0]
    assert ((instance.weights * reference.start_members(instance)).sum(axis=1) < reference.set_weights).any()
    for run, row in zip(results.runs, results.table.itertuples(), strict=True):
        weights = instance.weights_of(criterion.chosen(set_from(run.best, instance.graph.size)))
        assert row.value == pytest.approx(criterion.value(instance, weights, np.array(optimum.scenario_optima)))
        assert row.reference_value == pytest.approx(optimum.value)


@pytest.mark.parametrize("weights", [[0, 0, 0], [1, 5, 1]])
def test_an_optimum_of_zero_gives_finite_errors(weights):
    instance = Instance.from_edges("abc", [["a", "b"], ["b", "c"]], {"only": weights})
    results = carried_out(small_plan(source=instance, criterion=Criterion(kind="regret")))
    assert not results.error_curves.any() and "Where that is 0" in results.yardstick


def test_rvx_with_cm_is_as_good_as_published():
    plan = replace(published.thesis_plan(("absolute", 30_000), 10, 1), crossovers=("rvx",), mutations=("cm",))
    results = carried_out(plan)
    assert results.yardstick == "Errors are in per cent of the proved optimum."
    assert results.grid().loc["rvx", "cm"] <= 1.64


def test_the_estimate_warns_of_hard_proofs():
    assert "prove" not in str(estimate(Plan(), 2))
    assert "plus up to 20 min to prove the optima" in str(estimate(Plan(source=Family(graphs=40, vertices=500)), 2))
    assert estimate(Plan(), 1).seconds == pytest.approx(2 * estimate(Plan(), 2).seconds)
    assert [duration_text(seconds) for seconds in (0, 100, 150, 9_000)] == ["1 s", "100 s", "2 min", "2 h"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"crossovers": ()}, "at least one crossover"),
        ({"mutations": ("flip",)}, "Unknown mutation 'flip'"),
        ({"repeats": 0}, "repeats"),
        ({"crossovers": [lambda a, b, context: a, lambda a, b, context: b]}, "Two crossovers are named 'lambda'"),
        ({"crossovers": [lambda a, b, context: a], "mutations": [lambda a, context: a]}, "both named 'lambda'"),
        ({"varied": {"start": []}}, "at least one start"),
        ({"varied": {"population_size": [4, 50], "tournament_size": [2, 5]}}, "population of 4, the tournament"),
        ({"varied": {"population_size": list(range(2, 200))}}, "792 combinations"),
        ({"source": ()}, "at least one graph"),
        ({"repeats": 10**6}, "Too large"),
        ({"proof_seconds": 0}, "time limit"),
        ({"criterion": Criterion(owa=(0.5, 0.5))}, "2 coefficients and 3 scenarios"),
        ({"source": Instance.from_edges("a", [], intervals=([1], [2]))}, "intervals"),
        ({"source": Family(edges=0), "criterion": Criterion("vc", "relative-regret")}, "undefined"),
    ],
)
def test_a_bad_plan_is_refused_with_its_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        small_plan(**changes)
