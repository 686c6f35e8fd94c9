import random
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rmwis
from rmwis import generators
from rmwis.analysis import Scores
from rmwis.model import Criterion, Question
from tests import brute_force
from tests.gamma_reference import gamma_values
from tests.interval_reference import interval_instances

GAMMAS = st.sampled_from([0, 0.3, 1, 1.5, 2, 2.75, 4, 9])
PROBLEMS = st.sampled_from(["is", "vc"])
FEWER = settings(max_examples=settings().max_examples // 2)
PATH = rmwis.Instance.from_edges("abc", [("a", "b"), ("b", "c")], intervals=([0, 5, 0], [8, 5, 8]))


def ranges(shape, seed=0, is_whole=True):
    ends = np.sort(np.random.default_rng(seed).uniform(1, 100, (2, shape.graph.size)), axis=0)
    return rmwis.Instance.from_edges(shape.vertices, shape.edges, intervals=np.rint(ends) if is_whole else ends)


def check_adversary(instance, problem, criterion, gamma, solution):
    """Its scenario keeps to the budget, its rival is best there, and the two give the value."""
    adversary, (lower, upper) = solution.adversary, instance.weights
    weights, is_uncertain = np.array(adversary.weights), lower < upper
    assert ((lower <= weights) & (weights <= upper)).all()
    assert (np.abs(2 * weights - lower - upper)[is_uncertain] / (upper - lower)[is_uncertain]).sum() <= gamma + 1e-9
    own, best = (weights @ instance.mask_of(each) for each in (solution.vertices, adversary.rival))
    assert (adversary.own_weight, adversary.rival_weight) == pytest.approx((own, best))
    plain = rmwis.Instance.from_edges(instance.vertices, instance.edges, weights)
    assert best == pytest.approx(rmwis.solve(plain, problem).value)
    figure = own if criterion == "absolute" else abs(own - best) / (best if criterion == "relative-regret" else 1)
    assert solution.value == pytest.approx(figure, abs=1e-9)


@pytest.mark.parametrize("criterion", brute_force.CRITERIA)
@pytest.mark.parametrize("method", ["auto", "branch-and-bound"])
@FEWER
@given(instance=interval_instances(6), problem=PROBLEMS, gamma=GAMMAS)
def test_the_optimum_is_found_and_proved_with_its_adversary(method, criterion, instance, problem, gamma):
    values = gamma_values(instance, problem, criterion, gamma)
    if values is None:
        with pytest.raises(rmwis.InputError, match="undefined"):
            rmwis.solve(instance, problem, criterion, gamma=gamma)
        return
    solution = rmwis.solve(instance, problem, criterion, method=method, gamma=gamma)
    best = brute_force.best_value(values, problem, criterion)
    assert solution.optimal and values[frozenset(solution.vertices)] == best
    assert solution.value == solution.bound == pytest.approx(float(best), abs=1e-12)
    check_adversary(instance, problem, criterion, gamma, solution)


@FEWER
@given(interval_instances(6), PROBLEMS, st.sampled_from(brute_force.CRITERIA), GAMMAS, st.data())
def test_given_sets_pins_and_rankings_keep_to_the_budget(instance, problem, criterion, gamma, data):
    if (values := gamma_values(instance, problem, criterion, gamma)) is None:
        return
    chosen = data.draw(st.sampled_from(list(values)))
    scored = rmwis.evaluate(instance, chosen, problem, criterion, gamma=gamma)
    assert not scored.estimate and scored.value == pytest.approx(float(values[chosen]), abs=1e-12)
    check_adversary(instance, problem, criterion, gamma, scored)
    pinned = set(instance.vertices[:2])
    kept = {solution: value for solution, value in values.items() if solution & pinned == chosen & pinned}
    pins = {"include": pinned & chosen, "exclude": pinned - chosen}
    for method in ("auto", "branch-and-bound"):
        solution = rmwis.solve(instance, problem, criterion, method=method, gamma=gamma, **pins)
        assert solution.optimal
        assert kept[frozenset(solution.vertices)] == brute_force.best_value(kept, problem, criterion)
    ranked = rmwis.best_solutions(instance, 3, problem, criterion, gamma=gamma)
    assert ranked[0].value == pytest.approx(float(brute_force.best_value(values, problem, criterion)), abs=1e-12)
    for each in ranked:
        assert each.value == pytest.approx(float(values[frozenset(each.vertices)]), abs=1e-12)


@pytest.mark.parametrize("seed", range(18))
def test_proofs_hold_where_sets_differ_in_the_last_digit(seed):
    draw = random.Random(seed)
    digits, exponent = draw.choice([(6, 0), (9, 0), (12, 0), (7, -3), (11, -9)])
    edges = [(0, 1), *(pair for pair in combinations(range(6), 2) if draw.random() < 0.4)]
    lower = [9 * 10**digits + draw.randint(0, 3) for _ in range(6)]
    upper = [end + draw.choice([0, 10**digits]) * (seed % 2) + draw.randint(0, 3) for end in lower]
    ends = [[float(f"{end}e{exponent}") for end in row] for row in (lower, upper)]
    instance = rmwis.Instance.from_edges(range(6), edges, intervals=ends)
    problem, criterion, gamma = draw.choice(["is", "vc"]), brute_force.CRITERIA[seed % 3], draw.choice([1, 1.5, 2])
    values = gamma_values(instance, problem, criterion, gamma)
    best = brute_force.best_value(values, problem, criterion)
    # Ratios can lie closer than floats tell apart. Nothing else is forgiven.
    slack = 3e-14 if criterion == "relative-regret" else Fraction(10) ** exponent / 100
    for method in ("auto", "branch-and-bound"):
        solution = rmwis.solve(instance, problem, criterion, method=method, gamma=gamma)
        assert solution.optimal and abs(values[frozenset(solution.vertices)] - best) <= slack
        assert abs(Fraction(solution.value) - best) <= 4 * slack


@pytest.mark.parametrize("problem", ["is", "vc"])
@pytest.mark.parametrize("criterion", brute_force.CRITERIA)
def test_searching_agrees_with_listing_at_a_middle_size(problem, criterion):
    instance = ranges(generators.random_graph(22, 35), is_whole=problem == "is")
    listed, searched = (
        rmwis.solve(instance, problem, criterion, method=method, gamma=3.5, time_limit=None)
        for method in ("auto", "branch-and-bound")
    )
    assert listed.optimal and searched.optimal and searched.value == pytest.approx(listed.value, rel=1e-12)


@pytest.mark.parametrize("problem", ["is", "vc"])
def test_branching_over_thresholds_agrees_with_trying_them_all(problem):
    instance, sign = (
        ranges(rmwis.Instance.from_edges(range(120), pairwise(range(120))), is_whole=False),
        -1 if problem == "is" else 1,
    )
    midpoints, half_widths = instance.weights.mean(axis=0), np.diff(instance.weights, axis=0)[0] / 2
    thresholds = np.append(half_widths, 0)
    rows = midpoints + sign * np.maximum(half_widths - thresholds[:, None], 0)
    taken = skipped = np.zeros(len(rows))
    for column in rows.T:
        taken, skipped = skipped + column, np.maximum(taken, skipped)
    plain = np.maximum(taken, skipped) if problem == "is" else rows.sum(axis=1) - np.maximum(taken, skipped)
    for gamma in (1, 7.5, 30, 70):
        solution = rmwis.solve(instance, problem, gamma=gamma, time_limit=None)
        assert solution.optimal and solution.value == pytest.approx(sign * (sign * plain + gamma * thresholds).min())


@pytest.mark.parametrize("criterion", brute_force.CRITERIA)
@pytest.mark.parametrize("seconds", [0, 0.05])
def test_a_search_that_is_cut_short_keeps_a_true_bound(criterion, seconds):
    instance = ranges(generators.random_graph(30, 50))
    best = rmwis.solve(instance, criterion=criterion, gamma=4, time_limit=None)
    hurried = rmwis.solve(instance, criterion=criterion, gamma=4, method="milp", time_limit=seconds)
    sign, exact = (
        -1 if criterion == "absolute" else 1,
        rmwis.evaluate(instance, hurried.vertices, "is", criterion, gamma=4),
    )
    assert hurried.bound is None or sign * hurried.bound <= sign * best.value + 1e-9
    assert hurried.value <= exact.value + 1e-9 and (hurried.estimate or hurried.value == pytest.approx(exact.value))


def test_many_sets_are_scored_at_once():
    goals = tuple(Criterion("is", kind, gamma=1) for kind in brute_force.CRITERIA)
    scores = Scores.of(Question(PATH), goals, np.array([[True, False, True], [False, True, False]]), np.zeros(2))
    assert scores.proved and scores.values == pytest.approx(np.array([[4, 1, 1 / 5], [5, 7, 7 / 12]]))


@pytest.mark.parametrize("criterion", brute_force.CRITERIA)
def test_a_budget_that_never_binds_changes_nothing(criterion):
    whole = rmwis.solve(PATH, criterion=criterion)
    for gamma in (2, 10**400, float("inf")):
        solution = rmwis.solve(PATH, criterion=criterion, gamma=gamma)
        assert (solution.vertices, solution.value, solution.adversary) == (whole.vertices, whole.value, whole.adversary)


@pytest.mark.parametrize("gamma", [-1, float("nan"), "2", True])
def test_a_bad_budget_is_refused(gamma):
    with pytest.raises(rmwis.InputError, match="a number of 0 or more"):
        rmwis.solve(PATH, gamma=gamma)


def test_a_budget_needs_intervals():
    with pytest.raises(rmwis.InputError, match="this instance has scenarios"):
        rmwis.solve(generators.cycle(3), gamma=0)
