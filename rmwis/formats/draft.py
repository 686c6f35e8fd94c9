"""What a reader found in a file, before edges are merged and weights are chosen."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rmwis.model import Instance
from rmwis.model.arrays import Floats, Indices
from rmwis.model.instances.by_label import default_names
from rmwis.model.instances.conflicts import Rule
from rmwis.model.instances.limits import Limits


@dataclass(frozen=True)
class Weights:
    names: Sequence[str]
    rows: Any
    """One row a name, one number a vertex. `Instance` checks them."""
    intervals: bool = False
    probabilities: Floats | None = None

    @classmethod
    def unnamed(cls, rows: Floats) -> "Weights":
        return cls(default_names(len(rows)), rows)


@dataclass
class Draft:
    format: str
    labels: Sequence[str]
    pairs: Indices
    """One row of two vertex numbers an edge, with any repeats and self-loops."""
    weights: Weights | None = None
    attributes: dict[str, dict[int, Any]] = field(default_factory=dict)
    """The node attributes that hold numbers: by name, then by vertex number."""
    ids: Sequence[str] = ()
    """The file's own identifiers, where they differ from the labels. A table of weights may use either."""
    ordered: bool = True
    """The file lists its vertices, so a bare column of weights has an order to follow."""
    header_doubt: str = ""
    """The notice that the first edge, between the first two labels, may be a header."""
    directed: bool = False
    has_edge_weights: bool = False
    is_clique_benchmark: bool = False
    name: str | None = None
    description: str = ""
    positions: Any = None
    notices: list[str] = field(default_factory=list)
    costs: Floats | None = None
    full_names: Sequence[str] | None = None
    unit: str = ""
    rule: Rule | None = None
    """What makes the edges of sites or bookings. It is dropped if it does not make just the `pairs`."""

    @classmethod
    def of(cls, instance: Instance, format: str) -> "Draft":
        weights = Weights(instance.scenarios, instance.weights, instance.has_intervals, instance.probabilities)
        draft = cls(format, instance.vertices, instance.graph.edges, weights, positions=instance.positions)
        draft.name, draft.description = instance.name, instance.description
        draft.costs, draft.full_names, draft.unit = instance.costs, instance.full_names, instance.unit
        draft.rule = instance.rule
        return draft


class Pairs:
    """Collects edges in pieces, and stops as soon as there are too many."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._pieces = [np.empty((0, 2), np.int32)]
        self.count = 0

    def add(self, sources: ArrayLike, targets: ArrayLike) -> None:
        self._pieces.append(np.column_stack([np.asarray(sources, np.int32), np.asarray(targets, np.int32)]))
        self.count += len(self._pieces[-1])
        self._limits.check_listed_edges(self.count)

    def array(self) -> Indices:
        self._pieces = [np.concatenate(self._pieces)]
        return self._pieces[0]


def numbered(size: int, first: int = 1) -> list[str]:
    return list(map(str, range(first, first + size)))


def halved(pairs: Indices, size: int) -> Indices | None:
    """The edges, each once, if every one is listed from both ends as in a symmetric matrix. Otherwise None."""
    sources, targets = pairs.T
    forward, backward = sources < targets, sources > targets
    one_way = np.sort(sources[forward].astype(np.int64) * size + targets[forward])
    other_way = np.sort(targets[backward].astype(np.int64) * size + sources[backward])
    return pairs[~backward] if np.array_equal(one_way, other_way) else None


def matrix_draft(format: str, labels: Sequence[str], entries: Indices, has_edge_weights: bool) -> Draft:
    half = halved(entries, len(labels))
    pairs = entries if half is None else half
    return Draft(format, labels, pairs, directed=half is None, has_edge_weights=has_edge_weights)


def usable_positions(positions: Floats) -> Floats | None:
    """Programs with no layout to save often put every vertex in the same place."""
    if not (np.abs(positions) < 1e30).all() or len(np.unique(positions @ (1, 1j))) <= len(positions) / 2:
        return None
    return positions
