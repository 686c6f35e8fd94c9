"""Brute force for a budget: every set in every corner of the uncertainty set, with no theory of the worst one.

Once the rival is fixed, each criterion is linear or a ratio of linear functions, so a corner is worst.
"""

from fractions import Fraction
from itertools import product

import numpy as np

from tests import brute_force


def corners(instance, gamma):
    """All scenarios that move whole weights, and at most one by Γ's fraction, as exact fractions."""
    gamma = Fraction(str(gamma))
    ends = [[Fraction(str(end)) for end in pair] for pair in instance.weights.T.tolist()]
    moves = [z for z in product((0, 1, -1), repeat=len(ends)) if sum(map(abs, z)) == min(int(gamma), len(ends))]
    if part := gamma % 1:
        places = range(len(ends))
        moves += [(*z[:v], sign * part, *z[v + 1 :]) for z in moves for v in places if not z[v] for sign in (1, -1)]
    return [[(low + high + z * (high - low)) / 2 for z, (low, high) in zip(move, ends, strict=True)] for move in moves]


def gamma_values(instance, problem, criterion, gamma, limits=None):
    """The exact value of every set or cover, or None where relative regret is undefined."""
    if not (solutions := list(brute_force.feasible_sets(instance, problem, limits))):
        return {}
    holds = np.array([[label in solution for label in instance.vertices] for solution in solutions], int)
    scenarios = corners(instance, gamma)
    scale = int(np.lcm.reduce([1, *{weight.denominator for row in scenarios for weight in row}]))
    weights = holds @ np.array([[int(weight * scale) for weight in row] for row in scenarios], int).T
    optima = weights.max(axis=0) if problem == "is" else weights.min(axis=0)
    if criterion == "relative-regret" and not optima.all():
        return None
    figures = weights if criterion == "absolute" else np.abs(weights - optima)
    divisors = optima if criterion == "relative-regret" else np.full(len(optima), scale)
    ratios = figures.astype(np.longdouble) / divisors
    worst = ratios.argmin(axis=1) if (problem, criterion) == ("is", "absolute") else ratios.argmax(axis=1)
    return {
        solution: Fraction(int(row[corner]), int(divisors[corner]))
        for solution, row, corner in zip(solutions, figures, worst, strict=True)
    }
