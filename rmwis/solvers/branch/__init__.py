"""The branch-and-bound back end. Strongest where independent sets are small: dense graphs, and any small one.

It is the colouring bound of maximum-clique solvers, with split weights; the mixes of scenarios are ours. The time is
exponential in the size of the set, and the memory is quadratic in the graph.
"""

from rmwis.model import Budget, InputError, LossForm
from rmwis.solvers.branch.aspiration import AspirationSearch
from rmwis.solvers.branch.tree import NAME, Tree, fits
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.parallel import ThreadPool

__all__ = ["QUICK_PROOF", "AspirationSearch", "Tree", "fits", "search"]

QUICK_PROOF = 1_000_000
"""Steps, some tens of milliseconds, in which a proof is tried before anything is spent on bounds."""


def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int = 0) -> None:
    if not fits(form):
        raise InputError("This instance is too large for branch and bound. Use the method 'auto'.")
    if form.graph.size == 0:
        incumbent.declare_optimal(NAME)
        return
    with ThreadPool() as threads:
        tree = Tree(form, incumbent, threads)
        tree.search(budget, 5 * QUICK_PROOF)
        incumbent.raise_bound(form.trivial_bound)
        AspirationSearch(incumbent, tree).search(budget)
