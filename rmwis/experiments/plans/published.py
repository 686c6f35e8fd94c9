"""Tables 3.1 and 3.2 of Ana Klobučar's thesis (University of Zagreb, 2019), and the plans that rerun them."""

from dataclasses import replace

import pandas as pd

from rmwis.evolution import EvolutionSettings
from rmwis.experiments.plans.graphs import Family, size_of
from rmwis.experiments.plans.plan import Plan
from rmwis.model import Criterion

Block = tuple[str, int]
"""A criterion, and the number of edges."""

GRAPHS, VERTICES, REPEATS, ITERATIONS = 30, 300, 10, 100_000
_CROSSOVERS, _MUTATIONS = ["avx", "mavx", "rvx", "mrvx"], ["srm", "wirm", "wdrm", "lsrm", "cm"]
_MEAN_ERRORS = {
    ("absolute", 30_000): (
        (5.61, 7.16, 6.98, 7.23, 6.41),
        (5.06, 6.14, 6.66, 6.75, 5.74),
        (2.04, 2.19, 2.01, 2.18, 1.64),
        (2.36, 2.19, 2.51, 2.19, 1.90),
    ),
    ("absolute", 20_000): (
        (7.79, 8.58, 8.98, 9.93, 9.81),
        (7.50, 8.89, 8.97, 9.02, 8.66),
        (4.35, 4.39, 4.67, 4.76, 3.67),
        (3.83, 3.53, 3.82, 3.78, 3.50),
    ),
    ("regret", 30_000): (
        (10.63, 12.53, 12.96, 12.84, 12.06),
        (10.17, 12.36, 12.28, 12.49, 11.45),
        (4.17, 4.69, 4.98, 5.10, 3.60),
        (5.37, 5.55, 5.67, 5.50, 4.17),
    ),
    ("regret", 20_000): (
        (14.07, 15.95, 16.66, 17.10, 16.16),
        (13.93, 14.90, 15.02, 15.79, 14.32),
        (9.60, 9.93, 9.76, 8.82, 8.50),
        (8.51, 8.53, 9.31, 8.77, 7.88),
    ),
    ("relative-regret", 30_000): (
        (9.05, 11.03, 11.73, 11.44, 10.71),
        (9.54, 10.69, 11.09, 10.24, 9.30),
        (0.34, 0.25, 0.36, 0.37, 0.39),
        (4.80, 4.80, 4.82, 5.11, 4.07),
    ),
    ("relative-regret", 20_000): (
        (13.66, 15.75, 15.77, 17.27, 15.98),
        (13.48, 15.29, 15.12, 15.18, 14.83),
        (5.96, 6.49, 6.14, 7.87, 6.21),
        (7.81, 7.79, 8.35, 8.33, 6.88),
    ),
}
_BEST_ERRORS = {
    ("absolute", 30_000): (
        (2.54, 4.47, 4.18, 4.83, 4.09),
        (1.66, 3.58, 3.64, 3.85, 3.37),
        (0.08, 0.39, 0.15, 0.12, 0.09),
        (0.78, 0.54, 0.67, 0.89, 0.54),
    ),
    ("absolute", 20_000): (
        (3.77, 4.49, 4.77, 5.87, 5.54),
        (3.51, 4.40, 4.67, 4.11, 4.21),
        (1.16, 1.01, 1.37, 1.58, 0.97),
        (1.07, 1.24, 0.83, 1.09, 1.24),
    ),
    ("regret", 30_000): (
        (4.64, 7.68, 9.60, 7.20, 6.61),
        (4.64, 7.76, 7.92, 6.39, 4.96),
        (0.67, 0.48, 0.72, 1.14, 0.43),
        (0.94, 0.64, 0.88, 0.65, 0.48),
    ),
    ("regret", 20_000): (
        (7.17, 8.82, 8.32, 12.20, 10.62),
        (6.51, 7.77, 8.31, 8.25, 7.46),
        (3.36, 2.90, 3.45, 2.03, 2.78),
        (2.78, 2.03, 3.45, 2.90, 3.26),
    ),
    ("relative-regret", 30_000): (
        (3.78, 6.78, 6.97, 6.60, 6.67),
        (4.71, 5.51, 7.35, 6.51, 4.31),
        (0.13, 0.18, 0.18, 0.13, 0.13),
        (0.17, 1.72, 0.58, 0.87, 0.85),
    ),
    ("relative-regret", 20_000): (
        (6.49, 8.59, 9.44, 10.26, 9.49),
        (6.94, 8.70, 7.75, 6.98, 7.69),
        (1.02, 0.72, 0.84, 0.58, 0.84),
        (2.97, 2.64, 2.86, 2.85, 1.62),
    ),
}
TABLES = {"mean": "Table 3.1", "best": "Table 3.2"}
BLOCKS: tuple[Block, ...] = tuple(_MEAN_ERRORS)


def published_grid(block: Block, figure: str = "mean") -> pd.DataFrame:
    """Crossovers × mutations: the "mean" error in per cent, or that of the "best" of ten runs on each graph."""
    errors = (_MEAN_ERRORS if figure == "mean" else _BEST_ERRORS)[block]
    return pd.DataFrame(errors, pd.Index(_CROSSOVERS, name="crossover"), pd.Index(_MUTATIONS, name="mutation"))


def block_name(block: Block) -> str:
    return f"{block[0].replace('-', ' ')}, {block[1]:,} edges"


def thesis_plan(block: Block, graphs: int = GRAPHS, repeats: int = REPEATS) -> Plan:
    """The thesis's set-up, but for the exact start, which is far quicker than its estimated one."""
    return Plan(
        source=Family(graphs=graphs, vertices=VERTICES, edges=block[1], scenarios=10, highest_weight=300),
        criterion=Criterion(kind=block[0]),
        repeats=repeats,
        evolution=EvolutionSettings(iterations=ITERATIONS),
    )


def nearest_block(plan: Plan) -> Block:
    edges = size_of(plan.source).edges
    return min((block for block in BLOCKS if block[0] == plan.criterion.kind), key=lambda block: abs(block[1] - edges))


def departures(plan: Plan, figure: str = "mean") -> list[str]:
    """The ways in which a plan differs from the nearest set-up in the thesis. Only the best depends on the repeats."""
    thesis = thesis_plan(nearest_block(plan), plan.graph_count)
    comparable = replace(plan.evolution, iterations=ITERATIONS, start="exact")
    differs = {
        "graphs": plan.source != thesis.source,
        "criterion": plan.criterion != thesis.criterion,
        "iterations": plan.evolution.iterations != ITERATIONS,
        "start (the thesis estimated the scenario optima)": plan.evolution.start != "estimated",
        "algorithm settings": comparable != thesis.evolution or bool(plan.varied),
        f"runs on each graph (the best of {plan.repeats:,}, not of ten)": figure == "best" and plan.repeats != REPEATS,
    }
    return [aspect for aspect, flag in differs.items() if flag]
