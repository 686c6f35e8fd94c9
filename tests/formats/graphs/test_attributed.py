"""GraphML, GEXF, GML, node-link JSON and NetworkX objects."""

import json

import networkx as nx
import pytest

import rmwis
from rmwis import InputError
from tests.formats.reading import read, shape, told, weights
from tests.formats.samples import SAMPLES

WRITERS = {
    "graphml": nx.generate_graphml,
    "gexf": nx.generate_gexf,
    "gml": nx.generate_gml,
    "net": nx.generate_pajek,
    "json": lambda graph: [json.dumps(nx.node_link_data(graph))],
}
TOWN = {"Old Town": (1.5, 2), "007": (3, 4), "Zürich & <co>": (5, 6), "None": (7, 8)}


def town():
    graph = nx.MultiDiGraph()
    graph.add_nodes_from((label, {"wet": str(wet), "dry": str(dry)}) for label, (wet, dry) in TOWN.items())
    graph.add_edges_from([("Old Town", "007"), ("007", "Old Town"), ("007", "007")], weight=2.0)
    graph.add_edge("007", "Zürich & <co>", weight=2.0)
    return graph


def graphml(body, keys=""):
    return f'<graphml xmlns:y="y">{keys}<graph edgedefault="undirected">{body}</graph></graphml>'


@pytest.mark.parametrize("ending", WRITERS)
def test_what_networkx_writes(ending):
    text = "\n".join(WRITERS[ending](town()))
    reading = read(text, weights=["wet", "dry"])
    assert shape(reading) == "007-Old Town 007-Zürich & <co> None"
    assert (weights(reading), reading.instance.scenarios, reading.instance.positions) == (TOWN, ("wet", "dry"), None)
    assert reading.notices == (
        "Merged 1 duplicate edge.",
        "Dropped 1 self-loop.",
        "Ignored the directions of the edges.",
        "Ignored the weights of the edges: only vertices have weights here.",
    )
    unchosen = read(text)
    assert set(unchosen.spare_attributes) == {"wet", "dry"}
    assert set(weights(unchosen).values()) == {(1,)}


def test_a_networkx_graph_loads_like_a_file(tmp_path):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: {"wet": 1, "dry": 4}, 1: {"wet": 2, "dry": 5}, 2: {"wet": 3, "dry": 6}})
    assert rmwis.load(graph, ["wet", "dry"]) == rmwis.Instance.from_networkx(graph, ["wet", "dry"])
    (tmp_path / "w.csv").write_text("vertex,w\n2,9\n0,7\n1,8\n")
    instance = rmwis.load(graph, tmp_path / "w.csv", complement=True)
    assert (instance.edges, instance.weights.tolist()) == ((("0", "2"),), [[7, 8, 9]])


@pytest.mark.parametrize("name", ["g.graphml", "g.gexf"])
def test_the_attribute_weight_and_its_default_need_no_choice(name):
    assert weights(read(SAMPLES[name])) == {"1": (5,), "2": (3,), "3": (3,), "4": (3,)}


def test_lower_and_upper_are_intervals():
    instance = read("graph [ node [ id 1 Upper 5 Lower 2 ] ]").instance
    assert (instance.has_intervals, instance.weights.tolist()) == (True, [[2], [5]])


def test_gephis_layout_places_vertices_and_is_no_scenario():
    keys = "".join(f'<key id="{key}" attr.name="{key}" for="node"/>' for key in ("x", "y", "r", "size"))
    styles = '<data key="r">0</data><data key="size">9</data>'
    node = '<node id="{0}"><data key="x">{1}</data><data key="y">2</data>' + styles + "</node>"
    reading = read(graphml(node.format("George Keith", 1) + node.format("b", -3), keys))
    assert (weights(reading), reading.spare_attributes) == ({"George Keith": (1,), "b": (1,)}, ())
    assert reading.instance.positions.tolist() == [[1, 2], [-3, 2]]


def test_serial_ids_give_way_to_labels_and_a_table_may_use_either():
    node = (
        '<node id="n{}"><data key="d"><y:ShapeNode><y:NodeLabel>{}<y:Model/></y:NodeLabel></y:ShapeNode></data></node>'
    )
    text = graphml('<edge source="n1" target="n0"/>' + node.format(0, "Ann") + node.format(1, "Bob"))
    assert read(text).instance.vertices == ("Ann", "Bob")
    for table in ("Bob,2\nAnn,1", "n1,2\nn0,1"):
        assert weights(read(text, weights=table)) == {"Ann": (1,), "Bob": (2,)}


@pytest.mark.parametrize(
    ("text", "edges", "notice"),
    [
        (graphml('<node id="a"/><edge source="a" target="b"/>'), "a-b", "no node declares: 'b'"),
        (graphml('<node id="g"><graph><node id="a"/></graph></node>'), "a", "Left out 1 group"),
        (
            '# hi\ngraph\n[\nnode [ id 1 label "a]#" ] node [ id 2 label "R&amp;D" ] edge[source 1 target 2]]',
            "R&D-a]#",
            "",
        ),
        ('graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] ]', "1 2", "same label"),
        ('<gexf><graph mode="dynamic"><nodes><node id="a"/></nodes></graph></gexf>', "a", "changes over time"),
    ],
)
def test_quirks(text, edges, notice):
    reading = read(text)
    assert shape(reading) == edges
    assert notice in told(reading) if notice else not reading.notices


@pytest.mark.parametrize(
    ("text", "attributes", "cause"),
    [
        (graphml('<node id="a"/>\n<node id="a"/>'), None, "Line 2: Two nodes have the id 'a'"),
        (graphml('<edge source="a"/>'), None, "lacks its source or its target"),
        (graphml("<hyperedge/>"), None, "hyperedge"),
        (graphml("</graph><graph>"), None, "second graph"),
        (graphml("\n<node>")[:-9], None, "Line 2: A node has no id"),
        (graphml('\n<node id="a">'), None, "Broken XML at line 2"),
        ("graph [ node [ id 1 ]", None, "never closed"),
        ("graph [ node [ id 1 node [ id 2 ] ] ]", None, "Check the brackets"),
        ("graph [ node [ id 1 weight 2 ] node [ id 2 ] ]", None, "vertex '2' in 'weight' is empty"),
        ('graph [ node [ id 1 weight "2,5" ] ]', None, "not a number: '2,5'"),
        ("graph [ node [ id 1 weight 2 weight 3 ] ]", None, "not a number: '2 and 3'"),
        ("graph [ node [ id 1 wet 2 ] ]", ["dry"], "under 'dry'. Attributes with numbers: 'wet'"),
        ('{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": 0}]}', None, "An edge names '0'"),
    ],
)
def test_faults_are_named(text, attributes, cause):
    with pytest.raises(InputError, match=cause):
        read(text, weights=attributes)
