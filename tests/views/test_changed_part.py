import numpy as np

from rmwis import Instance
from rmwis.evolution.history import Step
from rmwis.views.changed_part import MOST_SHOWN, ChangedPart


def part_of(size, parents, raw, recovered):
    path = Instance.from_edges(range(size), [(vertex, vertex + 1) for vertex in range(size - 1)])
    *parents, raw, recovered = (np.isin(np.arange(size), list(each)) for each in (*parents, raw, recovered))
    return ChangedPart(path, Step(tuple(parents), raw, recovered, np.flatnonzero(raw)))


def test_it_shows_where_the_child_differs_from_its_nearer_parent_and_what_shut_a_vertex_out():
    even, odd = set(range(0, 100, 2)), set(range(1, 100, 2))
    part = part_of(100, [odd, even], even - {10} | {51}, even - {10})
    assert part.instance.vertices == ("10", "50", "51", "52") and part.instance.graph.edge_count == 2
    assert "the 2 vertices where the child differs from parent 2" in part.caption and "2 neighbours" in part.caption


def test_of_a_large_change_it_shows_one_patch_and_says_so():
    part = part_of(100, [range(0, 100, 2)], range(1, 100, 2), range(1, 100, 2))
    assert part.instance.graph.edge_count == MOST_SHOWN - 1
    assert f"{MOST_SHOWN} of the 100 vertices where the child differs from its parent" in part.caption


def test_a_small_graph_is_shown_whole_and_no_change_is_said():
    assert (part := part_of(5, [{0}], {1}, {1, 3})).instance is part.whole and not part.caption
    assert "the same as its parent" in part_of(50, [{0}], {0}, {0}).caption
