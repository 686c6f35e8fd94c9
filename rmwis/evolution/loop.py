"""The iterations: one crossover or one mutation, then recovery, then insertion."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmwis.compiling.compiled import hot, random_share
from rmwis.evolution.bitsets import copy
from rmwis.evolution.crossovers import cross
from rmwis.evolution.fitness import loss_of
from rmwis.evolution.landscape import Landscape, Workspace
from rmwis.evolution.mutations import mutate
from rmwis.evolution.population import Population, insert, tournament
from rmwis.evolution.recovery import recover
from rmwis.model.arrays import Bitset

CROSSOVER, MUTATION = 0, 1
USES, IMPROVEMENTS, NEW_BESTS = 0, 1, 2
ITERATION, EVALUATIONS, BEST_FOUND_AT = 0, 1, 2


class Rules(NamedTuple):
    crossover: int
    mutation: int
    mutation_rate: float
    keep_order: int
    adds_by_weight: bool
    goal: float
    """No loss can be lower, so reaching it ends the run."""


class Tally(NamedTuple):
    progress: NDArray[np.int64]
    """ITERATION, EVALUATIONS and BEST_FOUND_AT."""
    operators: NDArray[np.int64]
    """CROSSOVER and MUTATION × USES, IMPROVEMENTS and NEW_BESTS."""


@hot
def iterate(
    until: int,
    rules: Rules,
    landscape: Landscape,
    work: Workspace,
    random: Bitset,
    population: Population,
    child: Bitset,
    tally: Tally,
) -> None:
    members, losses, progress = population.members, population.losses, tally.progress
    best_loss = np.inf
    for member in range(len(losses)):
        best_loss = min(best_loss, losses[member])
    while progress[ITERATION] < until and best_loss > rules.goal:
        progress[ITERATION] += 1
        one, _ = tournament(losses, random)
        operator = MUTATION if random_share(random) < rules.mutation_rate else CROSSOVER
        if operator == MUTATION:
            copy(members[one], child)
            progress[EVALUATIONS] += mutate(rules.mutation, landscape, work, random, child)
        else:
            two, _ = tournament(losses, random)
            cross(rules.crossover, landscape, work, random, members[one], members[two], losses[one], losses[two], child)
        recover(rules.keep_order, rules.adds_by_weight, landscape, work, random, child)
        loss = loss_of(landscape.scoring, child, work.losses, work.ranking)
        progress[EVALUATIONS] += 1
        tally.operators[operator, USES] += 1
        tally.operators[operator, IMPROVEMENTS] += insert(population, best_loss, child, loss, random)
        if loss < best_loss:
            best_loss = loss
            tally.operators[operator, NEW_BESTS] += 1
            progress[BEST_FOUND_AT] = progress[ITERATION]
