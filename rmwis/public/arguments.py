"""What the public functions accept in place of an instance."""

from typing import TYPE_CHECKING

from rmwis.formats import load
from rmwis.formats.graphs.node_link import is_networkx
from rmwis.model import InputError, Instance

if TYPE_CHECKING:
    import networkx as nx


def as_instance(given: "Instance | nx.Graph") -> Instance:
    if isinstance(given, Instance):
        return given
    if is_networkx(given):
        return load(given)
    raise InputError(
        f"Expected an Instance or a NetworkX graph, not a {type(given).__name__}. "
        "Make an instance with rmwis.load(path) or rmwis.Instance.from_edges(vertices, edges, weights)."
    )
