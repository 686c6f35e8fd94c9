"""The trade-off against brute force, and the simulation against what can be worked out."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rmwis
from rmwis import generators
from rmwis.analysis.safety import trade_off
from rmwis.analysis.simulation import failure_bound, simulate
from rmwis.model import Budget, Criterion, Question
from tests import brute_force
from tests.gamma_reference import gamma_values
from tests.interval_reference import interval_instances
from tests.solvers.test_gamma import ranges

PROBLEMS = st.sampled_from(["is", "vc"])
FEWER = settings(max_examples=settings().max_examples // 3)


@FEWER
@given(interval_instances(5), PROBLEMS)
def test_each_plan_is_best_from_its_start_on(instance, problem):
    curve = trade_off(Question(instance, Criterion(problem)), Budget())
    assert curve.proved and curve.starts[0] == 0 and list(curve.starts) == sorted(set(curve.starts))
    for gamma in (0, 0.1, 0.5, 1, 1.25, 2, 2.9, 5):
        values, plan = gamma_values(instance, problem, "absolute", gamma), curve.plan_at(gamma)
        best = brute_force.best_value(values, problem, "absolute")
        assert values[frozenset(instance.labels_of(plan.chosen))] == best
        assert plan.guarantee(gamma) == pytest.approx(float(best), abs=1e-12)
    for start, before, after in zip(curve.starts[1:], curve.plans, curve.plans[1:], strict=False):
        assert before.guarantee(start) == pytest.approx(after.guarantee(start), abs=1e-9)


@FEWER
@given(brute_force.instances(6), PROBLEMS)
def test_over_scenarios_each_plan_has_the_best_mean_of_its_worst_k(instance, problem):
    curve, vectors = (
        trade_off(Question(instance, Criterion(problem)), Budget()),
        brute_force.weight_vectors(instance, problem),
    )
    count = len(instance.scenarios)
    assert curve.proved and curve.levels == pytest.approx([k / count for k in range(count, 0, -1)])
    for k, share in zip(range(count, 0, -1), curve.levels, strict=True):
        means = {each: sum(sorted(vector, reverse=problem == "vc")[:k]) / k for each, vector in vectors.items()}
        plan, best = curve.plan_at(share), brute_force.best_value(means, problem, "absolute")
        assert means[frozenset(instance.labels_of(plan.chosen))] == best
        assert plan.guarantee(share) == pytest.approx(float(best), abs=1e-12)


@pytest.mark.parametrize("problem", ["is", "vc"])
def test_a_graph_that_cannot_be_listed_gets_its_whole_curve(problem):
    instance = ranges(generators.random_tree(90))
    curve = trade_off(Question(instance, Criterion(problem)), Budget())
    assert curve.proved and len(curve.plans) > 1
    for gamma in (0, 3, 17.5, 40, 90):
        assert curve.plan_at(gamma).guarantee(gamma) == pytest.approx(rmwis.solve(instance, problem, gamma=gamma).value)
    assert not trade_off(Question(instance, Criterion(problem)), Budget(0)).proved


@pytest.mark.parametrize("problem", ["is", "vc"])
def test_the_futures_follow_the_stated_distribution(problem):
    """Twelve separate edges, and every weight from 0 to 2: any plan weighs 12 plus twelve uniform shifts."""
    edges = [(2 * pair, 2 * pair + 1) for pair in range(12)]
    instance = rmwis.Instance.from_edges(range(24), edges, intervals=(np.zeros(24), np.full(24, 2)))
    curve, sign = trade_off(Question(instance, Criterion(problem)), Budget()), -1 if problem == "is" else 1
    (apart,), (together,) = (simulate(instance, curve, each, Budget()) for each in (False, True))
    assert (simulate(instance, curve, False, Budget())[0].shifts == apart.shifts).all()
    assert (apart.mean, apart.weights.std()) == pytest.approx((12, 2), abs=0.06)
    assert apart.tail_mean == pytest.approx(12 + sign * 2.06 * 2, abs=0.2)
    assert together.tail_mean == pytest.approx(12 + sign * 0.95 * 12, abs=0.2)
    assert (apart.failure_share(2), together.failure_share(8)) == pytest.approx((0.16, 1 / 6), abs=0.015)
    assert failure_bound(apart.plan, 8) == math.exp(-64 / 24)
    assert apart.failure_share(8) < failure_bound(apart.plan, 8) < together.failure_share(8)
    assert together.failure_share(12) == failure_bound(apart.plan, 12) == 0


@pytest.mark.parametrize("problem", ["is", "vc"])
def test_a_curve_that_is_cut_short_shows_the_best_plan_found_at_each_level(problem, monkeypatch):
    monkeypatch.setattr("rmwis.analysis.safety._MOST_BUDGETS", 2)  # only the midpoints and the worst case are solved
    for seed in range(12):
        instance = ranges(generators.random_tree(12, seed=seed))
        curve = trade_off(Question(instance, Criterion(problem)), Budget())
        for gamma in (0, 12):
            best = rmwis.solve(instance, problem, gamma=gamma).value
            assert curve.plan_at(gamma).guarantee(gamma) == pytest.approx(best)
