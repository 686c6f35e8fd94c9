"""Pins as a smaller problem, so that every back end honours them without knowing of them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from rmwis.model import Instance, LossForm, Pins
from rmwis.model.arrays import Indices, Mask, read_only


@dataclass(frozen=True, eq=False)
class Restriction:
    held: Mask
    """What the independent set must hold."""
    open_vertices: Indices
    """Those that are neither pinned nor next to a held one."""

    @classmethod
    def of(cls, instance: Instance, problem: str, pins: Pins) -> Restriction:
        if not pins:
            return cls(np.zeros(instance.graph.size, bool), np.arange(instance.graph.size, dtype=np.int32))
        held, barred = pins.masks(instance, problem)
        return cls(held, np.flatnonzero(~(held | barred)).astype(np.int32))

    def form(self, whole: LossForm) -> LossForm:
        """On the open vertices. A set has the same loss there as it has in `whole` once it is lifted."""
        if len(self.open_vertices) == whole.graph.size:
            return whole
        weights = read_only(self.lowered(whole.weights))
        return whole.restricted(self.open_vertices, weights, whole.scenario_losses(self.held))

    def lowered(self, rows: np.ndarray) -> np.ndarray:
        """The open vertices' columns."""
        return np.ascontiguousarray(rows[:, self.open_vertices])

    def lifted(self, members: Mask) -> Mask:
        """One set of open vertices, or one in each row, together with the held ones."""
        whole = np.broadcast_to(self.held, (*members.shape[:-1], len(self.held))).copy()
        whole[..., self.open_vertices] = members
        return whole
