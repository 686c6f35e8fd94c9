"""Results without a proof take over what other searches have found."""

from dataclasses import replace

import numpy as np
import pytest

from rmwis import Instance, analysis, pareto_front
from rmwis.analysis import Known
from rmwis.model import CRITERIA, Budget, Criterion, Question, Solution
from rmwis.solvers.optima import ScenarioOptima

STREET = Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"s1": [4, 2, 5], "s2": [6, 3, 7]})
POOR, GOOD = np.array([False, True, False]), np.array([True, False, True])
POOR_OPTIMA = ScenarioOptima.of(STREET.weights, np.array([POOR, POOR]), np.zeros(2, bool))
EVERY_CRITERION = [Criterion(problem, kind) for problem in ("is", "vc") for kind in CRITERIA]


def cut_short(criterion):
    """An answer whose searches all ended on the poor set."""
    question = Question(STREET, criterion)
    chosen, other = criterion.chosen(POOR), question.complementary.criterion
    value, other_value = (
        float(each.value(STREET, STREET.weights_of(each.chosen(POOR)), POOR_OPTIMA.best_values(each.problem)))
        for each in (criterion, other)
    )
    solution = Solution(
        vertices=STREET.labels_of(chosen),
        value=value,
        scenario_values=tuple(STREET.weights_of(chosen)),
        bound=None,
        optimal=False,
        method="greedy",
        seconds=0,
        estimate=criterion.needs_optima,
    )
    return analysis.Answer(question, solution, chosen, POOR_OPTIMA, ~chosen, other_value, False, other_value)


def poor_comparison(instance, criterion):
    criteria = analysis.criteria_beside(Question(instance, criterion))
    chosen = criterion.chosen(np.tile(POOR, (len(criteria) + 3, 1)))
    scores = analysis.Scores.of(
        Question(instance, criterion), criteria, chosen, POOR_OPTIMA.best_values(criterion.problem)
    )
    return analysis.Comparison(scores, False, POOR_OPTIMA)


@pytest.mark.parametrize("criterion", EVERY_CRITERION, ids=str)
def test_an_answer_takes_a_better_set_and_stays_unproved(criterion):
    found = cut_short(criterion).improved_by(Known(GOOD[None]))
    exact = analysis.solve_set_and_cover(Question(STREET, criterion), Budget())
    for name in ("vertices", "value", "scenario_values", "scenario_optima"):
        assert getattr(found.solution, name) == getattr(exact.solution, name)
    assert (found.counterpart_value, found.complement_value) == (exact.counterpart_value, exact.complement_value)
    assert not (found.solution.optimal or found.counterpart_proved)


@pytest.mark.parametrize("problem", ["is", "vc"])
@pytest.mark.parametrize("has_intervals", [False, True])
def test_every_row_of_a_comparison_takes_a_better_set(problem, has_intervals):
    instance, criterion = replace(STREET, scenarios=("lower", "upper"), has_intervals=has_intervals), Criterion(problem)
    exact, poor = (
        analysis.compare_criteria(Question(instance, criterion), Budget()),
        poor_comparison(instance, criterion),
    )
    improved = [poor.improved_by(Known(GOOD[None]))]
    if not has_intervals:
        improved.append(poor.improved_by_front(pareto_front(instance, problem)))
    for found in improved:
        assert found.scores.values.tolist() == exact.scores.values.tolist() and not found.proved


def test_known_keep_the_better_optimum_of_each_scenario_and_tell_when_nothing_is_new():
    half = ScenarioOptima.of(STREET.weights, np.array([GOOD, POOR]), np.array([True, False]))
    joined = Known(POOR[None], POOR_OPTIMA).joined(STREET, Known(POOR[None], half))
    assert (joined.optima.set_weights.tolist(), joined.optima.is_proved.tolist()) == ([9, 3], [True, False])
    assert joined.joined(STREET, Known(POOR[None], POOR_OPTIMA)) is joined


def test_regrets_whose_searches_were_cut_short_are_not_ranked():
    scores = replace(poor_comparison(STREET, Criterion()).scores, proved=False)
    assert scores.is_best.any(axis=0).tolist() == [True, False, False]


def test_large_weights_that_differ_by_one_do_not_tie():
    assert not analysis.ties(5e12, 5e12 + 1) and analysis.ties(0.1 + 0.2, 0.3)


def test_a_regret_cut_short_is_at_least_what_the_other_rows_make_of_it():
    instance = replace(STREET, scenarios=("lower", "upper"), has_intervals=True)
    exact = analysis.Scores.of(
        Question(instance), (Criterion("is", "regret"),), np.array([POOR, GOOD]), np.array([9, 13])
    )
    unsearched = replace(exact, values=np.zeros((2, 1)), proved=False)
    assert unsearched.of_others(exact.chosen, exact.best_values).values.tolist() == [[11], [0]]
