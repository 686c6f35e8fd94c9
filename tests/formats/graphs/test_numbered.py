"""DIMACS, PACE, METIS, Matrix Market and Pajek."""

import io

import numpy as np
import pytest
import scipy.io
from scipy.sparse import coo_array

from rmwis import InputError
from rmwis.formats.text import tokens
from tests.formats.reading import read, shape, told, weights
from tests.formats.samples import PATH, SAMPLES

PATTERN = "%%MatrixMarket matrix coordinate pattern symmetric\n"
GENERAL = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("name", "text", "edges", "notice"),
    [
        ("g.col", "c x\nc\np col 4 5\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 3 3\n", PATH, "2 duplicate edges. Dropped 1 self"),
        ("g.col", "p edge 4 3\ne 1 2\ne 2 3\n", PATH, "promises 3 edges, but the file lists 2. Check that it"),
        ("g.mwvc", "P EDGES 4 2\nE\t1\t2\n  e 2 3 9\n", PATH, "Ignored the weights of the edges"),
        ("g.gr", "p sp 4 2\na 1 2 7\na 2 3 1\n", PATH, "Ignored the directions"),
        ("g.gr", "p tww 4 2\n1 2\n\n2 3\n", PATH, ""),
        ("g.graph", "4 2\n2\n1 3\n2\n\n", PATH, ""),
        ("g.graph", "4 2\n2\n1 3\n2", PATH, ""),
        ("g", "4 2\n\n3\n% between\n2 4\n3\n", "2-3 3-4 1", ""),
        ("g", "4 2 1\n2 9\n1 9 3 8\n2 8\n\n", PATH, "Ignored the weights of the edges"),
        ("g", "3 3\n2 3\n1 3\n1 2\n", "1-2 1-3 2-3", ""),
        ("g.graph", "4 7\n2\n1 3\n2\n\n", PATH, "promises 7 edges"),
        ("g.mtx", PATTERN[1:] + "2 1\n4 2\n", "1-2 2-4 3", "no size line"),
        ("g.mtx", PATTERN + "4 4 2\n2 1 0.5\n3 2 7\n", PATH, "Ignored the weights of the edges"),
        ("g.mtx", GENERAL + "4 4 3\n1 2 1\n2 3 1\n3 4 0\n", PATH, "1 entry with the value 0. Ignored the directions"),
        ("g.mtx", GENERAL + "4 4 4\n1 2 1\n2 1 1\n2 3 1\n3 2 1\n", PATH, ""),
        (
            "g.net",
            '*Network n\n*vertices 3\n 1 "a b"\n 2 c\n*arcs\n1 2 1\n*EDGES :2 "x"\n2 3 1 c Red\n',
            "3-c a b-c",
            "directions",
        ),
        ("g.net", "*Vertices 4\n*Arcs\n*Edges\n1 2 0.5\n2 3\n", PATH, "Ignored the weights of the edges"),
        ("g.net", "*Vertices 4\n*Edgeslist\n2 1 3\n4\n", PATH, ""),
        ("g.net", "*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3", ""),
        ("g.net", "*Vertices 3 1\n*Matrix\n0 1\n", "1-3 2", ""),
        ("g.net", '*Vertices 2\n1 "x"\n2 "x"\n*Edges\n1 2\n', "1-2", "same label"),
        ("g.paj", "*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", "1-2", "Ignored the *Partition"),
    ],
)
def test_quirks(name, text, edges, notice):
    reading = read(text, name)
    assert shape(reading) == edges
    assert notice in told(reading) if notice else not reading.notices


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p edges 2 1\nn 2 0.25\nn 1 1e3\ne 1 2\n", {"1": (1000,), "2": (0.25,)}),
        ("p edge 2 1\nv 2 7\ne 1 2\n", {"1": (1,), "2": (7,)}),
        ("p edge 2 1\nd 2 L2\nv 1 3 4\nv 2 5 6\ne 1 2\n", {"1": (1,), "2": (1,)}),
        ("p edge 2 1\nn 1 3 4\nn 2 5 6\ne 1 2\n", {"1": (3, 4), "2": (5, 6)}),
        ("2 1 10\n7 2\n8 1\n", {"1": (7,), "2": (8,)}),
        ("%% two\n 2  1 010 2\n  7  3  2\n  8  4  1\n", {"1": (7, 3), "2": (8, 4)}),
        ("2 1 111 2\n9 7 3 2 5\n9 8 4 1 5\n", {"1": (7, 3), "2": (8, 4)}),
    ],
)
def test_weights(text, expected):
    reading = read(text)
    assert (shape(reading), weights(reading)) == ("1-2", expected)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g", "p edge 3 1\ne 0 1\n", r"Line 2 \('e 0 1'\): '0' is not a vertex. They are numbered from 1 to 3"),
        ("g", "p edge 3 1\ne 1 2.5\n", "'2.5' is not a vertex"),
        ("g", "p edge 3 2\ne 1 2\ne 2", "Line 3 .* two vertices"),
        ("g", "p edge 3 1\nedge 1 2\n", "Line 2 .* starts with c"),
        ("g", "p edge 3 0\nn 1 2\nn 1 3\n", "different weight"),
        ("g", "p edge 3 0\nn 1 2,5\n", "'2,5' is not a number"),
        ("g", "p edge 3 0\nn 2 -1\n", "vertex '2' .* negative"),
        ("g", "p edge 2 0\np edge 2 0\n", "one 'p' line"),
        ("g", "p cnf 3 1\n1 -2 0\n", "another kind of problem"),
        ("g", "e 1 2\ne 2 3\ne 3 4\n", "starts with 'p edge"),
        ("g", 'c rmwis vertex: "a"\np edge 2 0\n', "Mend or delete them"),
        ("g.graph", "3 2\n2\n1 3\n", "3 vertices, but 2 follow"),
        ("g.graph", "3 2\n2\n3\n2\n", "Vertices 1 and 2 do not list each other"),
        ("g.graph", "2 1\n2\n\n1\n", "Line 4 .* even a blank line"),
        ("g.graph", "2 1 1\n2\n1\n", "edge weight after each neighbour"),
        ("g", GENERAL + "2 3 1\n1 2 1\n", "2 rows and 3 columns"),
        ("g", PATTERN + "3 3 2\n2 1\n", "promises 2 entries, but 1 follow"),
        ("g", PATTERN + "3 3 1\n2 1x7\n", "'1x7' is not a vertex"),
        ("g", PATTERN + "3 2\n2 1\n3 1\n", "may be the size or an entry"),
        ("g", '*Vertices 2\n1 "a"\n2 "b"\n1 2\n', r"Line 4 .* '\*Edges'"),
        ("g", "*Vertices 2\n*Edges\n1 3\n", "Line 3 .* not a vertex"),
        ("g", "*Vertices 2\n*Matrix\n0 1 1\n", "2 × 2 numbers, not 3"),
        ("g", "*Vertices 2\n*Edges\n*Vertices 2\n", "second network"),
    ],
)
def test_faults_are_named(name, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, name)


