import pytest

import rmwis
from rmwis.cli.own_samples import add_samples_from
from rmwis.ui.session import samples


@pytest.fixture(autouse=True)
def _no_own_samples(monkeypatch):
    monkeypatch.setattr(samples, "_own", {})


def test_a_folder_heads_the_menu_and_a_bad_file_is_named(tmp_path, capsys):
    shops = samples.samples()[samples.OPENING_SAMPLE]
    rmwis.save(shops, tmp_path / "1.json")
    files = {
        "roads.csv": "from,to\na,b\n",
        "roads-weights.csv": "vertex,wet,dry\na,1,2\nb,3,4\n",
        "lost-weights.csv": "vertex,wet\na,1\n",
        "broken.json": "{",
        "README.txt": "two words",
        "plan.md": "first lesson",
        ".hidden": "a b",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    add_samples_from(tmp_path)
    first, second, third, *_ = samples.samples().values()
    assert (first.name, first.fingerprint, third) == (f"{shops.name} (1.json)", shops.fingerprint, shops)
    assert (second.name, second.weights.tolist()) == ("roads", [[1, 3], [2, 4]])
    skipped = [line.split()[1] for line in capsys.readouterr().err.splitlines() if line.startswith("Skipped")]
    assert skipped == ["broken.json:", "lost-weights.csv:"]


def test_a_missing_or_empty_folder_is_an_error(tmp_path):
    with pytest.raises(rmwis.InputError, match="cannot be read"):
        add_samples_from(tmp_path / "missing")
    with pytest.raises(rmwis.InputError, match="has no instance"):
        add_samples_from(tmp_path)
