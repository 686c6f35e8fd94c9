import runpy
from pathlib import Path

import pandas as pd

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_from_a_networkx_graph_to_the_figures_of_an_own_operator(tmp_path, monkeypatch, capsys):
    monkeypatch.syspath_prepend(EXAMPLES)
    runpy.run_path(str(EXAMPLES / "own_operator_study.py"))["main"](tmp_path / "study", graphs=2, iterations=40)
    runs = pd.read_csv(tmp_path / "study" / "runs.csv")
    assert len(runs) == 14 and set(runs["scenarios"]) == {4} and "| best_of_both " in capsys.readouterr().out
    assert {path.stem for path in (tmp_path / "study").glob("*.html")} == {"mean", "convergence", "ecdf", "ranks"}
