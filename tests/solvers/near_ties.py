"""Seeded instances whose best sets differ in the last digit of their weights, and a check against exact fractions."""

import random
from contextlib import nullcontext
from fractions import Fraction
from itertools import combinations

import rmwis
from tests import brute_force
from tests.solvers.test_against_brute_force import as_if_large

MAGNITUDES = [(1, -9), (6, -15), (11, -20), (3, -3), (7, -3), (11, -3), (4, 0), (6, 0), (8, 0), (11, 0), (6, 5)]
"""(d, e): a heavy weight is 9 × 10^d units and a few more, a light one is a few, and a unit is 10^e."""
_OWAS = {2: [(0.7, 0.3), (0.5, 0.5), (0.25, 0.75)], 3: [(0.5, 0.3, 0.2), (0.5, 0.5, 0), (0.6, 0, 0.4)]}


def near_ties(seed, magnitude, size=9, is_forest=False, scenarios=None):
    draw, (digits, exponent) = random.Random(seed), magnitude
    labels, density, heavy_share = list(map(str, range(size))), draw.uniform(0.2, 0.5), draw.choice([0.5, 0.8, 1])
    edges = [pair for pair in combinations(labels, 2) if draw.random() < density]
    if is_forest:
        edges = [(draw.choice(labels[:place]), labels[place]) for place in range(1, size)]

    def weight():
        return float(f"{9 * 10**digits * (draw.random() < heavy_share) + draw.randint(1, 3)}e{exponent}")

    rows = {f"s{number}": [weight() for _ in labels] for number in range(scenarios or draw.randint(1, 3))}
    return rmwis.Instance.from_edges(labels, edges, rows)


def check_claims(seed, magnitude, method, size=9):
    """Asserts that the bound and any proof hold, and returns the solution."""
    draw = random.Random(f"criterion {seed}")
    instance = near_ties(seed, magnitude, size, is_forest=method == "lagrangian" or draw.random() < 0.2)
    problem, criterion = draw.choice(["is", "vc"]), draw.choice(brute_force.CRITERIA)
    owa = draw.choice([None, None, *_OWAS.get(len(instance.scenarios), [])])
    criterion = criterion if instance.edges else "regret"
    values = brute_force.all_values(instance, problem, criterion, owa)
    best = brute_force.best_value(values, problem, criterion)
    with as_if_large() if method in ("auto", "local-search") else nullcontext():
        solution = rmwis.solve(instance, problem, criterion, owa, method, seed=seed)
    # Ratios to different optima can lie closer than floats tell apart. Nothing else is forgiven.
    slack = Fraction(10) ** magnitude[1] / 100
    if criterion == "relative-regret":
        slack = Fraction(8e-15 * (instance.weights.sum(axis=1) / solution.scenario_optima).max())
    sign = -1 if (problem, criterion) == ("is", "absolute") else 1
    assert not solution.optimal or sign * (values[frozenset(solution.vertices)] - best) <= slack, "a false proof"
    assert solution.bound is None or sign * (Fraction(solution.bound) - best) <= 4 * slack, "a false bound"
    return solution
