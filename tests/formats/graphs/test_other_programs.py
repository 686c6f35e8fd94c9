"""DOT, TGF, SIF, UCINET DL, graph6, dicts of neighbours, the JSON of drawing libraries, and groups."""

import json

import pytest

from rmwis import InputError
from tests.formats.reading import read, shape, told, weights

ABC, NUMBERS = "a-b b-c", "1-2 2-3"


def node_link(nodes, edges, key="edges"):
    return json.dumps({"nodes": nodes, key: edges})


def cytoscape(*elements):
    return json.dumps([{"data": element} for element in elements])


@pytest.mark.parametrize(
    ("text", "edges", "notice"),
    [
        ("/* x */ strict digraph { rankdir=LR; a:n -> b:p:s -> c }", ABC, "directions"),
        ('graph{"a"+"1"--b[label="--",weight=2];// c -- d\n"node"}', "a1-b node", "weights of the edges"),
        ("graph { subgraph cluster { label=<<b>x</b>>; a; c } b -- subgraph cluster {} }", ABC, ""),
        ("graph { a, c -- b; b -- a [style=invis] }", ABC, "invisible"),
        ('graph { 0 [label=a]; 1 [label="b"]; 2 [label=<<i>c</i>>]; 0--1--2 }', ABC, ""),
        ("1 Old Town\n2 b\n3\n#\n1 2 a long road", "Old Town-b 3", ""),
        ("1 2\n2 3\n#\n2 1", NUMBERS, "duplicate"),
        ("b pp a c\nc pd b", ABC, "'pp', 'pd'"),
        ("Old Town\tinteracts with\tb\nb\tinteracts with\tc", "Old Town-b b-c", ""),
        ("dl n = 3 labels: a, b, c data: 0 1 0 1 0\n1 0 1 0", ABC, ""),
        ("DL n=3, format=upperhalf diagonal absent\ndata:\n1 0\n1", NUMBERS, ""),
        ("dl n=3\nlabels embedded\ndata:\na b c\nC 0 1 0\nA 0 1 0\nb 1 0 1", ABC, ""),
        ("dl n=3 nm=2\nmatrix labels:\nx y\ndata:\n0 1 0 1 0 0 0 0 0\n0 0 0 0 0 1 0 1 0", NUMBERS, "2 relations"),
        ('dl\nformat=nodelist1\nn=3\nlabels embedded:\ndata:\nb "Old Town" c', "Old Town-b b-c", ""),
        ("dl n=3 format=el1\nlabels embedded:\ndata:\na b", "a-b (unnamed) 1", "no tie names"),
        ("dl n=3 format=edgelist1 data:\n1 2 4\n2 3\n1 3 0", NUMBERS, "weights of the edges"),
        (">>sparse6<<:Bd", "0-1 1-2", ""),
        ("Old Town 1\nb {'weight': 2}\nb 0", "Old Town-b", "weights of the edges"),
        ("{'a': {'b'}, 'b': {'a', 'c'}, 'c': {'b'}}", ABC, ""),
        ('# roads\ng = {"a": [("b", 3)], "b": [("c", 1.5)], "c": [],}', ABC, "weights of the edges"),
        ('{"a": {"a": 0, "b": 1}, "b": {"a": 1, "b": 0}}', "a-b", ""),
        ("{(0, 0): [(0, 1)], (0, 1): []}", "(0, 0)-(0, 1)", ""),
        (node_link([{"id": 1, "label": "a"}, {"id": 2, "label": "b"}], [{"from": 1, "to": 2}]), "a-b", ""),
        (node_link([{"id": "a"}, {"id": "b"}], [{"source": 0, "target": 1}], "links"), "a-b", ""),
        (node_link([{"id": 1}, {"id": 0}, {"id": 2}], [{"source": 0, "target": 2}]), "0-2 1", ""),
        (node_link([{"name": "a"}, {"name": "b"}], [{"source": {"name": "a"}, "target": "b"}]), "a-b", ""),
        (node_link([{"name": "a"}, {"name": "a"}], [{"source": 0, "target": 1}]), "0-1", "same name"),
        (node_link(["a", "b", "c"], [["a", "b"]]), "a-b c", ""),
        ('[{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]', ABC, ""),
        (
            cytoscape({"id": "g"}, {"id": "a", "parent": "g"}, {"id": "b"}, {"source": "a", "target": "b"}),
            "a-b",
            "group",
        ),
        ("graph [ node [ id 1 isGroup 1 ] node [ id 2 gid 1 weight 3 ] ]", "2", "Left out 1 group"),
        ("graph [ node [ id 1 isGroup 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "1-2", "Edges touch 1 group"),
        (
            '<gexf><graph><node id="g"><nodes><node id="a"/></nodes></node><node id="b"/></graph></gexf>',
            "a b",
            "1 group",
        ),
        ('<gexf><graph><node id="a" pid="g"/><node id="g"/></graph></gexf>', "a", "Left out 1 group"),
        ("*Vertices 3\n*Arcslist\n2 1 -3", NUMBERS, "directions"),
        ('*Vertices 3\n*Edges :1 "likes"\n1 2\n*Edges\n2:2 3 1', NUMBERS, ""),
    ],
)
def test_what_other_programs_write(text, edges, notice):
    reading = read(text)
    assert shape(reading) == edges
    assert notice in told(reading) if notice else not reading.notices


def test_dot_gives_defaults_to_later_vertices_in_their_scope():
    reading = read('graph { node [weight=2] a [pos="0,1!"] { node [weight=5] a -- b } c [weight=7]; d }')
    assert weights(reading) == {"a": (2,), "b": (5,), "c": (7,), "d": (2,)}


def test_graph_online_keeps_its_labels_and_places():
    nodes = (
        '<node id="0" mainText="b" positionX="1" positionY="2"/><node id="1" mainText="a" positionX="3" positionY="4"/>'
    )
    instance = read(f"<graphml><graph>{nodes}</graph></graphml>").instance
    assert (instance.vertices, instance.positions.tolist()) == (("b", "a"), [[1, 2], [3, 4]])


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g", "graph {\n a -- b-c }", "Line 2: DOT needs a name here, but it has '-'"),
        ("g", "graph { a -- 2b }", "'2b'.* needs quotes"),
        ("g", "graph { a -- b", "the file ends"),
        ("g", "graph { a } graph { b }", "second graph"),
        ("g.lgl", "# a\nb\nc 5", "LGL"),
        ("g.tgf", "1 2\n1 3", "Line 2 .* '#'"),
        ("g.sif", "a b", "a relation.* `format='edge-list'`"),
        ("g", "dl nr=2 nc=3 data: 1 1 1 0 0 0", "one-mode"),
        ("g", "dl n=2 data: 0 1 1", "end before"),
        ("g", "dl n=2 data:\n0 1 1 0 1", "Line 2: '1' is one value more"),
        ("g", "dl n=2 format=edgelist1 data:\n1 3", "'3' is none of the 2 vertices"),
        ("g", "dl n=2 labels: Old Town, b data: 0 1 1 0", "3 labels for 2 vertices"),
        ("g.g6", "Ch\nCh", "several lines"),
        ("g.g6", "IheA", "cut short"),
        ("g", "a 2\nb {}", "neighbours of 'a'"),
        ("g", "{'a': ['b'], 'a': ['c']}", "twice"),
        ("g", "{'a': [print('b')]}", "plain values"),
        ("g", '{"source": ["a", "b"], "target": ["b", "c"]}', "columns of a table"),
        ("g", '{"0": [0, 1, 0], "1": [1, 0, 1], "2": [0, 1, 0]}', "row of a matrix"),
        ("g", node_link([{"name": 1}, {"name": 0}], [{"source": 0, "target": 1}]), "positions or by their names"),
        ("g.json", "[[0, 1, 0], [1, 0, 1], [0, 1, 0]]", "An edge is a pair"),
    ],
)
def test_faults_are_named(name, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, name)
