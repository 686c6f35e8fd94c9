"""The thesis's statements on sets and covers, its partition reduction, and the search for counterexamples."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import rmwis
from rmwis import Instance, analysis, generators
from rmwis.analysis.counterexample import find_counterexample, why_none_exists
from rmwis.generators import RandomWeights
from rmwis.model import Budget, Criterion, Question
from rmwis.ui.session.samples import samples
from tests import brute_force
from tests.interval_reference import interval_instances, interval_values

LEAN = settings(max_examples=settings().max_examples // 3)
SMALL = brute_force.instances(most_vertices=6, most_scenarios=3)


def values_of(instance, problem, kind, owa=None):
    if instance.has_intervals:
        return interval_values(instance, problem, kind)
    return brute_force.all_values(instance, problem, kind, owa)


def optima(instance, problem, kind, owa=None):
    values = values_of(instance, problem, kind, owa)
    if values is None:
        reject()
    best = brute_force.best_value(values, problem, kind)
    return {solution for solution, value in values.items() if value == best}


def complements_of_best_sets(instance, kind, owa=None):
    return {frozenset(instance.vertices) - members for members in optima(instance, "is", kind, owa)}


def assert_guaranteed(instance, kind, owa=None):
    """By brute force, and as the app tells it."""
    assert complements_of_best_sets(instance, kind, owa) == optima(instance, "vc", kind, owa)
    check = analysis.check_complement(Question(instance, Criterion("is", kind, owa)), Budget())
    assert check.guarantee.holds and check.is_best_cover


@LEAN
@given(instance=SMALL, data=st.data())
def test_absolute_with_equal_totals(instance, data):
    """Propositions 2.3 and 2.23."""
    rows = [data.draw(st.permutations(instance.weights[0].tolist())) for _ in instance.scenarios]
    assert_guaranteed(replace(instance, weights=rows), "absolute", data.draw(brute_force.coefficients(len(rows))))


@LEAN
@given(instance=SMALL.filter(lambda each: len(each.scenarios) == 2))
def test_absolute_with_equal_coefficients(instance):
    """Proposition 2.24."""
    assert_guaranteed(instance, "absolute", (0.5, 0.5))


@LEAN
@given(instance=SMALL | interval_instances(6), data=st.data())
def test_regret_always(instance, data):
    """Propositions 2.8, 2.18 and 2.27."""
    owa = None if instance.has_intervals else data.draw(brute_force.coefficients(len(instance.scenarios)))
    assert_guaranteed(instance, "regret", owa)


@LEAN
@given(piece=brute_force.instances(4, 1, 2), factor=st.integers(1, 3), owa=brute_force.coefficients(2), data=st.data())
def test_relative_regret_with_equal_ratios(piece, factor, owa, data):
    """Propositions 2.13 and 2.30. Two copies of a graph swap their weights, so the optima differ only by a factor."""
    size = piece.graph.size
    first, second = (data.draw(st.lists(st.integers(1, 9), min_size=size, max_size=size)) for _ in range(2))
    edges = [(u + copy, v + copy) for copy in "ab" for u, v in (("v0", "v1"), *piece.edges)]
    scenarios = {"s1": first + second, "s2": [factor * weight for weight in second + first]}
    twins = Instance.from_edges([label + copy for copy in "ab" for label in piece.vertices], edges, scenarios)
    assert_guaranteed(twins, "relative-regret", owa)


@pytest.mark.parametrize(
    ("name", "kind"),
    [("2.4", "absolute"), ("2.14", "relative-regret"), ("2.17", "absolute"), ("2.20", "relative-regret")],
)
def test_the_thesiss_counterexamples(name, kind):
    instance = samples()[f"example-{name}"]
    assert not complements_of_best_sets(instance, kind) & optima(instance, "vc", kind)
    check = analysis.check_complement(Question(instance, Criterion("is", kind)), Budget())
    assert not (check.guarantee.holds or check.is_best_cover)


def efficient(instance, problem):
    front = brute_force.front(instance, problem)
    return {each for each, vector in brute_force.weight_vectors(instance, problem).items() if vector in front}


@LEAN
@given(instance=SMALL)
def test_efficient_covers_are_the_complements_of_efficient_sets(instance):
    """Proposition 2.33."""
    assert {frozenset(instance.vertices) - each for each in efficient(instance, "is")} == efficient(instance, "vc")


@LEAN
@given(
    instance=SMALL, problem=st.sampled_from(["is", "vc"]), kind=st.sampled_from(brute_force.CRITERIA), data=st.data()
)
def test_some_optimum_is_efficient_and_with_positive_coefficients_all_are(instance, problem, kind, data):
    """Propositions 2.34 and 2.35, and their corollaries 2.36 and 2.37 on the complement."""
    owa = data.draw(brute_force.coefficients(len(instance.scenarios)))
    best, front = optima(instance, problem, kind, owa), efficient(instance, problem)
    assert best <= front if owa and all(owa) else best & front
    chosen = frozenset(rmwis.solve(instance, problem, kind, owa).vertices)
    assert frozenset(instance.vertices) - chosen in efficient(instance, "vc" if problem == "is" else "is")


@LEAN
@given(numbers=st.lists(st.integers(1, 12), min_size=1, max_size=8), method=st.sampled_from(["auto", "lagrangian"]))
def test_the_partition_tree_reaches_a_half_exactly_when_the_numbers_split(numbers, method):
    """Theorems 4.1 to 4.3."""
    half, tree = Fraction(sum(numbers), 2), generators.partition_tree(numbers)
    can_split = any(sum(group) == half for size in range(len(numbers)) for group in combinations(numbers, size))
    for kind, target in zip(brute_force.CRITERIA, (half, half, 0.5), strict=True):
        solution = rmwis.solve(tree, criterion=kind, method=method)
        assert solution.optimal and (solution.value == target) == can_split


@LEAN
@given(pairs=st.lists(st.tuples(st.integers(1, 6), st.integers(1, 6)), min_size=1, max_size=3))
def test_the_even_odd_tree_reaches_a_half_exactly_when_one_number_of_each_pair_does(pairs):
    numbers = [number for pair in pairs for number in pair]
    tree = generators.even_odd_tree(numbers)
    assert tree.graph.is_forest and tree.graph.degrees.max() <= 3
    assert (tree.graph.size, tree.graph.edge_count) == (4 * len(pairs) - 2, 4 * len(pairs) - 3)
    fairest = max(min(sum(half), sum(numbers) - sum(half)) for half in product(*pairs))
    assert max(brute_force.all_values(tree, "is", "absolute", None).values()) == rmwis.solve(tree).value == fairest


@pytest.mark.parametrize("numbers", [[], [1, 2, 3]])
def test_the_even_odd_tree_needs_whole_pairs(numbers):
    with pytest.raises(rmwis.InputError, match="in pairs"):
        generators.even_odd_tree(numbers)


@LEAN
@given(instance=brute_force.instances(6, 3, 3) | interval_instances(6), kind=st.sampled_from(brute_force.CRITERIA))
def test_a_counterexample_is_one_and_every_graph_that_can_have_one_gets_one(instance, kind):
    criterion = Criterion("is", kind)
    found = find_counterexample(instance, criterion, Budget())
    assert (found is None) == bool(why_none_exists(instance, criterion))
    if found is not None:
        weighted, covers = found.instance, values_of(found.instance, "vc", kind)
        assert weighted.edges == instance.edges and weighted.has_intervals == instance.has_intervals
        assert not complements_of_best_sets(weighted, kind) & optima(weighted, "vc", kind)
        assert frozenset(weighted.labels_of(found.best_set)) in optima(weighted, "is", kind)
        assert found.complement_value == pytest.approx(covers[frozenset(weighted.labels_of(~found.best_set))])
        assert found.cover_value == pytest.approx(covers[frozenset(weighted.labels_of(found.best_cover))])


@pytest.mark.parametrize("owa", [None, (0.5, 0.3, 0.2)])
@pytest.mark.parametrize("kind", ["absolute", "relative-regret"])
def test_a_large_graph_gets_a_counterexample_on_a_few_of_its_vertices(kind, owa):
    criterion = Criterion("is", kind, owa)
    found = find_counterexample(generators.random_graph(300, 900, RandomWeights(3)), criterion, Budget())
    check = analysis.check_complement(Question(found.instance, criterion), Budget())
    assert np.count_nonzero(found.instance.weights[0]) == 10
    assert check.proved and not check.is_best_cover
    assert check.best_cover_value == pytest.approx(found.cover_value)


@pytest.mark.parametrize("intervals", [False, True])
@LEAN
@given(data=st.data())
def test_a_star_has_no_counterexample_under_relative_regret_and_says_why(intervals, data):
    weights = np.reshape(data.draw(st.lists(st.integers(1, 9), min_size=6, max_size=6)), (2, 3))
    star = Instance.from_edges("abc", [("a", "b"), ("a", "c")], intervals=np.sort(weights, axis=0))
    star = star if intervals else replace(star, has_intervals=False, weights=weights)
    assert complements_of_best_sets(star, "relative-regret") == optima(star, "vc", "relative-regret")
    assert "two maximal sets" in why_none_exists(star, Criterion("is", "relative-regret"))


def test_the_thesis_is_not_cited_for_a_budget_of_uncertainty():
    edge = Instance.from_edges("ab", [("a", "b")], intervals=([1, 2], [4, 3]))
    assert "Proposition 2.18" in why_none_exists(edge, Criterion("is", "regret"))
    assert why_none_exists(edge, Criterion("is", "regret", gamma=1)).endswith("whatever the weights.")
