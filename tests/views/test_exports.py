"""What leaves the app is right, and its labels stay text."""

import csv
import io
import json
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest

from rmwis import Instance, pareto_front
from rmwis.analysis import solve_set_and_cover
from rmwis.model import Budget, Question
from rmwis.views.documents.report import report_html
from rmwis.views.documents.solution_files import front_csv, solution_csv, solution_json
from rmwis.views.documents.svg import graph_svg
from rmwis.views.marks import answer_marks

LABELS = ["<blink>a", "=1+1", 'b,"&', "</script><blink>"]
INSTANCE = Instance.from_edges(
    LABELS,
    [LABELS[:2], LABELS[1:3]],
    {'"><blink>': [1, 5, 1, 2], "@wet": [4, 1, 4, 0.5], "</script>": [3, 3, 3, 3]},
    name="</title><blink>",
    description="<blink>\x00",
)


@pytest.fixture(scope="module")
def answer():
    return solve_set_and_cover(Question(INSTANCE), Budget())


def rows_of(text):
    return list(csv.reader(io.StringIO(text.removeprefix("\ufeff"))))


def test_the_solution_as_csv_has_no_formula(answer):
    rows = rows_of(solution_csv(Question(INSTANCE, answer.criterion), answer.solution))
    assert rows[0] == ["vertex", "in_set", '"><blink>', "'@wet", "</script>"]
    assert rows[2:4] == [["'=1+1", "0", "5", "1", "3"], ['b,"&', "1", "1", "4", "3"]]


def test_the_solution_as_json(answer):
    saved = json.loads(solution_json(Question(INSTANCE, answer.criterion), answer.solution))
    assert (saved["vertices"], saved["value"], saved["optimal"]) == ([LABELS[0], *LABELS[2:]], 4, True)


def test_the_front_as_csv_gives_its_labels_back():
    best_first = rows_of(front_csv(INSTANCE, pareto_front(INSTANCE)))[1]
    assert (best_first[:3], json.loads(best_first[3])) == (["7", "1.5", "6"], [LABELS[1], LABELS[3]])


def test_the_drawing_is_well_formed_and_shows_labels_and_weights(answer):
    drawing = ElementTree.fromstring(graph_svg(INSTANCE, answer_marks(answer)))
    assert {*LABELS, "5 · 1 · 3", "In the set"} <= set(drawing.itertext())


def test_the_report_has_no_foreign_markup_and_needs_no_network(answer):
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    report = report_html(INSTANCE, answer, Budget())
    parser.feed(report)
    assert "blink" not in dict(tags)
    assert not any({"src", "href"} & attributes.keys() for _, attributes in tags)
    assert "The front is complete: 2 points." in report


def test_the_report_of_a_hundred_vertices_leaves_nothing_out():
    labels = [f"site {number}" for number in range(100)]
    edges = [(labels[0], label) for label in labels[1:60]]
    lower = np.arange(1000, 1100)
    for weights in ({"weights": lower + 100 * np.arange(14)[:, None]}, {"intervals": (lower, lower + 1300)}):
        instance = Instance.from_edges(labels, edges, **weights)
        report = report_html(instance, solve_set_and_cover(Question(instance), Budget()), Budget(2))
        assert f"Best set:</b> {', '.join(labels[1:])}</p>" in report
        assert f">{', '.join(labels[1:60])}</td>" in report
        assert all(f">{weight:,.0f}</td>" in report for weight in instance.weights.flat)
        assert "The criteria side by side" in report and not re.search(r"and \d+ more<", report)
