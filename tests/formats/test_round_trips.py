"""Random graphs as NetworkX and pandas write them come back the same, or are refused: never as another graph."""

import io
import json
import random
from functools import partial
from itertools import product

import networkx as nx
import pandas as pd
import pytest

from rmwis import InputError
from tests.formats.reading import read

WORDS = ["Quay", "Mill", "Farm", "None", "NA", "Zürich", "007", "x", "y", "end", "node", "weight", "O'Neil", "a.b"]
LABELS = {
    "from 0": lambda size, _: range(size),
    "from 1": lambda size, _: range(1, size + 1),
    "numbers": lambda size, chance: chance.sample(range(2, 999), size),
    "v1": lambda size, _: [f"v{number}" for number in range(1, size + 1)],
    "letters": lambda size, _: "abcdefghijklmn"[:size],
    "words": lambda size, chance: chance.sample(WORDS, size),
    "spaces": lambda size, chance: [f"{word} Road" for word in chance.sample(WORDS, size)],
    "pairs": lambda size, _: [divmod(number, 3) for number in range(size)],
}


def random_graph(seed, labels):
    chance = random.Random(seed)
    size = chance.randint(3, 12)
    graph = nx.gnm_random_graph(size, chance.randint(3, 2 * size), seed)
    graph = nx.relabel_nodes(graph, dict(enumerate(LABELS[labels](size, chance))))
    if seed % 2:
        nx.set_edge_attributes(graph, {edge: chance.randint(1, 9) for edge in graph.edges}, "weight")
    return graph


def written(write, graph, **options):
    write(graph, stream := io.BytesIO(), **options)
    return stream.getvalue()


def as_json(convert):
    return lambda graph: json.dumps(convert(graph))


def named(graph):
    return nx.relabel_nodes(graph, str)


def by_position(graph, first=0):
    return nx.convert_node_labels_to_integers(graph, first)


def without_isolated(graph):
    return graph.edge_subgraph(graph.edges)


def networkx_writers():
    """The file's name, its writer, and what of a graph such a file holds."""
    for delimiter in " ,\t":
        for data in (True, False):
            write = partial(written, nx.write_edgelist, delimiter=delimiter, data=data)
            yield "g.edgelist", write, without_isolated
        yield "g.txt", partial(written, nx.write_weighted_edgelist, delimiter=delimiter), without_isolated
        for name, write in product(("g.adjlist", "g.txt"), (nx.write_adjlist, nx.write_multiline_adjlist)):
            yield name, partial(written, write, delimiter=delimiter), named
    for name, write in {"g.g6": nx.write_graph6, "g.s6": nx.write_sparse6}.items():
        for header in (True, False):
            yield name, lambda graph, w=write, h=header: written(w, by_position(graph), header=h), by_position
    for write in (nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek):
        yield "g", lambda graph, write=write: written(write, named(graph)), named
    for convert in (nx.node_link_data, nx.adjacency_data, nx.cytoscape_data):
        yield "g.json", as_json(convert), named
    for convert in (nx.to_dict_of_lists, nx.to_dict_of_dicts):
        yield "g.json", lambda graph, convert=convert: json.dumps(convert(named(graph))), named
        yield "g.txt", lambda graph, convert=convert: str(convert(graph)), named


def pandas_writers():
    def edges(graph, columns, **options):
        frame = nx.to_pandas_edgelist(named(graph))
        return pd.DataFrame(frame.to_numpy(), columns=columns and [*columns, "weight"][: frame.shape[1]]).to_csv(
            **options
        )

    def matrix(graph, dtype, **options):
        return nx.to_pandas_adjacency(named(graph), dtype=dtype).to_csv(**options)

    for sep, index in product(",;\t", (True, False)):
        for columns in (["source", "target"], ["from", "to"], ["gene1", "gene2"], None):
            yield "g.csv", partial(edges, columns=columns, sep=sep, index=index), without_isolated
        yield "g.csv", partial(edges, columns=None, sep=sep, index=index, header=False), without_isolated
        for dtype, header in product((int, float), (True, False)):
            holds = named if header or index else partial(by_position, first=1)
            yield "g.csv", partial(matrix, dtype=dtype, sep=sep, index=index, header=header), holds


def parts(vertices, edges):
    return set(map(str, vertices)), {frozenset(map(str, edge)) for edge in edges}


def faults(seeds, labels):
    """The texts that are read as another graph, and the share of all texts that are read rightly."""
    wrong, outcomes = [], []
    for seed, (name, write, holds) in product(seeds, [*networkx_writers(), *pandas_writers()]):
        graph = random_graph(seed, labels)
        content, expected = write(graph), holds(graph)
        try:
            reading = read(content, name)
        except InputError:
            outcomes.append(False)
            continue
        outcomes.append(parts(reading.instance.vertices, reading.instance.edges) == parts(expected, expected.edges))
        # Among the vertices 0 to n, nothing can tell pandas' header "0,1" from an edge. A notice has to do.
        is_told = labels.startswith("from") and content[:1] == "0" and "`header=True`" in " ".join(reading.notices)
        if not outcomes[-1] and not is_told:
            wrong.append(content)
    return wrong, sum(outcomes) / len(outcomes)


@pytest.mark.parametrize("labels", LABELS)
def test_a_graph_comes_back_the_same_or_is_refused(labels):
    wrong, share = faults(range(2), labels)
    assert not wrong
    assert share > 0.7
