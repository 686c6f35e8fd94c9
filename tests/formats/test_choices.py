"""Every guess can be overruled, and every choice that a doubt names settles it."""

from functools import partial

import networkx as nx
import pytest

import rmwis
from rmwis import InputError
from rmwis.formats.choices import Choices, Excerpt, options_in
from rmwis.formats.reading import previewed, read_graph
from rmwis.model.instances.limits import LIMITS
from tests.formats.reading import read, shape, source, weights, workbook
from tests.formats.samples import SAMPLES

ABC = "a-b b-c"
TOWNS = "town,code,low,high,e,n\na,7,1,2,5,6\nb,8,3,4,7,9"


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("0,1\n10,20\n20,30", ["10-20 20-30", "0-1 10-20 20-30"]),
        ("4 2\n1 2\n2 3", ["1-2 2-3 4", "1-2 2-3 2-4"]),
        ("0,7,8\n1,8,9\n2,9,5", ["5-9 7-8 8-9", "0-7 1-8 2-9"]),
        ("0 1 2\n0 0 3\n4 1 0", ["1-2 1-3 2-3", "0-1 1-4"]),
        (",0,1\n0,10,20\n1,20,30", ["0-1", "10-20 20-30"]),
        ("a;b;c\nd;e;c", ["a-b d-e", "a-b a-c c-d d-e"]),
        ("x,y,w\na,b,1\na,c,0\nb,a,1\nb,c,2\nc,a,0\nc,b,2", [ABC, "a-b a-c b-c"]),
        (",p,q,r\na,0,1,0\nb,1,0,1\nc,0,0,0", ["a-q b-p b-r c", ABC, "0-a 0-c 1-b"]),
        ("1 to 2\n2 to 3", ["1-2 2-3", "1-to 2-to"]),
        ("a{ b\nb c", ["a{-b b-c"]),
    ],
)
def test_a_doubt_names_each_reading_with_the_choice_that_gives_it(text, readings):
    with pytest.raises(InputError) as doubt:
        read(text)
    assert [shape(read(text, **{name: value})) for name, value in options_in(str(doubt.value))] == readings


@pytest.mark.parametrize(
    ("text", "chosen", "edges"),
    [
        ("who,whom\na,b\nb,c", {"header": True}, ABC),
        ("from,to\na,b", {"header": False}, "a-b from-to"),
        ("Roads\n\nkm,here,note,there\n3,a,x,b\n4,b,y,c", {"edge_columns": ["here", "there"]}, ABC),
        ("source,target,via\nx,a,b\ny,b,c", {"edge_columns": (2, "3")}, ABC),
        ("x,a,b\ny,b,c", {"edge_columns": [2, 3]}, ABC),
        ("note,p,q\nx,1,2\ny,2,3", {"edge_columns": [2, 3]}, "1-2 2-3"),
        ("2,1,0\nx,a,b\ny,b,c", {"header": True, "edge_columns": ["1", "0"]}, ABC),
        ("0 1 0\n1 0 1\n0 1 0", {"format": "edge-list"}, "0-1"),
        ("1 2\n2 0", {"format": "matrix"}, "1-2"),
        ("1,0\n1,1\n0,0", {"format": "two-mode"}, "column 1-row 1 column 1-row 2 column 2-row 2 row 3"),
        ("town,others\nb,a,c", {"format": "adjacency-list", "header": True}, ABC),
        ("a likes b\nb knows c", {"format": "sif"}, ABC),
        ("Bg", {"format": "graph6"}, "0-1 1-2"),
        (workbook(Edges=[["b", "a", "c"]]), {"format": "adjacency-list"}, ABC),
    ],
    ids=lambda value: "workbook" if isinstance(value, bytes) else None,
)
def test_choices_for_the_graph(text, chosen, edges):
    assert shape(read(text, **chosen)) == edges


def test_a_chosen_format_overrules_the_ending():
    assert shape(read("a b\nb c", "g.graph", format="edge-list")) == ABC


