"""Two questions about the evolutionary algorithm: the worth of the minimum-cut crossover, and the tournament's size."""

import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.stats import sem

from rmwis.evolution import CROSSOVERS, MUTATIONS, EvolutionSettings, History
from rmwis.evolution.operators import load_operators
from rmwis.evolution.run import evolve
from rmwis.evolution.settings import MOST_ITERATIONS
from rmwis.experiments.plans.published import published_grid
from rmwis.experiments.report import markdown_table
from rmwis.experiments.running.reference import find_reference
from rmwis.generators import RandomWeights, random_graph
from rmwis.model import Budget, Criterion, LossForm
from rmwis.model.arrays import Mask
from rmwis.solvers import evolutionary

CUT_GRAPHS, CUT_ITERATIONS = 12, 1_000
CUT_SIZES = ((300, 30_000), (150, 300))
TOURNAMENT_GRAPHS, TOURNAMENT_SIZES = 30, (2, 3, 5, 10)


class Problem(NamedTuple):
    seed: int
    form: LossForm
    starts: Mask
    optimum: float

    def run(self, settings: EvolutionSettings, seconds: float = np.inf) -> tuple[float, float]:
        """The error in per cent, and the processor time, which `seconds` limits."""
        budget, started = Budget(), time.thread_time()

        def mind_the_time(_: History) -> None:
            if time.thread_time() - started >= seconds:
                budget.stop()

        history = evolve(
            self.form,
            settings,
            self.seed,
            scenario_optima=self.starts,
            budget=budget,
            on_progress=mind_the_time,
            moments=1,
        )
        return 100 * (history.last.best_loss - self.optimum) / abs(self.optimum), time.thread_time() - started


def problems(vertices: int, edges: int, count: int) -> Iterator[Problem]:
    """Max-min, with the thesis's 10 scenarios of weights from 1 to 300."""
    for seed in range(count):
        instance = random_graph(vertices, edges, RandomWeights(10, 1, 300), seed)
        reference = find_reference(instance, Criterion(), Budget(120))
        assert reference.proved and reference.starts_proved
        yield Problem(
            seed, reference.form(instance, Criterion()), reference.start_members(instance), reference.best_loss
        )


def mean_text(errors: list[float]) -> str:
    return f"{np.mean(errors):.2f} ± {sem(errors):.2f}"


def minimum_cut() -> str:
    (cut,) = load_operators(Path(__file__).parents[1] / "examples" / "minimum_cut.py")
    settings, rows = EvolutionSettings(iterations=CUT_ITERATIONS, start="common"), []
    for vertices, edges in CUT_SIZES:
        errors, times = [], []
        for problem in problems(vertices, edges, CUT_GRAPHS):
            error, seconds = problem.run(replace(settings, crossover=cut))
            rivals = [replace(settings, crossover=name) for name in ("avx", "rvx")]
            as_many = [problem.run(rival)[0] for rival in rivals]
            as_long = [problem.run(replace(rival, iterations=MOST_ITERATIONS), seconds)[0] for rival in rivals]
            errors.append([error, *as_many, *as_long])
            times.append(seconds)
        columns = np.transpose(errors).tolist()
        rows.append([f"{vertices:,}, {edges:,}", f"{np.mean(times):.2f} s", *map(mean_text, columns)])
    others = [f"{name}, equal {what}" for what in ("evaluations", "time") for name in ("AVX", "RVX")]
    return (
        f"Mean error in per cent of the proved optimum, with its standard error, on {CUT_GRAPHS} graphs of each size. "
        f"`best_of_both` makes {CUT_ITERATIONS:,} iterations. All have CM and a common start.\n\n"
    ) + markdown_table(["Vertices, edges", "Its time", "`best_of_both`", *others], rows)


def tournaments() -> str:
    graphs, published = list(problems(300, 30_000, TOURNAMENT_GRAPHS)), published_grid(("absolute", 30_000))
    rows = []
    for crossover in CROSSOVERS:
        row = [crossover.upper()]
        for size in TOURNAMENT_SIZES:
            settings = EvolutionSettings(crossover=crossover, tournament_size=size)
            runs = (each.run(replace(settings, mutation=MUTATIONS[each.seed % len(MUTATIONS)])) for each in graphs)
            row.append(mean_text([error for error, _ in runs]))
        rows.append([*row, f"{published.loc[crossover].mean():.2f}"])
    return (
        f"Mean error in per cent, with its standard error, on {TOURNAMENT_GRAPHS} graphs with 30,000 edges, under the "
        "absolute criterion. Each graph has one run for each cell, and the five mutations take turns. The last column "
        "is the mean of the five published figures.\n\n"
    ) + markdown_table(["Crossover", *(f"Size {size}" for size in TOURNAMENT_SIZES), "Table 3.1"], rows)


if __name__ == "__main__":
    evolutionary.warm_up()
    print(minimum_cut(), tournaments(), sep="\n\n")
