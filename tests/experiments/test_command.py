"""`rmwis compare`."""

import json
import signal
from pathlib import Path

import pandas as pd
import pytest

import rmwis
from rmwis.experiments.files import runs_file, settings_file
from rmwis.experiments.files.journal import Journal
from rmwis.generators import cycle, random_graph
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
        ("--thesis --mutation-rate 0,1", "one value of each setting"),
        ("--population-size 10,many", "population sizes must be whole numbers"),
        ("--kind tree --edges 5", "--edges is for random graphs, but these are random trees"),
        ("--axes start,start", "two different settings"),
        ("--ioh settings.json", "is no folder"),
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


def test_any_two_settings_are_the_axes_and_more_values_extend_the_experiment(command):
    generated = "compare --graphs 2 --kind grid --vertices 40 --pattern two-bands --iterations 30"
    generated += " --crossovers rvx --mutations cm"
    assert command(generated)[0] == 0
    code, result, notices = command(
        f"{generated} --mutation-rate 0.5,0.05 --start exact,random --axes start,mutation-rate --latex table.tex "
        "--csv runs.csv --history history.csv --ioh ioh --baselines random-search"
    )
    assert code == 0 and "Resuming: 2 of them" in notices and "2 grids (vertices: 36," in result
    assert "| Mean error | rate 0.05 | rate 0.5 |" in " ".join(result.split()) and "1–10 or 91–100" in result
    assert "    random start & " in Path("table.tex").read_text()
    runs = pd.read_csv("runs.csv")
    assert runs["combination"][1] == "RVX + CM, rate 0.05, random start" and set(runs["edges"]) == {60}
    assert len(list(Path("ioh").iterdir())) == 5 and set(pd.read_csv("history.csv")["run"]) == set(runs.index)
    assert [len(each.runs) for each in runs_file.read(JOURNAL.read_bytes()).experiments] == [10]


def test_a_folder_of_graphs(command):
    Path("graphs").mkdir()
    for name, instance in (("=a.json", cycle(9)), ("b.graphml", random_graph(12, 20))):
        rmwis.save(instance, f"graphs/{name}")
    code, result, _ = command("compare graphs --crossovers rvx --iterations 5 --csv runs.csv")
    assert code == 0 and "2 graphs (vertices: 9–12, edges: 9–20, scenarios: 3)" in result
    assert pd.read_csv("runs.csv")["graph_name"].unique().tolist() == ["'=a.json", "b.graphml"]
    Path("graphs/notes.json").write_text("{")
    assert "notes.json" in command("compare graphs")[2].splitlines()[-1]


def test_own_operators_fail_by_name_are_noticed_when_changed_and_never_come_from_a_file(command):
    def compared(body, options="--crossovers rvx,My_mix --mutations cm"):
        Path("own.py").write_text(f"def My_mix(first, second, context):\n    return {body}\n")
        return command(f"{SMALL} --workers 1 --operators own.py {options}")

    code, _, notices = compared("None")
    assert code == 2 and "The crossover 'My_mix' returned None" in notices and f"kept in {JOURNAL}: 1." in notices
    code, result, notices = compared("first | second", "--crossovers rvx,My_mix --json --latex table.tex")
    assert code == 0 and "Resuming: 1 of" in notices and r"My\_mix & " in Path("table.tex").read_text()
    Path("settings.json").write_text(json.dumps(json.loads(result)["experiments"][0]["settings"]))
    assert "Resuming: 12 of" in compared("first | second  # only a comment")[2]
    notices = compared("first & second")[2]
    assert (
        "Resuming: 6 of" in notices and "The code of 'My_mix' has changed. Its earlier runs do not count: 6." in notices
    )

    code, _, notices = command("compare --settings settings.json --output other.jsonl")
    assert code == 2 and "need the own operator 'My_mix'" in notices and "first" not in JOURNAL.read_text()
    assert command("compare --settings settings.json --output other.jsonl --operators own.py")[0] == 0
    assert [len(each.runs) for each in runs_file.read(JOURNAL.read_bytes()).experiments] == [12, 12]
