"""HiGHS reads the exported file, and finds the value that brute force and our own solver find."""

import re
from itertools import pairwise, product

import highspy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rmwis
from rmwis import Instance, generators
from rmwis.analysis.formulation import NoProgramError, integer_program
from rmwis.model import CRITERIA, NO_PINS, Budget, Criterion, InputError, Pins, Question
from rmwis.solvers.feasibility import is_defined
from rmwis.solvers.optima import ScenarioOptima, scenario_optima
from rmwis.views.documents.lp import program_lp
from rmwis.views.html.program import program_panel
from tests import brute_force
from tests.interval_reference import interval_values

VARIANTS = list(product(("is", "vc"), CRITERIA))
RING = [(place, (place + 1) % 5) for place in range(5)]
GRAPHS = {
    "bipartite": [(0, 1), (1, 2), (2, 3), (3, 0), (3, 4)],
    "chordal": [(0, 1), (1, 2), (2, 0), (2, 3), (3, 1), (3, 4)],
    "not perfect": RING,
}


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    path = tmp_path_factory.mktemp("programs") / "program.lp"

    def optimum_and_labels(instance, criterion, pins=NO_PINS):
        program = integer_program(Question(instance, criterion, pins), scenario_optima(Question(instance), Budget()))
        assert all(group.count == len(list(group.rows())) for group in program.groups)
        path.write_text(program_lp(program, instance.name), encoding="ascii")
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("mip_rel_gap", 0)
        assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
        highs.run()
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        columns = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
        numbers = [int(re.match(r"x(\d+)", name)[1]) for name, value in columns if name[0] == "x" and value > 0.5]
        return pytest.approx(highs.getObjectiveValue(), abs=1e-5), {instance.vertices[at - 1] for at in numbers}

    return optimum_and_labels


def with_intervals(edges):
    return Instance.from_edges(range(6), edges, intervals=([3, 1, 4, 2.5, 5, 1], [9, 8, 4, 7, 6, 3]))


@settings(max_examples=80)
@given(st.data(), brute_force.instances(most_vertices=6, fewest_vertices=1), st.sampled_from(VARIANTS))
def test_scenarios_with_any_coefficients_and_a_pin(solved, data, instance, variant):
    owa = data.draw(brute_force.coefficients(len(instance.scenarios)))
    pins = NO_PINS.with_pin("v0", data.draw(st.sampled_from([None, True, False])))
    criterion = Criterion(*variant, owa)
    if not is_defined(Question(instance, criterion)):
        with pytest.raises(InputError, match="undefined"):
            solved(instance, criterion)
        return
    values = brute_force.all_values(instance, *variant, owa)
    allowed = {each: value for each, value in values.items() if pins.include <= each and not pins.exclude & each}
    optimum, labels = solved(instance, criterion, pins)
    assert float(brute_force.best_value(allowed, *variant)) == optimum == float(allowed[frozenset(labels)])


@pytest.mark.parametrize("graph", GRAPHS)
@pytest.mark.parametrize("variant", VARIANTS)
def test_intervals(solved, graph, variant):
    instance = with_intervals(GRAPHS[graph])
    values = interval_values(instance, *variant)
    assert solved(instance, Criterion(*variant))[0] == float(brute_force.best_value(values, *variant))
    pinned = {each: value for each, value in values.items() if "1" in each and "5" not in each}
    pins = Pins.of(instance, ["1"], ["5"])
    assert solved(instance, Criterion(*variant), pins)[0] == float(brute_force.best_value(pinned, *variant))


@pytest.mark.parametrize("gamma", [0, 1.5, 6])
@pytest.mark.parametrize(("problem", "kind"), VARIANTS)
def test_a_budget(solved, problem, kind, gamma):
    instance = with_intervals(RING)
    moves = np.array(list(product([-1, -0.5, 0, 0.5, 1], repeat=6)))  # the corners of each budget are among these
    lower, upper = instance.weights
    scenarios = (lower + upper) / 2 + moves[np.abs(moves).sum(axis=1) <= gamma] * (upper - lower) / 2
    weights = np.array([instance.mask_of(each) for each in brute_force.feasible_sets(instance, problem)]) @ scenarios.T
    best = weights.max(axis=0) if problem == "is" else weights.min(axis=0)
    figures = {"absolute": weights, "regret": abs(weights - best), "relative-regret": abs(weights - best) / best}[kind]
    criterion = Criterion(problem, kind, gamma=gamma)
    value = figures.min(axis=1).max() if criterion.is_maximised else figures.max(axis=1).min()
    assert solved(instance, criterion)[0] == value
    assert rmwis.solve(instance, problem=problem, criterion=kind, gamma=gamma).value == pytest.approx(value)


def test_no_label_changes_the_file_or_the_page(solved):
    labels = ["End", "a\nSubject To\n x1 = 0", "\\", "1e5", "a b", "a-b", "<i>中", "inf" * 200]
    weights = {"Bounds\n": range(1, 9), "+ 1": range(8, 0, -1)}
    instance = Instance.from_edges(labels, pairwise(labels), weights, name="\nEnd\n")
    criterion = Criterion(owa=(0.4, 0.6))
    assert solved(instance, criterion)[0] == rmwis.solve(instance, owa=criterion.owa).value
    program = integer_program(Question(instance, criterion))
    assert max(map(len, program_lp(program, "中" * 500).splitlines())) < 255
    assert "<sub>&lt;i&gt;中</sub>" in program_panel(program)


def test_a_small_program_shows_its_numbers_and_a_large_one_how_it_begins():
    instance = Instance.from_edges("ab", [("a", "b")], {"wet": [3, 1], "dry": [2, 5]})
    panel = program_panel(
        integer_program(Question(instance, Criterion(kind="regret")), scenario_optima(Question(instance), Budget()))
    )
    shown = re.sub("<.*?>|&#8239;", "", panel).replace("&nbsp;", " ")
    assert all(row in shown for row in ("z ≥ 3 − 3xa − xb", "z ≥ 5 − 2xa − 5xb", "xa + xb ≤ 1"))
    assert "… and 196 more" in program_panel(integer_program(Question(generators.random_graph(100, 200))))


def test_there_is_no_program_rather_than_an_inexact_one():
    ring = [(place, (place + 1) % 71) for place in range(71)]
    large = Instance.from_edges(range(71), ring, intervals=([1] * 71, [2] * 71))
    with pytest.raises(NoProgramError, match="bipartite and chordal"):
        integer_program(Question(large, Criterion(kind="regret")))
    with pytest.raises(NoProgramError, match="With a budget"):
        integer_program(Question(large, Criterion(kind="regret", gamma=2)))
    instance = Instance.from_edges("ab", [("a", "b")], [1, 2])
    unproved = ScenarioOptima.of(instance.weights, instance.mask_of("a")[None], instance.mask_of("")[:1])
    with pytest.raises(NoProgramError, match="not all are proved"):
        integer_program(Question(instance, Criterion(kind="regret")), unproved)
    with pytest.raises(InputError, match="an edge joins them"):
        integer_program(Question(instance, Criterion(), Pins.of(instance, ["a", "b"])))
