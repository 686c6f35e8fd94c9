"""Pins as a smaller problem, so that every back end honours them without knowing of them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rmwis.model import Graph, LossForm, Question
from rmwis.model.arrays import Indices, Mask, read_only
from rmwis.model.limit import SetLimit
from rmwis.solvers import enumeration


@dataclass(frozen=True, eq=False)
class Restriction:
    """What the pins leave open. A solution's rivals are not restricted."""

    whole: Graph
    held: Mask
    """What the independent set must hold."""
    open_vertices: Indices
    """Those that are neither pinned nor next to a held one."""

    @classmethod
    def of(cls, question: Question) -> Restriction:
        graph = question.instance.graph
        if not question.pins:
            return cls(graph, np.zeros(graph.size, bool), np.arange(graph.size, dtype=np.int32))
        held, barred = question.pins.masks(question.instance, question.problem)
        return cls(graph, held, np.flatnonzero(~(held | barred)).astype(np.int32))

    @cached_property
    def graph(self) -> Graph:
        """The graph on the open vertices."""
        return self.whole if len(self.open_vertices) == self.whole.size else self.whole.subgraph(self.open_vertices)

    @property
    def barred(self) -> Mask:
        """What the independent set may not hold."""
        return ~self.lifted(np.ones(len(self.open_vertices), bool))

    def limit(self, whole: SetLimit | None) -> SetLimit | None:
        """What the held vertices leave of a limit."""
        return whole and whole.restricted(self.open_vertices, self.held)

    def form(self, whole: LossForm) -> LossForm:
        """The loss form on the open vertices. A set has the same loss there as it has in `whole` once it is lifted."""
        if len(self.open_vertices) == whole.graph.size:
            return whole
        weights = read_only(self.lowered(whole.weights))
        return whole.restricted(self.open_vertices, weights, whole.scenario_losses(self.held), self.limit(whole.limit))

    def maximal_sets(self, limit: SetLimit | None) -> Mask | None:
        """The sets that keep to the pins and the limit, and that no open vertex can join. None if they are too many."""
        sets = enumeration.maximal_sets(self.graph, self.limit(limit))
        return sets if sets is None or self.graph is self.whole else self.lifted(sets)

    def lowered(self, rows: np.ndarray) -> np.ndarray:
        """The open vertices' columns."""
        return np.ascontiguousarray(rows[:, self.open_vertices])

    def lifted(self, members: Mask) -> Mask:
        """One set of open vertices, or one in each row, together with the held ones."""
        whole = np.broadcast_to(self.held, (*members.shape[:-1], len(self.held))).copy()
        whole[..., self.open_vertices] = members
        return whole
