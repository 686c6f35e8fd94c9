import pytest
from hypothesis import given
from hypothesis import strategies as st

from rmwis import analysis
from rmwis.model import Budget, Criterion, Question
from tests import brute_force


@st.composite
def questions(draw):
    instance = draw(brute_force.instances(most_vertices=6, fewest_vertices=1))
    owa = draw(brute_force.coefficients(len(instance.scenarios)))
    problem, kind = draw(st.sampled_from(["is", "vc"])), draw(st.sampled_from(brute_force.CRITERIA))
    return instance, Criterion(problem, kind, owa)


def reference(instance, criterion):
    values = brute_force.all_values(instance, criterion.problem, criterion.kind, criterion.owa)
    return values, values and brute_force.best_value(values, criterion.problem, criterion.kind)


@given(questions())
def test_every_figure_of_the_comparison_is_right(question):
    instance, criterion = question
    for scores in (
        analysis.compare_criteria(Question(instance, criterion), Budget()).scores,
        analysis.score_maximal_sets(Question(instance, criterion)),
    ):
        for column, each in enumerate(scores.criteria):
            values, best = reference(instance, each)
            exact = [values[frozenset(instance.labels_of(chosen))] for chosen in scores.chosen]
            assert scores.values[:, column].tolist() == pytest.approx(list(map(float, exact)))
            assert scores.is_best[:, column].tolist() == [value == best for value in exact]


@given(questions())
def test_the_complement_is_judged_by_its_value(question):
    instance, criterion = question
    covers, best = reference(instance, Criterion("vc", criterion.kind, criterion.owa))
    if covers is None:
        return
    check = analysis.check_complement(Question(instance, criterion), Budget())
    answer = check.answer
    assert covers[frozenset(instance.labels_of(answer.counterpart))] == best
    assert check.is_best_cover == (covers[frozenset(instance.labels_of(~answer.chosen))] == best)
    if check.guarantee.holds:
        assert check.is_best_cover
        assert check.tied_sets == check.tied_sets_with_best_cover
