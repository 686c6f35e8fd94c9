"""The criterion's loss of a chromosome: lower is fitter."""

import numpy as np

from rmwis.compiling.compiled import ONE, hot, lowest_bit
from rmwis.evolution.bitsets import sort_descending
from rmwis.evolution.landscape import Scoring
from rmwis.model.arrays import Bitset, Floats, Indices


@hot
def scenario_losses(scoring: Scoring, members: Bitset, losses: Floats) -> None:
    for scenario in range(len(losses)):
        losses[scenario] = scoring.offset[scenario]
    for place in range(len(members)):
        word = members[place]
        while word:
            vertex = np.uint64(64 * place + lowest_bit(word))
            for scenario in range(len(losses)):
                losses[scenario] -= scoring.gains[vertex, scenario]
            word &= word - ONE


@hot
def aggregate(scoring: Scoring, losses: Floats, spare: Indices) -> float:
    """The OWA of the scenarios' losses, which it may reorder."""
    count = len(scoring.offset)
    if len(scoring.owa) == 1:
        worst = losses[0]
        for scenario in range(1, count):
            worst = max(worst, losses[scenario])
        return worst * scoring.owa[0]
    sort_descending(losses, spare, count)
    total = 0.0
    for position in range(len(scoring.owa)):
        total += scoring.owa[position] * losses[position]
    return total


@hot
def loss_of(scoring: Scoring, members: Bitset, losses: Floats, spare: Indices) -> float:
    scenario_losses(scoring, members, losses)
    return aggregate(scoring, losses, spare)
