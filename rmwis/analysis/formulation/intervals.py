"""The objective under intervals.

A regret holds a second optimisation, the adversary's search for a rival. On a perfect graph the dual of its clique
program replaces it exactly. On any other graph that dual overstates the regret, so there each maximal set gets a row
as a rival, and a graph with too many has no program here. A budget is dualised as by Bertsimas and Sim (2004).
"""

from collections.abc import Iterator, Sequence

import numpy as np

from rmwis.analysis.formulation.program import (
    VALUE,
    Group,
    NoProgramError,
    Objective,
    Row,
    Sum,
    Variable,
    check_size,
    merged,
    scaled,
    total,
    weighted,
)
from rmwis.model import Criterion, Question
from rmwis.model.arrays import Indices, Mask
from rmwis.solvers import enumeration

_BUDGET_ROWS = "t is the price of a unit of the budget Γ, and p is what a weight's half-width exceeds it by."


def objective(question: Question, choices: Sequence[Variable]) -> Objective:
    instance, criterion = question.instance, question.criterion
    check_size(6 * len(choices))
    gamma = criterion.gamma if criterion.gamma is not None and criterion.gamma < len(choices) else None
    if criterion.needs_optima:
        figure = "regret" if criterion.kind == "regret" else "relative regret"
        groups = _regret_rows(question, choices) if gamma is None else _budgeted_regret_rows(question, choices, gamma)
        return Objective([(1, VALUE)], f"z is the worst {figure}.", groups)
    lower, upper = instance.weights
    if gamma is None:
        ends, name = (lower, "lower") if criterion.is_maximised else (upper, "upper")
        return Objective(weighted(ends, choices), f"The weight at the {name} ends, which is the worst scenario.")
    price, excesses = Variable("t"), _for_each_vertex("p", choices)
    harm = scaled(-1 if criterion.is_maximised else 1, [(gamma, price), *total(excesses)])
    halves = ((upper - lower) / 2).tolist()
    rows = Group(
        "budget",
        _BUDGET_ROWS,
        len(choices),
        lambda: (
            Row(total([price, excess]), ">=", [(half, choice)])
            for excess, half, choice in zip(excesses, halves, choices, strict=True)
        ),
    )
    meaning = f"The weight at the midpoints, {'less' if criterion.is_maximised else 'plus'} the most harm that Γ buys."
    return Objective([*weighted((lower + upper) / 2, choices), *harm], meaning, [rows])


def _regret_rows(question: Question, choices: Sequence[Variable]) -> list[Group]:
    """The rows that keep a regret at most z. That holds exactly if `own` + the `gains` of any allowed set ≤ 0."""
    from rmwis.solvers.intervals.regret.exact.perfect import cliques_if_perfect  # it loads Numba

    instance, criterion = question.instance, question.criterion
    is_relative, groups = criterion.kind == "relative-regret", []
    lower, upper = instance.weights
    ends = list(zip(lower.tolist(), upper.tolist(), choices, strict=True))
    gains: list[Sum]
    if criterion.problem == "vc":
        whole = float(lower.sum())
        own = [*weighted(lower, choices), (-whole, None), (-whole if is_relative else -1, VALUE)]
        gains = [[(low, None), (high - low, choice), (low * is_relative, VALUE)] for low, high, choice in ends]
    else:
        own = [*weighted(-lower, choices), (0 if is_relative else -1, VALUE)]
        gains = [[(high, None), (low - high, choice)] for low, high, choice in ends]
    if criterion.problem == "is" and is_relative:
        products = _for_each_vertex("q", choices)
        gains = [
            [*gain, (-high, VALUE), (high - low, product)]
            for gain, (low, high, _), product in zip(gains, ends, products, strict=True)
        ]
        rows = [Row([(1, q)], ">=", [(1, VALUE), (1, x), (-1, None)]) for q, x in zip(products, choices, strict=True)]
        groups.append(Group("product", "q stands for the product of z and x.", len(rows), lambda: rows))
    if not question.set_limit and (cliques := cliques_if_perfect(instance.graph)) is not None:
        return [*_dual_rows(np.split(cliques.members, cliques.starts[1:-1]), own, gains), *groups]
    sets = _rivals(
        question,
        3,
        "The compact program of a regret is not exact under a limit."
        if question.set_limit
        else "The compact program is known to be exact on bipartite and chordal graphs, and this one is neither.",
    )
    rivals = Group(
        "rival",
        f"No rival gives more than z. There is a row for each {_rival_name(criterion)}, so this does not scale.",
        len(sets),
        lambda: (
            _within_value([*own, *(term for at in np.flatnonzero(rival) for term in gains[at])]) for rival in sets
        ),
    )
    return [rivals, *groups]


