"""The formats that can be written, and what each can hold."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rmwis.formats.graphs import dimacs, graphml, matrix_market, metis, native
from rmwis.formats.tables import edge_list, weight_table, workbook
from rmwis.formats.tables.output import check_cells
from rmwis.formats.text import xml_stream
from rmwis.model import InputError, Instance
from rmwis.model.errors import quoted
from rmwis.model.instance import DEFAULT_SCENARIO


@dataclass(frozen=True)
class Format:
    title: str
    endings: tuple[str, ...]
    render: Callable[[Instance], Iterable[str | bytes]]
    weights: str = ""
    """The weights that it holds, in words, where that is not all."""
    holds: Callable[[Instance], bool] = lambda _: True
    check: Callable[[Instance], None] = lambda _: None
    """Raises where the file would not read back as it was meant."""

    def content(self, instance: Instance) -> Iterator[bytes]:
        """Of the graph alone, if the format cannot hold its weights."""
        self.check(instance)
        if not self.holds(instance):
            ones = np.ones((1, instance.graph.size))
            instance = replace(instance, scenarios=(DEFAULT_SCENARIO,), weights=ones, has_intervals=False)
        return (piece.encode() if isinstance(piece, str) else piece for piece in self.render(instance))


def _has_one_scenario(instance: Instance) -> bool:
    return len(instance.scenarios) == 1


def _is_unweighted(instance: Instance) -> bool:
    return _has_one_scenario(instance) and bool((instance.weights == 1).all())


_unweighted = partial(Format, weights="no weights", holds=_is_unweighted)

FORMATS = (
    Format("rmwis JSON", (".json",), native.pieces),
    Format("Excel", (".xlsx",), workbook.render, check=workbook.check),
    Format("GraphML", (".graphml",), graphml.render, check=xml_stream.check_writable),
    _unweighted("Edge list (CSV)", (".csv",), partial(edge_list.render, separator=","), check=check_cells),
    _unweighted("Edge list (tabs)", (".tsv", ".txt"), partial(edge_list.render, separator="\t"), check=check_cells),
    Format("DIMACS", (".dimacs", ".clq", ".col", ".mis", ".mwvc"), dimacs.render, "one scenario", _has_one_scenario),
    Format("METIS", (".graph", ".metis", ".mgraph"), metis.render, "whole numbers only", metis.holds),
    _unweighted("PACE", (".gr",), dimacs.render_pace),
    _unweighted("Matrix Market", (".mtx",), matrix_market.render),
)
WEIGHTS = Format("Weights (CSV)", (".csv",), weight_table.render, check=weight_table.check)


def format_for(ending: str) -> Format:
    for format in FORMATS:
        if ending.lower() in format.endings:
            return format
    endings = ", ".join(format.endings[0] for format in FORMATS)
    raise InputError(f"The ending chooses the format, and {quoted(ending)} is none that can be written. Use {endings}.")