def test_binary_dimacs():
    preamble = b"c a path\np edge 4 2\n"
    content = b"%d\n" % len(preamble) + preamble + bytes([0, 0b1000_0000, 0b0100_0000, 0])
    assert shape(read(content, "g.clq.b")) == PATH
    with pytest.raises(InputError, match="should have 27 bytes"):
        read(content[:-1], "g.clq.b")


@pytest.mark.parametrize("layout", [np.asarray, coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_what_scipy_writes(layout, symmetry):
    lower = np.tril(np.random.default_rng(0).integers(0, 3, (9, 9)), -1) * (1j if symmetry == "hermitian" else 1.5)
    mirror = {"general": 0, "symmetric": 1}.get(symmetry, -1)
    scipy.io.mmwrite(content := io.BytesIO(), layout(lower + mirror * lower.T), symmetry=symmetry)
    assert read(content.getvalue()).instance.graph.edges.tolist() == np.argwhere(lower.T).tolist()


def test_a_clique_benchmark_gets_a_hint_until_it_is_complemented():
    assert read(SAMPLES["g.clq"], "g.clq").suggests_complement
    assert read("c Clique Size: 2\np edge 2 0\n").suggests_complement
    assert read(SAMPLES["g.mtx"], "brock200-1.mtx").suggests_complement
    assert not read("c clique number 2\np edge 2 0\n", "g.col").suggests_complement
    reading = read(SAMPLES["g.clq"], "g.clq", complement=True)
    assert (shape(reading), reading.suggests_complement) == ("1-3 1-4 2-4 3-4", False)


def test_the_size_of_a_block_changes_nothing(monkeypatch):
    expected = {name: read(text, name) for name, text in SAMPLES.items()}
    for size in (1, 7):
        monkeypatch.setattr(tokens, "BLOCK_CHARACTERS", size)
        assert {name: read(text, name) for name, text in SAMPLES.items()} == expected
        assert shape(read("4 1\n\n\n4\n3\n", "g.graph")) == "3-4 1 2"
        with pytest.raises(InputError, match="Line 6 "):
            read("p edge 3 2\n\ne 1 2\n\n\ne 2 4\n")
