"""What several searches on one instance have found, so that none presents as best what another has beaten."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from rmwis.model import Instance
from rmwis.model.arrays import Mask
from rmwis.solvers.optima import ScenarioOptima


@dataclass(frozen=True, eq=False)
class Finds:
    sets: Mask
    """Independent sets, one in each row. A cover stands here as its complement."""
    optima: ScenarioOptima | None = None

    def joined(self, instance: Instance, other: Finds) -> Finds:
        """These sets first, in their order. The same object where `other` brings nothing new."""
        known = {members.tobytes() for members in self.sets}
        new = {members.tobytes(): members for members in other.sets if members.tobytes() not in known}
        optima = _better_of(instance, self.optima, other.optima)
        if not new and optima is self.optima:
            return self
        for members in new.values():
            optima = optima and optima.improved_by(instance.weights, members)
        return Finds(np.vstack([self.sets, *new.values()]), optima)


def _better_of(instance: Instance, own: ScenarioOptima | None, other: ScenarioOptima | None) -> ScenarioOptima | None:
    if own is None or other is None:
        return own or other
    is_better = ~own.is_proved & (other.is_proved | (other.set_weights > own.set_weights))
    if not is_better.any():
        return own
    members = np.where(is_better[:, None], other.members, own.members)
    return ScenarioOptima.of(instance.weights, members, own.is_proved | other.is_proved)
