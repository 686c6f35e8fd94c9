"""The thesis's evolutionary algorithm as a back end. It proves nothing.

A run takes nothing from another search. The scenario optima that it starts from and steers by are either proved
afresh, or all replaced by `annealed_optima`, because the sets of an unfinished search vary with the clock.
"""

from functools import cache

import numpy as np

from rmwis.evolution import EvolutionSettings, History
from rmwis.model import Budget, Criterion, Graph, Instance, LossForm
from rmwis.model.arrays import Mask
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals import Search
from rmwis.solvers.optima import OPTIMA_SHARE, fresh_optima
from rmwis.solvers.parallel import ThreadPool
from rmwis.solvers.restriction import Restriction

_START_SHARE = 0.4
"""Of the time that is left, the most that each stage of finding the start may take."""


def back_end(
    instance: Instance, criterion: Criterion, settings: EvolutionSettings, budget: Budget, restriction: Restriction
) -> Search:
    """Finds the scenario optima that the run needs, and returns the run as a search of what the pins leave open."""
    from rmwis.evolution.run import estimated_optima, evolve

    optima, own_fitness = None, None
    if criterion.needs_optima or settings.starts_from_exact_optima:
        found = fresh_optima(instance, budget.share(OPTIMA_SHARE if criterion.needs_optima else _START_SHARE))
        optima = found.members if found.proved else annealed_optima(instance, budget.share(_START_SHARE))
        if criterion.needs_optima and not found.proved:
            own_fitness = restriction.form(fitness_against(instance, criterion, optima))
        optima = restriction.lowered(optima)

    def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int) -> None:
        offered_loss = np.inf

        def offer(history: History) -> None:
            nonlocal offered_loss
            if history.last.best_loss < offered_loss:
                offered_loss = history.last.best_loss
                incumbent.offer(history.best_members(), "ea")

        is_estimated = settings.start == "estimated"
        starts = estimated_optima(form, settings, seed, budget.share(_START_SHARE)) if is_estimated else optima
        # By another measure than the run's own, the incumbent could prefer a set that it saw in passing.
        fitness, report = (form, offer) if own_fitness is None else (own_fitness, None)
        offer(evolve(fitness, settings, seed, scenario_optima=starts, budget=budget, on_progress=report, moments=1))

    return search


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
