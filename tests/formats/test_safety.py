"""Limits stop a reader before it allocates, and damaged files raise nothing but InputError."""

import gzip
import io
import re
import tracemalloc
import zipfile
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rmwis
from rmwis import InputError
from rmwis.formats.registry import READABLE
from rmwis.formats.tables.workbook import template
from rmwis.formats.writing import format_for
from rmwis.model.instances.limits import LIMITS, UPLOAD_LIMITS
from tests.formats.reading import read
from tests.formats.samples import SAMPLES

MEGABYTE = replace(UPLOAD_LIMITS, file_bytes=1_000_000)
BANNER = "%%MatrixMarket matrix coordinate pattern general\n"
TABLES = [
    "vertex,wet,dry\n1,1.5,2\n2,3,4\n3,5,6\n4,7,8\nTotal,16.5,20",
    "T\n\nid;lower;upper\n4;1,5;2\n3;1;1\n2;0;1.000,5\n1;2;3",
]
TABLES += [
    "4\n3\n2\n1\n",
    "scenario\t1\t2\t3\t4\nwet\t1\t2\t3\t4",
    "1 1 1\n2 2 2\n3 3 3\n4 4 4",
    "id,x,y,w\n1,0,0,1\n2,0,1,1\n3,1,1,1\n4,1,0,1",
]
PIECES = [
    *'\n\n ,;\t"#%*[]{}<>/-.:=e0é²٣\x85\u2028\x1c\xa0\u200b',
    "",
    "",
    "-1",
    "1e999",
    "nan",
    "9" * 30,
    "9" * 5000,
    "99999",
]
PIECES += ["null", "true", "\\ud800", "&#0;", "&#xD800;", "source", "vertex", "weight", "x", "node", "graph", "key"]


def rewritten(change):
    """The template, with `change` applied to the XML of its first sheet."""
    with (
        zipfile.ZipFile(io.BytesIO(TEMPLATE)) as old,
        zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name).decode()) if name.endswith("sheet1.xml") else old.read(name))
    return content.getvalue()


TEMPLATE = template()
HUGE = {
    "DIMACS vertices": (lambda: "p edge 9000000000 1\ne 1 2", "9,000,000,000 vertices. The limit is 200,000"),
    "DIMACS edges": (lambda: "p edge 9 9000000000\ne 1 2", "The limit is 2,000,000 edges"),
    "DIMACS weights": (lambda: "p edge 200000 0\nn 1" + " 1" * 4000, "The limit is 5,000,000 weights"),
    "METIS scenarios": (lambda: "2 1 10 9000000000\n1 2\n1 1", "The limit is 5,000 scenarios"),
    "Matrix Market": (lambda: BANNER + "9000000000 9000000000 1\n1 2", "200,000 vertices"),
    "Matrix Market without size": (lambda: BANNER + "1 9000000000", "200,000 vertices"),
    "Pajek": (lambda: "*Vertices 9000000000", "200,000 vertices"),
    "JSON nesting": (lambda: '{"a":' + "[" * 100_000, "nested too deeply"),
    "XML nesting": (lambda: "<graphml>" + "<a>" * 100_000, "nested too deeply"),
    "DOT nesting": (lambda: "graph {" + "{" * 100_000, "nested too deeply"),
    "DOT products": (lambda: "graph { {%s} -- {%s} }" % ((" ".join(map(str, range(3000))),) * 2), "2,000,000 edges"),
    "DL": (lambda: "dl n=9000000000 data:", "200,000 vertices"),
    "sparse6": (lambda: ">>sparse6<<:~~~~~~~~", "200,000 vertices"),
    "graph6": (lambda: ">>graph6<<~@??" + "~" * 900_000, "100,000 characters"),
    "Python": (lambda: "{1: [" + "2," * 300_000 + "]}", "500,000 characters"),
    "GML nesting": (lambda: "graph [" + "a [" * 100_000, "nested too deeply"),
    "XML entities": (lambda: '<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>', "entities"),
    "gzip": (lambda: gzip.compress(b"\n" * 1_000_000) * 500, "unpacks to more than the limit of 1,000,000 bytes"),
    "workbook": (lambda: rewritten(lambda xml: xml + " " * 2_000_000), "unpacks to .* The limit is 1,000,000 bytes"),
    "workbook entities": (lambda: rewritten(lambda xml: '<!DOCTYPE a [<!ENTITY a "b">]>' + xml), "entities"),
    "file": (lambda: "a b\n" * 300_000, "The limit is 1,000,000 bytes"),
}


@pytest.mark.parametrize("case", HUGE)
def test_too_much_is_refused_before_it_is_allocated(case):
    make, cause = HUGE[case]
    content = make()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            read(content, "g.graph" if "METIS" in case else "g", limits=MEGABYTE)
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", SAMPLES)
def test_every_reader_keeps_to_the_limits_exactly(name):
    assert read(SAMPLES[name], name, limits=replace(LIMITS, vertices=4, edges=2)).instance.graph.size == 4
    for tighter in ({"vertices": 3}, {"edges": 1}):
        with pytest.raises(InputError, match="Too large"):
            read(SAMPLES[name], name, limits=replace(LIMITS, **tighter))


