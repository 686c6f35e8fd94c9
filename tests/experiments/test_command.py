"""`rmwis compare`."""

import json
import signal
from pathlib import Path

import pandas as pd
import pytest

import rmwis
from rmwis.experiments.files import settings_file
from rmwis.experiments.files.journal import Journal
from rmwis.generators import random_graph
from tests.experiments.plans import small_plan

SMALL = "compare --graphs 2 --vertices 40 --edges 150 --iterations 50 --crossovers avx,RVX --mutations cm --repeats 3"
JOURNAL = Path("rmwis-runs.jsonl")


def runs_in(name):
    return pd.read_csv(name).drop(columns="seconds").to_csv()


def test_ctrl_c_keeps_the_runs_and_the_same_command_resumes(command, monkeypatch):
    assert command(f"{SMALL} --output whole.jsonl --csv whole.csv --workers 3")[0] == 0
    with monkeypatch.context() as patch:
        add_run = Journal.add_run

        def add_then_interrupt(journal, run):
            add_run(journal, run)
            if len(journal.progress.runs) == 5:
                signal.raise_signal(signal.SIGINT)

        patch.setattr(Journal, "add_run", add_then_interrupt)
        code, result, notices = command(f"{SMALL} --workers 1")
    assert code == 130 and "5 of 12 runs finished" in result and "the same command resumes" in notices

    JOURNAL.write_bytes(JOURNAL.read_bytes()[:-20])  # as a power cut would leave it
    code, _, notices = command(f"{SMALL} --csv resumed.csv --latex table.tex")
    assert code == 0 and "Resuming: 4 of them" in notices and "Damaged lines skipped: 1" in notices
    assert runs_in("resumed.csv") == runs_in("whole.csv")
    assert Path("table.tex").read_text().startswith(r"\begin{table}")
    assert "Resuming: 12 of them" in command(SMALL)[2]
    assert "Resuming" not in command(f"{SMALL} --seed 1")[2]


def test_a_file_and_its_settings_give_the_same_experiment(command):
    rmwis.save(random_graph(40, 150), "graph.json")
    code, result, _ = command(
        "compare graph.json --criterion regret --iterations 20 --repeats 2 --json --csv first.csv"
    )
    (summary,) = json.loads(result)["experiments"]
    assert (code, summary["runs"], summary["proved"], len(summary["ranking"])) == (0, 40, True, 20)
    Path("settings.json").write_text(json.dumps(summary["settings"]))
    assert command("compare --settings settings.json --output again.jsonl --csv again.csv")[0] == 0
    assert runs_in("again.csv") == runs_in("first.csv")


def test_the_thesis_table(command):
    code, result, _ = command("compare --thesis --edges 30000 --graphs 1 --repeats 1 --iterations 10")
    assert code == 0 and all(
        text in result for text in ("(1.64)", "(3.60)", "(0.39)", "of 60 cells", "in: iterations, start (the")
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--crossovers pmx", "Unknown crossover 'pmx'"),
        ("--vertices 10", "With 10 vertices, the number of edges"),
        ("--thesis --edges 5", "30000 or 20000"),
        ("--thesis --vertices 5", "its own graphs"),
        ("--complement", "need a graph FILE"),
        ("--workers 0", "number of workers"),
        ("--workers 2 --scheduler here", "either --workers or --scheduler"),
        ("--settings missing.json", "Cannot read missing.json"),
        ("--settings settings.json --csv settings.json", "named twice"),
        ("--csv nowhere/runs.csv", "a folder that exists"),
        ("--output settings.json", "no file of runs"),
    ],
)
def test_bad_options_exit_with_2_and_change_no_file(command, options, cause):
    Path("settings.json").write_text(before := settings_file.render(small_plan()))
    code, result, notices = command(f"compare {options}")
    assert (code, result) == (2, "") and cause in notices
    assert Path("settings.json").read_text() == before and not JOURNAL.exists()
