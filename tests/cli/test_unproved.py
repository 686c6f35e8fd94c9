from dataclasses import replace

import pytest

import rmwis
from tests.analysis.test_known import STREET


@pytest.mark.parametrize(
    ("state", "words"),
    [
        ({"value": 756000309, "bound": 756000310}, "(not proved: bound 756000310, gap 1.32e-07%)"),
        ({"value": 9, "bound": 9}, "Value: 9 (not proved)"),
        ({"value": 9, "bound": 3, "estimate": True}, "Value: 9 (an estimate, not proved: bound 3)"),
    ],
)
def test_an_unproved_value_never_shows_a_gap_of_nothing_or_of_an_estimate(command, monkeypatch, state, words):
    rmwis.save(STREET, "street.json")
    solution = replace(rmwis.solve(STREET), optimal=False, **state)
    monkeypatch.setattr(rmwis, "solve", lambda *_, **__: solution)
    assert words in command("solve street.json")[1]
