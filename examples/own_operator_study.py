"""From a NetworkX graph to a comparison with an own operator, and its figures.

Run it as `python examples/own_operator_study.py FOLDER`. In a notebook, a study or a figure shows itself.
"""

import sys
from pathlib import Path

import networkx as nx
import numpy as np
from minimum_cut import best_of_both

import rmwis

SEASONS = ["spring", "summer", "autumn", "winter"]


def wind_farm(seed: int) -> rmwis.Instance:
    """Sites that lie too close together exclude each other, and each site's yield depends on the season."""
    graph, random = nx.random_geometric_graph(90, 0.17, seed=seed), np.random.default_rng(seed)
    for season in SEASONS:
        nx.set_node_attributes(graph, {site: int(random.integers(1, 101)) for site in graph}, season)
    return rmwis.Instance.from_networkx(graph, weights=SEASONS)


def main(folder: Path, graphs: int = 12, iterations: int = 500) -> None:
    study = rmwis.compare(
        [wind_farm(seed) for seed in range(graphs)],
        crossovers=["avx", "rvx", best_of_both],
        mutations=["cm"],
        mutation_rates=[0.05, 0.5],
        starts=["common"],
        baselines=["random-search"],
        iterations=iterations,
    )
    print(study)
    # The iterations are equal, but a minimum cut takes far longer than a built-in crossover.
    print(study.runs.groupby("combination")[["error_percent", "seconds"]].mean())

    study.save_ioh(folder / "ioh")
    study.runs.to_csv(folder / "runs.csv", index=False)
    for kind in ("mean", "convergence", "ecdf", "ranks"):
        study.plot(kind).write_html(folder / f"{kind}.html", include_plotlyjs="directory")
    print(f"The figures and the data are in {folder}.")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "study"))
