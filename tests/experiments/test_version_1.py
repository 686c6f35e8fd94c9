"""Settings and runs that the first release wrote still open, whole. The `version-1` files are never edited."""

import json
from dataclasses import replace
from pathlib import Path

import pandas as pd

from rmwis.evolution import EvolutionSettings
from rmwis.experiments.files import runs_file, settings_file
from rmwis.experiments.files.journal import open_journal
from rmwis.experiments.plans.graphs import Family
from rmwis.experiments.plans.plan import Plan
from rmwis.model import Criterion

FAMILY, INSTANCE, RUNS = (
    Path(__file__).with_name(f"version-1{ending}").read_bytes()
    for ending in ("-family.json", "-instance.json", ".jsonl")
)
UNPROVED = "--graphs 1 --vertices 300 --edges 900 --scenarios 8 --crossovers avx,rvx --mutations cm --iterations 60"
"""The second experiment in the file of runs. Its time limit of a millisecond put the solver's answer in its start."""


def test_the_settings_for_random_graphs():
    recovery = {"keep_order": "contribution", "add_order": "weight"}
    assert settings_file.parse(FAMILY) == Plan(
        source=Family(graphs=2, vertices=70, edges=400, scenarios=3, highest_weight=200),
        criterion=Criterion("vc", "regret", (0.5, 0.25, 0.25)),
        crossovers=("avx", "mrvx"),
        mutations=("lsrm",),
        repeats=2,
        evolution=EvolutionSettings(iterations=60, population_size=12, mutation_rate=0.25, **recovery),
        seed=7,
        proof_seconds=45,
    )


def test_the_settings_with_a_graph_of_their_own():
    plan = settings_file.parse(INSTANCE)
    instance = plan.source
    assert (instance.vertices, instance.scenarios) == (("Šibenik", "Split", "Zadar"), ("Summer", "Winter"))
    assert instance.graph.edges.tolist() == [[0, 1], [0, 2]] and instance.weights.tolist() == [[5, 2.5, 3], [1, 4, 0]]
    assert (plan.criterion, plan.repeats, plan.run_count) == (Criterion("is", "relative-regret"), 3, 60)
    assert plan.evolution == EvolutionSettings(iterations=20, start="estimated")
    assert settings_file.identity(plan) == "dc7ede25c899c239"  # by which a file of runs names the experiment


def test_every_figure_of_the_runs_is_read(tmp_path):
    (path := tmp_path / "runs.jsonl").write_bytes(RUNS)
    with open_journal(path, settings_file.parse(FAMILY)) as journal:
        assert (journal.damaged_lines, journal.runs_to_redo) == (0, 0)
    entries = [json.loads(line) for line in RUNS.splitlines()[1:]]
    entries = [entry for entry in entries if entry["experiment"] == entries[0]["experiment"]]
    runs = {key: replace(run, key=(*key[:2], *key.entrant[:2])) for key, run in journal.progress.runs.items()}
    for kind, read in (("run", runs), ("reference", journal.progress.references)):
        written = [entry[kind] for entry in entries if kind in entry]
        for fields, each in zip(written, read.values(), strict=True):
            assert json.loads(json.dumps({name: getattr(each, name) for name in fields})) == fields
    assert len(journal.progress.runs) == 5 and path.read_bytes() == RUNS


def test_an_experiment_that_was_stopped_ends_as_the_first_release_ended_it(command):
    Path("settings.json").write_bytes(FAMILY)
    Path("runs.jsonl").write_bytes(RUNS)
    code, _, notices = command("compare --settings settings.json --output runs.jsonl --csv runs.csv")
    assert code == 0 and "Resuming: 5 of them" in notices and Path("runs.jsonl").read_bytes().startswith(RUNS)
    assert command("compare --settings settings.json --output anew.jsonl --csv anew.csv")[0] == 0
    for table in map(pd.read_csv, ("runs.csv", "anew.csv")):
        assert table["value"].tolist() == [262.25] * 4 + [348.5, 339.25, 348.5, 345]
        assert table["reference_value"].tolist() == [222.5] * 4 + [262.5] * 4


def test_runs_that_had_the_solvers_answer_stay_in_the_file_and_are_made_again_once(command):
    Path("rmwis-runs.jsonl").write_bytes(RUNS)
    first, second = (command(f"compare {UNPROVED} --time-limit 0.001") for _ in range(2))
    assert "gave them the solver's answer: 2." in first[2] and "Resuming" not in first[2]
    assert "Resuming: 2 of them" in second[2] and "made again" not in second[2] and first[:2] == second[:2]
    assert first[0] == 0 and Path("rmwis-runs.jsonl").read_bytes().startswith(RUNS)


def test_the_page_opens_the_runs_without_knowing_their_settings():
    (progress,), damaged = runs_file.read(RUNS)
    assert (progress.plan, len(progress.runs), damaged) == (settings_file.parse(FAMILY), 5, 0)


def test_runs_that_extended_an_experiment_are_opened_although_only_its_first_settings_were_written():
    narrow = RUNS.replace(b'"crossovers": ["avx", "mrvx"]', b'"crossovers": ["avx"]').replace(
        b'"repeats": 2', b'"repeats": 1'
    )
    progress = runs_file.read(narrow).experiments[0]
    assert (progress.plan, len(progress.runs)) == (settings_file.parse(FAMILY), 5)
