"""Compiles the kernels that a task is about to call, on all cores.

A kernel needs nothing from here: its first call compiles it. But calls come one after another, so one core would
idle. A stage calls some kernels on a tiny graph, and stages run side by side.
"""

import atexit
import os
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from rmwis.compiling import processes, store, waiting
from rmwis.evolution import EvolutionSettings
from rmwis.model import Budget, Graph, LossForm
from rmwis.model.budget import StoppedWhileWaiting
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.parallel import ThreadPool

if TYPE_CHECKING:
    from rmwis.evolution.breeder import Breeder


class Stage(NamedTuple):
    """A function that calls some kernels, and so compiles them."""

    run: Callable[[], None]
    seconds: float
    """Of compiling, with the small kernels that are called beside these, on one core of an AMD EPYC."""

    def complete(self) -> None:
        self.run()
        store.mark_done("stage", self.run.__name__)


def small_form() -> LossForm:
    """A loss form that is just hard enough that no search ends before it has called its kernels."""
    random, size = np.random.default_rng(0), 100
    graph, weights = Graph.from_pairs(size, random.integers(0, size, (250, 2))), random.random((3, size))
    return LossForm(graph, weights, np.zeros(3), np.ones(3), np.eye(3)[0], is_negated=True)


def _breeder() -> "Breeder":
    from rmwis.evolution.breeder import Breeder

    return Breeder(small_form(), EvolutionSettings())


def _evolution_loop() -> None:
    """Compiles the evolutionary loop.

    The loop holds all the operators and takes longest. A real start would wait for other kernels before it.
    """
    from rmwis.evolution.population import Population
    from rmwis.evolution.state import RunState

    breeder = _breeder()
    empty_sets = Population(np.zeros((2, len(breeder.work.blocked)), np.uint64), np.zeros(2), np.zeros(2, np.int32))
    RunState(breeder, empty_sets, Budget()).advance(0, deadline=0, stops_at_improvement=False)


def _evolution_start() -> None:
    """The loop's core translates the mutations first, so this one begins with the rest that the loop calls."""
    from rmwis.evolution.population import diversity

    breeder = _breeder()
    child = breeder.crossed(breeder.settings.crossover, *np.zeros((2, len(breeder.work.blocked)), np.uint64))
    mutant = breeder.mutated(breeder.settings.mutation, breeder.recovered(child))
    diversity(np.array([mutant, breeder.greedy_set(breeder.form.weights[0])]))


def _branching() -> None:
    from rmwis.solvers import branch

    form = small_form()
    with ThreadPool() as threads:
        branch.Tree(form, Incumbent(form), threads).search(Budget(), steps=100_000)


def _annealing() -> None:
    from rmwis.solvers.bounds import raise_clique_bound
    from rmwis.solvers.local_search import Annealer

    incumbent = Incumbent(form := small_form())
    with ThreadPool(is_alone=True) as threads:
        Annealer(form, incumbent, seed=0).search(Budget(), threads, steps=1)
    raise_clique_bound(incumbent, form.even_mix, Budget())


EVOLUTION = (Stage(_evolution_loop, 7), Stage(_evolution_start, 5))
SEARCH = (Stage(_branching, 13), Stage(_annealing, 10))


def seconds_to_compile(stages: Sequence[Stage]) -> float:
    """How long it takes to compile what is left of these stages, on this computer's cores."""
    left = [stage.seconds for stage in not_done(stages)]
    return max([sum(left) / processes.COUNT, *left])


@cache
def compile_ahead(stages: Sequence[Stage]) -> None:
    """Starts on stages that the caller is about to need, and returns at once."""
    if is_turned_off() or not (store.folder() and store.is_accelerated()) or not (left := not_done(stages)):
        return
    processes.start_early()
    budget = Budget()

    def work() -> None:
        waiting.IS_AHEAD_OF_NEED.set(True)
        with budget.interrupts_waits(), suppress(StoppedWhileWaiting):
            while not budget.stopped and (stage := next(remaining, None)):
                try:
                    stage.complete()
                except RuntimeError:  # once the program is ending, a stage can start no threads
                    if threading.main_thread().is_alive():
                        raise
                    return

    remaining = iter(left)
    for _ in range(processes.COUNT):
        (thread := threading.Thread(target=work, daemon=True, name="rmwis-warm-up")).start()
        atexit.register(thread.join)  # the interpreter must not end while a thread is inside LLVM
    atexit.register(budget.stop)


def not_done(stages: Sequence[Stage]) -> list[Stage]:
    return [stage for stage in stages if not store.is_done("stage", stage.run.__name__)]


def is_turned_off() -> bool:
    """Whether kernels are compiled only when they are called: by choice, or for lack of memory."""
    return os.environ.get("RMWIS_WARM_UP") == "0" or processes.IS_SHORT_OF_MEMORY
