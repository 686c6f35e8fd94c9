"""A budget of uncertainty: the absolute criterion beside the plain problem, and how far the regrets are proved."""

import rmwis
from rmwis.generators import RandomWeights, random_graph, random_tree
from rmwis.model import Solution
from rmwis.solvers.warmup import warm_up

SECONDS = 5
WEIGHTS = RandomWeights(highest=100, intervals=True)


def outcome(solution: Solution) -> str:
    if solution.optimal:
        return f"{solution.seconds:.2g} s"
    return "an estimate" if solution.estimate else f"gap {solution.gap:.0%}"


def main() -> None:
    warm_up()
    print("| Absolute | Plain problem | Γ = 10 | Γ = a tenth of the vertices |\n|---|--:|--:|--:|")
    for name, instance in (
        ("Random, 200 vertices and 600 edges", random_graph(200, 600, WEIGHTS)),
        ("Tree, 1,000,000 vertices", random_tree(1_000_000, weights=WEIGHTS)),
    ):
        budgets = 0, 0, 10, instance.graph.size / 10  # the first solve also prepares the graph
        solutions = [rmwis.solve(instance, gamma=gamma, time_limit=None) for gamma in budgets][1:]
        print(f"| {name} | {' | '.join(map(outcome, solutions))} |")
    print("\n| Vertices, with twice as many edges | Regret, Γ = 2 | Γ = 8 | Relative regret, Γ = 2 | Γ = 8 |")
    print("|--:|--:|--:|--:|--:|")
    for size in (30, 100, 200):
        instance = random_graph(size, 2 * size, WEIGHTS)
        cases = ((criterion, gamma) for criterion in ("regret", "relative-regret") for gamma in (2, 8))
        solutions = [rmwis.solve(instance, "is", kind, gamma=gamma, time_limit=SECONDS) for kind, gamma in cases]
        print(f"| {size} | {' | '.join(map(outcome, solutions))} |")


if __name__ == "__main__":
    main()
