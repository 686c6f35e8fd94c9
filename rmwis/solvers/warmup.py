"""Compiles every kernel ahead of need: in the background for the app, or at once for the tests."""

import atexit
import os
import subprocess
import sys
from dataclasses import replace
from functools import cache

from rmwis.compiling import processes, store
from rmwis.model import Budget, Instance, Limit, LossForm
from rmwis.model.budget import Threads
from rmwis.resources import IMPORT_ROOT
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.stages import EVOLUTION, SEARCH, Stage, is_turned_off, not_done, small_form


def _forests() -> None:
    from rmwis.solvers import trees
    from rmwis.solvers.local_search.forests import search_forests

    trees.warm_up()
    search_forests(Incumbent(small_form()), Budget(), count=1, seed=0)


def _reductions_and_fronts() -> None:
    from rmwis.solvers import auto
    from rmwis.solvers.pareto.search import search_front

    form = small_form()
    auto.search(single := LossForm.heaviest_set(form.graph, form.weights[0]), Incumbent(single), Budget(0.5))
    labels = tuple(map(str, range(form.graph.size)))
    search_front(Instance(labels, form.graph, ("a", "b", "c"), form.weights), Budget(0.5))


def _sparse_branching() -> None:
    from rmwis.solvers.branch import sparse

    form = small_form()
    sparse.search(Incumbent(LossForm.heaviest_set(form.graph, form.weights[0])), Budget())


def _interval_regret() -> None:
    from rmwis.solvers.intervals.regret import schedule

    schedule.warm_up(small_form().graph)


def _limits_and_cliques() -> None:
    from rmwis.solvers.bounds.maximal import maximal_cliques
    from rmwis.solvers.local_search.limited import LimitedAnnealer

    form = small_form()
    limit = Limit(at_most=5).on_sets(form.graph.size, None, "is")
    LimitedAnnealer(Incumbent(replace(form, limit=limit)), seed=0).search(Budget(), steps=1)
    maximal_cliques(form.graph)


_LATER = (
    Stage(_sparse_branching, 4),
    Stage(_reductions_and_fronts, 8),
    Stage(_forests, 8),
    Stage(_limits_and_cliques, 5),
    Stage(_interval_regret, 14),
)
_ALL = (*EVOLUTION, *SEARCH, *_LATER)


@cache
def warm_up_in_background() -> None:
    """Compiles all kernels in a process of its own, which yields to other work and keeps Numba out of the server."""
    if not is_turned_off() and store.folder() and not_done(_ALL):
        command = [sys.executable, "-c", f"from {__name__} import warm_up; warm_up(politely=True)"]
        process = subprocess.Popen(
            command, cwd=IMPORT_ROOT, stdin=subprocess.DEVNULL, env=store.child_environment(), process_group=0
        )
        atexit.register(process.kill)


def warm_up(politely: bool = False) -> None:
    """Compiles every kernel, or loads it."""
    if politely and hasattr(os, "nice"):
        os.nice(19)
    if not_done(_ALL):
        processes.start_early()
    with Threads(processes.COUNT) as threads:
        list(threads.map(Stage.complete, _ALL))
