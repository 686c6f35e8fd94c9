"""Limits and worst shares, beside HiGHS on all maximal cliques."""

from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks._yardsticks import clique_program, ours
from benchmarks.conflicts import SCENARIOS, SECONDS, instance_of
from rmwis.experiments.report import markdown_table
from rmwis.solvers.warmup import warm_up

SIZES = (200, 1_000, 5_000)
DEGREES = {"sites": 12, "bookings": 12, "random": 6}


def main() -> None:
    warm_up()
    rows = []
    for kind, degree in DEGREES.items():
        for size in SIZES:
            random = np.random.default_rng(size)
            costs, chances = random.integers(1, 100, size).astype(float), random.dirichlet(np.full(SCENARIOS, 3))
            instance = replace(instance_of(kind, size, degree), costs=costs, probabilities=chances)
            questions: list[dict[str, Any]] = [{"at_most": size // 20}, {"max_cost": 2 * size}, {"worst_share": 0.3}]
            for options in questions:
                own, rival = ours(instance, SECONDS, **options), clique_program(instance, SECONDS, **options)
                asked = ", ".join(f"`{name}={value}`" for name, value in options.items())
                rows.append([kind, f"{size:,}", asked, own.proof, f"{rival.value / own.value - 1:+.3%}", rival.proof])
    print(markdown_table(["Graph", "Vertices", "Question", "Our proof", "HiGHS − ours", "Its proof"], rows))


if __name__ == "__main__":
    main()
