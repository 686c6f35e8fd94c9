"""Without a proof, each page shows the best that any page has found."""

from rmwis import analysis
from rmwis.model import Budget, Criterion
from rmwis.views.documents.report import report_html
from tests.analysis.test_known import STREET, cut_short, poor_comparison
from tests.ui.test_evolution_pages import text_of
from tests.ui.test_pages import answer_of, opened


def comparison_of(app):
    return next(element.proto.body for element in app.get("html") if "Best for" in element.proto.body)


def test_criteria_stars_no_value_that_explore_has_beaten(monkeypatch):
    monkeypatch.setattr(analysis, "compare_criteria", lambda question, *_: poor_comparison(STREET, question.criterion))
    app = opened(STREET).switch_page("pages/criteria.py").run()
    assert "★ 9<" in comparison_of(app) and "★ 2<" not in comparison_of(app)
    assert "Not settled" in text_of(app) and "the safest outcome, of those found (**9**)" in text_of(app)


def test_explore_and_the_report_take_what_criteria_finds_later(monkeypatch):
    monkeypatch.setattr(analysis, "solve_set_and_cover", lambda question, *_: cut_short(question.criterion))
    app = opened(STREET)
    assert '"value">2<' in answer_of(app)
    app.switch_page("pages/criteria.py").run().switch_page("pages/explore.py").run()
    assert '"value">9<' in answer_of(app)
    assert '"value">9<' in report_html(STREET, cut_short(Criterion()), Budget())
