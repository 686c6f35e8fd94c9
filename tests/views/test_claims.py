"""The figures that the sentences of Explore, Criteria, Safety and Evolution claim, against brute force."""

import re
from dataclasses import replace

import numpy as np
import pytest

from rmwis import analysis, generators
from rmwis.analysis.safety import trade_off
from rmwis.evolution import EvolutionSettings
from rmwis.evolution.run import evolve
from rmwis.experiments.running.reference import find_reference
from rmwis.model import CRITERIA, Budget, Criterion, Limit, Question
from rmwis.solvers import solve_within
from rmwis.views.course import Course
from rmwis.views.sentences import evolution_run, safety, wording
from rmwis.views.sentences.average import average_text
from tests import brute_force
from tests.gamma_reference import gamma_values
from tests.interval_reference import interval_values

pytestmark = [pytest.mark.parametrize("seed", range(5)), pytest.mark.parametrize("problem", ["is", "vc"])]
_FIGURE = r"\**([\d.]*\d%?)"


def graph(seed, intervals=False, size=7):
    return generators.random_graph(size, size + 2, generators.RandomWeights(3, 1, 20, intervals=intervals), seed)


def figure_after(words, text):
    found = re.search(f"(?:{words}) {_FIGURE}", text)[1]
    return pytest.approx(float(found[:-1]) / 100, rel=5e-3) if "%" in found else pytest.approx(float(found), rel=1e-3)


def values_of(question):
    instance, criterion = question.instance, question.criterion
    asked = instance, criterion.problem, criterion.kind
    if criterion.gamma is not None:
        return gamma_values(*asked, criterion.gamma)
    if instance.has_intervals:
        return interval_values(*asked)
    limits = {"at_most": question.limit.at_most} if question.limit else None
    return brute_force.all_values(*asked, criterion.owa, criterion.worst_share, limits)


def questions(seed, problem, kind):
    plain = Criterion(problem, kind)
    likely = replace(graph(seed), probabilities=np.array([0.1, 0.3, 0.6]))
    yield from (Question(graph(seed), each) for each in (plain, replace(plain, owa=(0.5, 0.3, 0.2))))
    yield from (Question(likely, replace(plain, worst_share=share)) for share in (0.5, 1))
    yield from (Question(graph(seed, True), replace(plain, gamma=gamma)) for gamma in (None, 1.5))
    yield Question(graph(seed), plain, limit=Limit(at_most=2 if problem == "is" else 6))


@pytest.mark.parametrize("kind", CRITERIA)
@pytest.mark.parametrize("seconds", [None, 0], ids=["proved", "cut short"])
def test_explore_states_the_value_of_its_set_and_no_more_than_is_proved(seed, problem, kind, seconds):
    for question in questions(seed, problem, kind):
        solution = solve_within(question, Budget(seconds), method="auto" if seconds is None else "local-search")
        text, values = wording.meaning(question, solution), values_of(question)
        own, best = float(values[frozenset(solution.vertices)]), float(brute_force.best_value(values, problem, kind))
        if "cut short" in text:
            assert figure_after("is", text.split("Going by")[1]).expected <= own * 1.005 and "may be larger" in text
            continue
        assert own == figure_after("least|most(?= \\d+[.\\d]*[,;])|within|=", text)
        assert ("no other" in text) <= (own == best)
        assert ("Whatever happens" in text) == (question.instance.has_intervals and question.criterion.gamma is None)
        if "but none" in text:
            bound = figure_after("above|below", text)
            assert best == bound or (best < bound.expected) == ("above" in text)


@pytest.mark.parametrize("kind", CRITERIA)
@pytest.mark.parametrize("intervals", [False, True])
def test_criteria_states_what_planning_for_the_average_gives(seed, problem, kind, intervals):
    question = Question(graph(seed, intervals), Criterion(problem, kind))
    text, values = average_text(analysis.compare_criteria(question, Budget()), question.criterion), values_of(question)
    totals = {each: sum(vector) for each, vector in brute_force.weight_vectors(question.instance, problem).items()}
    for_the_mean = [each for each in totals if totals[each] == brute_force.best_value(totals, problem, "absolute")]
    stated, best = figure_after("of", text), float(brute_force.best_value(values, problem, kind))
    assert stated in [float(values[each]) for each in for_the_mean]
    assert best == (stated if "which is the optimum" in text else figure_after("the optimum of", text))
    if "Theory guarantees" in text:
        assert all(values[each] <= figure_after("at most", text).expected * best for each in for_the_mean)


@pytest.mark.parametrize("intervals", [False, True])
@pytest.mark.parametrize("seconds", [None, 0], ids=["proved", "cut short"])
def test_each_of_safetys_figures_holds_under_the_words_that_introduce_it(seed, problem, intervals, seconds):
    question = Question(instance := graph(seed, intervals, size=5), Criterion(problem))
    curve = trade_off(question, Budget(seconds))
    for level in curve.levels:
        text, criterion = safety.choice(curve, level), curve.criterion_at(level)
        values = values_of(question.but(criterion=Criterion(problem) if "Whatever" in text else criterion))
        own, boldest = (frozenset(instance.labels_of(each.chosen)) for each in (curve.plan_at(level), curve.plans[0]))
        assert float(values[own]) == pytest.approx(float(re.search(r"\*\*(.*?)\*\*", text)[1]), abs=0.051)
        if "that figure is" in text:
            assert float(values[boldest]) == pytest.approx(figure_after("that figure is", text).expected, abs=0.051)
        if curve.proved:
            assert float(values[own]) == pytest.approx(float(brute_force.best_value(values, problem, "absolute")))


@pytest.mark.parametrize("kind", CRITERIA)
def test_evolution_states_the_optimum_and_where_its_run_ended(seed, problem, kind):
    instance, criterion = graph(seed, size=11), Criterion(problem, kind)
    settings = EvolutionSettings(iterations=seed, population_size=2, start="random")
    reference = find_reference(instance, criterion, Budget())
    history = evolve(reference.fitness(instance, criterion), settings, seed)
    text = evolution_run.outcome(Course(history, criterion, settings, reference))
    values = brute_force.all_values(instance, problem, kind)
    own = float(values[frozenset(instance.labels_of(criterion.chosen(history.best_members())))])
    best = float(brute_force.best_value(values, problem, kind))
    assert "beat" not in text and ("It ended" in text) == (own != best)
    if own == best:
        assert own == figure_after("optimum,|start to", text)
    else:
        assert (best, own) == (figure_after(r"optimum,\*\*", text), figure_after("to|start,", text))
