"""The criterion's loss of a chromosome: lower is fitter."""

import numpy as np

from rmwis.compiling.compiled import ONE, hot, lowest_bit
from rmwis.compiling.owa import ordered_average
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
def loss_of(scoring: Scoring, members: Bitset, losses: Floats, ranking: Indices) -> float:
    scenario_losses(scoring, members, losses)
    return ordered_average(losses, scoring.owa, ranking)
