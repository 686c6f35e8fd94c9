"""Edge lists and adjacency matrices."""

import networkx as nx
import numpy as np
import pytest

from rmwis import InputError
from rmwis.formats.tables import edge_list
from tests.formats.reading import read, shape, told

ABC, NUMBERS = "a-b b-c", "1-2 2-3"


@pytest.mark.parametrize(
    ("text", "edges", "notice"),
    [
        ("a b\nb c\n", ABC, ""),
        ("a,b\n\n b , c ,\n,,\n", ABC, ""),
        ("a|b\nb|c", ABC, ""),
        ("sep=;\na;b\nb;c", ABC, ""),
        ('"a" , "b"\n"b","c"', ABC, ""),
        ("SOURCE ;Target\na;b\nb;c", ABC, ""),
        ("To,Note,From\nb,x,a\nc,y,b", ABC, "Ignored columns of the edges: 'Note'"),
        (",source,target,weight\n0,a,b,3\n1,b,c,4", ABC, "Ignored the weights of the edges"),
        ("Node 1\tNode 2\na\tb\nb\tc", ABC, ""),
        ("My network, 2024\n\nfrom;to\na;b\nb;c", ABC, "Line 1 ('My network, 2024') was skipped"),
        ("source,target\na,b\nsource,target\nb,c", ABC, ""),
        ("who,whom,km\na,b,3\nb,c,4", ABC, "read as a header"),
        ("u v\n1 2\n2 3", NUMBERS, "read as a header"),
        ("A small graph\n1 2\n2 3", NUMBERS, "Line 1"),
        ("who,whom\na,b\nb,c", "a-b b-c who-whom", "was read as an edge. If it is a header"),
        ("a,b\nb,#REF!", "#REF!-b a-b", "spreadsheet's errors: '#REF!'"),
        ("source,target,note\n-,-,-\na,b,x\nb,c\nd,,y", "a-b b-c d", "Line 2 ('-, -, -') was skipped"),
        ("1 2\n2 3\n3 NaN", "1-2 2-3 3-NaN", "plain numbers, except 'NaN'"),
        ("source,target\n", "", "lists no edge"),
        ("My network\n\na,b\nb,c", ABC, "skipped as a title"),
        ("Roads of our town\n\na b\nb c", ABC, "skipped as a title"),
        ("U,V\nAnn,Cy", "Ann-Cy", "read as a header"),
        ("a -> b\nb -- c", ABC, ""),
        ("Old Town - b\nb - c", "Old Town-b b-c", ""),
        ("A - 1,b\nB - 2,b", "A - 1-b B - 2-b", ""),
        ("(1, 2)\n(2, 3)", NUMBERS, ""),
        ("[('a', 'b'), ('b', 'c')]", ABC, ""),
        ("[[0 1 0]\n [1 0 1]\n [0 1 0]]", NUMBERS, ""),
        ("b: a c\nd:", "a-b b-c d", ""),
        ("b: Old Town, c", "Old Town-b b-c", ""),
        ("3\n0 1 0\n1 0 1\n0 1 0", NUMBERS, "Line 1 ('3') was skipped"),
        ("3 3\n0 1 0\n1 0 1\n0 1 0", NUMBERS, "Line 1 ('3 3') was skipped"),
        ("0 1\n1 1", "0-1", "self-loop"),
        ("u v\nv w", "u-v v-w", ""),
        ("v1 v2\nv2 v3", "v1-v2 v2-v3", ""),
        ("start end\nstart a", "a-start end-start", "If it is a header"),
        ("007,None\nNone,NA\nNA,1e3", "007-None 1e3-NA NA-None", ""),
        ("7 007\n7 8", "007-7 7-8", "'7' and '007' look alike"),
        ("Old Town,Harbour\nHarbour,Market Square", "Harbour-Market Square Harbour-Old Town", ""),
        ('"Old Town" b\nb "c ""d"""', 'Old Town-b b-c "d"', ""),
        ('"a,\nx",b\nb,c', "a,\nx-b b-c", ""),
        ("#1,#2\n#2,#3", "#1-#2 #2-#3", ""),
        ("a b\n#b d\nb c # why", ABC, "Line 2 ('#b d') was skipped as a comment"),
        ("# Nodes: 3\r\n# From\tTo\r\n10\t7\r\n7\t10\r\n7\t99\r\n7\t7\r\n", "10-7 7-99", "1 duplicate edge. Dropped 1"),
        ("% sym\n1 2 1 1999\n2 3 1 2001\n", NUMBERS, "first two cells"),
        ("1 2\t0.5\n2  3 1.5", NUMBERS, "Ignored the weights of the edges"),
        ("a b 1,5\nb c 2", ABC, "Ignored the weights of the edges"),
        ("a;b;1,5\nb;c;2,5", ABC, "Ignored the weights of the edges"),
        ("a b {}\nb c {'weight': 3, 'x': 'y z'}", ABC, "Ignored the weights of the edges"),
        ("a b\nb c\nd", "a-b b-c d", "read as vertices: 'd'"),
        ("4 2\n1 2 9\n2 3 9", "1-2 2-3 4", "size of the graph"),
        ("3\n0 1\n1 2", "0-1 1-2", "size of the graph"),
        ("3 4\n1 2\n2 3\n1 3\n2 1", "1-2 1-3 2-3", "size of the graph"),
        ("1 2\n2 3", NUMBERS, ""),
        ("0 1 5\n1 2 3\n2 0 4", "0-1 0-2 1-2", "Ignored the weights of the edges"),
        ("0 1 0\n1 0 1\n0 1 0", NUMBERS, ""),
        (
            "0.0e+00 1.0e+00 0.0e+00\n0.0e+00 0.0e+00 1.0e+00\n0.0e+00 0.0e+00 1.0e+00",
            NUMBERS,
            "self-loop. Ignored the dir",
        ),
        ("0;2,5;0\n2,5;0;1\n0;1;0", NUMBERS, "Ignored the weights of the edges"),
        ("Roads\n\n,a,b,c\nc,0,1,0\na,0,1,0\nb,1,0,1", ABC, "skipped as a title"),
        ("town,a,b,c\na,,1\nb,1,,1\nc,,1,", ABC, ""),
        ("a b c\na 0 1 0\nb 1 0 1\nc 0 1 0", ABC, ""),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0", ABC, ""),
        ("a,0,1,0\nb,1,0,1\nc,0,1,0", ABC, ""),
        (",a,b,c\na,FALSE,TRUE,FALSE\nb,TRUE,FALSE,TRUE\nc,FALSE,TRUE,FALSE", ABC, ""),
        (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0", "0-1 1-2", ""),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0", "0-1 1-2", ""),
        ("b: ['a', 'c']\nd: []", "a-b b-c d", ""),
        ("| from | to |\n|---|:---:|\n| a | b |\n| b | c |", ABC, ""),
        ("V1,V2,V3\n0,1,0\n1,0,1\n0,1,0", "V1-V2 V2-V3", ""),
        ("V1,V2,V3\na,b,4\nb,c,5", ABC, "Ignored columns of the edges: 'V3'"),
        ('"V1" "V2" "V3"\n"1" 0 1 0\n"2" 1 0 1\n"3" 0 1 0', NUMBERS, ""),
        ('"","X1","X2","X3"\n"a",0,1,0\n"b",1,0,1\n"c",0,1,0', ABC, ""),
        (",Old.Town,b,c\nOld Town,0,1,0\nb,1,0,1\nc,0,1,0", "Old Town-b b-c", ""),
        (",a,b,c\n0,0,4,0\n1,4,0,5\n2,0,5,0", ABC, "Ignored the weights of the edges"),
        ("a,b,c\n0,4,0\n4,0,5\n0,5,0", ABC, "Ignored the weights of the edges"),
        (",a,b,c,kind,note\na,0,1,0,x,\nb,1,0,1,y,z\nc,0,1,0,,z", ABC, "beside the matrix: 'kind', 'note'"),
        (",0,1\n0,0,1\n1,0,2\n2,1,2", "0-1 0-2 1-2", "read as a header"),
        (",town,next,km\n4,a,b,3\n9,b,c,3", ABC, "Ignored columns of the edges: 'km'"),
        ("id,one,other\n1,a,b\n2,b,c", ABC, "read as a header"),
        ("id,parent,depth\n2,1,1\n3,2,2", NUMBERS, "read as a header"),
        ('"a" "b"\n"1" 7 8\n"2" 8 9', "7-8 8-9", "read as a header"),
        ("protein1,protein2\na,b\nb,c", ABC, "read as a header"),
        ("a1,a2\nb1,b2", "a1-a2 b1-b2", "was read as an edge"),
        ("0,1\n2,3", "0-1 2-3", "If it is a header, choose `header=True`"),
        ("start,end,from,to\n1990,1995,a,b\n1991,1999,b,c", ABC, "'start', 'end'"),
        ("node1,node2,start,end\na,b,1990,1995\nb,c,1991,1999", ABC, "'start', 'end'"),
        ("Source,Source Name,Target Name,Target\na,Ann,Bob,b\nb,Bob,Cy,c", ABC, "'Source Name', 'Target Name'"),
        ("source,target\n1.0,2\n2.0,3", NUMBERS, "as in 2.0"),
        ("source,target\n2,2.0", "2-2.0", "look alike"),
        ("source,target,weight\na,b,0\nb,c,1", ABC, "Ignored the weights of the edges"),
        ("a,b,{'weight': 3, 'x': 'y'}\nb,c,{}", ABC, "Ignored the weights of the edges"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}", "(0, 0)-(0, 1) (0, 1)-(1, 1)", ""),
        ("x[1],f(x)\nf(x),<unk>", "<unk>-f(x) f(x)-x[1]", ""),
    ],
)
def test_layouts(text, edges, notice):
    reading = read(text, "g.txt")
    assert shape(reading) == edges
    assert notice in told(reading) if notice else not reading.notices


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a b\nOld Town Harbour", "Line 2 .* 3 labels.* put a comma"),
        ("a,b\nb,c\nc d", "Line 3 .* another separator"),
        ("source,target\na,b,c", "Line 2 .* more cells than the header"),
        ("source,target,km\na,,3", "Line 2 .* lacks an end"),
        ('a,b\n"b,c\nc,d', "Line 2 has a quote"),
        ("1 2 3\n2 3\n3 4 5 6", "format='adjacency-list'"),
        ("4 2\n1 2\n2 3", "may count the vertices and edges, or be an edge"),
        ("vertex,wet,dry\na,1,2\nb,3,4", "table of weights"),
        ("c,b,a,town\n0,1,0,a\n1,0,1,b\n0,1,0,c", "labels in the first row and the first column"),
        ("3\n4\n5\n", "no edge"),
        (",V1,V2,V3,note\n1,0,1,0,x\n2,1,0,1,y\n3,0,1,0,z", "matrix of 0 and 1"),
        (",A,B,C,note\na,0,4,0,x\nb,4,0,5,y\nc,0,5,0,z", "table of weights"),
        ("a -> b, c\nb -> c, d", "an arrow"),
        ("{'a': 3, 'b': 4}", "stray bracket"),
        ("0.1 0.5\n0.7 0.2\n0.3 0.9", "coordinates"),
        ("network {\na b\n}", "stray bracket"),
        ("<net>\n<a> </a>\n</net>", "a tag"),
        ("(0, 0) (0, 1)\n(0, 1) (1, 1)", "named by pairs"),
        ("from to\n1 2 5\n2 3 7", "more cells than the header"),
        ("#x\n# GMT now\n# \nOld Town b\nb", "seem to hold spaces"),
        ("0 1 2\n0 0 3\n4 1 0", "may be a matrix or a list of weighted edges"),
        ("0 1 0 0 1\n1 0 1 0 0\n", "not square: 2 rows, 5 columns"),
        ("0 1 0 0 1\n1 0 1 0\n0 1 0 1 0\n0 0 1 0 1\n1 0 0 1 0", "Line 2"),
        ("0 1 0 0\n1 0 1 0\n0 1 0 1\n", "not square"),
        (",a,b,c\na,0,1,0\nb,1,0,1\n", "not square"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,x,0", "Line 4 .* 'x'"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0", "Line 4 .* label of one column"),
    ],
)
def test_doubts_and_faults_are_named(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "g.txt")


