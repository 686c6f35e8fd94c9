"""`compare`: the evolutionary algorithm's operators and settings against each other, and against baselines."""

import logging
import os
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from rmwis.evolution import CROSSOVERS, MUTATIONS, EvolutionSettings
from rmwis.evolution.operators import OperatorChoice, OperatorError
from rmwis.formats import load
from rmwis.formats.graphs.node_link import is_networkx
from rmwis.model import Budget, Criterion, InputError, Instance
from rmwis.public.arguments import as_instance

if TYPE_CHECKING:
    import networkx as nx

    from rmwis.experiments.plans.plan import Plan
    from rmwis.public.study import Study

    Graph: TypeAlias = "Instance | nx.Graph | str | os.PathLike[str]"

_LOG = logging.getLogger("rmwis")


def compare(
    instances: "Graph | Iterable[Graph]",
    problem: str = "is",
    criterion: str = "absolute",
    owa: Iterable[float] | None = None,
    *,
    worst_share: float | None = None,
    crossovers: Iterable[OperatorChoice] = CROSSOVERS,
    mutations: Iterable[OperatorChoice] = MUTATIONS,
    mutation_rates: Iterable[float] = (EvolutionSettings.mutation_rate,),
    population_sizes: Iterable[int] = (EvolutionSettings.population_size,),
    tournament_sizes: Iterable[int] = (EvolutionSettings.tournament_size,),
    starts: Iterable[str] = (EvolutionSettings.start,),
    keep_orders: Iterable[str] = (EvolutionSettings.keep_order,),
    add_orders: Iterable[str] = (EvolutionSettings.add_order,),
    baselines: Iterable[str] = (),
    repeats: int | None = None,
    iterations: int = 10_000,
    seed: int = 0,
    time_limit: float = 60,
    workers: int | None = None,
    scheduler: str | None = None,
    output: "str | os.PathLike[str] | None" = None,
) -> "Study":
    """Runs every combination of these settings on the same graphs with the same seeds, and tests the differences.

    Args:
        instances: One or several: an `Instance`, a NetworkX graph, a file, or a folder of files.
        problem, criterion, owa, worst_share: As for `solve`.
        crossovers, mutations: Names of built-in operators, or functions as for `evolve`. By default all built-in ones.
        mutation_rates, population_sizes, tournament_sizes, starts, keep_orders, add_orders: The values to try for
            these arguments of `evolve`.
        baselines: "random-search" gets the evaluations, and "local-search" the processor time, of the costliest
            entrant on the same graph and seed.
        repeats: Runs of each entrant on each graph. By default 20 on one graph, and 1 on several.
        iterations: Of each run.
        seed: It decides all runs but local search's, which follow the clock.
        time_limit: Seconds to prove each graph's optimum. Without a proof, the best known value stands in.
        workers: Threads. By default one for each core.
        scheduler: The address of a Dask cluster to run on instead.
        output: A file that keeps each finished run. The same call resumes from it, and the Compare page opens it.

    Returns:
        A study, with `runs`, `history`, `complete`, `ranking()`, `plot()` and `save_ioh()`. Printing it says what the
        runs show. Ctrl-C ends the comparison, and returns the finished runs.

    Raises:
        InputError: For a bad argument. If an operator fails, it names the operator, and its attribute `study` holds
            the finished runs.

    >>> def union(first, second, context):
    ...     return first | second
    >>> path = Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"wet": [1, 3, 1], "dry": [2, 1, 2]})
    >>> study = compare(path, crossovers=["rvx", union], mutations=["cm"], repeats=3, iterations=10)
    >>> study.runs["combination"].value_counts().to_dict()
    {'RVX + CM': 3, 'union + CM': 3}
    """
    from rmwis.experiments.plans.plan import REPEATS_ON_ONE_GRAPH, Plan

    graphs = tuple(instance for given in _listed(instances) for instance in _instances(given))
    varied = {
        "mutation_rate": mutation_rates,
        "population_size": population_sizes,
        "tournament_size": tournament_sizes,
        "start": starts,
        "keep_order": keep_orders,
        "add_order": add_orders,
    }
    coefficients: Any = owa
    plan = Plan(
        source=graphs,
        criterion=Criterion(problem, criterion, coefficients, worst_share=worst_share),
        crossovers=_listed(crossovers),
        mutations=_listed(mutations),
        varied={name: _listed(values) for name, values in varied.items()},
        baselines=_listed(baselines),
        repeats=(REPEATS_ON_ONE_GRAPH if len(graphs) == 1 else 1) if repeats is None else repeats,
        evolution=EvolutionSettings(iterations=iterations),
        seed=seed,
        proof_seconds=time_limit,
    )
    if workers is not None and scheduler is not None:
        raise InputError("Give either workers or a scheduler: a cluster has its own workers.")
    return _carried_out(plan, workers, scheduler, output)


def _carried_out(plan: "Plan", count: int | None, scheduler: str | None, output: Any) -> "Study":
    from rmwis.experiments.files.journal import open_journal
    from rmwis.experiments.results import Progress
    from rmwis.experiments.running import runner
    from rmwis.public.study import Study

    budget, progress, keepers = Budget(), Progress(plan), list[Any]()
    with ExitStack() as stack:
        if output is not None:
            journal = stack.enter_context(open_journal(Path(output), plan))
            progress, keepers = journal.progress, [journal.add_reference, journal.add_run]
            for warning in journal.warnings:
                _LOG.warning(warning)
        workers = stack.enter_context(runner.workers(count, scheduler))
        try:
            with budget.stopped_by_ctrl_c():
                runner.carry_out(progress, workers, budget, *keepers)
        except OperatorError as error:
            error.study = Study(progress.snapshot())  # type: ignore[attr-defined]
            error.add_note(f"Finished runs, in this error's attribute `study`: {len(progress.runs):,}.")
            raise
    return Study(progress.snapshot())


def _listed(given: Any) -> tuple[Any, ...]:
    """The given values as a tuple, where a single one counts as a list of one."""
    if isinstance(given, Mapping):
        raise InputError("Expected a list, not a mapping. Pass its values.")
    return (
        tuple(given) if isinstance(given, Iterable) and not (isinstance(given, str) or is_networkx(given)) else (given,)
    )


def _instances(given: Any) -> list[Instance]:
    from rmwis.experiments.plans.graphs import graph_files, named_after

    if isinstance(given, str | os.PathLike):
        return [named_after(file, load) for file in graph_files(Path(given))]
    return [as_instance(given)]
