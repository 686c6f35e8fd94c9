"""The operators, one call at a time: for the starting population, the step-by-step view and the tests."""

from functools import cached_property

import numpy as np

from rmwis.compiling.compiled import new_random_state
from rmwis.evolution.bitsets import take_each_that_fits
from rmwis.evolution.fitness import loss_of
from rmwis.evolution.history import Birth, Step
from rmwis.evolution.landscape import BY_WEIGHT, descending, landscape_of, workspace_for
from rmwis.evolution.operators import CROSSOVERS, MUTATIONS, Operator, OperatorChoice, as_operator, operators_by_name
from rmwis.evolution.operators.crossovers import cross
from rmwis.evolution.operators.mutations import mutate
from rmwis.evolution.operators.own import Context, offspring
from rmwis.evolution.operators.registry import ALTERNATING
from rmwis.evolution.recovery import recover, recovery_options
from rmwis.evolution.settings import EvolutionSettings
from rmwis.model import LossForm
from rmwis.model.arrays import Bitset, Floats, Mask, packed, unpacked
from rmwis.model.errors import check_choice, check_seed


class Breeder:
    """Holds a problem, the settings and the random source. Its methods leave their arguments as they are."""

    def __init__(self, form: LossForm, settings: EvolutionSettings, seed: int = 0, stream: int = 0) -> None:
        check_seed(seed)
        self.form, self.settings = form, settings
        self.landscape = landscape_of(form)
        self.work = workspace_for(self.landscape)
        self.random = new_random_state(seed, stream)
        self.evaluations = 0
        self._seeds = seed, stream

    @cached_property
    def _context(self) -> Context:
        return Context(self.form, *self._seeds)

    def own_child(self, operator: Operator, parents: Bitset) -> Bitset:
        """The child that a user's own operator makes. `parents` has one row for each."""
        context = self._context
        before = context.evaluations
        child = offspring(operator, unpacked(parents, self.form.graph.size), context)
        self.evaluations += context.evaluations - before
        return packed(child)

    def loss(self, members: Bitset) -> float:
        self.evaluations += 1
        return loss_of(self.landscape.scoring, members, self.work.losses, self.work.ranking)

    def crossed(self, crossover: OperatorChoice, first: Bitset, second: Bitset) -> Bitset:
        if (operator := as_operator("crossover", crossover)).function:
            return self.own_child(operator, np.array([first, second]))
        child, losses = np.zeros_like(first), (self.loss(first), self.loss(second))
        cross(CROSSOVERS.index(operator.name), self.landscape, self.work, self.random, first, second, *losses, child)
        return child

    def mutated(self, mutation: OperatorChoice, parent: Bitset) -> Bitset:
        if (operator := as_operator("mutation", mutation)).function:
            return self.own_child(operator, np.array([parent]))
        mutant = parent.copy()
        self.evaluations += mutate(MUTATIONS.index(operator.name), self.landscape, self.work, self.random, mutant)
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

    def step(self, operator: str | Operator, first: Mask, second: Mask | None = None) -> Step:
        """Applies any operator, then recovery. A mutation ignores the second parent."""
        if not isinstance(operator, Operator):
            check_choice("operator", operator, MUTATIONS if second is None else CROSSOVERS + MUTATIONS)
            operator = operators_by_name()[operator]
        if second is None or operator.kind == "mutation":
            parents = [packed(first)]
            raw = self.mutated(operator, *parents)
        else:
            parents = [packed(first), packed(second)]
            raw = self.crossed(operator, *parents)
        return self.birth(operator, np.array([*parents, raw, self.recovered(raw)])).step(len(first))

    def birth(self, operator: Operator, family: Bitset) -> Birth:
        """The record of how the latest child was made."""
        count = np.bitwise_count(family[-2]).sum()
        return Birth(operator, family, self.work.taken[:count].copy() if operator.name in ALTERNATING else None)
