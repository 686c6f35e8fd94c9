"""The thesis's worked examples, and each operator against its definition written out plainly."""

from itertools import product

import numpy as np
import pytest

from rmwis.evolution import CROSSOVERS, MUTATIONS, EvolutionSettings
from rmwis.evolution.breeder import Breeder
from rmwis.evolution.operators.crossovers import mixed
from rmwis.evolution.operators.mutations import swap
from rmwis.generators import RandomWeights, random_graph
from rmwis.model import Criterion, Graph, InputError, LossForm
from rmwis.model.arrays import packed, unpacked

THESIS_GRAPH = Graph.from_pairs(9, [(0, 1), (1, 2), (1, 3), (3, 4), (3, 5), (4, 5), (4, 8), (5, 6), (7, 8)])
FALLING_CONTRIBUTIONS = np.arange(9.0, 0, -1) * (THESIS_GRAPH.degrees + 1)


def mask(vertices, size=9):
    return np.isin(np.arange(size), list(vertices))


def listed(members):
    return np.flatnonzero(members).tolist()


def breeder_for(weights=FALLING_CONTRIBUTIONS, graph=THESIS_GRAPH, **settings):
    return Breeder(LossForm.heaviest_set(graph, np.array(weights, float)), EvolutionSettings(**settings))


def test_worked_avx():
    step = breeder_for().step("avx", mask({0, 2, 3, 6, 8}), mask({1, 5, 8}))
    assert step.taken.tolist() == [0, 5, 2, 8]
    assert listed(step.skipped) == [1, 3, 6]


def test_worked_rvx():
    from_first = np.array([1, 1, 1, 2, 2, 2, 1, 1, 1]) == 1
    words = (packed(members)[0] for members in (mask({0, 2, 3, 6, 8}), mask({1, 4, 6, 7}), from_first))
    child = np.array([mixed(*words)], np.uint64)
    assert listed(unpacked(child, 9)) == [0, 2, 4, 6, 8]
    assert listed(unpacked(breeder_for().recovered(child), 9)) == [0, 2, 4, 6, 7]


def test_worked_srm():
    members = packed(mask({1, 6, 8}))
    swap(members, 6, 5)
    assert listed(unpacked(members, 9)) == [1, 5, 8]


def test_worked_lsrm():
    step = breeder_for([9, 9, 9, 9, 5, 9, 9, 3, 1]).step("lsrm", mask({0, 2, 3, 6, 8}))
    assert listed(step.raw) == [0, 2, 3, 6, 7]


def test_worked_cm():
    step = breeder_for().step("cm", mask({0, 2, 3, 6, 8}))
    assert (listed(step.raw), listed(step.added), listed(step.dropped)) == ([1, 4, 7], [6], [])


@pytest.mark.parametrize(("operator", "direction"), [("srm", 0), ("wirm", 1), ("wdrm", -1)])
def test_a_swap_can_make_each_allowed_pair_and_no_other(operator, direction):
    weights, parent = [5, 3, 3, 7, 1, 9, 4, 2, 6], {1, 6, 8}
    allowed = {
        frozenset(parent - {leaver} | {newcomer})
        for leaver, newcomer in product(parent, set(range(9)) - parent)
        if not direction or direction * (weights[newcomer] - weights[leaver]) > 0
    }
    breeder = breeder_for(weights)
    assert {frozenset(listed(breeder.step(operator, mask(parent)).raw)) for _ in range(400)} == allowed


@pytest.mark.parametrize("operator", ["wirm", "wdrm", "lsrm"])
def test_without_a_suitable_pair_nothing_changes(operator):
    assert listed(breeder_for(np.ones(9)).step(operator, mask({1, 6, 8})).raw) == [1, 6, 8]


@pytest.mark.parametrize(
    ("operator", "problem", "weights", "chance"),
    [
        ("rvx", "is", [6, 1, 0], 3 / 4),  # contributions 3 and 1
        ("mrvx", "is", [6, 1, 0], 6 / 7),
        ("mrvx", "vc", [6, 1, 3], 9 / 13),  # the covers weigh 4 and 9
        ("rvx", "is", [0, 0, 0], 1 / 2),
        ("mrvx", "is", [0, 0, 0], 1 / 2),
    ],
)
def test_random_crossovers_favour_a_parent_as_defined(operator, problem, weights, chance):
    offset = np.array([sum(weights) if problem == "vc" else 0.0], float)
    graph, ones = Graph.from_pairs(3, [(0, 2)]), np.ones(1)
    breeder = Breeder(
        LossForm(graph, np.array([weights], float), offset, ones, ones, problem == "is"), EvolutionSettings()
    )
    first, second = packed(mask({0}, 3)), packed(mask({1}, 3))
    children = np.array([unpacked(breeder.crossed(operator, first, second), 3) for _ in range(3000)])
    assert children.mean(axis=0) == pytest.approx([chance, 1 - chance, 0], abs=0.03)


