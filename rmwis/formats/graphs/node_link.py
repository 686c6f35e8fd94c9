"""NetworkX graphs, and the node-link JSON that NetworkX and the drawing libraries write."""

import sys
from collections.abc import Mapping
from itertools import compress
from operator import not_
from typing import TYPE_CHECKING, Any, TypeGuard

from rmwis.formats.attributed import Network
from rmwis.formats.draft import Draft, numbered
from rmwis.formats.text.cells import is_integer
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

if TYPE_CHECKING:
    import networkx as nx

_IDS = ("id", "key", "name", "label")
_ENDS = (("source", "from"), ("target", "to"))


def is_networkx(value: object) -> "TypeGuard[nx.Graph]":
    """Whether this is a NetworkX graph. It does not import NetworkX, which whoever has such a graph has done."""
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
    if not isinstance(document, dict):
        return isinstance(document, list) and bool(document)
    parts = ("nodes", "edges", "links", "elements", "graph")
    ours = ("format",) if "nodes" in document else ("format", "scenarios", "intervals")
    return document.keys().isdisjoint(ours) and not document.keys().isdisjoint(parts)


def from_node_link(document: Any, limits: Limits) -> Draft:
    """A list of nodes and a list of edges, as NetworkX, D3, vis.js, Cytoscape and graphology write them."""
    network, (nodes, edges) = Network(limits), _parts(document)
    network.directed = isinstance(document, dict) and document.get("directed") is True
    # NetworkX's and D3's ids are the labels. The other libraries keep a label beside a serial id.
    is_plain = not any(isinstance(node, dict) and "id" not in node for node in nodes) and all(
        isinstance(edge, dict) and "source" in edge for edge in edges
    )
    nodes = [_fields(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    links = [_fields(edge) if isinstance(edge, dict) else _pair(edge) for edge in edges]
    names, ends = _names_and_ends(
        nodes, [_end(link.get(end, link.get(other))) for link in links for end, other in _ENDS]
    )
    for name, node in zip(names, nodes, strict=True):
        _add_node(network, name, node)
    for end in () if nodes else filter(None, ends):
        network.mention(end)
    for source, target in zip(ends[::2], ends[1::2], strict=True):
        network.add_edge(source, target)
    network.groups = {str(node["parent"]) for node in nodes if "parent" in node and not is_plain}
    network.has_edge_weights = any("weight" in link or "value" in link for link in links)
    network.ends_are_listed_twice = "adjacency" in document
    return network.draft("node-link JSON", named=False if is_plain else None)


def _names_and_ends(nodes: list[dict[str, Any]], ends: list[Any]) -> tuple[list[str | None], list[str | None]]:
    """The identifier of each node and of each end. D3 names an end by its node's position, unless told otherwise."""
    key = next((key for key in _IDS if any(key in node for node in nodes)), None)
    serial: list[str | None] = list(numbered(len(nodes), 0))
    names, texts = [identifier(node.get(key)) for node in nodes] if key else serial, list(map(identifier, ends))
    unknown = set(texts).difference(names, [None]) if nodes else set()
    if ends and all(type(end) is int and 0 <= end < len(nodes) for end in ends):
        if not all(is_integer(name or "") for name in names) and (key != "id" or unknown):
            names = names if None not in names and len(set(names)) == len(names) else serial
            return names, [names[end] for end in ends]
        if key in ("name", "label") and names != serial:
            raise InputError('The links may name nodes by their positions or by their names. Give each node an "id".')
    for text in filter(unknown.__contains__, texts):
        raise InputError(f'An edge names {quoted(text)}, but no node has that "{key or "id"}".')
    return names, texts


def _parts(document: Any) -> tuple[list[Any], list[Any]]:
    if isinstance(document, dict) and document.keys().isdisjoint(("nodes", "edges", "links")):
        document = document.get("elements", document.get("graph"))
    if isinstance(document, list):  # edges alone, or Cytoscape's nodes and edges together
        is_node = [isinstance(entry, dict) and "data" in entry and "source" not in _fields(entry) for entry in document]
        return list(compress(document, is_node)), list(compress(document, map(not_, is_node)))
    nodes = document.get("nodes", document.get("vertices", [])) if isinstance(document, dict) else None
    if isinstance(nodes, dict) and all(isinstance(node, dict) for node in nodes.values()):
        nodes = [node | {"id": name} for name, node in nodes.items()]
    edges = document.get("edges", document.get("links")) if isinstance(nodes, list) else None
    if isinstance(nodes, list) and edges is None:
        edges = _from_adjacency(nodes, document.get("adjacency"))
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise InputError('In node-link JSON, "nodes" and "edges" (or "links") are lists.')
    return nodes, edges


def _from_adjacency(nodes: list[Any], rows: Any) -> list[Any] | None:
    """NetworkX's adjacency_data has a list of neighbours for each node."""
    try:
        pairs = zip(nodes, rows, strict=True)
        return [other | {"source": node["id"], "target": other["id"]} for node, row in pairs for other in row]
    except (TypeError, KeyError, ValueError):
        return None


def _fields(entry: dict[str, Any]) -> dict[str, Any]:
    """A node's or an edge's fields, with those that Cytoscape and graphology keep a level down."""
    inner = [part for name in ("position", "attributes", "data") if isinstance(part := entry.get(name), dict)]
    return {name: value for part in (*inner, entry) for name, value in part.items()} if inner else entry


def _pair(edge: Any) -> dict[str, Any]:
    if not isinstance(edge, list) or len(edge) != 2:
        raise InputError(f'An edge is a pair of vertices, or has a "source" and a "target". This is {quoted(edge)}.')
    return {"source": edge[0], "target": edge[1]}


def _end(value: Any) -> Any:
    """A running D3 layout replaces each end by its node."""
    return next((value[key] for key in _IDS if key in value), None) if isinstance(value, dict) else value


def identifier(value: Any) -> str | None:
    return None if value is None else str(value) if not isinstance(value, list) else str(tuple(value))


def _add_node(network: Network, identifier: str | None, attributes: Mapping[Any, Any]) -> None:
    node = network.add_node(identifier)
    for name, value in attributes.items():
        network.set(node, str(name), value)
