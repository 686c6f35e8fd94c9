"""The compiled operators, one call at a time: for the starting population, the step-by-step view and the tests."""

from typing import NamedTuple

import numpy as np

from rmwis.compiling.compiled import new_random_state
from rmwis.evolution.bitsets import take_each_that_fits
from rmwis.evolution.crossovers import cross
from rmwis.evolution.fitness import loss_of
from rmwis.evolution.landscape import BY_WEIGHT, descending, landscape_of, workspace_for
from rmwis.evolution.mutations import mutate
from rmwis.evolution.recovery import recover, recovery_options
from rmwis.evolution.settings import CROSSOVERS, MUTATIONS, EvolutionSettings
from rmwis.model import LossForm
from rmwis.model.arrays import Bitset, Floats, Indices, Mask, packed, unpacked
from rmwis.model.errors import check_choice, check_seed


class Step(NamedTuple):
    """One operator applied once."""

    parents: tuple[Mask, ...]
    raw: Mask
    recovered: Mask
    taken: Indices
    """The raw child's vertices; for the alternating crossovers, in the order taken."""

    @property
    def skipped(self) -> Mask:
        """In a parent, but not in the raw child."""
        return np.logical_or.reduce(self.parents) & ~self.raw

    @property
    def dropped(self) -> Mask:
        return self.raw & ~self.recovered

    @property
    def added(self) -> Mask:
        return self.recovered & ~self.raw


class Breeder:
    """Holds a problem, the settings and the random source. Its methods leave their arguments as they are."""

    def __init__(self, form: LossForm, settings: EvolutionSettings, seed: int = 0, stream: int = 0) -> None:
        check_seed(seed)
        self.form, self.settings = form, settings
        self.landscape = landscape_of(form)
        self.work = workspace_for(self.landscape)
        self.random = new_random_state(seed, stream)
        self.evaluations = 0

    def loss(self, members: Bitset) -> float:
        self.evaluations += 1
        return loss_of(self.landscape.scoring, members, self.work.losses, self.work.ranking)

    def crossed(self, crossover: str, first: Bitset, second: Bitset) -> Bitset:
        child, losses = np.zeros_like(first), (self.loss(first), self.loss(second))
        cross(CROSSOVERS.index(crossover), self.landscape, self.work, self.random, first, second, *losses, child)
        return child

    def mutated(self, mutation: str, parent: Bitset) -> Bitset:
        mutant = parent.copy()
        self.evaluations += mutate(MUTATIONS.index(mutation), self.landscape, self.work, self.random, mutant)
        return mutant

    def recovered(self, raw: Bitset) -> Bitset:
        members = raw.copy()
        recover(*recovery_options(self.settings), self.landscape, self.work, self.random, members)
        return members

    def random_set(self) -> Bitset:
        """A maximal independent set, built in random order."""
        members = np.zeros_like(self.work.blocked)
        recover(BY_WEIGHT, False, self.landscape, self.work, self.random, members)
        return members

    def greedy_set(self, priorities: Floats) -> Bitset:
        members, blocked = np.zeros((2, len(self.work.blocked)), np.uint64)
        take_each_that_fits(self.landscape.rows, descending(priorities), len(priorities), members, blocked)
        return members

    def step(self, operator: str, first: Mask, second: Mask | None = None) -> Step:
        """Applies any operator, then recovery. A mutation ignores the second parent."""
        check_choice("operator", operator, MUTATIONS if second is None else CROSSOVERS + MUTATIONS)
        if second is None or operator in MUTATIONS:
            parents: tuple[Mask, ...] = (first,)
            child = self.mutated(operator, packed(first))
        else:
            parents = (first, second)
            child = self.crossed(operator, packed(first), packed(second))
        raw = unpacked(child, len(first))
        taken = self.work.taken[: raw.sum()].copy() if operator in ("avx", "mavx") else np.flatnonzero(raw)
        return Step(parents, raw, unpacked(self.recovered(child), len(first)), taken.astype(np.int32))
