"""The part of a graph that one application of an operator changed, for a graph that is too large to take in."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rmwis.evolution.history import Step
from rmwis.model import Graph, Instance
from rmwis.model.arrays import Indices, Mask
from rmwis.model.instances.layout import automatic_layout
from rmwis.views.text import counted

MOST_SHOWN = 20
"""Four drawings side by side keep their labels readable up to about this many vertices."""


@dataclass(frozen=True, eq=False)
class ChangedPart:
    whole: Instance
    step: Step

    @cached_property
    def nearest(self) -> int:
        """The parent that the child resembles most."""
        return int(np.argmin([(parent != self.step.recovered).sum() for parent in self.step.parents]))

    @cached_property
    def changed(self) -> Mask:
        parent = self.step.parents[self.nearest]
        return (parent != self.step.raw) | (parent != self.step.recovered)

    @cached_property
    def vertices(self) -> Indices:
        """The changed ones, or a few patches of them; then, if there is room for all, the neighbours in the child."""
        graph = self.whole.graph
        if graph.size <= MOST_SHOWN:
            return np.arange(graph.size, dtype=np.int32)
        shown = _patches(graph, self.changed)
        rivals = {
            other for vertex in shown for other in graph.neighbours(vertex).tolist() if self.step.recovered[other]
        }
        return np.array(sorted(shown | rivals if len(shown | rivals) <= MOST_SHOWN else shown), np.int32)

    @cached_property
    def instance(self) -> Instance:
        whole, kept = self.whole, self.vertices
        if len(kept) == whole.graph.size:
            return whole
        part = whole.part(kept)
        positions = automatic_layout(part.graph)  # it puts the patches side by side, however far apart they lie
        if len(kept) and np.ptp(positions[:, 1]) > np.ptp(positions[:, 0]):
            positions = positions[:, ::-1]  # a panel is wider than it is high
        return replace(part, positions=positions, node_of=None, rule=None)

    @property
    def caption(self) -> str:
        if len(self.vertices) == self.whole.graph.size:
            return ""
        changed, drawn = int(self.changed.sum()), int(self.changed[self.vertices].sum())
        parent = f"parent {self.nearest + 1}" if len(self.step.parents) == 2 else "its parent"
        if not changed:
            return f"The child is the same as {parent}, so there is no change to draw."
        which = (
            f"{drawn} of the {changed:,} vertices"
            if drawn < changed
            else f"the {counted(changed, 'vertex', 'vertices')}"
        )
        others = len(self.vertices) - drawn
        neighbours = f", and {counted(others, 'neighbour')} that the child holds" if others else ""
        return (
            f"Only the part that changed is drawn: {which} where the child differs from {parent} before or after "
            f"recovery{neighbours}. The scores and counts are those of the whole sets."
        )


def _patches(graph: Graph, changed: Mask) -> set[int]:
    """At most `MOST_SHOWN` changed vertices, found breadth first, so that neighbours stay together."""
    found: list[int] = []
    starts, done = iter(np.flatnonzero(changed).tolist()), 0
    while len(found) < min(MOST_SHOWN, changed.sum()):
        if done == len(found):
            found.append(next(vertex for vertex in starts if vertex not in found))
        neighbours = graph.neighbours(found[done])
        found += [
            vertex for vertex in neighbours[changed[neighbours]][: 2 * MOST_SHOWN].tolist() if vertex not in found
        ]
        done += 1
    return set(found[:MOST_SHOWN])
