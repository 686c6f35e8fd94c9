"""The textbook integer program of an instance and a criterion, for people and for other solvers.

Its optimum is the criterion's value itself. The program in `solvers/milp` is tuned for speed instead: it is scaled,
has rows for cliques, and minimises a loss.
"""

import numpy as np

from rmwis.analysis.formulation import intervals, scenarios
from rmwis.analysis.formulation.program import Group, NoProgramError, Program, Row, Variable, check_size, total
from rmwis.model import NO_PINS, Criterion, Instance, Pins
from rmwis.solvers.optima import ScenarioOptima

__all__ = ["NoProgramError", "Program", "integer_program"]


def integer_program(
    instance: Instance, criterion: Criterion, optima: ScenarioOptima | None = None, pins: Pins = NO_PINS
) -> Program:
    """Regrets over scenarios need proved `optima`. Raises `NoProgramError` rather than give an inexact program."""
    if not instance.graph.size:
        raise NoProgramError("The graph is empty, so there is nothing to choose.")
    criterion.check(instance)
    pins.masks(instance, criterion.problem)
    edges = instance.graph.edges
    check_size(2 * len(edges))
    choices = [Variable("x", (number,), label, "binary") for number, label in enumerate(instance.vertices, 1)]
    if instance.has_intervals:
        objective = intervals.objective(instance, criterion, choices)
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
    meaning = f"x is 1 for a vertex in the {noun}, and 0 for any other."
    return Program(criterion.is_maximised, objective, choices, meaning, [group for group in groups if group.count])
