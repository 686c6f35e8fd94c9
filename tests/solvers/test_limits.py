"""Limits and worst shares against brute force, by listing and by every method that takes them."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rmwis
from rmwis import Instance, generators
from rmwis.model import InfeasibleError, NoSolutionError, UndefinedCriterionError
from rmwis.solvers import enumeration, feasibility, optima
from tests import brute_force
from tests.gamma_reference import gamma_values
from tests.interval_reference import interval_instances

SHOPS = rmwis.load("sample_instances/shop-sites.json")
HALL = Instance.from_edges(
    ["Chess", "Drama", "Choir", "Judo", "Film"],
    [("Chess", "Drama"), ("Drama", "Choir"), ("Choir", "Judo"), ("Judo", "Film")],
    {"sun": [12, 30, 18, 22, 10], "rain": [25, 20, 24, 15, 40]},
    probabilities={"rain": 0.8, "sun": 0.2},
)
GOALS = {"problem": st.sampled_from(["is", "vc"]), "criterion": st.sampled_from(brute_force.CRITERIA)}
SHARES = st.sampled_from([0.05, 0.2, 0.25, 0.3, 0.5, 0.75, 1])


@pytest.fixture(params=["listed", "searched"], scope="module")
def listing(request):
    """With "searched", no graph counts as small under a limit, so the searches for large ones run."""
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "searched":
            patch.setattr(enumeration, "_limited_words", lambda *_: None)
        optima.forget_optima()
        feasibility._starts.clear()
        yield request.param


@st.composite
def blends(draw, instance):
    if draw(st.booleans()):
        return {"worst_share": draw(SHARES)}
    return {"owa": draw(brute_force.coefficients(len(instance.scenarios)))}


def pinned(values, instance, data):
    """Pins that some solution keeps to, limits aside, and the values of the allowed solutions that keep to them."""
    labels = data.draw(st.lists(st.sampled_from(instance.vertices), max_size=1))
    is_in = data.draw(st.booleans())
    kept = {each: value for each, value in values.items() if all((label in each) == is_in for label in labels)}
    return {"include" if is_in else "exclude": labels}, kept


def check(call, values, problem, criterion):
    if not values:
        with pytest.raises(UndefinedCriterionError if values is None else InfeasibleError):
            call()
        return
    solution, best = call(), brute_force.best_value(values, problem, criterion)
    assert solution.optimal and values[frozenset(solution.vertices)] == best
    assert solution.value == pytest.approx(float(best), abs=1e-9)


@settings(max_examples=120)
@given(base=brute_force.instances(8, fewest_vertices=1), data=st.data(), **GOALS)
def test_scenarios(listing, base, problem, criterion, data):
    instance, limits = data.draw(brute_force.with_limits(data.draw(brute_force.with_probabilities(base))))
    blend = data.draw(blends(instance))
    values, pins = brute_force.all_values(instance, problem, criterion, **blend, limits=limits), {}
    if values:
        pins, values = pinned(values, instance, data)
    method = data.draw(st.sampled_from(["auto", "milp"]))
    check(
        lambda: rmwis.solve(instance, problem, criterion, method=method, **blend, **limits, **pins),
        *(values, problem, criterion),
    )


@settings(max_examples=80)
@given(base=interval_instances(6), gamma=st.sampled_from([None, 0, 0.5, 1, 2]), data=st.data(), **GOALS)
def test_intervals(listing, base, problem, criterion, gamma, data):
    if not base.vertices:
        return
    instance, limits = data.draw(brute_force.with_limits(base))
    values, pins = gamma_values(instance, problem, criterion, 9 if gamma is None else gamma, limits), {}
    if values:
        pins, values = pinned(values, instance, data)
    try:
        check(
            lambda: rmwis.solve(instance, problem, criterion, gamma=gamma, **limits, **pins), values, problem, criterion
        )
    except UndefinedCriterionError as doubt:
        assert gamma is not None and listing == "searched" and "may weigh 0" in str(doubt)


@settings(max_examples=40)
@given(base=brute_force.instances(7, fewest_vertices=1), data=st.data(), **GOALS)
def test_the_runners_up_are_those_that_no_vertex_can_join_within_the_limit(listing, base, problem, criterion, data):
    instance, limits = data.draw(brute_force.with_limits(base))
    if not (values := brute_force.all_values(instance, problem, criterion, limits=limits)):
        return
    grown = (lambda each, label: each | {label}) if problem == "is" else (lambda each, label: each - {label})
    full = [each for each in values if not any(each != grown(each, v) in values for v in instance.vertices)]
    expected = sorted((values[each] for each in full), reverse=(problem, criterion) == ("is", "absolute"))[:4]
    found = rmwis.best_solutions(instance, 4, problem, criterion, **limits, time_limit=None)
    assert [values[frozenset(each.vertices)] for each in found] == expected
    assert all(frozenset(each.vertices) in full for each in found)
    assert [each.rank for each in found] == [1 + expected.index(value) for value in expected]


@settings(max_examples=40)
@given(base=brute_force.instances(8, fewest_vertices=1), problem=GOALS["problem"], data=st.data())
def test_the_front_keeps_to_the_limit(base, problem, data):
    instance, limits = data.draw(brute_force.with_limits(base))
    if expected := brute_force.front(instance, problem, limits):
        front = rmwis.pareto_front(instance, problem, time_limit=0.2, **limits)
        vectors = brute_force.weight_vectors(instance, problem)
        assert not front.complete or {vectors[frozenset(point.vertices)] for point in front.points} == expected
        assert all(brute_force.is_within(instance, point.vertices, **limits) for point in front.points)


@settings(max_examples=25)
@given(base=brute_force.instances(9, fewest_vertices=1), share=SHARES, data=st.data(), **GOALS)
@pytest.mark.parametrize("method", ["auto", "branch-and-bound", "milp", "local-search", "ea"])
def test_every_method_takes_a_worst_share(method, base, problem, criterion, share, data):
    instance = data.draw(brute_force.with_probabilities(base))
    if values := brute_force.all_values(instance, problem, criterion, worst_share=share):
        short = {"iterations": 2_000, "mutation_rate": 0.5, "mutation": "srm"} if method == "ea" else {}
        found = rmwis.solve(instance, problem, criterion, method=method, worst_share=share, **short)
        best = brute_force.best_value(values, problem, criterion)
        assert found.value == pytest.approx(float(values[frozenset(found.vertices)]), abs=1e-9)
        assert values[frozenset(found.vertices)] == best or not found.optimal
        assert found.optimal or method in ("local-search", "ea")


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("share", [0.3, 1])
def test_larger_graphs_and_trees_agree_with_the_integer_program_on_a_worst_share(seed, share):
    weights, chances = generators.RandomWeights(5, 1, 50), np.random.default_rng(seed).dirichlet(np.ones(5))
    for graph, methods in (
        (generators.random_graph(70, 500, weights, seed), ("auto", "branch-and-bound", "local-search")),
        (generators.random_tree(90, 3, weights, seed), ("auto", "lagrangian", "population")),
    ):
        instance = replace(graph, probabilities=chances)
        best = rmwis.solve(instance, worst_share=share, method="milp", time_limit=None)
        for method in methods:
            found = rmwis.solve(instance, worst_share=share, method=method)
            assert found.value <= best.value + 1e-9 <= (found.bound or np.inf) + 2e-9
            assert found.value >= best.value * (1 - 1e-12 if found.optimal else 0.95)


@pytest.mark.parametrize("problem", ["is", "vc"])
def test_local_search_keeps_to_the_limit_and_comes_close(problem):
    instance = replace(generators.random_graph(90, 200, generators.RandomWeights(4, 1, 50)), costs=np.arange(90) % 7)
    for limits in ({"at_most": 12}, {"max_cost": 30}) if problem == "is" else ({"at_least": 70}, {"at_most": 53}):
        best, found = (rmwis.solve(instance, problem, method=each, **limits) for each in ("milp", "local-search"))
        assert brute_force.is_within(instance, found.vertices, **limits)
        assert best.optimal and found.value == pytest.approx(best.value, rel=0.02)


def test_costs_that_are_too_fine_for_the_integer_program_still_give_the_optimum():
    costs = [10**9 + step for step in (0, 1, 2, 3, 4)]
    items = Instance.from_edges("abcde", [], weights=[1, 2, 4, 8, 16], costs=costs)
    best = rmwis.solve(items, method="milp", max_cost=2 * 10**9 + 4)
    assert (best.vertices, best.optimal) == (("a", "e"), True)


def test_the_worked_values():
    assert rmwis.solve(SHOPS, at_most=3).value == 31
    assert set(rmwis.solve(SHOPS, criterion="regret", at_most=3).vertices) == {"Airport", "Outlet", "Old Town"}
    values = [rmwis.solve(HALL, worst_share=share).value for share in (1, 0.5, 0.2)]
    assert values == pytest.approx([79.2, 69.4, 40])
    two = rmwis.best_solutions(HALL, 1, worst_share=1, at_most=2)[0]
    assert (two.vertices, two.value) == (("Choir", "Film"), pytest.approx(56.8))
    assert rmwis.evaluate(HALL, ["Drama", "Judo"], worst_share=1).value == pytest.approx(38.4)
    assert rmwis.evaluate(HALL, ["Drama", "Judo"], owa=[0.2, 0.8]).value == pytest.approx(48.6)
    items = Instance.from_edges("abcd", [], [[5, 4, 3, 6], [3, 6, 3, 2]])
    two_of_four = {"problem": "vc", "at_most": 2, "at_least": 2}
    assert rmwis.evaluate(items, ["a", "b"], criterion="regret", **two_of_four).value == 4
    assert rmwis.solve(items, criterion="relative-regret", **two_of_four).value == pytest.approx(float(Fraction(1, 5)))


def test_a_refusal_names_its_cause():
    with pytest.raises(InfeasibleError, match="The smallest cover has 5 vertices"):
        rmwis.solve(SHOPS, "vc", at_most=4)
    with pytest.raises(rmwis.InputError, match=r"cannot keep to a limit.*auto, enumeration, milp, local-search\."):
        rmwis.solve(SHOPS, method="ea", at_most=4)
    with pytest.raises(rmwis.InputError, match="needs a cost for each vertex"):
        rmwis.solve(SHOPS, max_cost=4)
    with pytest.raises(rmwis.InputError, match="The limit is at most 1 vertex, but this set has 2"):
        rmwis.evaluate(HALL, ["Chess", "Film"], at_most=1)
    with pytest.raises(NoSolutionError, match=r"was found in .* but one may exist") as refusal:
        rmwis.solve(generators.random_graph(400, 4_000), at_least=90, time_limit=0.2)
    assert not isinstance(refusal.value, InfeasibleError)
