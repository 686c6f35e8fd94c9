"""`load` and `save`: the only functions here that touch the disk."""

import logging
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from rmwis.formats import atomic, writing
from rmwis.formats.draft import Draft
from rmwis.formats.graphs import node_link
from rmwis.formats.reading import Reading, finish, read_graph
from rmwis.formats.source import FilePath, Source, as_path
from rmwis.model import InputError, Instance
from rmwis.model.errors import quoted
from rmwis.model.limits import LIMITS

if TYPE_CHECKING:
    import networkx as nx

_LOG = logging.getLogger("rmwis")


def load(
    path: "FilePath | nx.Graph", weights: FilePath | Sequence[str] | None = None, complement: bool = False
) -> Instance:
    """The instance in a file of any known format, or in a NetworkX graph.

    `weights` is the path of a table of weights, or the names of the node attributes that are scenarios. `complement`
    exchanges edges and non-edges, as clique benchmarks need. Whatever was merged, dropped or ignored is a warning
    on the logger "rmwis".
    """
    reading = read(path, weights, complement)
    _LOG.info("Read %s: %s.", reading.format, reading.summary)
    for notice in (*reading.notices, *reading.hints("pass complement=True", "pass weights={names}")):
        _LOG.warning(notice)
    return reading.instance


def read(path: "FilePath | nx.Graph", weights: FilePath | Sequence[str] | None, complement: bool) -> Reading:
    draft = node_link.from_networkx(path, LIMITS) if node_link.is_networkx(path) else read_graph(Source.at(path))
    return finish(draft, _table_or_attributes(weights, draft), complement)


def _table_or_attributes(weights: object, draft: Draft) -> Source | Sequence[str] | None:
    if weights is None or (isinstance(weights, list | tuple) and weights):
        return weights
    if not isinstance(weights, str | os.PathLike):
        raise InputError(f"The weights are the path of a table, or names of node attributes, not {quoted(weights)}.")
    text = str(weights)
    names = [text] if text in draft.attributes else [name.strip() for name in text.split(",")]
    is_named = draft.attributes.keys() & names or (draft.attributes and not as_path(weights).suffix)
    return names if is_named and not os.path.exists(as_path(weights)) else Source.at(weights)  # noqa: PTH110


def save(instance: Instance, path: FilePath, weights: FilePath | None = None) -> None:
    """Writes the format that the path's ending names, atomically. Loading it again gives the same instance.

    `weights` is the path of a CSV file for the weights. It is needed where the format cannot hold them.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"save takes an instance and then a path, but got {quoted(instance)} first.")
    file = as_path(path)
    format = writing.format_for(file.suffix)
    contents = {file: format.content(instance)}
    if weights is not None:
        table = as_path(weights)
        if table.suffix.lower() != ".csv" or os.path.realpath(table) == os.path.realpath(file):
            raise InputError(f"The weights need a file of their own that ends in .csv, not {quoted(table.name)}.")
        contents[table] = writing.WEIGHTS.content(instance)
    elif not format.holds(instance):
        raise InputError(
            f"{format.title} holds {format.weights}, so these weights would be lost. Save as .json, .xlsx or .graphml, "
            "or name a CSV file for the weights (weights= in rmwis.save, --save-weights in rmwis convert)."
        )
    atomic.write(contents)
