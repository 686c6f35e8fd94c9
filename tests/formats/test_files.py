"""The files in `files`, each as some program or person writes it."""

import csv
from pathlib import Path

import pytest

import rmwis
from rmwis.formats.choices import option

FOLDER = Path(__file__).parent / "files"
CASES = list(csv.DictReader((FOLDER / "expected.tsv").read_text().splitlines(), delimiter="\t"))
SETTLED_BY = {
    "pandas-0-1-header.csv": {"header": True},
    "melted-matrix.csv": {"edge_columns": [1, 2, 3]},
    "xy-only.csv": {"position_columns": [2, 3]},
    "r-row-names.csv": {"label_column": 2},
    "two-mode-matrix.csv": {"format": "two-mode"},
    "gephi-neighbours.csv": {"format": "adjacency-list"},
    "edge-names.txt": {"edge_columns": [1, 2]},
}
REFUSED = {"path.drawio": "draw.io", "uncomputed-formulas.xlsx": "never computed"}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_file_loads_rightly_or_names_the_choice_that_makes_it(case):
    name, choice = case["file"], SETTLED_BY.get(case["file"], {})
    files = FOLDER / name, FOLDER / case["weights"] if case["weights"] else None
    if choice or name in REFUSED:
        assert case["expect"] == "ask"
        with pytest.raises(rmwis.InputError) as refusal:
            rmwis.load(*files)
        assert (REFUSED.get(name) or option(**choice)) in str(refusal.value)
    if name not in REFUSED:
        instance = rmwis.load(*files, **choice)
        found = len(instance.vertices), len(instance.edges), len(instance.scenarios), rmwis.solve(instance).value
        assert found == tuple(int(case[key]) for key in ("vertices", "edges", "scenarios", "value"))