@pytest.mark.parametrize(
    ("table", "chosen", "names", "rows"),
    [
        (TOWNS, {"weight_columns": ["high", "code"]}, "high code", [[2, 4], [7, 8]]),
        (TOWNS, {"weight_columns": "low"}, "low", [[1, 3]]),
        (TOWNS, {"interval_columns": [3, 4]}, "lower upper", [[1, 3], [2, 4]]),
        (TOWNS, {"position_columns": ["e", "n"]}, "code low high", [[7, 8], [1, 3], [2, 4]]),
        (TOWNS, {"weight_columns": []}, "weight", [[1, 1]]),
        ("id,x,y\na,1,2\nb,3,4", {"weight_columns": [2, 3]}, "x y", [[1, 3], [2, 4]]),
        ("id,lat,lon\na,1,2\nb,3,4", {"position_columns": []}, "lat lon", [[1, 3], [2, 4]]),
        ("vertex,twin,w\na,b,1\nb,a,2", {"label_column": "twin"}, "w", [[2, 1]]),
        ("town,7\na,1\nb,2", {"weights_header": True}, "7", [[1, 2]]),
        ("c,2023\na,1\nb,2", {"weights_header": False}, "weight", [[1, 2, 2023]]),
    ],
)
def test_choices_for_the_weights(table, chosen, names, rows):
    instance = read("a,b", weights=table, **chosen).instance
    assert (" ".join(instance.scenarios), instance.weights.tolist()) == (names, rows)
    assert instance.has_intervals == ("interval_columns" in chosen)


def test_no_column_need_hold_labels_and_a_workbook_takes_the_same_choices():
    assert weights(read("1 2", weights="2 5\n1 6", label_column="none")) == {"1": (2, 5), "2": (1, 6)}
    book = workbook(Edges=[["a", "b"]], Weights=[row.split(",") for row in TOWNS.split()])
    assert weights(read(book, weight_columns=["e"])) == {"a": (5,), "b": (7,)}


@pytest.mark.parametrize(
    ("text", "chosen", "cause"),
    [
        ("a b", {"format": "csv"}, "Unknown format 'csv'. Choose one of: .*edge-list"),
        ("a b", {"header": "yes"}, "True, False or None"),
        ("a b", {"edge_columns": [0, 1]}, "no column 0.* counted from 1"),
        ("a b", {"edge_columns": [1, 1]}, "another for the second end"),
        ("from,to\na,b", {"edge_columns": ["from", "To"]}, "named 'To'. The header has 'from', 'to'"),
        ("a b", {"weight_columns": [2]}, "no table of weights"),
        ("a b", {"format": "matrix", "edge_columns": [1, 2]}, "does not apply"),
        (SAMPLES["g.gml"], {"header": True}, "GML is no table"),
        ("a b", {"weights": TOWNS, "interval_columns": [3]}, "one as the upper end"),
        ("a b", {"weights": TOWNS, "label_column": 1, "weight_columns": [1]}, "chosen twice"),
    ],
)
def test_a_choice_that_cannot_apply_is_an_error(text, chosen, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **chosen)


def test_a_networkx_graph_takes_no_choices_and_keeps_its_nodes():
    with pytest.raises(InputError, match="does not apply"):
        rmwis.load(nx.path_graph(3), header=True)
    assert rmwis.solve(rmwis.load(nx.path_graph(3))).nodes == (0, 2)


def test_the_preview_shows_the_guesses_even_after_an_error():
    book = workbook(Edges=[["id", "to", "from"], [1, "a", "b"]], Weights=[["vertex", "max", "min"], ["a", 2, 1]])
    preview, outcome = previewed(partial(read_graph, source(book, "g.xlsx"), LIMITS, Choices()))
    assert "No weights for 1 vertex" in str(outcome)
    assert preview.format == "edge-list"
    assert preview.edges == Excerpt(["id", "to", "from"], [["1", "a", "b"]], ["ignored", "second end", "first end"])
    assert preview.weights.roles == ["label", "upper", "lower"]
    assert Choices().with_roles(preview.edges.roles, of_edges=True) == Choices(edge_columns=[3, 2])
