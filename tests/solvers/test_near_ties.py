"""A proof, and a bound, hold to the last digit that the weights were given with."""

from fractions import Fraction
from unittest import mock

import highspy
import numpy as np
import pytest

import rmwis
from rmwis import generators
from rmwis.model import Budget, Criterion
from rmwis.model.precision import units_of
from rmwis.solvers import milp, parallel
from tests import brute_force
from tests.solvers.near_ties import MAGNITUDES, check_claims, near_ties
from tests.solvers.test_against_brute_force import as_if_large


@pytest.mark.parametrize("magnitude", MAGNITUDES, ids=str)
@pytest.mark.parametrize("method", ["enumeration", "milp", "branch-and-bound", "auto", "lagrangian"])
def test_proofs_and_bounds_hold_among_near_ties(method, magnitude):
    for seed in range(3):
        solution = check_claims(seed + 3 * MAGNITUDES.index(magnitude), magnitude, method, size=8)
        assert solution.optimal or method == "lagrangian"


@pytest.mark.parametrize("magnitude", MAGNITUDES, ids=str)
def test_a_complete_front_keeps_points_that_differ_in_the_last_digit(magnitude):
    instance = near_ties(1, magnitude, scenarios=3)
    vectors = brute_force.weight_vectors(instance, "is")
    with as_if_large():
        searched = rmwis.pareto_front(instance)
    for front in (rmwis.pareto_front(instance), searched):
        assert front.complete
        assert {vectors[frozenset(point.vertices)] for point in front.points} == brute_force.front(instance, "is")


def test_highs_does_not_prove_a_set_that_is_a_few_units_short():
    heavy = 9_000_000
    pairs = "03 04 06 07 08 12 13 14 19 23 24 26 27 28 29 34 47 48 49 57 67 68 78"
    rows = {
        "a": [3, heavy + 2, heavy + 3, 2, 1, 3, 1, 3, 1, heavy + 3],
        "b": [heavy + 3, heavy + 1, heavy + 2, 3, 3, heavy + 2, heavy + 1, 1, heavy + 2, 3],
        "c": [1, 3, 2, heavy + 3, heavy + 3, heavy + 2, 3, 2, heavy + 2, heavy + 3],
    }
    instance = rmwis.Instance.from_edges(list("0123456789"), [tuple(pair) for pair in pairs.split()], rows)
    solution = rmwis.solve(instance, method="milp")
    assert (solution.value, solution.optimal) == (heavy + 9, True)


def test_more_near_ties_than_highs_can_rule_out_leave_a_gap():
    instance = near_ties(0, (8, 0), size=12, scenarios=3)
    with mock.patch.object(milp, "_MOST_RUNS", 0):
        solution = rmwis.solve(instance, method="milp")
    assert not solution.optimal
    assert solution.value <= rmwis.solve(instance).value <= solution.bound


@pytest.mark.parametrize("owa", [(0.5, 0.3, 0.2), (0.5, 0.5, 0), (0.6, 0, 0.4)])
def test_exact_ties_do_not_cost_the_proof(owa):
    """Equal weights on separate edges make 2^8 sets for each vector of weights."""
    core = near_ties(2, (1, 0), scenarios=3)
    twins = [(f"a{number}", f"b{number}") for number in range(8)]
    rows = {name: [*row, *[101 + 6 * len(row)] * 16] for name, row in zip("xyz", core.weights.tolist(), strict=True)}
    instance = rmwis.Instance.from_edges([*core.vertices, *np.ravel(twins).tolist()], [*core.edges, *twins], rows)
    solution, reference = (rmwis.solve(instance, "is", "relative-regret", owa, each) for each in ("milp", "auto"))
    assert solution.optimal
    assert solution.value == pytest.approx(reference.value, abs=1e-14)


@pytest.mark.parametrize(
    ("row", "unit"),
    [
        ([4, 6, 0], 2),
        ([0.1, 0.25], 0.05),
        ([3e-9, 1.2e-8], 3e-9),
        ([1e12, 0.5], 0.5),
        ([1 / 3, 1], 0),
        ([1] * 100 + [0.5], 0.5),
        ([0] * 100 + [0.001], 0.001),
    ],
)
def test_the_unit_is_the_largest_decimal_that_divides_all_weights(row, unit):
    assert units_of(np.array([row], float)).tolist() == [pytest.approx(unit, rel=1e-15, abs=0)]


def test_the_step_follows_the_coefficients():
    instance = rmwis.Instance.from_edges(["a", "b"], [], {"x": [0.2, 0.6], "y": [0.4, 1]})
    assert Criterion(owa=(2 / 3, 1 / 3)).loss_form(instance).step == pytest.approx(float(Fraction(1, 15)))


def test_a_thread_on_which_highs_has_workers_still_gets_its_bound():
    tree = generators.random_tree(300, weights=generators.RandomWeights(3, 1, 300))
    bounds = []

    def solve_after_own_use(_):
        own = highspy.Highs()
        own.setOptionValue("output_flag", False)
        own.setOptionValue("threads", 2)
        own.addVar(0, 1)
        own.run()
        bounds.append(rmwis.solve(tree, method="lagrangian").bound)
        own.resetGlobalScheduler(True)

    parallel.race(Budget(), lambda _: None, solve_after_own_use)
    assert bounds == [rmwis.solve(tree, method="lagrangian").bound]
