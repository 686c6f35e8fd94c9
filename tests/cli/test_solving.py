"""`rmwis solve`, `pareto` and `generate`, as a shell sees them."""

import json
import shutil
import subprocess
import sys

import pytest

import rmwis
from rmwis.resources import APP_SCRIPT

SAMPLE = APP_SCRIPT.parent / "sample_instances" / "example-2.4.json"


@pytest.fixture(autouse=True)
def sample_at_hand(tmp_path):
    shutil.copy(SAMPLE, tmp_path / "sample.json")


def test_the_json_has_the_fields_of_the_solution(command):
    code, output, _ = command("solve sample.json --problem vc --owa 0.5,0.3,0.2 --json")
    expected, printed = rmwis.solve(rmwis.load(SAMPLE), "vc", owa=[0.5, 0.3, 0.2]), json.loads(output)
    assert code == 0
    assert (printed["vertices"], printed["value"]) == (list(expected.vertices), expected.value)
    assert (printed["optimal"], printed["bound"], printed["gap"]) == (True, expected.value, 0)


def test_the_front_goes_to_stdout_and_its_state_to_stderr(command):
    _, output, notices = command("pareto sample.json")
    assert len(output.splitlines()) == 1 + len(rmwis.pareto_front(rmwis.load(SAMPLE)).points)
    assert "The front is complete." in notices


@pytest.mark.parametrize("kind", ["random", "tree", "grid", "cycle", "interval-graph"])
def test_a_generated_file_can_be_solved(command, kind):
    assert command(f"generate {kind} g.json --vertices 16")[0] == 0
    assert "proved optimal" in command("solve g.json --criterion regret")[1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [("--owa a,b", "'a'"), ("--criterion worst", "'worst'"), ("--weights absent.csv", "absent.csv")],
)
def test_bad_input_exits_with_2(command, options, cause):
    code, output, notices = command(f"solve sample.json {options}")
    assert (code, output) == (2, "")
    assert cause in notices


def test_highs_prints_nothing_into_the_json(tmp_path):
    command = [sys.executable, "-m", "rmwis"]
    subprocess.run([*command, "generate", "random", tmp_path / "g.json", "--vertices", "90"], check=True)
    output = subprocess.check_output([*command, "solve", tmp_path / "g.json", "--method", "milp", "--json"])
    assert json.loads(output)["method"] == "milp"


def test_pins_given_sets_and_runners_up(command, tmp_path):
    rmwis.save(rmwis.Instance.from_edges(["a", "b,c", "d"], [("a", "b,c"), ("b,c", "d")]), tmp_path / "path.json")
    assert json.loads(command("solve path.json --include b,c --json")[1])["vertices"] == ["b,c"]
    assert json.loads(command("solve path.json --problem vc --exclude b,c --json")[1])["vertices"] == ["a", "d"]
    assert command("evaluate path.json a,d")[1].startswith("Value: 2 (exact)")
    assert command("best-solutions path.json")[1].splitlines()[1:] == ["1\t2\t2\ta, d", "2\t1\t1\tb,c"]
    assert [each["rank"] for each in json.loads(command("best-solutions path.json --json")[1])["solutions"]] == [1, 2]
    code, _, error = command("solve path.json --include a --include b,c")
    assert code == 2 and "'a' and 'b,c' cannot both be in the set" in error


@pytest.mark.parametrize(
    ("criterion", "rival"), [("absolute", "The strongest rival found"), ("regret", "Its strongest rival")]
)
def test_only_a_proved_rival_is_called_the_strongest(command, criterion, rival):
    shutil.copy(SAMPLE.with_name("festival-stalls.json"), "intervals.json")
    assert f"{rival} there weighs" in command(f"solve intervals.json --criterion {criterion}")[1]
