"""Compare without a browser."""

import pytest

from rmwis.evolution.operators.own import FILE_VARIABLE
from rmwis.ui.compare import settings
from rmwis.ui.session.choice import Choice
from rmwis.ui.session.samples import samples
from tests.ui.test_evolution_pages import INSTANCES, on_page, press, settled, text_of

VIEWS = ("Convergence", "Final error", "Target", "Time", "Operators", "Ranking", "Solutions")


@pytest.mark.parametrize(
    ("name", "choice"),
    [(name, Choice()) for name in INSTANCES]
    + [(name, Choice("vc", "relative-regret", "hurwicz")) for name in ("no edges", "many scenarios")],
)
def test_odd_instances_are_ordinary_states(name, choice):
    app = on_page("compare", INSTANCES[name], choice)
    app.session_state["compare fields"].update({"source": "current", "iterations": 10, "repeats on one graph": 1})
    if next(button for button in settled(app).button if button.label == "Run").disabled:
        assert any(reason in text_of(app) for reason in ("is empty", "has intervals", "undefined"))
        return
    assert "Finished 20 runs" in text_of(press(app, "Run"))
    assert "Every run found" in text_of(app) or "may be chance" in text_of(app)
    for view in VIEWS:
        app.session_state["compare view fields"]["view"] = view
        assert not (app.run().exception or app.error)


def test_results_outlive_a_change_of_page_and_go_stale_with_the_instance(monkeypatch):
    monkeypatch.setattr("rmwis.solvers.stages.seconds_to_compile", lambda _: 0)
    instance = samples()["wind-farm"]
    app = on_page("compare", instance, source="current", iterations=30, **{"repeats on one graph": 2})
    assert "40 runs: about 1 s." in text_of(app)
    press(app, "Run").switch_page("pages/pareto.py")
    assert "Finished 40 runs" in text_of(settled(app.switch_page("pages/compare.py"))) and not app.warning
    app.session_state["compare fields"]["repeats on one graph"] = 3
    assert "20 more runs" in text_of(settled(app)) and "from other settings" in text_of(app)
    app.session_state["workspace"].history.record(samples()["shop-sites"])
    assert "stale" in settled(app).warning[0].value


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"crossovers": []}, "at least one crossover"),
        ({"vertices": 10}, "number of edges"),
        ({"mutation_rate": "5%"}, "must be numbers"),
        ({"population_size": "10, 20, 30", "mutation_rate": "0, 0.1, 0.2"}, "up to 120 combinations"),
        ({"source": "files"}, "No files are loaded"),
        ({"vertices": 200_000, "scenarios": 5_000}, "Too large"),
        ({"graphs": 1_000}, "rmwis compare --settings"),
    ],
)
def test_a_plan_that_cannot_run_says_why(fields, cause):
    app = on_page("compare", samples()["shop-sites"], **fields)
    assert cause in text_of(app) and next(button for button in app.button if button.label == "Run").disabled


def test_the_hosts_operators_other_settings_and_baselines_in_every_view(tmp_path, monkeypatch):
    code = "def mix(first, second, context):\n    return first | second\ndef bad(member, context):\n    return 1\n"
    (tmp_path / "own.py").write_text(code)
    monkeypatch.setenv(FILE_VARIABLE, str(tmp_path / "own.py"))
    entrants = {"crossovers": ["rvx", "mix"], "mutations": ["cm"], "baselines": ["random-search", "local-search"]}
    varied = {"mutation_rate": "0, 0.5", "population_size": "10 20", "kind": "tree", "vertices": 60, "graphs": 2}
    app = on_page("compare", samples()["shop-sites"], **entrants, **varied, iterations=20)
    assert "averaged over the population sizes" in text_of(press(app, "Run")) and "at equal time" in text_of(app)
    views = [{"view": view} for view in VIEWS] + [{"view": "Ranking", "ranks": "diagram", "by": "everything"}]
    for view in [*views, {"view": "Target", "reach": "target", "rows": "population_size", "columns": "mutation_rate"}]:
        app.session_state["compare view fields"].update(view)
        assert not (app.run().exception or app.error)
    assert "averaged over the crossovers" in text_of(app)
    app.session_state["compare fields"]["mutations"] = ["cm", "bad"]
    press(settled(app), "Continue")
    assert "Running now discards" in text_of(app)
    assert "bad" in press(app, "Discard them and run").error[0].value and "Stopped after 1" in text_of(app)


def test_only_values_that_the_controls_can_show_come_back_from_the_browser():
    stored = {"graphs": 10**9, "edges": 7, "seed": "1", "kind": "moon", "crossovers": ["os.system", "rvx"], "start": {}}
    assert settings.allowed(stored | {"proof_seconds": 5}) == {"edges": 7, "crossovers": ["rvx"], "proof_seconds": 5.0}
    assert settings.allowed(settings.default_values()) == settings.default_values() and settings.allowed(None) == {}
