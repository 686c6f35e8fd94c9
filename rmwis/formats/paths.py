"""`load` and `save`: the only functions here that touch the disk."""

import csv
import logging
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from rmwis.formats import atomic, writing
from rmwis.formats.choices import GUESS, Choices, Column
from rmwis.formats.draft import Draft
from rmwis.formats.graphs import node_link
from rmwis.formats.reading import Reading, finish, read_graph
from rmwis.formats.source import FilePath, Source, as_path
from rmwis.model import InputError, Instance
from rmwis.model.errors import quoted
from rmwis.model.instances.by_label import is_pandas
from rmwis.model.instances.limits import LIMITS

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

_LOG = logging.getLogger("rmwis")


def load(
    path: "FilePath | nx.Graph | pd.DataFrame",
    weights: "FilePath | Sequence[str] | pd.DataFrame | None" = None,
    complement: bool = False,
    *,
    format: str | None = None,
    header: bool | None = None,
    edge_columns: Sequence[Column] | None = None,
    weights_header: bool | None = None,
    label_column: Column | None = None,
    weight_columns: Sequence[Column] | None = None,
    interval_columns: Sequence[Column] | None = None,
    position_columns: Sequence[Column] | None = None,
    cost_column: Column | None = None,
    name_column: Column | None = None,
    time_columns: Sequence[Column] | None = None,
    min_distance: float | None = None,
    min_gap: float | None = None,
    day_first: bool | None = None,
) -> Instance:
    """The instance in a file of any known format, or in a NetworkX graph.

    The format and the layout of a table are recognised. The keywords overrule that. In them, a column is a name in the
    header, or a number that counts from 1.

    Args:
        path: The file, which may be compressed; a DataFrame, which stands for a file; or a NetworkX graph.
        weights: A table of weights, as a path or a DataFrame, or the names of the node attributes that are scenarios.
        complement: Exchange edges and non-edges, as clique benchmarks need.
        format: Such as "edge-list", "matrix", "adjacency-list" or "dot". An unknown name lists them all.
        header: Whether the first row of the graph's table is a header.
        edge_columns: The two ends of an edge, and perhaps a third column in which 0 means no edge.
        weights_header: Whether the first row of the table of weights is a header.
        label_column: The labels in the table of weights, or "none" for weights in the order of the vertices.
        weight_columns: The scenarios.
        interval_columns: The lower and the upper ends of intervals.
        position_columns: The x and the y that place each vertex.
        cost_column: Each vertex's certain cost, which `max_cost` limits.
        name_column: Each vertex's full name, for the answer and the report.
        time_columns: The start and the end, which make the table one of bookings. Dates and clock times need no choice.
        min_distance: Sites conflict if they are nearer than this: in kilometres for latitude and longitude, and
            otherwise in the table's unit. The table holds coordinates, a matrix of distances, or pairs with a distance.
        min_gap: The least time between two bookings: in minutes for dates and clock times, otherwise in their unit.
        day_first: Whether 3/4/2026 is the third of April.

    Returns:
        The instance. Whatever was merged, dropped or ignored is a warning on the logger "rmwis".

    Raises:
        InputError: The file is damaged or too large, or it can mean two things. Then the message names both, and the
            keyword that settles it.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (file := pathlib.Path(folder, "roads.csv")).write_text("0,1\\n10,20\\n20,30\\n")
    ...     load(file, header=True).edges
    (('10', '20'), ('20', '30'))
    """
    choices = Choices(
        format, header, edge_columns, weights_header, label_column, weight_columns, interval_columns, position_columns,
        cost_column, name_column, time_columns, min_distance, min_gap, day_first,
    )  # fmt: skip
    reading = read(path, weights, complement, choices)
    _LOG.info("Read %s: %s.", reading.format, reading.summary)
    # `solve` and `compare` load graphs too, and do not take these arguments.
    hints = reading.hints("pass complement=True to rmwis.load", "pass weights={names} to rmwis.load")
    for notice in (*reading.notices, *hints):
        _LOG.warning(notice)
    return reading.instance.with_nodes(path.nodes) if node_link.is_networkx(path) else reading.instance


def read(
    path: "FilePath | nx.Graph", weights: FilePath | Sequence[str] | None, complement: bool, choices: Choices = GUESS
) -> Reading:
    own = choices if weights is None else choices.for_graph()
    if node_link.is_networkx(path):
        own.refuse("A NetworkX graph is no file")
        draft = node_link.from_networkx(path, LIMITS)
    else:
        draft = read_graph(_source_of(path), LIMITS, own)
    table = _table_or_attributes(weights, draft)
    if weights is not None and not isinstance(table, Source):
        choices.for_weights().refuse("These weights are node attributes")
    return finish(draft, table, complement, LIMITS, choices)


def _source_of(given: Any) -> Source:
    """The file at a path, or a DataFrame as a CSV file. An index that only numbers the rows is left out."""
    if not is_pandas(given, "DataFrame"):
        return Source.at(given)
    is_numbered = (
        given.index.name is None and given.index.dtype.kind == "i" and list(given.index) != list(given.columns)
    )
    has_labels = any(dtype.kind not in "iufb" for dtype in given.dtypes) or list(given.index) == list(range(len(given)))
    text = given.to_csv(index=not (is_numbered and has_labels), quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    return Source("table.csv", text.encode())


def _table_or_attributes(weights: object, draft: Draft) -> Source | Sequence[str] | None:
    if weights is None or (isinstance(weights, list | tuple) and weights):
        return weights
    if is_pandas(weights, "DataFrame"):
        return _source_of(weights)
    if not isinstance(weights, str | os.PathLike):
        raise InputError(f"The weights are the path of a table, or names of node attributes, not {quoted(weights)}.")
    text = str(weights)
    names = [text] if text in draft.attributes else [name.strip() for name in text.split(",")]
    is_named = draft.attributes.keys() & names or (draft.attributes and not as_path(weights).suffix)
    return names if is_named and not os.path.exists(as_path(weights)) else Source.at(weights)  # noqa: PTH110


def save(instance: Instance, path: FilePath, weights: FilePath | None = None) -> None:
    """Writes an instance to a file, which is replaced only once the new one is complete.

    Loading it again gives the same instance. An edge list alone keeps just the graph and its labels.

    Args:
        instance: What to write.
        path: Its ending chooses the format: .json, .xlsx, .graphml, .csv, .tsv, .dimacs, .graph, .gr or .mtx.
        weights: The path of a CSV file for the weights. It is needed where the format cannot hold them.

    Raises:
        InputError: Weights would be lost, a label would change, or the file cannot be written.

    >>> import pathlib, tempfile
    >>> pair = Instance.from_edges("ab", [("a", "b")], {"wet": [1, 3], "dry": [2, 1]})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(pair, file := pathlib.Path(folder, "pair.graphml"))
    ...     load(file) == pair
    True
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
    elif not format.holds(instance) and format.holds_weights(instance):
        raise InputError(f"{format.title} holds no costs and no probabilities, so they would be lost. Save as .json.")
    elif not format.holds(instance):
        raise InputError(
            f"{format.title} holds {format.weights}, so these weights would be lost. Save as .json, .xlsx or .graphml, "
            "or name a CSV file for the weights (weights= in rmwis.save, --save-weights in rmwis convert)."
        )
    atomic.write(contents)
