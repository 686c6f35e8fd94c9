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
    """`owa` has no trailing zeros, so a plain criterion needs no sort. The first len(owa) of `ranking` are set."""
    if len(owa) == 1:
        worst = 0
        for scenario in range(1, len(losses)):
            if losses[scenario] > losses[worst]:
                worst = scenario
        ranking[0] = worst
        return owa[0] * losses[worst]
    rank_descending(losses, ranking)
    total = 0.0
    for place in range(len(owa)):
        total += owa[place] * losses[ranking[place]]
    return total
