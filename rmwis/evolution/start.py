"""The starting population."""

from collections.abc import Iterator, Sequence
from itertools import chain, count

import numpy as np

from rmwis.evolution.breeder import Breeder
from rmwis.evolution.population import Population
from rmwis.model import Budget
from rmwis.model.arrays import Bitset, Mask, packed


def starting_population(
    breeder: Breeder, scenario_optima: Mask | None, budget: Budget, given: Sequence[Mask] = ()
) -> Population:
    """Three founders a scenario, then their mutants or random sets; or the `given` sets, and then random ones.

    Of too many founders the best stay. It is smaller than asked for only if the budget ran out.
    """
    settings = breeder.settings
    founders = (
        chain(
            (breeder.recovered(packed(members)) for members in given),
            (breeder.random_set() for _ in range(settings.population_size - len(given))),
        )
        if settings.start == "random"
        else _founders(breeder, scenario_optima)
    )
    scored: list[tuple[float, Bitset]] = []
    for founder in founders:
        scored.append((breeder.loss(founder), founder))
        if len(scored) > settings.population_size:
            del scored[max(range(len(scored)), key=lambda member: scored[member][0])]
        if budget.expired:
            break
    founder_count = len(scored)
    for turn in count():
        if len(scored) == settings.population_size or budget.expired:
            break
        if settings.start == "common":
            member = breeder.random_set()
        else:
            member = breeder.recovered(breeder.mutated(settings.mutation, scored[turn % founder_count][1]))
        scored.append((breeder.loss(member), member))
    losses, members = zip(*scored, strict=True)
    return Population(np.array(members), np.array(losses), np.zeros(settings.tournament_size, np.int32))


def _founders(breeder: Breeder, scenario_optima: Mask | None) -> Iterator[Bitset]:
    for scenario, weights in enumerate(breeder.form.weights):
        if scenario_optima is not None:
            yield breeder.recovered(packed(scenario_optima[scenario]))
        yield breeder.greedy_set(weights / (breeder.form.graph.degrees + 1))
        yield breeder.greedy_set(weights)
