import json
import re
from dataclasses import replace

import pytest

import rmwis
from rmwis import analysis, generators
from rmwis.analysis import Known
from rmwis.model import Budget, Criterion, Pins, Question
from rmwis.ui.session.samples import samples
from rmwis.views.documents.solution_files import solution_csv, solution_json
from rmwis.views.html import panels, tables
from rmwis.views.sentences import alternatives

SHOPS = samples()["shop-sites"]
MALL_IN = Pins(include=frozenset({"Mall"}))


def answer_to(criterion, pins=None, instance=SHOPS):
    return analysis.solve_set_and_cover(Question(instance, criterion, pins or Pins()), Budget())


@pytest.mark.parametrize(
    ("criterion", "label", "sentence"),
    [
        (
            Criterion(),
            "Mall",
            "The best set with Mall is worth 37, which is 2 less; it gives up Outlet, Old Town and Harbour, and "
            "takes Suburb "
            "and Market.",
        ),
        (
            Criterion("is", "regret"),
            "Market",
            "The best set without Market has a regret of 7, which is 1 more; it takes Old Town.",
        ),
        (Criterion("vc"), "Mall", "The best cover without Mall costs 7"),
    ],
)
def test_the_cost_of_a_vertex(criterion, label, sentence):
    answer, vertex = answer_to(criterion), SHOPS.vertices.index(label)
    pin = {"exclude" if answer.chosen[vertex] else "include": [label]}
    other = rmwis.solve(SHOPS, criterion.problem, criterion.kind, **pin)
    assert alternatives.what_if(SHOPS, answer, vertex, other).startswith(sentence)


def test_sums_that_only_round_differently_are_a_tie():
    path = rmwis.Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"s": [0.1, 0.3, 0.2]})
    answer = answer_to(Criterion(), instance=path)
    assert "is worth 0.3 too, a tie" in alternatives.runner_up(path, answer, rmwis.best_solutions(path)[1])


def test_a_pinned_answer_claims_nothing_about_other_sets_and_takes_none_over():
    answer = answer_to(Criterion(), MALL_IN)
    assert "no other set with these pins" in panels.answer_panel(SHOPS, answer)
    unproved = replace(answer, solution=replace(answer.solution, optimal=False))
    assert unproved.improved_by(Known(answer_to(Criterion()).chosen[None])).solution.value == 37
    exported = answer.question, answer.solution
    assert json.loads(solution_json(*exported))["include"] == ["Mall"]
    assert "Mall,1,1,4,16,20" in solution_csv(*exported)


@pytest.mark.parametrize("kind", ["absolute", "regret", "relative-regret"])
def test_of_many_scenarios_each_criterions_worst_is_shown(kind):
    instance = generators.cycle(9, weights=generators.RandomWeights(200))
    comparison = analysis.compare_criteria(Question(instance), Budget())
    rows = re.findall("<tr>(.*?)</tr>", tables.comparison_table(instance, comparison, kind))
    assert all("scenario worst" in row for row in rows[1:4])
    for number, row in zip(comparison.scenarios, rows[5:], strict=True):
        assert f">{instance.scenarios[number]} alone<" in row and f"{instance.scenarios[number]}</th>" in rows[0]
    own = comparison.scores.scenario_values[4:, comparison.scenarios].diagonal()
    assert own.tolist() == comparison.scores.best_values[list(comparison.scenarios)].tolist()
