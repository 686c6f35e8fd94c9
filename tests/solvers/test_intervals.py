import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import rmwis
from rmwis import Instance, analysis, generators
from rmwis.cli import app
from rmwis.generators import RandomWeights
from rmwis.model import Budget, Criterion, Question
from rmwis.solvers import solve_within
from rmwis.solvers.intervals import expand
from rmwis.solvers.intervals.adversary import worst_case
from tests import brute_force
from tests.interval_reference import interval_instances, interval_values

EXAMPLES = Path(__file__).parents[1] / "data" / "examples"
PROBLEMS = st.sampled_from(["is", "vc"])
WIDE = RandomWeights(highest=100, intervals=True)


@pytest.mark.parametrize("criterion", brute_force.CRITERIA)
@given(instance=interval_instances(), problem=PROBLEMS, method=st.sampled_from(["auto", "milp", "branch-and-bound"]))
def test_the_optimum_its_bounds_and_its_adversary_agree_with_brute_force(criterion, instance, problem, method):
    values, goal = interval_values(instance, problem, criterion), Criterion(problem, criterion)
    if values is None:
        with pytest.raises(rmwis.InputError, match="Relative regret is undefined"):
            rmwis.solve(instance, problem, criterion)
        return
    best, progress = brute_force.best_value(values, problem, criterion), []
    solution = solve_within(Question(instance, goal), Budget(), method=method, on_progress=progress.append)
    assert solution.optimal and not solution.estimate
    assert values[frozenset(solution.vertices)] == best
    assert solution.value == solution.bound == pytest.approx(float(best), abs=1e-9)
    sign = -1 if goal.is_maximised else 1
    assert all(sign * step.bound <= sign * best + 1e-9 for step in progress if step.bound is not None)

    adversary = solution.adversary
    assert (np.array(adversary.weights) == instance.weights).any(axis=0).all()
    there = Instance.from_edges(instance.vertices, instance.edges, {"worst": adversary.weights})
    weights = brute_force.weight_vectors(there, problem)
    assert weights[frozenset(adversary.rival)] == (max if problem == "is" else min)(weights.values())
    assert adversary.rival_weight == pytest.approx(float(weights[frozenset(adversary.rival)][0]))
    assert adversary.own_weight == pytest.approx(float(weights[frozenset(solution.vertices)][0]))
    assert brute_force.all_values(there, problem, criterion)[frozenset(solution.vertices)] == best


@given(instance=interval_instances(), problem=PROBLEMS, criterion=st.sampled_from(brute_force.CRITERIA), data=st.data())
def test_any_solution_gets_its_true_worst_case(instance, problem, criterion, data):
    values, goal = interval_values(instance, problem, criterion), Criterion(problem, criterion)
    if values is not None:
        chosen = data.draw(st.sampled_from(list(values)))
        worst = worst_case(instance, goal, goal.chosen(instance.mask_of(chosen)), Budget())
        assert worst.proved and worst.value == pytest.approx(float(values[chosen]), abs=1e-9)


def test_a_covers_worst_ratio_leaves_the_shared_vertices_low():
    edges = [("a", "b"), ("c", "d")]
    instance = Instance.from_edges("abcd", edges, intervals=([1, 1, 1, 50], [4, 1, 10, 50]))
    worst = worst_case(instance, Criterion("vc", "relative-regret"), instance.mask_of("bd"), Budget())
    assert worst.weights.tolist() == [4, 1, 1, 50]
    assert worst.value == Fraction(3, 2) > Fraction(14 - 11, 11)


@pytest.mark.parametrize(("problem", "criterion"), [("is", "regret"), *product(["is", "vc"], ["relative-regret"])])
def test_eighty_vertices_are_proved_and_a_search_cut_short_brackets_the_optimum(problem, criterion):
    instance, goal, budget = generators.random_graph(80, 240, WIDE), Criterion(problem, criterion), Budget()
    exact = rmwis.solve(instance, problem, criterion, time_limit=None)

    def stop_at_the_first_bound(progress):
        if progress.bound > 0:
            budget.stop()

    stopped = solve_within(Question(instance, goal), budget, on_progress=stop_at_the_first_bound)
    assert exact.optimal and stopped.interrupted and not (stopped.optimal or stopped.estimate)
    assert 0 < stopped.bound <= exact.value <= stopped.value


@pytest.mark.parametrize(("problem", "criterion"), list(product(["is", "vc"], brute_force.CRITERIA)))
def test_with_no_time_the_answer_is_feasible_and_claims_nothing(problem, criterion):
    instance = generators.random_graph(400, 2000, WIDE)
    solution = rmwis.solve(instance, problem, criterion, time_limit=0)
    assert brute_force.is_feasible(instance.edges, problem, set(solution.vertices))
    assert not solution.optimal and solution.estimate == (criterion != "absolute")
    assert solution.value >= 0


