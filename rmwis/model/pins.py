"""Vertices that the user has forced into the answer, or out of it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from rmwis.model.arrays import Mask
from rmwis.model.errors import InputError, quoted
from rmwis.model.instance import Instance


@dataclass(frozen=True)
class Pins:
    """Labels that must be in the set or cover that is asked for, and labels that must not."""

    include: frozenset[str] = frozenset()
    exclude: frozenset[str] = frozenset()

    @classmethod
    def of(cls, instance: Instance, include: object = (), exclude: object = ()) -> Pins:
        """The pins in a user's two lists of vertices."""
        pins = cls(label_set("include", include), label_set("exclude", exclude))
        pins.check_fit(instance)
        return pins

    def check_fit(self, instance: Instance) -> None:
        """Raises `InputError` for a pin that names no vertex of this instance, or that is both in and out."""
        if self:
            instance.mask_of(self.labels)
        if both := self.include & self.exclude:
            raise InputError(f"Vertex {quoted(min(both))} cannot be both included and excluded.")

    @property
    def labels(self) -> frozenset[str]:
        return self.include | self.exclude

    def __len__(self) -> int:
        return len(self.include) + len(self.exclude)

    def with_pin(self, label: str, is_in: bool | None) -> Pins:
        """These pins with this vertex pinned in, pinned out, or for None left free."""
        include, exclude = self.include - {label}, self.exclude - {label}
        return Pins(include | {label} if is_in else include, exclude | {label} if is_in is False else exclude)

    def after_edit(self, before: Instance, after: Instance) -> Pins:
        """These pins after an edit: each follows a vertex that is renamed, and goes with one that is deleted."""
        if not self or before.vertices == after.vertices:
            return self
        names = dict(zip(after.vertices, after.vertices, strict=True))
        if before.graph is after.graph or before.fingerprint == after.fingerprint:
            names = dict(zip(before.vertices, after.vertices, strict=True))
        include, exclude = ({names[old] for old in pinned if old in names} for pinned in (self.include, self.exclude))
        return Pins(frozenset(include), frozenset(exclude))

    def masks(self, instance: Instance, problem: str) -> tuple[Mask, Mask]:
        """What the independent set must hold, and what it may not: the neighbours of the former too.

        For a cover, that set is its complement. Raises `InputError` with the edge that makes the pins impossible.
        """
        inside, outside = instance.mask_of(self.include), instance.mask_of(self.exclude)
        held, barred = (inside, outside) if problem == "is" else (outside, inside)
        if edge := first_conflict(instance, held):
            raise InputError(
                f"{edge} cannot both be in the set, because an edge joins them."
                if problem == "is"
                else f"{edge} cannot both be out of the cover, because the edge between them would be uncovered."
            )
        return held, barred | ~(held | instance.graph.free_vertices(held))


NO_PINS = Pins()


def first_conflict(instance: Instance, members: Mask) -> str:
    """The ends of an edge within `members` as a message names them, or "" where there is none."""
    return " and ".join(quoted(instance.vertices[end]) for end in np.ravel(instance.graph.conflicts(members)[:1]))


def label_set(what: str, given: object) -> frozenset[str]:
    """The labels in a user's list. A NetworkX node stands for `str(node)`, and a lone text is one label."""
    if given is None or isinstance(given, str):
        return frozenset(() if given is None else [given])
    if not isinstance(given, Iterable):
        raise InputError(f"{what} must be a list of vertices, such as ['a', 'b'], not {quoted(given)}.")
    return frozenset(map(str, given))