def test_other_ways_to_be_too_large(tmp_path):
    with pytest.raises(InputError, match=r"complement .* The limit is 10,000,000 edges"):
        read("p edge 9000 0", complement=True)
    with pytest.raises(InputError, match="line 2 is longer than the limit"):
        read("a b\n" + "1 " * 60_000, limits=replace(LIMITS, vertices=9))
    for table in ("a,1\n" * 20_000, "1," * 20_000):
        with pytest.raises(InputError, match=r"Too large: .*20,00\d (lines|cells)"):
            read("a b", weights=table, limits=replace(LIMITS, vertices=9))
    with pytest.raises(InputError, match="The limit is 1 scenarios"):
        read(SAMPLES["g.gr"], weights=TABLES[0], limits=replace(LIMITS, scenarios=1))
    with pytest.raises(InputError, match="spans too many cells"):
        read(
            rewritten(lambda xml: xml.replace('<row r="5"', '<row r="9000000000"')),
            limits=replace(MEGABYTE, weights=9, edges=9),
        )
    with (tmp_path / "sparse").open("wb") as file:
        file.truncate(LIMITS.file_bytes + 1)
    with pytest.raises(InputError, match="The limit is 1,000,000,000 bytes"):
        rmwis.load(tmp_path / "sparse")


@st.composite
def damaged(draw, text):
    parts = re.findall(r"\w+|\W", text)
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(parts)))
        length = draw(st.sampled_from([0, 0, 1, 1, 1, 2, 5, 20, len(parts)]))
        other = draw(st.integers(0, len(parts)))
        parts[start : start + length] = draw(
            st.sampled_from(PIECES).map(lambda piece: [piece]) | st.just(parts[other : other + 8])
        )
    return "".join(parts)


OWN = rmwis.Instance.from_edges("ab", [("a", "b")], intervals=[[1, 2], [3, 4]], positions=[[0, 0], [1, 1]])
TEXTS = SAMPLES | {
    f"own{ending}": b"".join(format_for(ending).content(OWN)).decode() for ending in (".graph", ".graphml")
}
TEXTS |= {"arrows": "T i t\n\na -> b\nb -> c", "pairs": "[(1, 2), ('a', 3)]", "keys": "a: b, c\nb: c\nd:"}
TEXTS |= {"": "a b\nOld Town, b\nc", "g.adjlist": "1 2 3\n2 3\n3", "counted": "3 4\n1 2\n2 3\n1 3\n2 1"}
TEXTS |= {"g.g6": "IheA@GUAo", "g.s6": ":Fa@x^", "r.csv": '"","V1","V2","V3"\n"1",0,1,0\n"2",1,0,1\n"3",0,1,0'}
SMALL = replace(LIMITS, vertices=500)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", TEXTS)
@given(data=st.data())
def test_a_damaged_graph_raises_only_input_error(name, data):
    with suppress(InputError):
        read(data.draw(damaged(TEXTS[name])), data.draw(st.sampled_from([name, "g"])), limits=SMALL)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("table", TABLES, ids=range(len(TABLES)))
@given(data=st.data())
def test_damaged_weights_raise_only_input_error(table, data):
    with suppress(InputError):
        read(SAMPLES[data.draw(st.sampled_from(["g.csv", "g.json"]))], weights=data.draw(damaged(table)), limits=SMALL)


COLUMNS = st.none() | st.lists(st.sampled_from([1, 2, 3, 4, 0, "2", "source", "wet", "x", None, 2.5]), max_size=3)
CHOICES = st.fixed_dictionaries(
    {},
    optional={
        "format": st.sampled_from(sorted(READABLE)) | st.sampled_from(["edge-list", "matrix", "two-mode"]),
        "header": st.booleans(),
        "edge_columns": COLUMNS,
    },
)
WEIGHT_CHOICES = st.fixed_dictionaries(
    {},
    optional={"weights_header": st.booleans(), "label_column": st.sampled_from([1, 2, 9, "none", "id"])}
    | dict.fromkeys(("weight_columns", "interval_columns", "position_columns"), COLUMNS),
)


@pytest.mark.filterwarnings("error")
@settings(max_examples=settings().max_examples * 3)
@given(data=st.data())
def test_any_choice_for_any_text_raises_only_input_error(data):
    text, table = data.draw(st.sampled_from([*TEXTS.values(), *TABLES])), data.draw(st.sampled_from(TABLES))
    with suppress(InputError):
        read(data.draw(st.just(text) | damaged(text)), limits=SMALL, **data.draw(CHOICES))
    with suppress(InputError):
        table = data.draw(st.just(table) | damaged(table))
        read(SAMPLES["g.csv"], weights=table, limits=SMALL, **data.draw(WEIGHT_CHOICES))


@given(
    start=st.sampled_from([b"", b"\xff\xfe", b"\x1f\x8b", b"PK\x03\x04", b"a,", b"11\np edge 3 1\n"]), rest=st.binary()
)
def test_any_bytes_raise_only_input_error(start, rest):
    with suppress(InputError):
        read(start + rest, "g.b")
    with suppress(InputError):
        read("a é", weights=start + rest)


@settings(max_examples=settings().max_examples // 4)
@given(data=st.data())
def test_a_damaged_workbook_raises_only_input_error(data):
    with suppress(InputError):
        read(rewritten(lambda xml: data.draw(damaged(xml))), limits=replace(SMALL, weights=999, edges=999))
