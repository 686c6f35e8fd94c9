"""The budget of uncertainty in the app, and the page on what safety costs, without a browser."""

import json
import re

import pytest

import rmwis
from rmwis import analysis
from rmwis.analysis.safety import trade_off
from rmwis.analysis.simulation import simulate
from rmwis.formats import link
from rmwis.model import Budget, Criterion, Question
from rmwis.ui.lessons import LESSONS
from rmwis.ui.session.choice import Choice
from rmwis.ui.session.samples import OPENING_SAMPLE, samples
from rmwis.views.documents.report import report_html
from rmwis.views.documents.solution_files import solution_json
from rmwis.views.html.adversary import adversary_marks
from rmwis.views.html.attempt import attempt_panel
from rmwis.views.html.safety import outcomes_table
from rmwis.views.sentences import safety, wording
from tests import brute_force
from tests.gamma_reference import gamma_values
from tests.interval_reference import interval_values
from tests.solvers.test_gamma import PATH
from tests.ui.test_evolution_pages import on_page, press, settled, text_of
from tests.ui.test_lessons import posed, sets_in
from tests.ui.test_pages import ODD_INSTANCES, answer_of
from tests.ui.test_tree_and_interval_pages import ODD_INTERVALS, current, flip

STALLS = samples()["festival-stalls"]


def test_the_slider_sets_the_budget_and_its_far_end_lifts_it():
    app = on_page("explore", PATH)
    assert app.slider[0].value == 2 and "Whatever happens" in answer_of(app)
    app.slider[0].set_value(0.5)
    answer = answer_of(settled(app))
    assert "at least 6" in answer and "lowers a, only part of the way" in answer and "Whatever" not in answer
    app.slider[0].set_value(2.0)
    assert "Whatever happens" in answer_of(settled(app))


def test_a_budget_waits_while_there_are_scenarios_and_a_link_keeps_it():
    choice = Choice.of(link.decode(link.encode(Question(PATH, Criterion("vc", "regret", gamma=1.5)))).question)
    assert choice.criterion_for(PATH) == Criterion("vc", "regret", gamma=1.5)
    assert choice.criterion_for(samples()[OPENING_SAMPLE]) == Criterion("vc", "regret")
    assert link.encode(Question(PATH, Criterion(gamma=0))).startswith("2.") and link.encode(Question(PATH)).startswith(
        "1."
    )


def test_only_the_weights_that_move_are_marked():
    criterion = Criterion("is", "regret", gamma=1.5)
    solution = rmwis.evaluate(PATH, ["b"], criterion="regret", gamma=1.5)
    marks = adversary_marks(PATH, criterion, PATH.mask_of(["b"]), solution.adversary)
    assert [mark.badge for mark in marks] == ["▲", "", "△"] and solution.adversary.raised == ("a", "c")


def test_attempts_reports_and_exports_keep_to_the_budget():
    criterion = Criterion("is", "regret", gamma=1)
    answer = analysis.solve_set_and_cover(Question(PATH, criterion), Budget())
    attempt = attempt_panel(answer.question, PATH.mask_of(["b"]), answer)
    assert '"value">7<' in attempt and "raises 1 weight" in attempt
    assert json.loads(solution_json(Question(PATH, criterion), answer.solution))["gamma"] == 1
    report = report_html(PATH, answer, Budget())
    assert "If at most 1 weight goes wrong, this set is within 1" in report and "Proposition" not in report


@pytest.mark.parametrize(("gamma", "claim"), [(0, "guaranteed, because a budget of 0"), (1, "does not apply here")])
def test_criteria_scores_within_the_budget_and_claims_no_more_than_holds(gamma, claim):
    instance = samples()["example-2.17"]
    text = text_of(on_page("criteria", instance, Choice(gamma=gamma))).replace("\\", "")
    assert claim in text and f"keeps to the budget Γ = {gamma}" in text
    scores = analysis.score_maximal_sets(Question(PATH, Criterion(gamma=gamma)))
    for column, criterion in enumerate(scores.criteria):
        values = gamma_values(PATH, "is", criterion.kind, gamma)
        assert scores.values[:, column] == pytest.approx([values[frozenset(PATH.labels_of(x))] for x in scores.chosen])


