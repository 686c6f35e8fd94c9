"""An independent reference: every subset, exact fractions, the definitions as the thesis states them."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from hypothesis import strategies as st

from rmwis import Instance

CRITERIA = ("absolute", "regret", "relative-regret")


def feasible_sets(instance, problem, limits=None):
    labels, edges = instance.vertices, instance.edges
    for size in range(len(labels) + 1):
        for subset in map(frozenset, combinations(labels, size)):
            if is_feasible(edges, problem, subset) and (not limits or is_within(instance, subset, **limits)):
                yield subset


def is_within(instance, subset, at_most=None, at_least=None, max_cost=None):
    if max_cost is not None:
        costs = dict(zip(instance.vertices, map(Fraction, map(str, instance.costs.tolist())), strict=True))
        if sum(costs[label] for label in subset) > Fraction(str(max_cost)):
            return False
    return (at_least or 0) <= len(subset) <= (len(subset) if at_most is None else at_most)


def mean_of_worst(worst_first, chances, share):
    left, total = (share := Fraction(str(share))), 0
    for figure, chance in zip(worst_first, chances, strict=True):
        total, left = total + figure * min(chance, left), left - min(chance, left)
    return total / share


def is_feasible(edges, problem, subset):
    if problem == "is":
        return not any(u in subset and v in subset for u, v in edges)
    return all(u in subset or v in subset for u, v in edges)


def weight_vectors(instance, problem, limits=None):
    rows = [
        dict(zip(instance.vertices, map(Fraction, map(str, row)), strict=True)) for row in instance.weights.tolist()
    ]
    return {
        subset: tuple(sum((row[label] for label in subset), Fraction(0)) for row in rows)
        for subset in feasible_sets(instance, problem, limits)
    }


def all_values(instance, problem, criterion, owa=None, worst_share=None, limits=None):
    """The value of every set or cover, or None where relative regret is undefined."""
    if not (vectors := weight_vectors(instance, problem, limits)):
        return {}
    optima = [(max if problem == "is" else min)(column) for column in zip(*vectors.values(), strict=True)]
    if criterion == "relative-regret" and 0 in optima:
        return None
    coefficients = [Fraction(str(a)) for a in owa] if owa else [1] + [0] * (len(optima) - 1)

    given = instance.probabilities
    chances = [Fraction(1, len(optima))] * len(optima) if given is None else [Fraction(str(p)) for p in given.tolist()]

    def value(vector):
        if criterion != "absolute":
            pairs = zip(vector, optima, strict=True)
            vector = [abs(own - best) / (best if criterion == "relative-regret" else 1) for own, best in pairs]
        ranked = sorted(zip(vector, chances, strict=True), reverse=(problem, criterion) != ("is", "absolute"))
        worst_first, their_chances = zip(*ranked, strict=True)
        if worst_share:
            return mean_of_worst(worst_first, their_chances, worst_share)
        return sum(a * figure for a, figure in zip(coefficients, worst_first, strict=True))

    return {subset: value(vector) for subset, vector in vectors.items()}


def best_value(values, problem, criterion):
    return (max if (problem, criterion) == ("is", "absolute") else min)(values.values())


def front(instance, problem, limits=None):
    vectors, sign = set(weight_vectors(instance, problem, limits).values()), 1 if problem == "is" else -1

    def dominates(one, other):
        return one != other and all(sign * a >= sign * b for a, b in zip(one, other, strict=True))

    return {vector for vector in vectors if not any(dominates(other, vector) for other in vectors)}


WEIGHT_KINDS = (st.integers(0, 2), st.integers(0, 40), st.integers(0, 30).map(lambda tenths: tenths / 10))


@st.composite
def instances(draw, most_vertices=9, most_scenarios=4, fewest_vertices=0):
    """Small weights give ties and zeros; tenths give sums that floats round differently."""
    labels = [f"v{number}" for number in range(draw(st.integers(fewest_vertices, most_vertices)))]
    sparsity = draw(st.integers(1, 4))
    edges = [pair for pair in combinations(labels, 2) if draw(st.integers(0, sparsity)) == 1]
    row = st.lists(draw(st.sampled_from(WEIGHT_KINDS)), min_size=len(labels), max_size=len(labels))
    return Instance.from_edges(labels, edges, {f"s{s}": draw(row) for s in range(draw(st.integers(1, most_scenarios)))})


@st.composite
def coefficients(draw, count):
    """None, or twentieths in any order that sum to 1."""
    if draw(st.integers(0, 2)) == 0:
        return None
    cuts = [0, *sorted(draw(st.lists(st.integers(0, 20), min_size=count - 1, max_size=count - 1))), 20]
    shares = [(cuts[place + 1] - cuts[place]) / 20 for place in range(count)]
    return sorted(shares, reverse=True) if draw(st.booleans()) else shares


@st.composite
def with_probabilities(draw, instance):
    """The instance with twentieths as probabilities, some of them 0, or as it is."""
    return replace(instance, probabilities=draw(coefficients(len(instance.scenarios))))


@st.composite
def with_limits(draw, instance):
    """The instance with costs in tenths, and limits for it, many of them too tight for any solution."""
    size = len(instance.vertices)
    costs = [tenths / 10 for tenths in draw(st.lists(st.integers(0, 6), min_size=size, max_size=size))]
    counts = sorted(draw(st.lists(st.integers(0, size + 1), min_size=2, max_size=2)))
    every = {"at_least": counts[0], "at_most": counts[1], "max_cost": draw(st.integers(0, 3 * size)) / 10}
    names = draw(st.lists(st.sampled_from(sorted(every)), min_size=1, unique=True))
    return replace(instance, costs=costs), {name: every[name] for name in names}
