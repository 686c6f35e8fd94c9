"""The options that overrule the reader."""

import json
from pathlib import Path

import pytest


@pytest.mark.parametrize("verb", ["info", "solve", "pareto", "convert", "expand", "compare"])
def test_every_command_that_reads_a_graph_names_the_flag_that_settles_a_doubt(command, verb):
    Path("g.csv").write_text("0,1\n10,20\n20,30\n")
    line = f"{verb} g.csv" + " out.json" * (verb in ("convert", "expand"))
    code, _, error = command(line)
    assert (code, "Choose --header or --no-header." in error) == (2, True)
    assert "no column 7" in command(f"{line} --header --edge-columns 1,7")[2]


def test_columns_by_name_and_by_number(command):
    Path("g.csv").write_text("km,here,there\n5,a,b\n6,b,c\n")
    Path("w.csv").write_text("year,town,wet,dry\n1,a,1,9\n2,b,5,1\n3,c,1,9\n")
    options = "--edge-columns here,there --weights w.csv --label-column 2 --weight-columns wet"
    assert json.loads(command(f"solve g.csv {options} --json")[1])["vertices"] == ["b"]
    assert "each vertex weighs 1" in command("info g.csv --edge-columns 2,3 --weights w.csv --weight-columns none")[2]
