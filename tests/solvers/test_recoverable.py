"""Plans that can change, against brute force."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rmwis
from rmwis import generators
from rmwis.solvers import recoverable
from tests import brute_force


@settings(max_examples=60)
@given(
    base=brute_force.instances(7, 3, fewest_vertices=1),
    problem=st.sampled_from(["is", "vc"]),
    changes=st.integers(0, 4),
    data=st.data(),
)
@pytest.mark.parametrize("most_listed", [200_000, 0])
def test_the_plan_is_best_and_its_repairs_reach_its_value(most_listed, base, problem, changes, data):
    instance, limits = data.draw(brute_force.with_limits(base)) if data.draw(st.booleans()) else (base, {})
    if not (vectors := brute_force.weight_vectors(instance, problem, limits)):
        return
    best, worst = (max, min) if problem == "is" else (min, max)

    def value_of(first):
        near = [vector for final, vector in vectors.items() if len(final ^ first) <= changes]
        return worst(map(best, zip(*near, strict=True)))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(recoverable, "_MOST_SETS", most_listed)
        plan = rmwis.recoverable(instance, changes, problem, **limits)
    first, finals = frozenset(plan.vertices), [frozenset(final) for final in plan.repairs.values()]
    assert plan.optimal and value_of(first) == best(map(value_of, vectors))
    assert plan.value == plan.bound == pytest.approx(float(value_of(first)))
    assert first in vectors and all(len(final ^ first) <= changes for final in finals)
    assert worst(vectors[final][scenario] for scenario, final in enumerate(finals)) == value_of(first)


def test_one_change_takes_the_shops_from_39_to_42():
    shops = rmwis.load("sample_instances/shop-sites.json")
    assert [rmwis.recoverable(shops, changes).value for changes in (0, 1)] == [39, 42]


def test_a_large_graph_gives_a_plan_and_a_bound_at_the_time_limit():
    instance = generators.random_graph(600, 1_500, generators.RandomWeights(5, 1, 50))
    plan = rmwis.recoverable(instance, 4, time_limit=1)
    weights = [rmwis.evaluate(instance, final).scenario_values for final in plan.repairs.values()]
    assert min(own[scenario] for scenario, own in enumerate(weights)) == plan.value < plan.bound
    assert not plan.optimal
