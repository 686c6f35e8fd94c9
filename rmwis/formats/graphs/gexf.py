"""GEXF, Gephi's format."""

from rmwis.formats.attributed import Network
from rmwis.formats.draft import Draft
from rmwis.formats.text import xml_stream
from rmwis.formats.text.cells import plain_number
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits


def is_marked(text: str) -> bool:
    return xml_stream.has_root(text, "gexf")


def read(text: str, limits: Limits) -> Draft:
    reader = _Reader(limits)
    xml_stream.parse(text, reader)
    if not reader.has_graph:
        raise InputError("This GEXF file holds no <graph>.")
    return reader.network.draft("GEXF", named=True)


class _Reader:
    def __init__(self, limits: Limits) -> None:
        self.network = Network(limits)
        self.has_graph = False
        self._titles: dict[str, str] = {}
        self._title, self._declares_for_nodes = "", False
        self._nodes: list[int] = []
        self._ids: list[str] = []
        self._edge_type = "undirected"
        self._changing: set[str] = set()

    def start(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        network = self.network
        if tag == "edge":
            network.add_edge(attributes.get("source"), attributes.get("target"))
            network.directed |= attributes.get("type", self._edge_type) == "directed"
            network.has_edge_weights |= plain_number(attributes.get("weight", 1)) != 1
        elif tag == "node":
            self._nodes.append(network.add_node(attributes.get("id")))
            network.groups.update(filter(None, [attributes.get("pid"), *self._ids[-1:]]))
            self._ids.append(attributes["id"])
            if "label" in attributes:
                network.set(self._nodes[-1], "label", attributes["label"])
        elif tag == "attvalue" and self._nodes:
            self._set_value(attributes.get("for", attributes.get("id", "")), attributes.get("value"))
        elif tag == "position" and self._nodes:
            network.set(self._nodes[-1], "x", plain_number(attributes.get("x")))
            network.set(self._nodes[-1], "y", -plain_number(attributes.get("y")))  # Gephi's y grows upwards
        elif tag == "attributes":
            self._declares_for_nodes = attributes.get("class") == "node"
        elif tag == "attribute" and self._declares_for_nodes:
            key = attributes.get("id", "")
            self._title = self._titles[key] = attributes.get("title", key)
        elif tag == "graph":
            self._start_graph(attributes)

    def _start_graph(self, attributes: dict[str, str]) -> None:
        if self.has_graph:
            raise InputError("A second graph starts here. Put each graph in a file of its own.")
        self.has_graph, self._edge_type = True, attributes.get("defaultedgetype", "undirected")
        self.network.name = attributes.get("name") or None
        if attributes.get("mode") == "dynamic":
            self.network.notices.append("The graph changes over time. Every node and edge that ever exists was read.")

    def _set_value(self, key: str, value: str | None) -> None:
        title, node = self._titles.get(key, key), self._nodes[-1]
        if self.network.attributes[title].get(node, value) != value:
            if title not in self._changing:
                self.network.notices.append(f"The attribute {quoted(title)} changes over time, so it is no weight.")
            self._changing.add(title)
            value = "several values over time"
        self.network.set(node, title, value)

    def end(self, tag: str, parent: str, text: str) -> None:
        if tag == "node":
            self._nodes.pop()
            self._ids.pop()
        elif tag == "default" and self._declares_for_nodes:
            self.network.defaults[self._title] = text
        elif tag == "description" and parent == "meta":
            self.network.description = text.strip()
