"""Searches that are stopped. A count of looks at the budget stands in for the clock."""

import itertools
import signal

import pytest

import rmwis
from rmwis import generators
from rmwis.generators import RandomWeights
from rmwis.model import Budget, Criterion, Question
from rmwis.solvers import solve_within, uncertainty
from rmwis.solvers.back_ends import BackEnd, back_end_for
from rmwis.solvers.optima import forget_optima, scenario_optima
from rmwis.solvers.pareto import front_within
from tests import brute_force

DENSE = generators.random_graph(150, 1800, RandomWeights(4, 1, 300))
SPARSE = generators.random_graph(140, 200, RandomWeights(4, 1, 300))
BEYOND_PROOF = generators.random_graph(400, 4000, generators.THESIS_GRAPH_WEIGHTS)


class StopsAfter(Budget):
    def __init__(self, looks):
        super().__init__()
        self._looks, self._allowed = itertools.count(), looks

    @property
    def stopped(self):
        return next(self._looks) >= self._allowed


@pytest.mark.parametrize(
    ("instance", "method"),
    [(DENSE, "auto"), (DENSE, "branch-and-bound"), (DENSE, "local-search"), (SPARSE, "auto"), (SPARSE, "milp")],
)
@pytest.mark.parametrize(
    "criterion",
    [Criterion(), Criterion("vc", "relative-regret"), Criterion("is", "regret", (0.4, 0.3, 0.3, 0))],
    ids=["max-min", "relative", "owa"],
)
def test_every_bound_on_the_way_is_valid(instance, method, criterion):
    best = solve_within(Question(instance, criterion), Budget()).value
    sign = 1 if criterion.is_maximised else -1
    for looks in (0, 3, 30, 300):
        seen = []
        solution = solve_within(
            Question(instance, criterion), StopsAfter(looks), method=method, on_progress=seen.append
        )
        assert brute_force.is_feasible(instance.edges, criterion.problem, frozenset(solution.vertices))
        assert solution.optimal or solution.interrupted or method == "local-search"
        for state in (*seen, solution):
            assert sign * state.value <= sign * best + 1e-9
            assert state.bound is None or sign * state.bound >= sign * best - 1e-9


def test_the_bound_of_a_long_proof_closes_in_steps():
    seen = []
    instance = generators.random_graph(300, 14_500, generators.THESIS_GRAPH_WEIGHTS)
    solution = solve_within(Question(instance), Budget(), on_progress=seen.append)
    bounds = list(dict.fromkeys(state.bound for state in seen if state.bound is not None))
    assert bounds == sorted(bounds, reverse=True)
    assert bounds[-1] == solution.value
    assert any(solution.value < bound < 2 * solution.value for bound in bounds)


def test_a_regret_against_unproved_optima_is_an_estimate():
    forget_optima()
    solution = rmwis.solve(BEYOND_PROOF, criterion="regret", time_limit=0.2)
    assert (solution.estimate, solution.optimal) == (True, False)
    assert solution.value >= solution.bound >= 0


def test_a_set_that_beats_unproved_optima_has_no_negative_regret(monkeypatch):
    instance = generators.random_graph(300, 3000, RandomWeights(1, 1, 300))
    forget_optima()
    monkeypatch.setattr(uncertainty, "scenario_optima", lambda question, _: scenario_optima(question, Budget(0)))
    seen = []
    solution = solve_within(Question(instance, Criterion("is", "regret")), StopsAfter(400), on_progress=seen.append)
    assert (solution.value, solution.bound, solution.estimate) == (0, 0, True)
    assert min(state.value for state in seen) == 0


@pytest.mark.parametrize("method", ["auto", "branch-and-bound", "milp", "local-search"])
def test_ctrl_c_keeps_the_best_answer(method, monkeypatch):
    back_end = back_end_for(method, Question(BEYOND_PROOF)).load()

    def interrupted(form, incumbent, budget, seed):
        back_end(form, incumbent, Budget(0.05, parent=budget), seed)
        signal.raise_signal(signal.SIGINT)
        back_end(form, incumbent, budget, seed)

    monkeypatch.setattr(BackEnd, "load", lambda _: interrupted)
    solution = rmwis.solve(BEYOND_PROOF, method=method, time_limit=None)
    assert solution.interrupted
    assert solution.value > 0
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize("looks", [0, 50])
def test_a_front_that_is_cut_short_says_so(looks):
    front = front_within(Question(BEYOND_PROOF, Criterion("is")), StopsAfter(looks))
    assert not front.complete
    assert front.points
    assert all(brute_force.is_feasible(BEYOND_PROOF.edges, "is", set(point.vertices)) for point in front.points[:20])