@pytest.mark.parametrize(
    ("gamma", "words"),
    [(0, "every weight is at its midpoint"), (0.5, "one weight goes wrong, by at most 50%"), (2.25, "more by 25%")],
)
def test_a_promise_states_its_condition(gamma, words):
    assert words in wording.proviso(Criterion(gamma=gamma))


def test_safety_opens_on_a_sample_whose_bound_breaks_when_weights_move_together():
    app = on_page("safety", samples()[OPENING_SAMPLE])
    text = text_of(app)
    assert f"at least **{rmwis.solve(STALLS, gamma=7).value:g}**" in text and "within the theoretical bound" in text
    assert len(re.findall(r"better\*\* in its worst 5%", text)) == 2 and "uniformly" in text
    assert "more than the theoretical bound" in text_of(flip(app, "Weights move together"))
    app.session_state["safety fields"]["source"] = "scenarios"
    assert "CVaR" in settled(app).select_slider[0].label
    assert current(app) is samples()[OPENING_SAMPLE]


@pytest.mark.parametrize("name", ["empty", "no edges", "all zero", "zero lower ends", "one scenario", "many scenarios"])
def test_odd_instances_are_ordinary_states_on_safety(name):
    app = on_page("safety", (ODD_INSTANCES | ODD_INTERVALS)[name], Choice("vc"), source="own")
    assert not app.error and (app.get("plotly_chart") or app.info)


@pytest.mark.parametrize("problem", ["is", "vc"])
@pytest.mark.parametrize("together", [False, True])
def test_the_sentences_agree_with_the_table_at_every_budget(problem, together):
    curve = trade_off(Question(STALLS, Criterion(problem)), Budget())
    outcomes, sign = simulate(STALLS, curve, together, Budget()), 1 if problem == "is" else -1
    for gamma in curve.levels:
        three = safety.contenders(curve, outcomes, gamma)
        cells = re.findall(r"<td[^>]*>(.*?)</td>", outcomes_table(curve, three))
        bold, own, safe = cells[:6], cells[6:12], cells[12:]
        gains = [
            sign * (float(own[column]) - float(other[column]))
            for other, rival in ((bold, three[0]), (safe, three[2]))
            if rival.plan is not three[1].plan
            for column in (1, 2)
        ]
        stated = re.findall(r"\*\*(?:([\d.]+) (better|worse)|the same)\*\*", safety.fortunes(curve, three))
        assert [float(size or 0) * (-1 if way == "worse" else 1) for size, way in stated] == pytest.approx(gains)
        verdict = safety.reliability(three[1], together)
        assert ("more than" in verdict) == (three[1].failures > three[1].bound)
        assert not re.search("(?<!theoretical )bound", verdict)  # the glossary would explain a solver's bound
        assert "cannot fail" in verdict or own[5] in verdict
        assert f"**{own[3]}**" in safety.choice(curve, gamma)


def test_the_overview_names_the_two_budgets_that_it_compares():
    curve = trade_off(Question(STALLS, Criterion("is")), Budget())
    first, last = map(float, re.findall(r"\(Γ = ([\d.]+)\)", safety.overview(curve)))
    assert (curve.plan_at(first), curve.plan_at(last)) == (curve.plans[0], curve.plans[-1])


def test_the_price_lesson_has_one_right_plan_and_a_true_price():
    for instance, exercise, answer in posed("price"):
        values, forecasts = (gamma_values(instance, "is", "absolute", gamma) for gamma in (1, 0))
        assert [plan for plan, value in values.items() if value == max(values.values())] == sets_in(answer)
        assert f"a price of {max(forecasts.values()) - forecasts[sets_in(answer)[0]]}." in exercise.explanation


def test_the_game_closes_its_bounds_on_the_least_regret():
    for instance, _, answer in posed("game"):
        assert int(answer) == brute_force.best_value(interval_values(instance, "is", "regret"), "is", "regret")
    least = int(next(posed("game"))[2])
    app = on_page("lessons", PATH, lesson="game")
    assert LESSONS["game"].story in text_of(app)
    while plans := [button.label for button in app.button if button.label.startswith("{") and not button.disabled]:
        upper, lower = map(int, re.findall(r"bound (\d+)", text_of(press(app, plans[-1]))))
        assert lower <= least <= upper
    assert lower == upper and "The bounds have met" in text_of(app)
