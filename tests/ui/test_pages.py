"""The pages without a browser, on the instances that are most likely to break them."""

import ast
import subprocess
import sys

import pytest
from streamlit.testing.v1 import AppTest

from rmwis import Instance, analysis, generators
from rmwis.cli.serve import streamlit_arguments
from rmwis.formats import link
from rmwis.model import Budget, Question
from rmwis.model.instances import edits
from rmwis.model.instances.limits import LIMITS
from rmwis.resources import APP_ROOT, APP_SCRIPT
from rmwis.ui.session.choice import Choice
from rmwis.ui.session.history import Document, History
from rmwis.ui.session.samples import OPENING_SAMPLE, samples
from rmwis.ui.session.state import Workspace

ODD_INSTANCES = {
    "empty": edits.blank(),
    "one vertex": Instance.from_edges("a", [], {"s1": [1], "s2": [2]}),
    "no edges": Instance.from_edges("abc", [], {"s1": [1, 2, 3], "s2": [3, 0, 1], "s3": [1, 1, 1]}),
    "all zero": Instance.from_edges("abc", [("a", "b")], {"s1": [0, 0, 0], "s2": [0, 0, 0]}),
    "one scenario": Instance.from_edges("abc", [("a", "b")]),
    "many scenarios": generators.cycle(5, weights=generators.RandomWeights(45)),
    "intervals": samples()["example-2.17"],
}


def opened(instance, choice=None, **workspace):
    app = AppTest.from_file(str(APP_SCRIPT), default_timeout=120)
    app.session_state["workspace"] = Workspace(History(instance, document=Document(choice or Choice())), **workspace)
    return app.run()


def answer_of(app):
    return "".join(element.proto.body for element in app.get("html") if 'class="answer"' in element.proto.body)


@pytest.mark.parametrize("choice", [Choice(), Choice("vc", "relative-regret", "hurwicz")], ids=["plain", "relative"])
@pytest.mark.parametrize("name", ODD_INSTANCES)
def test_odd_instances_are_ordinary_states(name, choice):
    app = opened(ODD_INSTANCES[name], choice)
    assert not (app.exception or app.error)
    app.toggle[0].set_value(True).run()
    assert not (app.exception or app.error)
    for check in (button for button in app.button if button.label == "Check"):
        assert not (check.click().run().exception or app.error)
    app.toggle[0].set_value(False).run()
    app.session_state["integer program"] = True
    for page in ("criteria", "pareto"):
        app.switch_page(f"pages/{page}.py").run()
        assert not (app.exception or app.error)


def test_an_undefined_relative_regret_names_its_scenario():
    instance = Instance.from_edges("ab", [("a", "b")], {"wet": [1, 2], "dry": [0, 0]})
    assert "dry" in opened(instance, Choice(kind="relative-regret")).info[0].value


def test_the_front_of_covers_is_the_complements_of_the_front_of_sets():
    def listing(app):
        return next(element.proto.body for element in app.get("html") if "<table" in element.proto.body)

    switched = opened(samples()["radio-masts"]).switch_page("pages/pareto.py").run()
    next(control for control in switched.segmented_control if control.label == "Show").set_value("vc").run()
    direct = opened(samples()["radio-masts"], Choice("vc")).switch_page("pages/pareto.py").run()
    assert listing(switched) == listing(direct)


def test_coefficients_that_do_not_fit_leave_the_answer_as_it_was():
    app = opened(samples()[OPENING_SAMPLE], Choice(preset="free", free=(0.5, 0.25, 0.25)))
    before = answer_of(app)
    app.text_input[0].set_value("0.5, 0.5").run()
    assert "2 coefficients and 3 scenarios" in app.error[0].value
    assert (app.text_input[0].value, answer_of(app)) == ("0.5, 0.5", before)
    app.text_input[0].set_value("0, 0, 1").run()
    assert not app.error
    assert '"value">64<' in answer_of(app)


def test_opening_a_link_can_be_undone():
    app = opened(samples()[OPENING_SAMPLE])
    app.query_params["instance"] = link.encode(Question(samples()["example-2.4"]))
    assert '"value">14<' in answer_of(app.run())
    next(button for button in app.button if button.label == "Undo").click().run()
    assert '"value">39<' in answer_of(app)


@pytest.mark.parametrize("page", sorted((APP_ROOT / "pages").glob("*.py")), ids=lambda path: path.stem)
def test_a_page_enters_the_shell_before_anything_else(page):
    module = ast.parse(page.read_text(encoding="utf-8"))
    statements = [node for node in module.body[1:] if not isinstance(node, ast.Import | ast.ImportFrom)]
    assert ast.unparse(statements[0]) == "shell.enter()"


def test_the_first_answer_loads_nothing_heavy_and_a_figure_waits_for_pandas():
    script = f"""
import sys
from streamlit.testing.v1 import AppTest
page = AppTest.from_file({str(APP_SCRIPT)!r}, default_timeout=120).run()
assert any("proved optimal" in element.proto.body for element in page.get("html"))
assert not {{"numba", "highspy", "scipy"}} & sys.modules.keys()
from rmwis.views.figures.style import new_figure
new_figure(100)
assert "pandas" in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_criteria_disagree_on_the_opening_sample():
    scores = analysis.compare_criteria(Question(samples()[OPENING_SAMPLE]), Budget()).scores
    assert scores.is_best[:3].tolist() == [[True, False, False], [False, True, False], [False, False, True]]


def test_each_sample_has_a_layout_and_says_where_its_weights_are_from():
    for sample in samples().values():
        assert sample.positions is not None or sample.rule
        assert edits.with_checked_rule(sample, LIMITS) == sample
        assert any(words in sample.description for words in ("made up", "reconstruction", "The data are from"))


def test_only_the_network_option_leaves_loopback(monkeypatch):
    monkeypatch.setattr("streamlit.net_util.get_internal_ip", lambda: "192.0.2.7")
    assert not any("address" in word.lower() for word in streamlit_arguments(None, network=False, browser=False))
    opened_up = streamlit_arguments(None, network=True, browser=False)
    assert {"--server.address=0.0.0.0", "--browser.serverAddress=192.0.2.7"} <= set(opened_up)
