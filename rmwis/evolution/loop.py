"""The iterations: one crossover or one mutation, then recovery, then insertion."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmwis.compiling.compiled import hot, random_share
from rmwis.evolution.bitsets import clear, copy
from rmwis.evolution.fitness import loss_of
from rmwis.evolution.landscape import Landscape, Workspace
from rmwis.evolution.operators.crossovers import cross
from rmwis.evolution.operators.mutations import mutate
from rmwis.evolution.population import Population, insert, tournament
from rmwis.evolution.recovery import recover
from rmwis.model.arrays import Bitset

CROSSOVER, MUTATION = 0, 1
USES, IMPROVEMENTS, NEW_BESTS = 0, 1, 2
ITERATION, EVALUATIONS, BEST_FOUND_AT, KIND = 0, 1, 2, 3
FIRST, SECOND, RAW, CHILD = 0, 1, 2, 3
"""The rows of a family: the parents, and their child before and after recovery."""
OWN, NO_PARENTS = -1, -2
"""In place of a built-in operator: a Python function, or an empty child, which recovery makes a random set."""
DONE, NEW_BEST, NEEDS_CHILD = 0, 1, 2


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
    """ITERATION, EVALUATIONS, BEST_FOUND_AT, and the KIND of the last operator."""
    operators: NDArray[np.int64]
    """CROSSOVER and MUTATION × USES, IMPROVEMENTS and NEW_BESTS."""


@hot
def iterate(
    until: int,
    has_child: bool,
    rules: Rules,
    landscape: Landscape,
    work: Workspace,
    random: Bitset,
    population: Population,
    family: Bitset,
    tally: Tally,
) -> int:
    """Returns DONE at iteration `until` or at the goal, and before that in two cases.

    At NEW_BEST the family shows how it came about. At NEEDS_CHILD it holds the parents for an OWN operator: the caller
    writes the CHILD, and calls again with `has_child`.
    """
    members, losses, progress, child = population.members, population.losses, tally.progress, family[CHILD]
    best_loss = np.inf
    for member in range(len(losses)):
        best_loss = min(best_loss, losses[member])
    kind, one, two = progress[KIND], 0, 0
    while has_child or (progress[ITERATION] < until and best_loss > rules.goal):
        if not has_child:
            progress[ITERATION] += 1
            one, _ = tournament(losses, population.entrants, random)
            progress[KIND] = kind = MUTATION if random_share(random) < rules.mutation_rate else CROSSOVER
            two = one if kind == MUTATION else tournament(losses, population.entrants, random)[0]
            operator = rules.mutation if kind == MUTATION else rules.crossover
            if operator == OWN:
                _note_parents(members, one, two, family)
                return NEEDS_CHILD
            if operator == NO_PARENTS:
                clear(child)
            elif kind == MUTATION:
                copy(members[one], child)
                progress[EVALUATIONS] += mutate(operator, landscape, work, random, child)
            else:
                cross(operator, landscape, work, random, members[one], members[two], losses[one], losses[two], child)
        copy(child, family[RAW])
        recover(rules.keep_order, rules.adds_by_weight, landscape, work, random, child)
        loss = loss_of(landscape.scoring, child, work.losses, work.ranking)
        if loss < best_loss and not has_child:
            _note_parents(members, one, two, family)  # before the child takes the place of one
        has_child = False
        progress[EVALUATIONS] += 1
        tally.operators[kind, USES] += 1
        tally.operators[kind, IMPROVEMENTS] += insert(population, best_loss, child, loss, random)
        if loss < best_loss:
            tally.operators[kind, NEW_BESTS] += 1
            progress[BEST_FOUND_AT] = progress[ITERATION]
            return NEW_BEST
    return DONE


@hot
def _note_parents(members: Bitset, one: int, two: int, family: Bitset) -> None:
    copy(members[one], family[FIRST])
    copy(members[two], family[SECOND])
