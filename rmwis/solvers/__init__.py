"""The solvers. `solve_within` is their entry; the back ends see only a `LossForm`."""

from rmwis.solvers.dispatch import METHODS, Progress, solve_within
from rmwis.solvers.enumeration import is_instant

__all__ = ["METHODS", "Progress", "is_instant", "solve_within"]
