"""Brute force for intervals: every scenario that has each weight at one of its ends, with no theory of the worst one.

A weight enters every criterion monotonically once the rival is fixed, so no scenario inside is worse than all these.
"""

from fractions import Fraction
from itertools import product

import numpy as np
from hypothesis import strategies as st

from rmwis import Instance
from tests import brute_force


@st.composite
def interval_instances(draw, most_vertices=8):
    instance = draw(brute_force.instances(most_vertices, most_scenarios=1))
    size = len(instance.vertices)
    other_ends = draw(st.lists(draw(st.sampled_from(brute_force.WEIGHT_KINDS)), min_size=size, max_size=size))
    ends = np.sort([instance.weights[0], other_ends], axis=0) + draw(st.integers(0, 1))
    return Instance.from_edges(instance.vertices, instance.edges, intervals=np.round(ends, 1))


def interval_values(instance, problem, criterion):
    """The exact value of every set or cover, or None where relative regret is undefined. Weights are in tenths."""
    solutions = list(brute_force.feasible_sets(instance, problem))
    holds = np.array([[label in solution for label in instance.vertices] for solution in solutions], int)
    corners = np.array(list(product(*np.rint(10 * instance.weights.T))), int)
    weights = holds @ corners.T
    optima = weights.max(axis=0) if problem == "is" else weights.min(axis=0)
    if criterion == "relative-regret" and not optima.all():
        return None
    figures = weights if criterion == "absolute" else np.abs(weights - optima)
    divisors = optima if criterion == "relative-regret" else np.full(len(optima), 10)
    ratios = figures / divisors
    worst = ratios.argmin(axis=1) if (problem, criterion) == ("is", "absolute") else ratios.argmax(axis=1)
    return {
        solution: Fraction(int(row[corner]), int(divisors[corner]))
        for solution, row, corner in zip(solutions, figures, worst, strict=True)
    }


def exact_regrets(instance, problem, criterion):
    """As `interval_values`, for the regrets, in fractions throughout. It takes any weights, but only a few vertices."""
    solutions = list(brute_force.feasible_sets(instance, problem))
    regrets = dict.fromkeys(solutions, Fraction(0))
    for corner in product(*({Fraction(str(end)) for end in ends} for ends in instance.weights.T.tolist())):
        weight_of = dict(zip(instance.vertices, corner, strict=True))
        weights = [sum(map(weight_of.get, solution), Fraction(0)) for solution in solutions]
        best = max(weights) if problem == "is" else min(weights)
        if criterion == "relative-regret" and best == 0:
            return None
        for solution, weight in zip(solutions, weights, strict=True):
            regrets[solution] = max(regrets[solution], abs(weight - best) / (1 if criterion == "regret" else best))
    return regrets
