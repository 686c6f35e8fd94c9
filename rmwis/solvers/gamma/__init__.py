"""Intervals with a budget of uncertainty Γ. `solvers.intervals` hands over to here wherever the budget binds.

Solutions and rivals are independent sets throughout. For a cover they stand for their complements.
"""

from rmwis.solvers.gamma.adversary import worst_case
from rmwis.solvers.gamma.duels import Duels
from rmwis.solvers.gamma.solving import solve_with_gamma

__all__ = ["Duels", "solve_with_gamma", "worst_case"]
