"""The objective over a list of scenarios: the worst figure, or an OWA of the ranked figures.

OWA = Σ_k (a_k − a_k+1) × (the sum of the k worst figures). Where the factor is positive, that sum is a linear program
(Ogryczak and Śliwiński, 2003). Where it is negative, binaries pick the k scenarios.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from rmwis.analysis.formulation.program import (
    VALUE,
    Group,
    Objective,
    Row,
    Sum,
    Variable,
    check_size,
    scaled,
    total,
    weighted,
)
from rmwis.model import Criterion, Instance
from rmwis.model.arrays import Floats

_FIGURES = {"absolute": "weight", "regret": "regret", "relative-regret": "relative regret"}


def objective(instance: Instance, criterion: Criterion, choices: Sequence[Variable], best: Floats) -> Objective:
    """The objective and its rows. `best` is each scenario's optimum, which only the regrets need."""
    count, figure = len(instance.scenarios), _FIGURES[criterion.kind]
    shares = criterion.unblended.coefficients(count) if criterion.worst_share else criterion.coefficients(count)
    check_size(instance.weights.size + 6 * count * int(np.count_nonzero(np.diff(shares))))
    divisors = best if criterion.kind == "relative-regret" else np.ones(count)
    constants = " The constants are the scenarios' own optima." if criterion.needs_optima else ""

    def figure_in(scenario: int) -> Sum:
        """The solution's figure in this scenario, multiplied by its divisor so that whole weights give whole
        coefficients.
        """
        own = weighted(instance.weights[scenario], choices)
        if not criterion.needs_optima:
            return own
        optimum = float(best[scenario])
        return [(optimum, None), *scaled(-1, own)] if criterion.problem == "is" else [*own, (-optimum, None)]

    if not criterion.is_blended:
        if count == 1 and not criterion.needs_optima:
            return Objective(figure_in(0), "The total weight.")
        limits = Group(
            "scenario",
            f"In each scenario, the {figure} is at {'least' if criterion.is_maximised else 'most'} z.{constants}",
            count,
            lambda: (
                Row([(divisors[scenario], VALUE)], "<=" if criterion.is_maximised else ">=", figure_in(scenario))
                for scenario in range(count)
            ),
        )
        return Objective([(1, VALUE)], f"z is the {figure} in the worst scenario.", [limits])

    # Free, because a regret of 0 may come out a rounding error below it.
    figures = [Variable("f", (number,), name, "free") for number, name in enumerate(instance.scenarios, 1)]
    totals = instance.weights.sum(axis=1)
    ceilings = (best if criterion.needs_optima and criterion.problem == "is" else totals) / divisors
    terms = list(scaled(float(shares[-1]), total(figures)))
    groups = [
        Group(
            "scenario",
            f"f is the {figure} in each scenario.{constants}",
            count,
            lambda: (Row([(divisors[place], each)], "=", figure_in(place)) for place, each in enumerate(figures)),
        )
    ]
    if share := criterion.worst_share:
        if share == 1:
            return Objective(weighted(instance.chances, figures), f"The expected {figure}.", groups)
        tail = _mean_of_worst_share(figures, instance.chances / share, criterion.is_maximised)
        meaning = f"The mean {figure} in the worst {100 * share:.6g}% of outcomes (Rockafellar and Uryasev, 2000)."
        return Objective(tail.terms, meaning, [*groups, *tail.groups])
    for rank, drop in enumerate((-np.diff(shares)).tolist(), 1):
        if drop:
            worst = (
                _sum_by_level(figures, rank, criterion.is_maximised)
                if drop > 0
                else _sum_by_picking(figures, rank, criterion.is_maximised, ceilings)
            )
            terms += scaled(drop, worst.terms)
            groups += worst.groups
    meaning = (
        f"The OWA. For each k, the sum of the k worst {figure}s counts with coefficient k minus coefficient k + 1."
    )
    return Objective(terms, meaning, groups)


def _sum_by_level(figures: Sequence[Variable], rank: int, is_maximised: bool) -> Objective:
    sign, level, excesses = -1 if is_maximised else 1, Variable("t", (rank,), domain="free"), _each("d", rank, figures)
    rows = Group(
        f"worst{rank}_",
        f"For k = {rank}, d is how far a scenario lies {'below' if is_maximised else 'above'} the level t. "
        f"At best, the sum of the k worst is k t {'minus' if is_maximised else 'plus'} these distances.",
        len(figures),
        lambda: (
            Row([(1, excess)], ">=", [(1, level), (-1, figure)] if is_maximised else [(1, figure), (-1, level)])
            for excess, figure in zip(excesses, figures, strict=True)
        ),
    )
    return Objective([(rank, level), *scaled(sign, total(excesses))], "", [rows])


def _mean_of_worst_share(figures: Sequence[Variable], prices: Floats, is_maximised: bool) -> Objective:
    sign, level = -1 if is_maximised else 1, Variable("t", domain="free")
    excesses = [Variable("d", figure.numbers, figure.label) for figure in figures]
    rows = Group(
        "tail",
        f"d is how far a scenario lies {'below' if is_maximised else 'above'} the level t. It counts with the "
        "scenario's probability, divided by the worst share.",
        len(figures),
        lambda: (
            Row([(1, excess)], ">=", scaled(sign, [(1, figure), (-1, level)]))
            for excess, figure in zip(excesses, figures, strict=True)
        ),
    )
    return Objective([(1, level), *weighted(sign * prices, excesses)], "", [rows])


def _sum_by_picking(figures: Sequence[Variable], rank: int, is_maximised: bool, ceilings: Floats) -> Objective:
    """The sum of the worst figures, with a binary that picks each.

    A negative factor makes the solver want the worst scenarios, so it can be trusted to pick them.
    """
    picks = [pick._replace(domain="binary") for pick in _each("b", rank, figures)]
    counted = _each("c", rank, figures)

    def rows() -> Iterator[Row]:
        yield Row(total(picks), "=", [(rank, None)])
        for pick, part, figure, ceiling in zip(picks, counted, figures, ceilings.tolist(), strict=True):
            if is_maximised:
                yield Row([(1, part)], ">=", [(1, figure), (ceiling, pick), (-ceiling, None)])
            else:
                yield Row([(1, part)], "<=", [(1, figure)])
                yield Row([(1, part)], "<=", [(ceiling, pick)])

    meaning = (
        f"For k = {rank}, the coefficients rise, so binaries b must pick the k worst scenarios. "
        "c is f where b is 1, and 0 elsewhere."
    )
    count = 1 + len(figures) * (1 if is_maximised else 2)
    return Objective(total(counted), "", [Group(f"pick{rank}_", meaning, count, rows)])


def _each(symbol: str, rank: int, figures: Sequence[Variable]) -> list[Variable]:
    return [Variable(symbol, (rank, *figure.numbers), figure.label) for figure in figures]
