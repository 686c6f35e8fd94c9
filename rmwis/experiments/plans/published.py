"""Table 3.1 of Ana Klobučar's thesis (University of Zagreb, 2019), and the plans that rerun it on our own graphs."""

from dataclasses import replace

import pandas as pd

from rmwis.evolution import EvolutionSettings
from rmwis.experiments.plans.plan import Family, Plan, size_of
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
BLOCKS: tuple[Block, ...] = tuple(_MEAN_ERRORS)


def published_grid(block: Block) -> pd.DataFrame:
    """Crossovers × mutations: the mean error in per cent."""
    return pd.DataFrame(_MEAN_ERRORS[block], _CROSSOVERS, _MUTATIONS)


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


def departures(plan: Plan) -> list[str]:
    """In what a plan differs from the thesis's set-up for its nearest block, apart from the sample's size."""
    thesis = thesis_plan(nearest_block(plan), plan.graph_count)
    comparable = replace(plan.evolution, iterations=ITERATIONS, start="exact")
    differs = {
        "graphs": plan.source != thesis.source,
        "criterion": plan.criterion != thesis.criterion,
        "iterations": plan.evolution.iterations != ITERATIONS,
        "start (the thesis estimated the scenario optima)": plan.evolution.start != "estimated",
        "algorithm settings": comparable != thesis.evolution,
    }
    return [aspect for aspect, flag in differs.items() if flag]
