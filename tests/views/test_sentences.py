"""Generated sentences and stars, against the figures that stand beside them."""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from rmwis import Instance, analysis, solve
from rmwis.model import Adversary, Budget, Criterion, Question
from rmwis.ui.session.choice import Choice
from rmwis.views.html import tables
from rmwis.views.html.adversary import adversary_panel
from rmwis.views.html.attempt import attempt_panel
from rmwis.views.sentences import wording
from rmwis.views.text import told_apart
from tests.analysis.test_known import POOR, STREET, cut_short
from tests.analysis.test_scores import questions, reference


def words_of(html):
    return " ".join(re.sub("<[^>]*>", " ", html).split())


@pytest.mark.parametrize(
    ("problem", "kind", "own", "rival", "words"),
    [
        ("is", "relative-regret", 33, 64, "This set 33 (48.4% less) Its rival 64"),
        ("vc", "relative-regret", 64, 33, "This cover 64 (93.9% more) Its rival 33"),
        ("is", "regret", 33, 64, "This set 33 (31 less) Its rival 64"),
        ("vc", "absolute", 64, 33, "This cover 64 (31 more) Its rival 33"),
        ("vc", "relative-regret", 5, 0, "This cover 5 (5 more) Its rival 0"),
        ("is", "regret", 33, 33, "no rival was found that beats it."),
    ],
)
def test_the_distance_to_the_rival_is_said_of_the_solution(problem, kind, own, rival, words):
    panel = adversary_panel(Criterion(problem, kind), Adversary((), own, (), rival), proved=False, names_rival=False)
    assert words_of(panel).endswith(words)


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        (Choice(), "the safest outcome"),
        (Choice(preset="hurwicz", pessimism=1), "the safest outcome"),
        (Choice(preset="hurwicz", pessimism=0), "the best outcome if all goes well"),
        (Choice(preset="hurwicz"), "the best outcome in a blend of the ranked scenarios"),
        (Choice(preset="free", free=(0, 0.5, 0.5)), "the best outcome in a blend of the ranked scenarios"),
        (Choice(preset="expected"), "the best outcome on average"),
        (
            Choice("vc", "regret", "free", free=(0.5, 0.5, 0)),
            "the least to regret on average over its 2 worst scenarios",
        ),
        (Choice(preset="share", worst_share=0.2), "the best outcome on average over the worst 20%"),
        (Choice("is", "relative-regret", "hurwicz", pessimism=0), "the least to regret if all goes well, in per cent"),
    ],
)
def test_an_attitude_follows_the_coefficients(choice, words):
    assert wording.attitude(choice.blend_for(3)) == words


def test_an_optimist_is_promised_nothing():
    assert "promise" not in wording.meaning(Question(STREET, Criterion(owa=(0, 1))), solve(STREET, owa=(0, 1)))


def test_figures_that_differ_are_written_differently():
    assert told_apart(0.11864, 0.11861, "relative-regret") == ("11.864%", "11.861%")
    assert told_apart(1.0000001, 1.0, "absolute") == ("1.0000001", "1")
    open_ended = replace(solve(STREET), value=1.0, bound=1.0000001, optimal=False)
    assert wording.meaning(Question(STREET), open_ended).endswith(
        "least 1; a better one may exist, but none above 1.0000001."
    )
    assert wording.proof(replace(open_ended, bound=1.0)) == "not proved"


@given(questions())
def test_the_criteria_are_said_to_disagree_only_where_no_solution_is_best_under_all(question):
    instance, criterion = question
    comparison = analysis.compare_criteria(Question(instance, criterion), Budget())
    references = (reference(instance, each) for each in comparison.scores.criteria if each.owa == criterion.owa)
    common = set.intersection(*({each for each in values if values[each] == best} for values, best in references))
    assert wording.agreement(instance, comparison)[0].endswith(f"criteria {'agree' if common else 'disagree'} here:")
    drawn = {bytes(comparison.scores.chosen[row]) for row in comparison.scores.families[-1]}
    assert (len(drawn) == 1) == bool(common)


def test_without_a_proof_or_a_look_at_every_tie_no_disagreement_is_claimed():
    instance = Instance.from_edges("ab", [("a", "b")], {"s1": [2, 1], "s2": [2, 9]})
    comparison = analysis.compare_criteria(Question(instance), Budget())
    assert wording.agreement(instance, comparison)[0] == "The criteria disagree here:"
    assert wording.agreement(instance, replace(comparison, proved=False))[0] == "Not settled:"
    assert "might be" in wording.agreement(instance, replace(comparison, has_seen_all=False))[1]


def test_a_table_of_some_solutions_stars_nothing_that_another_beats():
    scores = analysis.compare_criteria(Question(STREET), Budget()).scores
    poor = scores.of_others(POOR[None], scores.best_values)
    assert "★" not in tables.front_table(STREET, replace(poor, records=scores.values.diagonal()))


def test_the_complements_verdict_admits_ties_and_missing_proofs():
    instance = Instance.from_edges("ab", [("a", "b")], {"s1": [1, 1], "s2": [2, 5]})
    check = analysis.check_complement(Question(instance), Budget())
    assert "depends on which you take" in wording.complement_verdict(check, "absolute")[0]
    unproved = replace(check, proved=False, answer=replace(check.answer, counterpart_proved=False))
    assert "cover found" in wording.complement_verdict(unproved, "absolute")[1]


@pytest.mark.parametrize(("kind", "beaten"), [("absolute", 2), ("regret", 10)])
def test_a_visitor_who_beats_an_unproved_answer_is_told_so(kind, beaten):
    answer = cut_short(Criterion("is", kind))
    panel = attempt_panel(answer.question, np.array([True, False, True]), answer)
    assert f"you have beaten the solver&#x27;s {beaten}." in panel


def test_a_regret_whose_rival_is_not_proved_is_shown_as_a_floor():
    scores = replace(analysis.compare_criteria(Question(STREET), Budget()).scores, proved=False)
    assert words_of(tables.front_table(STREET, scores)).endswith("★ 9 at least 0 at least 0%")
