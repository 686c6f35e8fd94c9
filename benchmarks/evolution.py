"""The evolutionary algorithm's speed, and its error beside pymoo's genetic algorithm at equal processor time."""

import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation

from rmwis.evolution import EvolutionSettings, History
from rmwis.evolution.breeder import Breeder
from rmwis.evolution.run import evolve
from rmwis.evolution.settings import MOST_ITERATIONS
from rmwis.evolution.start import starting_population
from rmwis.experiments.plans.plan import Plan
from rmwis.experiments.plans.published import thesis_plan
from rmwis.experiments.report import markdown_table
from rmwis.experiments.results import Progress
from rmwis.experiments.running import runner
from rmwis.experiments.running.trial import prepare
from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Mask, packed, unpacked
from rmwis.solvers import evolutionary

GRAPHS = 10
SECONDS = (0.1, 0.5, 2.0)
PYMOO_POPULATIONS = (30, 100)

Trace = list[tuple[float, float, int]]
"""Processor seconds, the best loss, and the evaluations so far."""


def main() -> None:
    evolutionary.warm_up()
    print(speed(), default_comparison(), own_operators(), sep="\n\n", end="\n\n", flush=True)
    print(f"Mean error against the proved optimum on {GRAPHS} graphs of each kind, after equal processor time.\n")
    header = ["Edges", "Algorithm", *(f"{seconds:g} s" for seconds in SECONDS), "Evaluations a second"]
    print(markdown_table(header, [row for edges in (30_000, 20_000) for row in beside_pymoo(edges)]))


def speed() -> str:
    progress = Progress(thesis_plan(("absolute", 30_000), graphs=3, repeats=2))
    with runner.threads(1) as workers:
        runner.carry_out(progress, workers, Budget())
    medians = progress.snapshot().table.groupby(["crossover", "mutation"], sort=False)["seconds"].median()
    unit, plan = medians["rvx", "cm"], progress.plan
    rows = [[name.upper(), *(f"{seconds / unit:.2f}×" for seconds in medians[name])] for name in plan.crossovers]
    return (
        f"100,000 iterations of RVX + CM on 300 vertices, 30,000 edges and 10 scenarios take {unit:.3f} s. "
        "Each combination's time, as a multiple of that:\n\n"
    ) + markdown_table(["Crossover", *map(str.upper, plan.mutations)], rows)


def default_comparison() -> str:
    plan, started = Plan(), time.perf_counter()
    with runner.threads() as workers:
        runner.carry_out(Progress(plan), workers, Budget())
    seconds = time.perf_counter() - started
    return f"The default comparison of {plan.run_count} runs takes {seconds:.1f} s on {runner.ALL_CORES} cores."


def uniform(first: Mask, second: Mask, context: Any) -> Mask:
    return np.where(context.random.random(len(first)) < 0.5, first, second)


def bit_flip(member: Mask, context: Any) -> Mask:
    return member ^ (context.random.random(len(member)) < 1 / len(member))


def own_operators() -> str:
    """pymoo's two operators as plain Python functions, beside pymoo itself."""
    plan = thesis_plan(("absolute", 30_000), graphs=1)
    form = plan.criterion.loss_form(plan.instance(0))
    traces = [our_trace(form, None, 0, crossover=uniform, mutation=bit_flip)]
    traces += [pymoo_trace(form, None, 0, size) for size in PYMOO_POPULATIONS]
    ours, *pymoos = (trace[-1][2] / trace[-1][0] for trace in traces)
    return (
        f"With uniform crossover and bit-flip mutation as Python functions, it makes {round(ours, -3):,.0f} "
        f"evaluations a second: {ours / max(pymoos):.1f}× as many as pymoo at its faster population size."
    )


def beside_pymoo(edges: int) -> Iterator[list[str]]:
    plan = thesis_plan(("absolute", edges), GRAPHS)
    figures: dict[str, list[list[float]]] = {}
    for graph in range(GRAPHS):
        instance, reference, seed = plan.instance(graph), prepare(plan, graph), plan.run_seed(graph, 0)
        assert reference is not None and reference.proved
        form, starts = reference.form(instance, plan.criterion), reference.start_members(instance)
        traces = {"rmwis, RVX + CM": our_trace(form, starts, seed)}
        traces |= {f"pymoo GA, {size} members": pymoo_trace(form, starts, seed, size) for size in PYMOO_POPULATIONS}
        for name, trace in traces.items():
            # The first report at or after the time, so that a slow generation is never cut off.
            losses = [next(loss for when, loss, _ in trace if when >= seconds) for seconds in SECONDS]
            errors = [(loss - reference.best_loss) / abs(reference.best_loss) for loss in losses]
            figures.setdefault(name, []).append([*errors, trace[-1][2] / trace[-1][0]])
    for name, rows in figures.items():
        *errors, rate = np.mean(rows, axis=0)
        yield [f"{edges:,}", name, *(f"{error:.2%}" for error in errors), f"{round(rate, -2):,.0f}"]


def our_trace(form: LossForm, starts: Mask | None, seed: int, **operators: Any) -> Trace:
    trace: Trace = []
    budget, started = Budget(), time.thread_time()

    def note(history: History) -> None:
        trace.append((time.thread_time() - started, history.last.best_loss, history.last.evaluations))
        if trace[-1][0] >= SECONDS[-1]:
            budget.stop()

    settings = EvolutionSettings(iterations=MOST_ITERATIONS, **operators)
    evolve(form, settings, seed, scenario_optima=starts, budget=budget, on_progress=note, moments=1)
    return trace


def pymoo_trace(form: LossForm, starts: Mask | None, seed: int, population_size: int) -> Trace:
    """It gets our starting population, and our compiled recovery as its repair."""
    started, size = time.thread_time(), form.graph.size
    breeder = Breeder(form, replace(EvolutionSettings(), population_size=population_size), seed)

    class RobustSet(Problem):
        def _evaluate(self, sets: Mask, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"] = form.aggregate(form.offset - sets @ form.gains)

    class Recovery(Repair):
        def _do(self, _: Problem, sets: Mask, **__: Any) -> Mask:
            return np.array([unpacked(breeder.recovered(packed(members)), size) for members in sets])

    first = np.array([unpacked(members, size) for members in starting_population(breeder, starts, Budget()).members])
    algorithm = GA(population_size, first, crossover=UniformCrossover(), mutation=BitflipMutation(), repair=Recovery())
    algorithm.setup(RobustSet(n_var=size, n_obj=1, xl=0, xu=1, vtype=bool), termination=NoTermination(), seed=seed)
    trace: Trace = []
    while not trace or trace[-1][0] < SECONDS[-1]:
        algorithm.next()
        trace.append((time.thread_time() - started, float(algorithm.opt[0].F[0]), algorithm.evaluator.n_eval))
    return trace


if __name__ == "__main__":
    main()
