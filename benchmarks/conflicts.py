"""Sites and bookings: making their conflicts, and solving beside HiGHS on all maximal cliques."""

import time

import numpy as np

from benchmarks._yardsticks import clique_program, ours
from rmwis import generators
from rmwis.experiments.report import markdown_table
from rmwis.model import Instance
from rmwis.model.instances.conflicts import Bookings, Rule, Sites
from rmwis.solvers.warmup import warm_up

SECONDS = 10
SCENARIOS = 12
SHAPES = ((300, 8), (300, 100), (500, 60), (1_000, 40), (2_000, 16), (5_000, 8), (5_000, 100))
"""Vertices and their mean degree."""


def rule_of(kind: str, size: int, degree: int) -> Rule:
    """Sites in a square, or bookings of up to twice a mean length, placed uniformly."""
    random = np.random.default_rng(size + degree)
    if kind == "sites":
        return Sites(random.random((size, 2)), np.sqrt(degree / size / np.pi))
    starts = random.random(size)
    return Bookings(np.column_stack([starts, starts + random.random(size) * degree / size]))


def instance_of(kind: str, size: int, degree: int) -> Instance:
    """Sites, bookings or a random graph, with weights from 1 to 300."""
    weights = generators.RandomWeights(SCENARIOS, 1, 300)
    plain = generators.random_graph(size, size * degree // 2, weights, seed=1)
    graph = plain.graph if kind == "random" else rule_of(kind, size, degree).graph()
    return Instance(plain.vertices, graph, plain.scenarios, plain.weights)


def main() -> None:
    warm_up()
    rows = []
    for kind in ("sites", "bookings"):
        rule_of(kind, 100, 8).graph()
        rule, started = rule_of(kind, 100_000, 40), time.perf_counter()
        edges = rule.graph().edge_count
        print(f"100,000 {kind} make {edges:,} conflicts in {time.perf_counter() - started:.2f} s.\n", flush=True)
        for size, degree in SHAPES:
            instance = instance_of(kind, size, degree)
            own, rival = ours(instance, SECONDS), clique_program(instance, SECONDS)
            difference = f"{rival.value / own.value - 1:+.2%}"
            rows.append([kind, f"{size:,}", str(degree), f"{own.value:,.0f}", own.proof, difference, rival.proof])
    print(markdown_table(["Graph", "Vertices", "Degree", "Our value", "Our proof", "HiGHS − ours", "Its proof"], rows))


if __name__ == "__main__":
    main()