class Definitions:
    def __init__(self, form):
        self.form, self.vertices = form, set(range(form.graph.size))
        self.neighbours = [set(form.graph.neighbours(vertex).tolist()) for vertex in sorted(self.vertices)]
        self.totals = form.weights.sum(axis=0)

    def ranked(self, vertices, against):
        return sorted(vertices, key=lambda v: (-self.totals[v] / (len(self.neighbours[v] & against) + 1), v))

    def greedy(self, order):
        chosen = set()
        for vertex in order:
            if not self.neighbours[vertex] & chosen:
                chosen.add(vertex)
        return chosen

    def alternate(self, *offers):
        child = []
        while any(offers):
            for offer in offers:
                while offer:
                    vertex = offer.pop(0)
                    if vertex not in child and self.neighbours[vertex].isdisjoint(child):
                        child.append(vertex)
                        break
        return child

    def lsrm_candidates(self, members):
        for weights in self.form.weights:
            leaver = min(sorted(members), key=weights.__getitem__)
            fitting = [v for v in sorted(self.neighbours[leaver]) if self.neighbours[v] & members == {leaver}]
            if heavier := [v for v in fitting if weights[v] > weights[leaver]]:
                yield members - {leaver} | {max(heavier, key=weights.__getitem__)}


@pytest.mark.parametrize(("size", "edges"), [(12, 20), (64, 150), (65, 900), (200, 300), (300, 8000)])
@pytest.mark.parametrize("owa", [None, (0.2, 0.5, 0.3)])
def test_operators_follow_their_definitions_ties_included(size, edges, owa):
    form = Criterion("vc", owa=owa).loss_form(random_graph(size, edges, RandomWeights(3, 0, 6), seed=size))
    plain, breeder = Definitions(form), Breeder(form, EvolutionSettings())
    for _ in range(8):
        first, second = (unpacked(breeder.random_set(), size) for _ in range(2))
        one, two, everything = set(listed(first)), set(listed(second)), plain.vertices
        assert breeder.loss(packed(first)) == pytest.approx(form.loss(first))
        avx = plain.alternate(plain.ranked(one, everything), plain.ranked(two, everything))
        assert breeder.step("avx", first, second).taken.tolist() == avx
        mavx = plain.alternate(plain.ranked(one, two), plain.ranked(two, one))
        assert breeder.step("mavx", first, second).taken.tolist() == mavx
        assert set(listed(breeder.step("cm", first).raw)) == plain.greedy(plain.ranked(everything - one, everything))
        candidates, mutant = list(plain.lsrm_candidates(one)) or [one], breeder.step("lsrm", first).raw
        assert set(listed(mutant)) in candidates
        assert form.loss(mutant) == pytest.approx(min(form.loss(mask(members, size)) for members in candidates))


@pytest.mark.parametrize("keep_order", ["weight", "contribution"])
def test_recovery_variants(keep_order):
    form = Criterion().loss_form(random_graph(150, 400, RandomWeights(2, 0, 5)))
    plain, breeder = Definitions(form), Breeder(form, EvolutionSettings(keep_order=keep_order, add_order="weight"))
    for raw in np.random.default_rng(0).random((10, 150)) < 0.3:
        inside, against = set(listed(raw)), plain.vertices if keep_order == "contribution" else set()
        expected = plain.greedy(plain.ranked(inside, against) + plain.ranked(plain.vertices - inside, set()))
        assert set(listed(unpacked(breeder.recovered(packed(raw)), 150))) == expected


def test_recovery_adds_in_random_order_by_default():
    breeder = breeder_for([3, 2, 1], Graph.from_pairs(3, [(0, 1), (1, 2), (0, 2)]))
    recovered = np.array([unpacked(breeder.recovered(packed(mask((), 3))), 3) for _ in range(1500)])
    assert recovered.mean(axis=0) == pytest.approx([1 / 3] * 3, abs=0.04)


@pytest.mark.parametrize("operator", CROSSOVERS + MUTATIONS)
def test_any_parents_give_a_maximal_independent_set(operator):
    form = Criterion().loss_form(random_graph(70, 200))
    breeder, random = Breeder(form, EvolutionSettings()), np.random.default_rng(1)
    for share in (0, 0.1, 0.5, 1):
        recovered = breeder.step(operator, *(random.random((2, 70)) < share)).recovered
        assert not len(form.graph.conflicts(recovered))
        assert not form.graph.free_vertices(recovered).any()


def test_a_crossover_needs_two_parents():
    with pytest.raises(InputError, match="operator 'avx'"):
        breeder_for().step("avx", mask({0}))
