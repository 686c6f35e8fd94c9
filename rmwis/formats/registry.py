"""Every format in one list: how it is recognised, read and written."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rmwis.formats.choices import Choices, Preview
from rmwis.formats.draft import Draft
from rmwis.formats.graphs import (
    counted,
    dimacs,
    dot,
    gexf,
    gml,
    graph6,
    graphml,
    matrix_market,
    metis,
    multiline,
    native,
    neighbours,
    pajek,
    sif,
    tgf,
    ucinet,
)
from rmwis.formats.tables import adjacency, adjacency_list, conflicts, distances, edge_list, workbook
from rmwis.formats.tables.output import check_cells
from rmwis.formats.tables.table import Table
from rmwis.formats.text import xml_stream
from rmwis.model import Instance
from rmwis.model.instance import DEFAULT_SCENARIO
from rmwis.model.instances.limits import Limits


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    endings: tuple[str, ...] = ()
    read: Callable[[str, Limits], Draft] | None = None
    is_marked: Callable[[str], object] = lambda _: False
    """Whether a text announces itself as this format. That counts for more than its ending."""
    read_table: Callable[[Table, Choices, Limits, Preview], Draft] | None = None
    """In place of `read`, for a layout of cells in text or in a sheet."""
    ending_decides: bool = True
    """False where other kinds of file often have the same ending."""
    reads_lines: bool = True
    """Its reader takes a line at a time, so the length of a line is limited."""
    render: Callable[[Instance], Iterable[str | bytes]] | None = None
    weights: str = ""
    """The weights that a written file holds, in words, where that is not all."""
    holds_weights: Callable[[Instance], bool] = lambda _: True
    check: Callable[[Instance], None] = lambda _: None
    """Raises where the file would not read back as it was meant."""

    def holds(self, instance: Instance) -> bool:
        """Whether a written file has all that an answer depends on. Only our own has costs and probabilities."""
        has_more = instance.costs is not None or instance.probabilities is not None
        return self.name == "rmwis" or (self.holds_weights(instance) and not has_more)

    def content(self, instance: Instance) -> Iterator[bytes]:
        """The bytes of a file with this instance, or with its graph alone if the format does not hold it."""
        assert self.render
        self.check(instance)
        if not self.holds(instance):
            ones = np.ones((1, instance.graph.size))
            instance = replace(instance.with_weights((DEFAULT_SCENARIO,), ones), costs=None)
        return (piece.encode() if isinstance(piece, str) else piece for piece in self.render(instance))


def _has_one_scenario(instance: Instance) -> bool:
    return len(instance.scenarios) == 1


def _is_unweighted(instance: Instance) -> bool:
    return _has_one_scenario(instance) and bool((instance.weights == 1).all())


_nested = partial(Format, reads_lines=False)
_unweighted = partial(Format, weights="no weights", holds_weights=_is_unweighted, ending_decides=False)

# The first format whose mark a text has is the one that reads it.
FORMATS = (
    _nested("neighbours", "Dict of neighbours", (), neighbours.read, neighbours.is_marked),
    Format("rmwis", "rmwis JSON", (".json",), render=native.pieces),
    _nested("json", "JSON", (".json", ".cyjs"), native.read, native.is_marked),
    Format("xlsx", "Excel", (".xlsx",), render=workbook.render, check=workbook.check),
    _nested(
        "graphml",
        "GraphML",
        (".graphml",),
        graphml.read,
        graphml.is_marked,
        render=graphml.render,
        check=xml_stream.check_writable,
    ),
    _nested("gexf", "GEXF", (".gexf",), gexf.read, gexf.is_marked),
    _unweighted("csv", "Edge list (CSV)", (".csv",), render=edge_list.render_csv, check=check_cells),
    _unweighted("tsv", "Edge list (tabs)", (".tsv", ".txt"), render=edge_list.render_tsv, check=check_cells),
    Format(
        "dimacs",
        "DIMACS",
        (".dimacs", ".clq", ".col", ".mis", ".mwvc"),
        dimacs.read,
        dimacs.is_marked,
        render=dimacs.render,
        weights="one scenario",
        holds_weights=_has_one_scenario,
    ),
    Format(
        "metis",
        "METIS",
        (".graph", ".metis", ".mgraph"),
        metis.read,
        render=metis.render,
        weights="whole numbers only",
        holds_weights=metis.holds,
    ),
    _unweighted("pace", "PACE", (".gr",), dimacs.read, render=dimacs.render_pace),
    _unweighted(
        "matrix-market",
        "Matrix Market",
        (".mtx",),
        matrix_market.read,
        matrix_market.BANNER.match,
        render=matrix_market.render,
    ),
    Format("pajek", "Pajek", (".net", ".paj"), pajek.read, pajek.is_marked),
    _nested("gml", "GML", (".gml",), gml.read, gml.is_marked),
    _nested("dot", "Graphviz DOT", (".dot", ".gv"), dot.read, dot.is_marked),
    Format("dl", "UCINET DL", (".dl",), ucinet.read, ucinet.is_marked),
    _nested("graph6", "graph6 or sparse6", (".g6", ".s6"), graph6.read, graph6.is_marked),
    Format("multiline", "Multi-line adjacency list", (), multiline.read, multiline.is_marked),
    Format("tgf", "TGF", (".tgf",), tgf.read, tgf.is_marked),
    Format("sif", "SIF", (".sif",), sif.read, sif.is_marked),
    Format("counted", "Counts, weights, edges", (), counted.read_weighted),
    Format("gal", "GAL", (".gal",), counted.read_gal),
    Format("gwt", "GWT", (".gwt",), counted.read_gwt),
    Format("sites", "Table of sites", read_table=conflicts.read_sites),
    Format("bookings", "Table of bookings", read_table=conflicts.read_bookings),
    Format("distances", "Table of distances", read_table=distances.read),
    Format("edge-list", "Edge list", read_table=edge_list.read),
    Format("matrix", "Adjacency matrix", read_table=adjacency.read),
    Format("two-mode", "Two-mode matrix", read_table=adjacency.read_two_mode),
    Format("adjacency-list", "Adjacency list", (".adjlist",), None, adjacency_list.is_marked, adjacency_list.read),
)
READABLE = {format.name: format for format in FORMATS if format.read or format.read_table}
