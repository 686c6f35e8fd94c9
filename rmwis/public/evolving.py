"""`evolve`: one run of the evolutionary algorithm, with its history."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from rmwis.evolution import EvolutionSettings, History
from rmwis.evolution.operators import OperatorChoice
from rmwis.model import Budget, InputError, Instance, Question, Solution
from rmwis.model.arrays import Mask
from rmwis.model.drawable import Drawable
from rmwis.model.errors import check_seed, quoted
from rmwis.public.arguments import as_instance, as_question, given_members
from rmwis.solvers.intervals import InnerSolver
from rmwis.solvers.optima import OPTIMA_SHARE, scenario_optima
from rmwis.solvers.uncertainty import Scenarios

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

_PREPARING_SECONDS = 10
"""Without a time limit the scenario optima get their share of this, as in `solve`: a proof could take for ever."""


@dataclass(frozen=True, eq=False)
class Run(Drawable):
    """One run of the evolutionary algorithm.

    Attributes:
        solution: Its best member, as `solve` returns it.
        history: A DataFrame by iteration, with the `evaluations` so far, the `best` and the `mean` value of the
            members, and their `diversity`.
        finished: It made all its iterations, or reached a regret of 0. Otherwise the time limit or Ctrl-C ended it.
    """

    _VIEW = "rmwis.views.figures.evolution:evolved_figure"

    solution: Solution
    finished: bool
    _record: History = field(repr=False)
    _tolerance: float = field(repr=False)

    @cached_property
    def history(self) -> "pd.DataFrame":
        return self._record.table(self.solution.asked().criterion.is_maximised, self._tolerance)


def evolve(
    instance: "Instance | nx.Graph",
    problem: str = "is",
    criterion: str = "absolute",
    owa: Iterable[float] | None = None,
    *,
    worst_share: float | None = None,
    crossover: OperatorChoice = EvolutionSettings.crossover,
    mutation: OperatorChoice = EvolutionSettings.mutation,
    iterations: int = EvolutionSettings.iterations,
    population_size: int = EvolutionSettings.population_size,
    mutation_rate: float = EvolutionSettings.mutation_rate,
    tournament_size: int = EvolutionSettings.tournament_size,
    start: "str | Iterable[Iterable[Hashable] | Solution]" = EvolutionSettings.start,
    keep_order: str = EvolutionSettings.keep_order,
    add_order: str = EvolutionSettings.add_order,
    time_limit: float | None = None,
    seed: int = 0,
) -> Run:
    """Runs the evolutionary algorithm of Klobučar's thesis once, with its operators or your own, and records the run.

    Args:
        instance: An `Instance` with scenarios, or a NetworkX graph as `rmwis.load` reads it.
        problem, criterion, owa, worst_share: As for `solve`. A cover evolves as its complement, so operators always
            see sets.
        crossover: "avx", "mavx", "rvx", "mrvx", or a function `(first, second, context)`.
        mutation: "srm", "wirm", "wdrm", "lsrm", "cm", or a function `(member, context)`. A function takes and returns
            boolean arrays with one entry for each vertex, and recovery mends what it returns. Its `context` has
            `random` (a NumPy Generator), `weights`, `edges`, `neighbours[vertex]`, `value(members)`,
            `higher_is_better` and `losses(members)`.
        iterations: Each makes one child or mutant.
        population_size: From 2 to 1,000.
        mutation_rate: The share of iterations that mutate. The others cross.
        tournament_size: Of this many members drawn at random, the best becomes a parent, or the worst is replaced.
        start: "exact" is each scenario's optimum, its two greedy sets, and their mutants. "estimated" finds those
            optima by this algorithm, as the thesis does. "common" has random sets in place of the mutants, so that no
            operator shapes it, and "random" has only random sets. Or give a list of solutions, each a `Solution`
            or a list of vertices. They are the first members, once recovery has added what fits, and random sets
            are the rest.
        keep_order: Of two neighbours, recovery keeps the one with the higher total "weight" or "contribution".
        add_order: Recovery then adds what fits, in "random" order or by total "weight".
        time_limit: Seconds, or None. Ctrl-C also ends the run and keeps what it has.
        seed: The same seed gives the same run, if it finishes and your operators draw only from `context.random`.

    Returns:
        A run with `solution`, `history`, `finished` and `plot()`. The solution is feasible, and proved optimal only
        at a regret of 0.

    Raises:
        InputError: For a bad argument, and with the operator's name if it raises or returns something else.

    >>> def union(first, second, context):
    ...     return first | second
    >>> path = Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"wet": [1, 3, 1], "dry": [2, 1, 2]})
    >>> run = evolve(path, crossover=union, iterations=100)
    >>> run.solution.vertices, list(run.history.columns), int(run.history["evaluations"].iloc[-1])
    (('a', 'c'), ['evaluations', 'best', 'mean', 'diversity'], 130)
    """
    if (instance := as_instance(instance)).has_intervals:
        raise InputError("The evolutionary algorithm needs a list of scenarios, not intervals. Expand them first.")
    question, budget = as_question(instance, problem, criterion, owa, worst_share=worst_share), Budget(time_limit)
    settings = EvolutionSettings(
        crossover=crossover,
        mutation=mutation,
        iterations=iterations,
        population_size=population_size,
        mutation_rate=mutation_rate,
        tournament_size=tournament_size,
        start=start if isinstance(start, str) else "random",
        keep_order=keep_order,
        add_order=add_order,
    )
    given = [] if isinstance(start, str) else _given_members(question, start, settings.population_size)
    check_seed(seed)
    question.criterion.check(instance)
    with budget.stopped_by_ctrl_c():
        preparing = budget if time_limit is not None else Budget(_PREPARING_SECONDS, budget)
        return _recorded_run(question, settings, given, seed, preparing, budget)


def _given_members(question: Question, start: Any, population_size: int) -> list[Mask]:
    solutions = [start] if isinstance(start, Solution) else list(start) if isinstance(start, Iterable) else [None]
    if any(isinstance(each, str) or not isinstance(each, Solution | Iterable) for each in solutions):
        raise InputError(f"start is a name or a list of solutions, such as [['a', 'c'], ['b']], not {quoted(start)}.")
    if len(solutions) > population_size:
        raise InputError(
            f"There are {len(solutions):,} solutions to start from, for a population of {population_size:,}."
        )
    vertices = (each.vertices if isinstance(each, Solution) else each for each in solutions)
    return [given_members(question, labels) for labels in vertices]


def _recorded_run(
    question: Question, settings: EvolutionSettings, given: list[Mask], seed: int, preparing: Budget, budget: Budget
) -> Run:
    from rmwis.solvers import stages
    from rmwis.solvers.evolutionary import Setup

    stages.compile_ahead(stages.EVOLUTION)
    instance, criterion = question.instance, question.criterion
    setup = Setup.of(question, settings, preparing)
    optima = scenario_optima(question, preparing.share(OPTIMA_SHARE)) if criterion.needs_optima else None
    form = criterion.loss_form(instance, optima.set_weights if optima else None)
    history, fitness = setup.run(form, budget, seed, is_detailed=True, given=given), setup.own_fitness or form
    if optima:  # the run may have beaten an unproved one
        optima = optima.improved_by(instance.weights, history.best_members())
        form = criterion.loss_form(instance, optima.set_weights)
    solution = Scenarios(question, InnerSolver()).score_against(history.best_members(), optima, budget)
    optimal = criterion.needs_optima and solution.value == 0 and not solution.estimate
    solution = replace(solution, method="ea", bound=0.0 if criterion.needs_optima else None, optimal=optimal)
    history = history.remeasured(fitness, form)
    return Run(solution, history.finished, history, form.tolerance)
