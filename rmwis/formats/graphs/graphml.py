"""GraphML, as NetworkX, Gephi, igraph, Cytoscape, yEd and Graph Online write it."""

from collections.abc import Iterator

import numpy as np

from rmwis.formats.attributed import Network
from rmwis.formats.draft import Draft, Weights
from rmwis.formats.text import xml_stream
from rmwis.formats.text.cells import plain_number
from rmwis.formats.text.tokens import formatted
from rmwis.formats.text.xml_stream import escaped
from rmwis.model import InputError, Instance
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

# The ids of the keys in our own files say which attributes are the weights, whatever their names.
_SCENARIO, _INTERVAL, _X, _Y = "rmwis.scenario.", "rmwis.interval.", "rmwis.x", "rmwis.y"
_GRAPH_ONLINE = {"mainText": "label", "positionX": "x", "positionY": "y"}


def is_marked(text: str) -> bool:
    return xml_stream.has_root(text, "graphml")


def read(text: str, limits: Limits) -> Draft:
    reader = _Reader(limits)
    xml_stream.parse(text, reader)
    if not reader.has_graph:
        raise InputError("This GraphML file holds no <graph>.")
    network = reader.network
    draft = network.draft("GraphML")
    if own := {key: name for key, name in reader.names.items() if key.startswith((_SCENARIO, _INTERVAL))}:
        limits.check(vertices=len(draft.labels), scenarios=len(own))
        rows = [[plain_number(value) for value in network.column(key)] for key in own]
        draft.weights = Weights(list(own.values()), rows, all(key.startswith(_INTERVAL) for key in own))
        draft.positions = None
    if _X in reader.names:
        draft.positions = np.array([[plain_number(value) for value in network.column(key)] for key in (_X, _Y)]).T
    draft.attributes = {own.get(key, key): values for key, values in draft.attributes.items() if key not in (_X, _Y)}
    return draft


class _Reader:
    def __init__(self, limits: Limits) -> None:
        self.network = Network(limits)
        self.names: dict[str, str] = {}
        self.has_graph = False
        self._key, self._key_is_for_nodes = "", False
        self._nodes: list[int] = []
        self._ids: list[str] = []
        self._directed = False

    def start(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        if tag == "edge" and parent == "graph":
            self.network.add_edge(attributes.get("source"), attributes.get("target"))
            self.network.directed |= attributes.get("directed", "true" if self._directed else "false") == "true"
        elif tag == "node" and parent == "graph":
            self._start_node(attributes)
        elif tag == "data":
            self._key = attributes.get("key", "")
        elif tag == "key":
            self._key = attributes.get("id", "")
            self._key_is_for_nodes = attributes.get("for", "all") in ("node", "all")
            self.names[self._key] = attributes.get("attr.name", self._key)
        elif tag == "graph":
            self._start_graph(parent, attributes)
        elif tag == "Geometry" and self._nodes:
            for axis in "xy":
                self.network.set(self._nodes[-1], axis, attributes.get(axis))
        elif tag == "hyperedge":
            raise InputError("A hyperedge cannot be read. Replace it by edges between its vertices.")
        elif tag in ("node", "edge") and parent in ("graphml", "node", "edge"):
            raise InputError(f"This <{tag}> lies in {quoted(parent)}, but belongs in a <graph>.")

    def _start_node(self, attributes: dict[str, str]) -> None:
        self._nodes.append(self.network.add_node(attributes.get("id")))
        self._ids.append(attributes["id"])
        if "yfiles.foldertype" in attributes:
            self.network.groups.add(attributes["id"])
        for own, usual in _GRAPH_ONLINE.items():
            if own in attributes:
                self.network.set(self._nodes[-1], usual, attributes[own])

    def _start_graph(self, parent: str, attributes: dict[str, str]) -> None:
        if parent == "graphml" and self.has_graph:
            raise InputError("A second graph starts here. Put each graph in a file of its own.")
        if self._nodes:
            self.network.groups.add(self._ids[-1])
        self.has_graph, self._directed = True, attributes.get("edgedefault") == "directed"

    def end(self, tag: str, parent: str, text: str) -> None:
        if tag == "node" and parent == "graph":
            self._nodes.pop()
            self._ids.pop()
        elif tag == "data":
            self._end_data(parent, text)
        elif tag == "default" and self._key_is_for_nodes:
            self.network.defaults[self._attribute] = text
        elif tag == "NodeLabel" and self._nodes and text.strip():
            self.network.set(self._nodes[-1], "label", text)

    @property
    def _attribute(self) -> str:
        return self._key if self._key.startswith("rmwis.") else self.names.get(self._key, self._key)

    def _end_data(self, parent: str, text: str) -> None:
        if parent == "node" and self._nodes and text.strip():
            self.network.set(self._nodes[-1], self._attribute, text)
        elif parent == "edge":
            self.network.has_edge_weights |= self._attribute.lower() == "weight"
        elif parent == "graph" and not self._nodes and self._attribute in ("name", "description"):
            setattr(self.network, self._attribute, text)


def render(instance: Instance) -> Iterator[str]:
    prefix = _INTERVAL if instance.has_intervals else _SCENARIO
    keys = {f"{prefix}{number}": name for number, name in enumerate(instance.scenarios, 1)}
    values = instance.weights.T
    if instance.positions is not None:
        clash = "position " if {"x", "y"} & set(instance.scenarios) else ""
        keys, values = keys | {_X: f"{clash}x", _Y: f"{clash}y"}, np.hstack([values, instance.positions])
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for key in ("name", "description"):
        yield f'  <key id="{key}" for="graph" attr.name="{key}" attr.type="string"/>\n'
    for key, name in keys.items():
        yield f'  <key id="{key}" for="node" attr.name="{escaped(name)}" attr.type="double"/>\n'
    yield '  <graph edgedefault="undirected">\n'
    for key in ("name", "description"):
        yield f'    <data key="{key}">{escaped(getattr(instance, key))}</data>\n'
    labels = np.array([escaped(label) for label in instance.vertices], object)
    node = '    <node id="%s">' + "".join(f'<data key="{key}">%r</data>' for key in keys) + "</node>\n"
    for label, numbers in zip(labels, values, strict=True):
        yield node % (label, *numbers.tolist())
    yield from formatted('    <edge source="%s" target="%s"/>\n', labels[instance.graph.edges])
    yield "  </graph>\n</graphml>\n"
