from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from rmwis.compiling.compiled import new_random_state
from rmwis.evolution.population import Population, diversity, insert, tournament


def after_inserting(loss, losses, seed=0):
    population = Population(np.zeros((len(losses), 1), np.uint64), np.array(losses, float), np.zeros(2, np.int32))
    improved = insert(population, float(min(losses)), np.ones(1, np.uint64), float(loss), new_random_state(seed))
    assert (population.members[:, 0] == 1).tolist() == (population.losses != losses).tolist()
    return population.losses.tolist(), improved


def test_the_better_of_a_newcomer_and_its_nearest_similar_member_stays():
    assert after_inserting(-905, [-1000, -912, -900]) == ([-1000, -912, -905], True)
    assert after_inserting(-907, [-1000, -912, -900]) == ([-1000, -912, -900], False)
    assert after_inserting(-912, [-1000, -912, -900]) == ([-1000, -912, -900], False)


def test_a_difference_of_exactly_one_per_cent_is_not_similar():
    assert after_inserting(-890, [-1000, -900]) == ([-1000, -890], False)


def test_a_newcomer_like_no_member_replaces_anyone_but_the_best():
    outcomes = {tuple(after_inserting(500, [200, 100, 300], seed)[0]) for seed in range(40)}
    assert outcomes == {(500, 100, 300), (200, 100, 500)}


def test_a_tournament_is_between_two_different_members():
    random, room = new_random_state(0), np.zeros(2, np.int32)
    assert {tournament(np.array([2.0, 1.0, 3.0]), room, random) for _ in range(60)} == {(1, 0), (1, 2), (0, 2)}


@pytest.mark.parametrize("size", [3, 4, 6])
def test_a_larger_tournament_draws_every_group_of_different_members_equally_often(size):
    random, room, losses = new_random_state(0), np.zeros(size, np.int32), np.array([4.0, 1, 5, 0, 3, 2])
    groups = Counter()
    for _ in range(3000):
        winner, loser = tournament(losses, room, random)
        assert (losses[winner], losses[loser]) == (losses[room].min(), losses[room].max())
        groups[tuple(room.tolist())] += 1
    assert set(groups) == set(combinations(range(6), size))
    assert max(groups.values()) < 1.6 * min(groups.values())


@pytest.mark.parametrize(
    ("words", "expected"), [([3, 3], 0), ([1, 2, 4], 1), ([0, 0], 0), ([3, 6], 2 / 3), ([1, 1, 1, 2], 1 / 2), ([5], 0)]
)
def test_diversity_is_the_mean_jaccard_distance(words, expected):
    assert diversity(np.array(words, np.uint64).reshape(-1, 1)) == pytest.approx(expected)