def test_typed_text_may_mix_separators_and_have_no_edge():
    assert shape(read("a b\nb;c\nOld Town, Harbour\nd", "")) == "Harbour-Old Town a-b b-c d"
    assert shape(read("a\nb", "")) == "a b"


@pytest.mark.parametrize("seed", range(40))
def test_random_graphs_as_libraries_write_them_are_read_rightly_or_refused(seed):
    graph = nx.gnm_random_graph(3 + seed % 9, 2 + seed % 13, seed)
    names = {node: f"town {node}" if seed % 2 else str(node) for node in graph}
    labelled = nx.relabel_nodes(graph, names)
    frame = nx.to_pandas_adjacency(labelled, dtype=int if seed % 3 else float)
    texts = [frame.to_csv(), frame.to_csv(sep=";", decimal=",", index=False), nx.to_pandas_edgelist(labelled).to_csv()]
    expected = {frozenset(edge) for edge in labelled.edges}
    for text in texts:
        assert set(map(frozenset, read(text, "g.csv").instance.edges)) == expected, text
    expected = {frozenset(map(str, edge)) for edge in graph.edges}
    assert set(map(frozenset, read("\n".join(nx.generate_adjlist(graph)), "g.adjlist").instance.edges)) == expected
    assert set(map(frozenset, read("\n".join(nx.generate_edgelist(graph))).instance.edges)) == expected


@pytest.mark.parametrize("last", ["", "5,6,1\n", "007,6,1\n", "x,6,1\n", "123456789012,6,1\n", "# end\n", "77,,\n"])
@pytest.mark.parametrize("separator", [",", " "])
def test_the_fast_way_through_numbers_gives_what_the_slow_way_gives(monkeypatch, separator, last):
    rows = np.random.default_rng(0).integers(0, 60, (300, 3))
    text = ("# edges\nto,from,weight\n" + "".join(f"{u},{v},{w}.5\n" for u, v, w in rows) + last).replace(
        ",", separator
    )
    slow = read(text)
    monkeypatch.setattr(edge_list, "BLOCK_CHARACTERS", 0)
    assert read(text) == slow
