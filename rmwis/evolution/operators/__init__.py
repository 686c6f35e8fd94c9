"""Crossovers and mutations: the built-in ones, which are compiled, and a user's own, which are Python functions."""

from rmwis.evolution.operators.own import OperatorError, host_operators, load_operators
from rmwis.evolution.operators.registry import (
    BUILT_IN,
    CROSSOVERS,
    MUTATIONS,
    Operator,
    OperatorChoice,
    as_operator,
    operators_by_name,
)

__all__ = [
    "BUILT_IN",
    "CROSSOVERS",
    "MUTATIONS",
    "Operator",
    "OperatorChoice",
    "OperatorError",
    "as_operator",
    "host_operators",
    "load_operators",
    "operators_by_name",
]
