"""The textbook integer program of a question, for people and for other solvers.

Its optimum is the criterion's value itself. The program in `solvers/milp` is tuned for speed instead: it is scaled,
has rows for cliques, and minimises a loss.
"""

import numpy as np

from rmwis.analysis.formulation import intervals, scenarios
from rmwis.analysis.formulation.program import (
    Group,
    NoProgramError,
    Program,
    Row,
    Variable,
    check_size,
    total,
    weighted,
)
from rmwis.model import Budget, Question
from rmwis.solvers import feasibility
from rmwis.solvers.optima import ScenarioOptima

__all__ = ["NoProgramError", "Program", "integer_program"]


def integer_program(question: Question, optima: ScenarioOptima | None = None) -> Program:
    """The program whose optimum answers the question. Raises `NoProgramError` rather than give an inexact one.

    Regrets over scenarios need the proved `optima` within the question's limit.
    """
    instance, criterion, pins = question.instance, question.criterion, question.pins
    if not instance.graph.size:
        raise NoProgramError("The graph is empty, so there is nothing to choose.")
    feasibility.check(question, Budget(1))
    edges = instance.graph.edges
    check_size(2 * len(edges))
    choices = [Variable("x", (number,), label, "binary") for number, label in enumerate(instance.vertices, 1)]
    if instance.has_intervals:
        objective = intervals.objective(question, choices)
    elif not criterion.needs_optima:
        objective = scenarios.objective(instance, criterion, choices, np.zeros(0))
    elif optima is not None and optima.proved:
        objective = scenarios.objective(instance, criterion, choices, optima.best_values(criterion.problem))
    else:
        raise NoProgramError("The program of a regret holds each scenario's own optimum, and not all are proved yet.")

    noun, is_set = ("set", True) if criterion.problem == "is" else ("cover", False)
    edge_rows = Group(
        "link",  # in an LP file, a name that starts with e can be taken for an exponent
        f"The {noun} holds at {'most' if is_set else 'least'} one end of each edge.",
        len(edges),
        lambda: (Row(total([choices[u], choices[v]]), "<=" if is_set else ">=", [(1, None)]) for u, v in edges),
    )
    pinned = [
        Row([(1, choice)], "=", [(int(choice.label in pins.include), None)])
        for choice in choices
        if choice.label in pins.include or choice.label in pins.exclude
    ]
    groups = [*objective.groups, edge_rows, Group("pin", "The pinned vertices.", len(pinned), lambda: pinned)]
    groups += _limit_rows(question, choices)
    meaning = f"x is 1 for a vertex in the {noun}, and 0 for any other."
    return Program(criterion.is_maximised, objective, choices, meaning, [group for group in groups if group.count])


def _limit_rows(question: Question, choices: list[Variable]) -> list[Group]:
    limit, costs, rows = question.limit, question.instance.costs, []
    if limit.at_most is not None:
        rows.append(Row(total(choices), "=" if limit.at_least == limit.at_most else "<=", [(limit.at_most, None)]))
    if limit.at_least is not None and limit.at_least != limit.at_most:
        rows.append(Row(total(choices), ">=", [(limit.at_least, None)]))
    if limit.max_cost is not None and costs is not None:
        rows.append(Row(weighted(costs, choices), "<=", [(limit.max_cost, None)]))
    return [Group("limit", f"The limit: {limit}.", len(rows), lambda: rows)]
