"""The solvers. `solve_within` is their entry; the back ends see only a `LossForm`."""

from rmwis.solvers.back_ends import BACK_ENDS
from rmwis.solvers.dispatch import SearchProgress, evaluate_within, solve_within
from rmwis.solvers.enumeration import is_instant

METHODS = tuple(BACK_ENDS)

__all__ = ["METHODS", "SearchProgress", "evaluate_within", "is_instant", "solve_within"]
