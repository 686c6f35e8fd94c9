"""The OWA of a vector of losses, for compiled code."""

from rmwis.compiling.compiled import hot, inlined
from rmwis.model.arrays import Floats, Indices


@hot
def rank_descending(values: Floats, ranking: Indices) -> None:
    """Reorders the permutation `ranking`, largest value first. A Shell sort: quick on the last call's order."""
    gap = 1
    while gap < len(ranking) // 9:
        gap = 3 * gap + 1
    while gap:
        for place in range(gap, len(ranking)):
            moved, hole = ranking[place], place
            while hole >= gap and values[ranking[hole - gap]] < values[moved]:
                ranking[hole] = ranking[hole - gap]
                hole -= gap
            ranking[hole] = moved
        gap //= 3


@inlined
def ordered_average(losses: Floats, owa: Floats, ranking: Indices) -> float:
    """Blends the losses by `LossForm.leading_owa`, and puts the scenarios that count first in `ranking`.

    `owa` has no trailing zeros, so a plain criterion needs no sort. If it is longer than `losses`, it holds caps.
    """
    if len(owa) == 1:
        worst = 0
        for scenario in range(1, len(losses)):
            if losses[scenario] > losses[worst]:
                worst = scenario
        ranking[0] = worst
        return owa[0] * losses[worst]
    rank_descending(losses, ranking)
    if len(owa) > len(losses):
        return _mean_of_worst_share(losses, owa, ranking)
    total = 0.0
    for place in range(len(owa)):
        total += owa[place] * losses[ranking[place]]
    return total


@hot
def _mean_of_worst_share(losses: Floats, caps: Floats, ranking: Indices) -> float:
    total, left = 0.0, 1.0
    for scenario in ranking:
        share = min(caps[scenario], left)
        total, left = total + share * losses[scenario], left - share
    return total


@inlined
def add_coefficients(owa: Floats, ranking: Indices, sums: Floats) -> None:
    """Adds to each scenario's sum the coefficient that it had in the `ordered_average` that made this ranking."""
    has_caps, left = len(owa) > len(sums), 1.0
    for place in range(min(len(owa), len(sums))):
        share = min(owa[ranking[place]], left) if has_caps else owa[place]
        sums[ranking[place]] += share
        left -= share
