"""The tables and layouts in `uploads`, and variations on each kind."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

import rmwis
from rmwis import InputError
from rmwis.formats import paths
from rmwis.formats.choices import Choices, options_in
from rmwis.formats.graphs import native
from rmwis.model.instances.conflicts import Bookings, Sites
from rmwis.model.instances.limits import Limits
from tests.formats.reading import read, shape, told, weights

FOLDER = Path(__file__).parent / "uploads"
CASES = list(csv.DictReader((FOLDER / "expected.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_file_loads_rightly_or_says_what_is_in_doubt(case):
    def attempt(**more):
        table = FOLDER / case["weights"] if case["weights"] else None
        reading = paths.read(FOLDER / case["file"], table, False, Choices(**json.loads(case["options"] or "{}") | more))
        instance = reading.instance
        found = instance.graph.size, instance.graph.edge_count, len(instance.scenarios), rmwis.solve(instance).value
        return [f"{each:g}" for each in found] == [
            case[key] for key in ("vertices", "edges", "scenarios", "value")
        ], reading

    try:
        is_right, reading = attempt()
    except InputError as refusal:
        assert case["expect"] == "tell" and case["names"] in str(refusal)
        advised = [(name, value) for name, value in options_in(str(refusal)) if name in ("format", "edge_columns")]
        assert all(attempt(**{name: value})[0] for name, value in advised)
    else:
        assert is_right or (case["expect"] == "tell" and case["names"] and case["names"] in told(reading))


@pytest.mark.parametrize(
    ("text", "chosen", "edges"),
    [
        ("id,x,y,w\na,0,0,1\nb,3,4,1\nc,3,8.9,1", {"min_distance": 5}, "b-c a"),
        ("Site;Easting;Northing;w\na;0;0;1\nb;0,5;0;1\nc;9;9;1", {"min_distance": 1}, "a-b c"),
        ("w,lng,name,latitude\n1,179.9,a,0\n1,-179.9,b,0\n1,0,c,0", {"min_distance": 23}, "a-b c"),
        (",a,b,c\na,0,2,9\nb,2,0,7\nc,9,7,0", {"min_distance": 7}, "a-b c"),
        ("from,to,km\na,b,2\nb,c,8", {"min_distance": 7}, "a-b c"),
        ("who,start,end\na,9:00 AM,1:00 PM\nb,12:30 PM,2:00 PM\nc,2:00 PM,3:00 PM", {}, "a-b c"),
        ("who,start,end\na,9:00,10:00\nb,10:10,11:00\nc,11:15,12:00", {"min_gap": 15}, "a-b c"),
        ("who,from,to\na,1/2/2026,3/2/2026\nb,2/2/2026,4/2/2026\nc,1/3/2026,2/3/2026", {"day_first": True}, "a-b c"),
        (
            "who,start,end\na,2026-03-01T09:00+01:00,2026-03-01T10:00+01:00\nb,2026-03-01T08:30Z,2026-03-01T08:45Z",
            {},
            "a-b",
        ),
        ("job,start,end,w\na,0,0.3,1\nb,0.1,0.2,1\nc,0.3,1,1", {"time_columns": ["start", "end"]}, "a-b c"),
        ("name,y,x,id\nPier,0,0,a\nMill,0,1,b", {"min_distance": 2}, "a-b"),
        ("3 2\n5 6 7\n0 1\n1 2", {}, "0-1 1-2"),
        ("x weight\ny x\nweight y", {}, "weight-x weight-y x-y"),
    ],
)
def test_a_table_gives_these_conflicts_and_they_survive_saving(text, chosen, edges):
    reading = read(text, **chosen)
    assert shape(reading) == edges
    assert native.parse(native.render(reading.instance)) == reading.instance


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,lat,lon,w", "no rows"),
        ("id,lat,lon,w\na,60,25,1\nb,61,25.5,2", "min_distance"),
        ("who,start,end\na,1/2/2026,3/2/2026\nb,2/2/2026,4/2/2026", "day_first"),
        ("who,start,end\na,9:00,10:00\nb,9:00,", "lacks its start, its end"),
        ("who,start,end\na,2026-02-30,2026-03-01\nb,2026-02-01,2026-03-01", "no day of the calendar"),
        (
            "graph { {" + " ".join(map(str, range(4000))) + "} -- {" + " ".join(f"a{n}" for n in range(4000)) + "} }",
            "limit",
        ),
    ],
    ids=["empty", "distance", "day", "end", "calendar", "dot"],
)
def test_what_is_missing_or_impossible_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "table", "edges", "notice"),
    [
        ("0,1\n2,5\n5,7", None, "0-1 2-5 5-7", "header=True"),
        ("a,b", "name,x,y\na,1,2\nb,3,4", "a-b", "read as scenarios"),
        ("start,end\n1,2\n2,3", None, "1-2 2-3", "time_columns"),
        ("x,y\n1,2\n2,3", None, "1-2 2-3", "min_distance"),
    ],
)
def test_what_a_release_read_rightly_is_still_read_with_a_notice(text, table, edges, notice):
    reading = read(text, weights=table)
    assert shape(reading) == edges and notice in told(reading)


def test_a_long_table_in_any_order_with_probabilities():
    table = "scenario,site,probability,profit\nwet,b,80%,2\ndry,a,20%,3\nwet,a,80%,1\ndry,b,20%,4"
    reading = read("a,b", weights=table)
    assert weights(reading) == {"a": (1, 3), "b": (2, 4)} and reading.instance.probabilities.tolist() == [0.8, 0.2]


@pytest.mark.parametrize("seed", range(5))
def test_the_tree_and_the_sweep_find_the_conflicts_of_all_pairs(seed):
    places = np.sort(np.random.default_rng(seed).integers(0, 12, (40, 2)))
    pairs = [(u, v) for u in range(40) for v in range(u + 1, 40)]
    near = [[u, v] for u, v in pairs if ((places[u] - places[v]) ** 2).sum() < 25]
    overlapping = [
        [u, v] for u, v in pairs if places[u, 0] < places[v, 1] + seed and places[v, 0] < places[u, 1] + seed
    ]
    assert Sites(places, 5).graph().edges.tolist() == near
    assert Bookings(places, seed).graph().edges.tolist() == overlapping
    with pytest.raises(InputError, match=f"would make {len(near)} conflicts"):
        Sites(places, 5).graph(Limits(edges=10))
