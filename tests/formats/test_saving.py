import csv
import errno
import os
import stat
from dataclasses import replace
from pathlib import Path

import networkx as nx
import openpyxl
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

import rmwis
from rmwis import InputError, Instance, generators
from rmwis.formats.graphs import native
from rmwis.formats.text import json_edges
from rmwis.formats.text.cells import cleaned
from rmwis.formats.writing import FORMATS
from tests.formats.reading import read

VERSION_1 = Path(__file__).with_name("version-1.json")
ENDINGS = [format.endings[0] for format in FORMATS]
EDGE_LISTS = (".csv", ".tsv")
FORMULAS = ["=1+1", "+a", "-1", "@SUM(A1)", "'=x", "=cmd|' /C calc'!A0"]
AWKWARD = [
    *FORMULAS,
    "007",
    "7",
    "1.0",
    "None",
    "#N/A",
    "#",
    "% a",
    "a b",
    "a,b",
    "a;b",
    'a"b',
    '"',
    "a\nb",
    "a\tb",
    "'a",
]
AWKWARD += [
    "source",
    "target",
    "vertex",
    "id",
    "Total",
    "<a>&amp;",
    "{}",
    "p edge 1 0",
    "*Vertices",
    "é",
    "東",
    "_x000A_",
    "_x005F_",
]


@st.composite
def instances(draw):
    texts = st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn"]), max_size=5).map(cleaned).filter(bool)
    labels = draw(st.lists(st.sampled_from(AWKWARD) | texts | st.integers(0, 5).map(str), max_size=6, unique=True))
    edges = [(a, b) for place, a in enumerate(labels) for b in labels[:place] if draw(st.booleans())]
    numbers = draw(st.sampled_from([st.just(1), st.integers(0, 9), st.floats(0, 1e100), st.just(1.234)]))
    row = st.lists(numbers, min_size=len(labels), max_size=len(labels))
    names = st.sampled_from(["wet", "weight", "2024", "1", "=A1", "a, b", "é", "label x", "source", "target", "note"])
    point = st.tuples(st.floats(-1e9, 1e9), st.floats(-1e9, 1e9))
    facts = {
        "name": draw(st.sampled_from(["", "=1", " a\nb "]) | texts),
        "description": draw(st.sampled_from(["", "Two\nlines & <more>"])),
        "positions": draw(st.none() | st.lists(point, min_size=len(labels), max_size=len(labels))) or None,
    }
    if draw(st.booleans()):
        return Instance.from_edges(labels, edges, draw(st.dictionaries(names, row, min_size=1, max_size=3)), **facts)
    ends = [sorted(pair) for pair in zip(draw(row), draw(row), strict=True)]
    return Instance.from_edges(labels, edges, intervals=[[end[side] for end in ends] for side in (0, 1)], **facts)


def by_label(instance):
    weights = dict(zip(instance.vertices, instance.weights.T.tolist(), strict=True))
    return weights, set(map(frozenset, instance.edges)), instance.scenarios, instance.has_intervals


@pytest.mark.parametrize("format", FORMATS, ids=ENDINGS)
@settings(max_examples=settings().max_examples // 3)
@given(instance=instances())
def test_save_then_load_gives_the_same_instance(tmp_path, format, instance):
    path = tmp_path / f"graph{format.endings[0]}"
    is_list = path.suffix in EDGE_LISTS
    weights = None if format.holds(instance) and not is_list else tmp_path / "weights.csv"
    rmwis.save(instance, path, weights)
    loaded = rmwis.load(path, weights)
    assert by_label(loaded) == by_label(instance)
    assert is_list or loaded == instance


def test_a_version_1_file_loads_and_is_written_again_to_the_letter():
    instance = rmwis.load(VERSION_1)
    assert (instance.vertices, instance.edges) == (
        ("007", "None", "Zürich", "alone"),
        (("007", "None"), ("None", "Zürich")),
    )
    assert (instance.scenarios, instance.weights.tolist()) == (("wet", "dry"), [[1, 2.5, 0, 4], [0.1, 6, 7, 1e20]])
    assert (instance.name, instance.positions[1].tolist()) == ("Version 1", [100.5, -20])
    assert native.render(instance) == VERSION_1.read_text(encoding="utf-8")


@pytest.mark.parametrize("size", [1, 40, 150])
def test_large_json_is_read_in_pieces_with_the_same_results_and_messages(monkeypatch, size):
    monkeypatch.setattr(json_edges, "BLOCK_CHARACTERS", size)
    placed = replace(generators.random_graph(9, 20), positions=[[0, number] for number in range(9)])
    tricky = replace(placed, vertices=('a"], [', *placed.vertices[1:]), name='"edges": [["')
    for instance in (placed, tricky):
        assert read(native.render(instance)).instance.edges == instance.edges
    text = native.render(placed)
    assert json_edges.take_out(text, rmwis.model.instances.limits.LIMITS)[1]
    for edge, cause in (
        ('["x", "1"]', "Edge 21 names the unknown vertex 'x'"),
        ('["1", "1"]', "Edge 21 joins"),
        ('["1", 2]', "labels are text"),
        ('["1"]', "a pair"),
    ):
        with pytest.raises(InputError, match=cause):
            read(text.replace('"]],', f'"], {edge}],'))


def test_other_programs_read_what_we_write(tmp_path):
    instance = Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"wet": [1, 2, 3], "dry": [4, 5, 6]})
    for ending in ENDINGS:
        rmwis.save(instance, tmp_path / f"g{ending}", tmp_path / "w.csv")
    assert Instance.from_networkx(nx.read_graphml(tmp_path / "g.graphml"), ["wet", "dry"]) == instance
    assert scipy.io.mmread(tmp_path / "g.mtx").toarray().tolist() == [[0, 1, 0], [1, 0, 1], [0, 1, 0]]
    assert (tmp_path / "g.graph").read_text().endswith("\n3 2 10 2\n1 4 2\n2 5 1 3\n3 6 2\n")
    assert (tmp_path / "g.dimacs").read_text().endswith("\np edge 3 2\ne 1 2\ne 2 3\n")
    assert (tmp_path / "g.gr").read_text().endswith("\np td 3 2\n1 2\n2 3\n")
    assert (tmp_path / "w.csv").read_text() == "vertex,wet,dry\na,1,4\nb,2,5\nc,3,6\n"