def test_small_intervals_do_not_load_numba():
    code = (
        "import sys, rmwis; instance = rmwis.load(sys.argv[1]);"
        "[rmwis.solve(instance, p, c) for p in ('is', 'vc') for c in ('absolute', 'regret', 'relative-regret')];"
        "sys.exit('numba' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, EXAMPLES / "example-2.17.json"], check=True)


@pytest.mark.parametrize("arguments", [{"method": "ea"}, {"method": "population"}, {"owa": [0.5, 0.5]}])
def test_what_needs_a_list_says_so(arguments):
    with pytest.raises(rmwis.InputError, match="needs a list of scenarios"):
        rmwis.solve(rmwis.load(EXAMPLES / "example-2.17.json"), **arguments)


@given(ends=st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), max_size=4), data=st.data())
def test_expansion_lists_every_whole_scenario_once(ends, data):
    lower, upper = [low for low, _ in ends], [low + width for low, width in ends]
    instance = Instance.from_edges("abcd"[: len(ends)], [], intervals=(lower, upper))
    every = [list(row) for row in product(*(range(low, low + width + 1) for low, width in ends))]
    total = data.draw(st.integers(sum(lower), sum(upper)))
    assert expand(instance).weights.tolist() == every
    assert expand(instance, total=total).weights.tolist() == [row for row in every if sum(row) == total]


def test_the_full_list_has_the_optimum_of_its_intervals():
    instance = rmwis.load(EXAMPLES / "example-2.20.json")
    listed = expand(instance)
    assert listed.name.startswith("All 512 scenarios: ")
    for variant in product(["is", "vc"], brute_force.CRITERIA):
        assert rmwis.solve(listed, *variant).value == pytest.approx(rmwis.solve(instance, *variant).value)


@pytest.mark.parametrize("factor", [1, 0.37, 1e90])
def test_too_many_scenarios_give_a_sample_that_says_it_is_one(factor):
    instance = generators.random_graph(2000, 10, WIDE)
    instance = replace(instance, weights=instance.weights * factor)
    sample = expand(instance)
    assert "A sample of 20 scenarios" in sample.name and sample.scenarios[0] == "sample 1"
    assert ((instance.weights[0] <= sample.weights) & (sample.weights <= instance.weights[1])).all()
    assert sample == expand(instance) != expand(instance, seed=1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"total": 3}, "from 17 to 48"),
        ({"total": 32}, "More than 5,000 scenarios"),
        ({"total": 20, "sample": 5}, "cannot go with a sample"),
        ({"sample": 0}, "from 1 to 5,000"),
    ],
)
def test_a_list_that_cannot_be_made_says_why(arguments, message):
    with pytest.raises(rmwis.InputError, match=message):
        expand(rmwis.load(EXAMPLES / "example-2.17.json"), **arguments)


def test_the_command_line_shows_the_adversary_and_expands(tmp_path):
    source, listed = str(EXAMPLES / "example-2.17.json"), str(tmp_path / "listed.json")
    solved = json.loads(CliRunner().invoke(app, ["solve", source, "--criterion", "regret", "--json"]).stdout)
    assert solved["value"] == solved["adversary"]["rival_weight"] - solved["adversary"]["own_weight"] == 7
    assert CliRunner().invoke(app, ["expand", source, listed, "--total", "18"]).exit_code == 0
    assert rmwis.load(listed).weights.sum(axis=1).tolist() == [18] * 9


@settings(max_examples=settings().max_examples // 3)
@given(instance=interval_instances(7), problem=PROBLEMS)
def test_the_tables_of_the_criteria_page_agree_with_brute_force(instance, problem):
    comparison = analysis.compare_criteria(Question(instance, Criterion(problem)), Budget())
    for scores in (comparison.scores, analysis.score_maximal_sets(Question(instance, Criterion(problem)))):
        for criterion, column in zip(scores.criteria, scores.values.T, strict=True):
            values = interval_values(instance, problem, criterion.kind)
            assert column == pytest.approx([values[frozenset(instance.labels_of(row))] for row in scores.chosen])
    assert comparison.proved


def test_beyond_enumeration_each_criterion_still_wins_its_own_column():
    comparison = analysis.compare_criteria(Question(generators.random_graph(66, 200, WIDE), Criterion("vc")), Budget())
    assert comparison.proved and comparison.scores.is_best.diagonal().all()
