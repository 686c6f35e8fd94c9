"""NetworkX graphs, and the node-link JSON that NetworkX and D3 write."""

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from rmwis.formats.attributed import Network
from rmwis.formats.draft import Draft
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.limits import Limits

if TYPE_CHECKING:
    import networkx as nx


def is_networkx(value: object) -> bool:
    """Without importing NetworkX, which whoever has such a graph has done already."""
    return "networkx" in sys.modules and isinstance(value, sys.modules["networkx"].Graph)


def from_networkx(graph: "nx.Graph", limits: Limits) -> Draft:
    network = Network(limits)
    network.directed, network.name = graph.is_directed(), str(graph.name)
    for node, attributes in graph.nodes(data=True):
        _add_node(network, str(node), attributes)
    for source, target, attributes in graph.edges(data=True):
        network.add_edge(str(source), str(target))
        network.has_edge_weights |= "weight" in attributes
    return network.draft("NetworkX", named=False)


def is_node_link(document: Any) -> bool:
    return isinstance(document, dict) and "nodes" in document and "format" not in document


def from_node_link(document: dict[str, Any], limits: Limits) -> Draft:
    nodes, edges = document["nodes"], document.get("edges", document.get("links", ""))
    if not all(isinstance(part, list) and all(isinstance(entry, dict) for entry in part) for part in (nodes, edges)):
        raise InputError('In node-link JSON, "nodes" and "edges" (or "links") are lists of objects.')
    network = Network(limits)
    network.directed = document.get("directed") is True
    for node in nodes:
        _add_node(network, _identifier(node.get("id")), node)
    for edge in edges:
        network.add_edge(_identifier(edge.get("source")), _identifier(edge.get("target")))
        network.has_edge_weights |= "weight" in edge or "value" in edge
    draft = network.draft("node-link JSON", named=False)
    # Old D3 files name a node by its position, which would silently become a vertex of its own.
    if len(draft.labels) > len(nodes):
        raise InputError(f'An edge names {quoted(draft.labels[len(nodes)])}, but no node has that "id".')
    return draft


def _identifier(value: Any) -> str | None:
    return None if value is None else str(value) if not isinstance(value, list) else str(tuple(value))


def _add_node(network: Network, identifier: str | None, attributes: Mapping[Any, Any]) -> None:
    node = network.add_node(identifier)
    for name, value in attributes.items():
        network.set(node, str(name), value)