def test_labels_never_become_formulas(tmp_path):
    instance = Instance.from_edges(FORMULAS, [FORMULAS[:2]], {"=B2": range(6)}, name="=NOW()")
    rmwis.save(instance, tmp_path / "g.csv", tmp_path / "w.csv")
    for name in ("g.csv", "w.csv"):
        cells = [cell for row in csv.reader((tmp_path / name).read_text().splitlines()) for cell in row]
        assert "'=1+1" in cells
        assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    rmwis.save(instance, tmp_path / "g.xlsx")
    book = openpyxl.load_workbook(tmp_path / "g.xlsx")
    assert {cell.data_type for sheet in book for row in sheet for cell in row if str(cell.value)[0] == "="} == {"s"}


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("g.png", {}, "'.png' is none that can be written"),
        ("g.clq", {}, "DIMACS holds one scenario, so these weights would be lost"),
        ("g.graph", {}, "whole numbers only"),
        ("g.xlsx", {"vertices": ("a", "a ", "b", "c")}, "would change 'a '"),
        ("g.xlsx", {"scenarios": ("min", "max")}, "'min' would not be read back"),
        ("g.xlsx", {"scenarios": ("x", "z")}, "'x' would not be read back"),
        ("g.xlsx", {"description": "x" * 40_000}, "Too large for Excel"),
        ("g.graphml", {"name": "\x1b"}, "control character"),
        ("missing/g.json", {}, "Cannot write .*No such file"),
    ],
)
def test_what_would_be_lost_is_refused_and_nothing_is_written(tmp_path, name, changes, cause):
    with pytest.raises(InputError, match=cause):
        rmwis.save(replace(rmwis.load(VERSION_1), **changes), tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_save_that_fails_leaves_the_old_files(tmp_path, monkeypatch):
    paths = [tmp_path / "g.csv", tmp_path / "w.csv"]
    for path in paths:
        path.write_text("old")
    outcomes = [OSError(errno.ENOSPC, "No space left on device"), None]

    def sync(_):
        if error := outcomes.pop():
            raise error

    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(InputError, match=r"w\.csv: No space left"):
        rmwis.save(rmwis.load(VERSION_1), *paths)
    assert {path: path.read_text() for path in tmp_path.iterdir()} == dict.fromkeys(paths, "old")


def test_a_save_keeps_links_and_permissions(tmp_path):
    (tmp_path / "real.json").touch(0o600)
    (tmp_path / "link.json").symlink_to("real.json")
    rmwis.save(rmwis.load(VERSION_1), tmp_path / "link.json")
    assert rmwis.load(tmp_path / "real.json") == rmwis.load(VERSION_1)
    assert stat.S_IMODE((tmp_path / "real.json").stat().st_mode) == 0o600


@pytest.mark.parametrize("names", [("zip", "wet"), ("shop_id",), ("lat", "lon"), ("pos x", "pos y", "wet")])
@pytest.mark.parametrize("positions", [None, [(0, 0), (5, 5)]])
def test_scenarios_named_like_ids_or_coordinates_read_back(tmp_path, names, positions):
    weights = {name: [number + 1, number + 7] for number, name in enumerate(names)}
    instance = rmwis.Instance.from_edges("ab", [("a", "b")], weights, name="g", positions=positions)
    rmwis.save(instance, tmp_path / "g.xlsx")
    rmwis.save(instance, tmp_path / "g.csv", tmp_path / "w.csv")
    assert rmwis.load(tmp_path / "g.xlsx") == rmwis.load(tmp_path / "g.csv", tmp_path / "w.csv") == instance


def test_saved_scenarios_named_easting_and_northing_stay_scenarios(tmp_path):
    instance = rmwis.Instance.from_edges("ab", [("a", "b")], {"easting": [1.5, 2], "northing": [3.5, 4]}, name="g")
    rmwis.save(instance, tmp_path / "g.csv", tmp_path / "w.csv")
    assert rmwis.load(tmp_path / "g.csv", tmp_path / "w.csv") == instance


def test_real_coordinates_under_our_own_header_are_no_scenarios(tmp_path):
    (tmp_path / "g.csv").write_text("source,target\na,b\n")
    (tmp_path / "w.csv").write_text("vertex,lat,lon,people\na,45.8,15.9,800\nb,43.5,16.4,2500\n")
    assert rmwis.load(tmp_path / "g.csv", tmp_path / "w.csv").scenarios == ("people",)
