"""Pins, given sets, runners-up and the sweep of one weight, against brute force."""

from contextlib import nullcontext
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import rmwis
from rmwis import generators
from rmwis.analysis import ranking, sensitivity
from rmwis.model import Budget, Criterion, Pins, Question
from rmwis.solvers.intervals import listing
from rmwis.solvers.uncertainty import Intervals
from tests import brute_force
from tests.interval_reference import interval_instances, interval_values
from tests.solvers.test_against_brute_force import as_if_large

PATH = rmwis.Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"wet": [1, 3, 1], "dry": [2, 1, 2]})
SCENARIOS, INTERVALS = brute_force.instances(most_vertices=8), interval_instances(most_vertices=6)
FORESTS = SCENARIOS.map(lambda instance: replace(instance, graph=forest_within(instance)))
SOME = settings(max_examples=settings().max_examples // 4)


def forest_within(instance):
    forest = nx.minimum_spanning_edges(nx.Graph(instance.graph.edges.tolist()), data=False)
    return instance.graph.from_pairs(instance.graph.size, list(forest))


def values_of(instance, goal):
    if instance.has_intervals:
        return interval_values(instance, goal["problem"], goal["criterion"])
    return brute_force.all_values(instance, **goal)


@st.composite
def questions(draw, instances):
    """An instance, a criterion, pins that some solution keeps to, and the values of all that do."""
    instance = draw(instances)
    goal = {"problem": draw(st.sampled_from(["is", "vc"])), "criterion": draw(st.sampled_from(brute_force.CRITERIA))}
    goal["owa"] = None if instance.has_intervals else draw(brute_force.coefficients(len(instance.scenarios)))
    if (values := values_of(instance, goal)) is None:
        goal["criterion"] = "regret"
        values = values_of(instance, goal)
    witness = draw(st.sampled_from(list(values)))
    pinned = {label for label in instance.vertices if draw(st.integers(0, 4)) == 1}
    pins = {"include": pinned & witness, "exclude": pinned - witness}
    return (
        instance,
        goal,
        pins,
        {chosen: value for chosen, value in values.items() if chosen & pinned == pins["include"]},
    )


def sign_of(goal):
    return -1 if (goal["problem"], goal["criterion"]) == ("is", "absolute") else 1


def check_pinned(question, method):
    instance, goal, pins, values = question
    extra = {"iterations": 300} if method == "ea" else {}
    with as_if_large() if method == "auto" else nullcontext():
        solution = rmwis.solve(instance, **goal, **pins, method=method, **extra)
    own, best = values[frozenset(solution.vertices)], brute_force.best_value(values, goal["problem"], goal["criterion"])
    assert solution.value == pytest.approx(float(own), abs=1e-9)
    assert solution.optimal or method in ("local-search", "ea", "lagrangian", "population")
    assert own == best or not solution.optimal
    assert solution.bound is None or sign_of(goal) * (solution.bound - float(best)) <= 1e-9


@pytest.mark.parametrize("method", ["auto", "enumeration", "milp", "branch-and-bound", "local-search", "ea"])
@SOME
@given(questions(SCENARIOS))
def test_every_method_keeps_to_pins(method, question):
    check_pinned(question, method)


@pytest.mark.parametrize("method", ["lagrangian", "population"])
@SOME
@given(questions(FORESTS))
def test_the_methods_for_forests_keep_to_pins(method, question):
    check_pinned(question, method)


@pytest.mark.parametrize("method", ["auto", "enumeration"])
@SOME
@given(questions(INTERVALS))
def test_intervals_keep_to_pins(method, question):
    check_pinned(question, method)


@SOME
@given(questions(SCENARIOS | INTERVALS), st.data())
def test_any_set_or_cover_is_evaluated(question, data):
    instance, goal, _, values = question
    chosen = data.draw(st.sampled_from(list(values)))
    solution = rmwis.evaluate(instance, chosen, **goal)
    assert solution.value == pytest.approx(float(values[chosen]), abs=1e-9)
    assert (set(solution.vertices), solution.estimate, solution.optimal) == (chosen, False, False)


@pytest.mark.parametrize("is_listed", [True, False])
@SOME
@given(questions(SCENARIOS | INTERVALS), st.integers(1, 8))
def test_the_best_solutions_are_the_best_maximal_ones_in_order(is_listed, question, count):
    instance, goal, pins, values = question
    grows = frozenset.__lt__ if goal["problem"] == "is" else frozenset.__gt__
    losses = {
        chosen: sign_of(goal) * value
        for chosen, value in values.items()
        if not any(grows(chosen, other) for other in values)
    }
    with pytest.MonkeyPatch.context() as patch:
        if not is_listed:
            patch.setattr(ranking, "listed_sets", lambda *_: None)
        solutions = rmwis.best_solutions(instance, count, **goal, **pins)
    found, ascending = [losses[frozenset(each.vertices)] for each in solutions], sorted(losses.values())
    assert found == ascending[:count]
    assert len({each.vertices for each in solutions}) == len(solutions)
    assert [each.value for each in solutions] == pytest.approx(
        [sign_of(goal) * float(loss) for loss in found], abs=1e-9
    )
    assert [(each.rank, each.optimal) for each in solutions] == [
        (ascending.index(loss) + 1, loss == ascending[0]) for loss in found
    ]
    ties = ranking.count_ties(Question(instance, Criterion(*goal.values()), Pins.of(instance, **pins)))
    assert ties == ascending.count(ascending[0])


@pytest.mark.parametrize("criterion", ["absolute", "regret"])
def test_runners_up_without_time_claim_no_rank(criterion, caplog):
    instance = generators.random_graph(300, 3000)
    solutions = rmwis.best_solutions(instance, 4, criterion=criterion, exclude=instance.vertices[:1], time_limit=0)
    assert [(each.rank, each.optimal) for each in solutions] == [(None, False)] * 4
    assert len({each.vertices for each in solutions}) == 4
    for solution in solutions:
        members = instance.mask_of(solution.vertices)
        assert not members[0] and not len(instance.graph.conflicts(members))
        assert not instance.graph.free_vertices(members)[1:].any()
    assert "cut short" in caplog.text


def test_a_regret_that_had_no_time_to_meet_its_rival_displaces_no_proved_one(monkeypatch):
    instance = listing.enclosed(generators.random_graph(14, 25))
    best = rmwis.solve(instance, criterion="regret")

    def without_time(search):
        return lambda *given, **more: replace(
            search(*given, **more), value=0.0, bound=0.0, optimal=False, estimate=True
        )

    monkeypatch.setattr(ranking, "listed_sets", lambda *_: None)
    for owner, name in ((ranking, "solve_within"), (Intervals, "score")):
        monkeypatch.setattr(owner, name, without_time(getattr(owner, name)))
    found = ranking.rank_solutions(Question(instance, Criterion("is", "regret")), 3, Budget(), best=best)
    assert ([(each.value, each.rank) for each in found.solutions], found.proved) == ([(best.value, 1)], False)


@SOME
@given(questions(SCENARIOS | INTERVALS), st.data())
def test_each_stretch_of_a_weight_has_a_best_answer_from_end_to_end(question, data):
    instance, goal, pins, _ = question
    criterion = Criterion(*goal.values())
    assume(instance.vertices and sensitivity.can_vary(Question(instance, criterion)))
    place = tuple(data.draw(st.integers(0, size - 1)) for size in instance.weights.shape)
    chosen = instance.mask_of(rmwis.solve(instance, **goal, **pins).vertices)
    stretches = sensitivity.vary_weight(Question(instance, criterion, Pins.of(instance, **pins)), chosen, *place[::-1])
    assert all(left.end == pytest.approx(right.start) for left, right in pairwise(stretches))
    assert any(
        each.start <= instance.weights[place] <= each.end and (each.chosen == chosen).all() for each in stretches
    )
    for stretch in stretches:
        for weight in np.linspace(stretch.start, stretch.end, 4):
            weights = instance.weights.copy()
            weights[place] = weight
            varied = replace(instance, weights=weights)
            best = rmwis.solve(varied, **goal, **pins).value
            assert rmwis.evaluate(varied, varied.labels_of(stretch.chosen), **goal).value == pytest.approx(
                best, abs=1e-9
            )
            margin = 0.2 * (1 + best) if criterion.kind == "relative-regret" else 1e-9
            is_drawn_exactly = weight in (stretch.start, stretch.end)
            assert np.interp(weight, stretch.weights, stretch.values) == pytest.approx(
                best, abs=1e-9 if is_drawn_exactly else margin
            )


def test_the_answer_changes_exactly_where_the_values_cross():
    stretches = sensitivity.vary_weight(Question(PATH, Criterion(), Pins()), PATH.mask_of("ac"), vertex=1, scenario=1)
    assert [(each.start, each.end, PATH.labels_of(each.chosen)) for each in stretches] == [
        (0, 2, ("a", "c")),
        (2, 3, ("b",)),
    ]


def test_a_ratio_is_followed_across_the_weight_at_which_its_optimum_becomes_the_vertex_alone():
    pair = rmwis.Instance.from_edges("ab", [("a", "b")], {"wet": [0, 2], "dry": [4, 3]})
    stretches = sensitivity.vary_weight(
        Question(pair, Criterion("is", "relative-regret"), Pins()), pair.mask_of("b"), 0, 0
    )
    assert [each.start for each in stretches] == pytest.approx([0, 1.5])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rmwis.solve(PATH, include=["b", "c"]), "'b' and 'c' cannot both be in the set"),
        (lambda: rmwis.solve(PATH, "vc", exclude=["b", "a"]), "'a' and 'b' cannot both be out of the cover"),
        (lambda: rmwis.best_solutions(PATH, include=["a", "b"]), "'a' and 'b' cannot both"),
        (lambda: rmwis.solve(PATH, include=["a"], exclude=["a"]), "'a' cannot be both"),
        (lambda: rmwis.solve(PATH, include="ac"), "no vertex 'ac'"),
        (lambda: rmwis.solve(PATH, exclude=3), "exclude must be a list"),
        (lambda: rmwis.evaluate(PATH, ["a", "b"]), "an edge joins 'a' and 'b'"),
        (lambda: rmwis.evaluate(PATH, ["a"], "vc"), "between 'b' and 'c' is uncovered"),
        (lambda: rmwis.best_solutions(PATH, 0), "count must be a whole number"),
    ],
)
def test_an_impossible_question_names_its_cause(call, cause):
    with pytest.raises(rmwis.InputError, match=cause):
        call()


def test_pins_and_given_sets_take_the_callers_nodes():
    grid = nx.grid_2d_graph(1, 3)
    assert rmwis.solve(grid, include=[(0, 1)]).nodes == rmwis.evaluate(grid, [(0, 1)]).nodes == ((0, 1),)
    assert [each.nodes for each in rmwis.best_solutions(grid, exclude=[(0, 0)])] == [((0, 1),), ((0, 2),)]
