"""The thesis's evolutionary algorithm as a back end. It proves nothing.

A run takes nothing from another search. The scenario optima that it starts from and steers by are either proved
afresh, or all replaced by `annealed_optima`, because the sets of an unfinished search vary with the clock.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from rmwis.evolution import EvolutionSettings, History
from rmwis.model import Budget, Criterion, Graph, Instance, LossForm, Question
from rmwis.model.arrays import Mask
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.optima import OPTIMA_SHARE, fresh_optima
from rmwis.solvers.parallel import ThreadPool
from rmwis.solvers.restriction import Restriction

_START_SHARE = 0.4
"""Of the time that is left, the most that each stage of finding the start may take."""


@dataclass(frozen=True)
class Setup:
    """A run's settings, and what it needs to know of the scenarios."""

    settings: EvolutionSettings
    optima: Mask | None
    own_fitness: LossForm | None
    """Where regret must be measured against annealed optima, because they are not proved."""

    @classmethod
    def of(cls, question: Question, settings: EvolutionSettings, budget: Budget) -> "Setup":
        instance, criterion, pinned = question.instance, question.criterion, Restriction.of(question)
        if not (criterion.needs_optima or settings.starts_from_exact_optima):
            return cls(settings, None, None)
        found = fresh_optima(question, budget.share(OPTIMA_SHARE if criterion.needs_optima else _START_SHARE))
        optima = found.members if found.proved else annealed_optima(instance, budget.share(_START_SHARE))
        is_misled = criterion.needs_optima and not found.proved
        fitness = pinned.form(fitness_against(instance, criterion, optima)) if is_misled else None
        return cls(settings, pinned.lowered(optima), fitness)

    def run(self, form: LossForm, budget: Budget, seed: int, **recording: Any) -> History:
        """Runs the algorithm, with `recording` passed to `evolve`. The losses are `own_fitness`, if there is one."""
        from rmwis.evolution.run import estimated_optima, evolve

        is_estimated = self.settings.start == "estimated"
        starts = (
            estimated_optima(form, self.settings, seed, budget.share(_START_SHARE)) if is_estimated else self.optima
        )
        return evolve(self.own_fitness or form, self.settings, seed, scenario_optima=starts, budget=budget, **recording)


def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int, *, setup: Setup) -> None:
    """One run, on what the pins leave open."""
    offered_loss = np.inf

    def offer(history: History) -> None:
        nonlocal offered_loss
        if history.last.best_loss < offered_loss:
            offered_loss = history.last.best_loss
            incumbent.offer(history.best_members(), "ea")

    # By another measure than the run's own, the incumbent could prefer a set that it saw in passing.
    offer(setup.run(form, budget, seed, on_progress=None if setup.own_fitness else offer, moments=1))


def fitness_against(instance: Instance, criterion: Criterion, optima: Mask) -> LossForm:
    """The criterion, with regret measured against these sets, one for each scenario."""
    return criterion.loss_form(instance, (instance.weights * optima).sum(axis=1))


def annealed_optima(instance: Instance, budget: Budget) -> Mask:
    """One round of annealing on each scenario alone.

    A round is counted in steps, so the sets are always the same unless the budget runs short. The scenarios that it
    does not reach get a greedy set.
    """
    from rmwis.solvers.local_search import Annealer

    optima = np.zeros(instance.weights.shape, bool)
    with ThreadPool(is_alone=True) as one_core:
        for scenario, weights in enumerate(instance.weights):
            incumbent = Incumbent(LossForm.heaviest_set(instance.graph, weights))
            if not budget.expired:
                Annealer(incumbent.form, incumbent, seed=0).search(budget, one_core, steps=1)
            incumbent.make_maximal()
            optima[scenario] = incumbent.members
    return optima


@cache
def warm_up() -> None:
    """Compiles every kernel, or loads it from the cache: the loop holds all the operators."""
    from rmwis.evolution.breeder import Breeder
    from rmwis.evolution.run import evolve

    form = LossForm.heaviest_set(Graph.from_pairs(2, [(0, 1)]), np.ones(2))
    settings = EvolutionSettings(iterations=1)
    members = evolve(form, settings).best_members()
    Breeder(form, settings).step(str(settings.crossover), members, members)
