"""Wrong results in Python and on the command line, each with its right value."""

import json

import rmwis
from rmwis import Instance, generators
from rmwis.ui.session.samples import samples
from rmwis.views.documents.svg import graph_svg
from rmwis.views.marks import PLAIN, Mark


def test_results_under_a_budget_hold_plain_values(command):
    for seed in range(4):
        rmwis.save(generators.random_graph(70, 140, generators.RandomWeights(intervals=True), seed), "g.json")
        code, printed, _ = command("solve g.json --gamma 2 --json")
        assert code == 0 and json.loads(printed)["optimal"] is True


def test_the_ranking_tells_apart_what_the_solver_does():
    edge = Instance.from_edges("ab", [("a", "b")], intervals=([1e9, 1e9 - 1], [1e9, 1e9 + 2]))
    assert rmwis.best_solutions(edge, count=1, gamma=0.334)[0].vertices == ("a",)


def test_covers_that_mirror_each_other_share_a_rank():
    square = Instance.from_edges("abcd", zip("abcd", "bcda", strict=True), intervals=([0.1] * 4, [2900] * 4))
    assert [each.rank for each in rmwis.best_solutions(square, 2, "vc", "relative-regret")] == [1, 1]


def test_a_pinned_answers_plot_names_the_pins():
    title = rmwis.solve(samples()["shop-sites"], include=["Mall"]).plot().layout.title.text
    assert "37" in title and "pins" in title


def test_a_drawing_has_the_screens_rings_and_arrows_with_their_legend():
    marks = [Mark(ring="#123456", badge="▼"), *[PLAIN] * 9]
    drawing = graph_svg(samples()["shop-sites"], marks)
    assert 'stroke="#123456"' in drawing and "▼ Lower end" in drawing
