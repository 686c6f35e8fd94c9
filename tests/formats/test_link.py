import base64
import json
import zlib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rmwis import InputError, Instance, generators
from rmwis.formats import link
from rmwis.model import Criterion, Pins, Question
from tests import brute_force

VERSION_1 = Path(__file__).with_name("version-1.link").read_text().strip()


def packed(content):
    return "1." + base64.urlsafe_b64encode(zlib.compress(content)).decode()


def test_a_version_1_link_still_opens():
    expected = Instance.from_edges(
        ["007", "Šibenik", "a b"],
        [("007", "Šibenik")],
        {"wet": [1, 2.5, 0], "dry": [3, 1, 4]},
        name="Exercise 1",
        positions=[[0, 0], [100, 0], [50, 80.5]],
    )
    assert link.decode(VERSION_1) == link.Content(Question(expected, Criterion("vc", "regret", (0.75, 0.25))))


@given(brute_force.instances(), st.sampled_from(brute_force.CRITERIA), st.data())
def test_a_link_gives_back_what_it_was_made_of(instance, kind, data):
    criterion = Criterion("is", kind, data.draw(brute_force.coefficients(len(instance.scenarios))))
    assert link.decode(link.encode(Question(instance, criterion))) == link.Content(Question(instance, criterion))


def test_only_a_link_with_pins_needs_version_2():
    instance, pins = link.decode(VERSION_1).question.instance, Pins(frozenset({"007"}), frozenset({"Šibenik", "a b"}))
    pinned = link.encode(Question(instance, Criterion(), pins))
    assert (link.encode(Question(instance))[:2], pinned[:2]) == ("1.", "2.")
    assert link.decode(pinned).question.pins == pins


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"include": "007"}, "damaged"),
        ({"exclude": [["007"]]}, "damaged"),
        ({"include": ["008"]}, "no vertex '008'"),
        ({"include": ["007"], "exclude": ["007"]}, "both included and excluded"),
    ],
)
def test_bad_pins_in_a_link_are_refused(fields, cause):
    document = json.loads(zlib.decompress(base64.urlsafe_b64decode(VERSION_1[2:] + "==")))
    with pytest.raises(InputError, match=cause):
        link.decode(packed(json.dumps(document | fields).encode()))


def test_a_link_cut_anywhere_is_refused():
    for length in range(len(VERSION_1)):
        with pytest.raises(InputError, match="damaged"):
            link.decode(VERSION_1[:length])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("4" + VERSION_1[1:], "version '4'"),
        (VERSION_1[:40] + "é" + VERSION_1[41:], "damaged"),
        ("1." + "A" * 9000, "too long"),
        (packed(b" " * 5_000_000), "unpacks to more than"),
        (packed(b"[" * 100_000), "damaged"),
        (packed(b"\xff"), "damaged"),
        (packed(b'{"instance": 1, "problem": "is", "criterion": "regret"}'), "not an instance"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_link_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        link.decode(text)


def test_a_large_instance_gets_no_link():
    with pytest.raises(InputError, match="share the file instead"):
        link.encode(Question(generators.random_graph(300, 10_000)))


def test_a_link_of_the_second_release_opens_and_is_written_with_the_same_bytes():
    text = Path(__file__).with_name("version-2.link").read_text().strip()
    question = link.decode(text).question
    assert (question.criterion, question.pins) == (Criterion("vc", "regret", gamma=1.5), Pins({"0"}, {"2"}))
    assert link.encode(question) == text