def _dual_rows(cliques: Sequence[Indices], own: Sum, gains: Sequence[Sum]) -> list[Group]:
    check_size(sum(map(len, cliques)) + 6 * len(gains))
    prices = [Variable("y", (number,)) for number in range(1, len(cliques) + 1)]
    paying: list[list[Variable]] = [[] for _ in gains]
    for price, clique in zip(prices, cliques, strict=True):
        for vertex in clique:
            paying[vertex].append(price)
    return [
        Group(
            "regret",
            "Each maximal clique has a price y, and the sum of the prices stands in for the adversary's best choice. "
            "This is exact because the graph is perfect.",
            1,
            lambda: [_within_value([*total(prices), *own])],
        ),
        Group(
            "vertex",
            "The prices of a vertex's cliques cover what the vertex is worth to the adversary.",
            len(gains),
            lambda: (Row(total(payers), ">=", merged(gain)) for payers, gain in zip(paying, gains, strict=True)),
        ),
    ]


def _budgeted_regret_rows(question: Question, choices: Sequence[Variable], gamma: float) -> list[Group]:
    """A unit of a vertex's weight adds its `lead` to the rival's side, so Γ is spent on the largest |lead| × half."""
    instance, criterion = question.instance, question.criterion
    sets = criterion.chosen(_rivals(question, 12, "With a budget Γ, no compact program of a regret is known."))
    lower, upper = instance.weights
    middles, halves = ((lower + upper) / 2).tolist(), ((upper - lower) / 2).tolist()
    sign, is_relative = 1 if criterion.problem == "is" else -1, criterion.kind == "relative-regret"

    def rows() -> Iterator[Row]:
        for number, rival in enumerate(sets.tolist(), 1):
            price, excesses = Variable("t", (number,)), _for_each_vertex("p", choices, number)
            leads: list[Sum] = [
                [(sign * held, None), (-sign, choice), (-held * is_relative, VALUE)]
                for held, choice in zip(map(int, rival), choices, strict=True)
            ]
            at_middles = [term for lead, middle in zip(leads, middles, strict=True) for term in scaled(middle, lead)]
            yield _within_value([*at_middles, (gamma, price), *total(excesses), (0 if is_relative else -1, VALUE)])
            for lead, half, excess in zip(leads, halves, excesses, strict=True):
                for move in (half, -half):
                    yield Row(total([price, excess]), ">=", merged(scaled(move, lead)))

    meaning = (
        f"No rival gives more than z. There is a block for each {_rival_name(criterion)}, so this does not scale. "
        f"In each, {_BUDGET_ROWS}"
    )
    return [Group("rival", meaning, len(sets) * (1 + 2 * len(choices)), rows)]


def _within_value(terms: Sum) -> Row:
    """The row "terms ≤ 0", with z on the left."""
    terms = merged(terms)
    on_the_left = [(-number, variable) for number, variable in terms if variable == VALUE]
    return Row(on_the_left, ">=", [term for term in terms if term[1] != VALUE])


def _for_each_vertex(symbol: str, choices: Sequence[Variable], *numbers: int) -> list[Variable]:
    return [Variable(symbol, (*numbers, *choice.numbers), choice.label) for choice in choices]


def _rival_name(criterion: Criterion) -> str:
    return "maximal set" if criterion.problem == "is" else "minimal cover"


def _rivals(question: Question, terms_for_each_vertex: int, why_not_compact: str) -> Mask:
    sets = enumeration.maximal_sets(question.instance.graph, question.set_limit)
    try:
        if sets is None:
            raise NoProgramError("There are too many.")
        check_size(terms_for_each_vertex * sets.size)
    except NoProgramError:
        raise NoProgramError(
            f"{why_not_compact} The exact program has rows for every possible rival, and this graph is too large "
            "to list them. The solver adds only the rivals that it turns out to need."
        ) from None
    return sets
