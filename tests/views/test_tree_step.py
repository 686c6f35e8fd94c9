"""The sentences of the population steps say what the populations hold."""

import re

import pytest

from rmwis import Instance, generators
from rmwis.model import Criterion
from rmwis.solvers.trees.walkthrough import walk_populations
from rmwis.views.html import tree_step


def walked(tree):
    return walk_populations(Criterion().loss_form(tree), seed=1)


def sets_in(text):
    return [inside.split(", ") for inside in re.findall(r"\{(.*?)\}", text)]


@pytest.mark.parametrize("seed", range(3))
def test_the_example_is_two_sets_that_each_win_a_scenario(seed):
    tree = generators.random_tree(12, 3, seed=seed)
    text = tree_step.dilemma_text(tree, walked(tree))
    first, second = (tree.weights_of(tree.mask_of(labels)) for labels in sets_in(text))
    duels = [
        (tree.scenarios.index(name), float(a), float(b)) for name, a, b in re.findall(r"(\w+) \((\d+) to (\d+)\)", text)
    ]
    assert [(first[scenario], second[scenario]) for scenario, _, _ in duels] == [duel[1:] for duel in duels]
    assert duels[0][1] > duels[0][2] and duels[1][1] < duels[1][2]


def test_with_one_scenario_there_is_no_example():
    path = Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"s": [1, 2, 3]})
    assert tree_step.dilemma_text(path, walked(path)) == ""


def test_a_member_is_the_union_of_the_parts_that_its_sentence_names():
    tree = generators.random_tree(12, 3)
    walk = walked(tree)
    for visit in (visit for visit in walk.visits if visit.children):
        for member in visit.without_vertex:
            parts = sets_in(tree_step.origin_text(tree, walk, visit, member))
            assert sorted(label for part in parts for label in part) == sorted(tree.labels_of(member))
