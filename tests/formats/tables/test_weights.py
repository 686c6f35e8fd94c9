"""Tables of weights, as text and in workbooks."""

import datetime
import io

import openpyxl
import pytest

from rmwis import InputError
from rmwis.formats.tables.workbook import template
from tests.formats.reading import read, shape, told, weights, workbook

TOWNS = "a,007\n007,None"
EXPECTED = {"a": (1.5, 2000), "007": (3, 1234.5), "None": (4, 0)}
ROWS = "a,1.5,2000\n007,3,1234.5\nNone,4,0\n"
NUMBERED = "p edge 3 2\ne 1 2\ne 2 3\n"
EDGES = [["source", "target"], ["a", "007"], ["007", "None"]]
WEIGHTS = [["vertex", "wet", "dry"], *([label, *numbers] for label, numbers in EXPECTED.items())]


@pytest.mark.parametrize(
    "table",
    [
        "vertex,wet,dry\n" + ROWS,
        "vertex,wet,dry\nNone,4,0\n007,3,1234.5\na,1.5,2e3",
        " NODE ID , wet , dry ,\n\n a , 1.5, 2000,\n,,,\n007,3,1234.5\nNone,4,0\n,,\n",
        "town,wet,dry\n" + ROWS,
        ",wet,dry\n" + ROWS,
        "wet,dry\n" + ROWS,
        "#,wet,dry\n" + ROWS,
        "Profits, by town\n\nvertex,wet,dry\n" + ROWS,
        "Name,Profits\nYear,2024\n\ntown,wet,dry\n" + ROWS,
        "Name,Profits\nYear,2024\n\nvertex,wet,dry\n" + ROWS,
        ",weather,weather\nvertex,wet,dry\n,kg,kg\n" + ROWS,
        "vertex,wet,dry\n" + ROWS + "Total,8.5,3234.5",
        "vertex,wet,dry\n" + ROWS + ",8.5,3234.5",
        "vertex,wet,dry,Total\na,1.5,2000,2001.5\n007,3,1234.5,1237.5\nNone,4,0,4",
        "wet,note,dry,vertex\n1.5,x,2000,a\n3,,1234.5,007\n4,z,0,None",
        ",id,label,wet,dry\n0,11,a,1.5,2000\n1,12,007,3,1234.5\n2,13,None,4,0",
        "vertex;wet;dry\na;1,5;2000\n007;3;1234,5\nNone;4;0",
        "vertex;wet;dry\na;1,5;2.000\n007;3;1.234,5\nNone;4;0",
        "vertex;wet;dry\na;1,5;2\xa0000\n007;３;1 234,5\nNone;4;0",
        "vertex;wet;dry\na;1.500;2000\n007;3;1234.5\nNone;4;0",
        'vertex,wet,dry\na,1.5,"2,000"\n007,3,"1,234.5"\nNone,4,0',
        'vertex,wet,dry\na,"1,5",2.000\n007,3,"1234,5"\nNone,4,0',
        "vertex\twet\tdry\na\t1,5\t2000\n007\t3\t1234,5\nNone\t4\t0",
        "vertex  wet  dry\na 1.5 2000\n007 3 1234.5\nNone 4 0",
        "scenario,None,a,007\nwet,4,1.5,3\ndry,0,2000,1234.5",
        workbook(Notes=[["Made in 2024"]], Sheet=[[], [None, "Profits"], *([None, *row] for row in WEIGHTS)]),
        workbook(Edges=EDGES, Weights=[[str(cell).replace(".", ",") for cell in row] for row in WEIGHTS]),
    ],
    ids=lambda table: table if isinstance(table, str) else "workbook",
)
def test_a_table_as_people_save_it(table):
    reading = read(TOWNS, weights=table)
    assert (weights(reading), reading.instance.scenarios) == (EXPECTED, ("wet", "dry"))


@pytest.mark.parametrize(
    ("graph", "table", "rows", "names"),
    [
        (TOWNS, ROWS, [[1.5, 3, 4], [2000, 1234.5, 0]], "s1 s2"),
        (TOWNS, "Profits\n" + ROWS, [[1.5, 3, 4], [2000, 1234.5, 0]], "s1 s2"),
        (TOWNS, "town,2023,2024\n" + ROWS, [[1.5, 3, 4], [2000, 1234.5, 0]], "2023 2024"),
        (TOWNS, "vertex,1,2\n" + ROWS, [[1.5, 3, 4], [2000, 1234.5, 0]], "1 2"),
        (TOWNS, "a;1,250\n007;3\nNone;4", [[1.25, 3, 4]], "weight"),
        (TOWNS, "a,1.250\n007,3\nNone,4", [[1.25, 3, 4]], "weight"),
        ("a,b", "b,a\n1,2\n3,4", [[2, 1], [4, 3]], "s1 s2"),
        ("node,b", "node,3\nb,4", [[3, 4]], "weight"),
        (NUMBERED, "4\n2\n3\n", [[4, 2, 3]], "weight"),
        (NUMBERED, "1\n2\n3\n", [[1, 2, 3]], "weight"),
        (NUMBERED, "4 2 3", [[4, 2, 3]], "weight"),
        (NUMBERED, "*Vertices 3\n4\n2\n3\n", [[4, 2, 3]], "weight"),
        (NUMBERED, "4,5\n2\n3,25\n", [[4.5, 2, 3.25]], "weight"),
        (NUMBERED, "profit\n4,5\n2,5\n3,25\n", [[4.5, 2.5, 3.25]], "profit"),
        (NUMBERED, "3 7\n1 5\n2 6", [[5, 6, 7]], "weight"),
        (NUMBERED, "1,5\n2,6\n3,7", [[5, 6, 7]], "weight"),
        (NUMBERED, "Profits\n2,6\n1,5\n3,7", [[5, 6, 7]], "weight"),
        (NUMBERED, "9 7\n8 5\n9 6", [[9, 8, 9], [7, 5, 6]], "s1 s2"),
        (NUMBERED, "wet,dry\n9,7\n8,5\n1,6", [[9, 8, 1], [7, 5, 6]], "wet dry"),
        (NUMBERED, "s1,s2\n3,7\n1,5\n2,6", [[3, 1, 2], [7, 5, 6]], "s1 s2"),
        (NUMBERED, "site,wet\n3,7\n1,5\n2,6", [[5, 6, 7]], "wet"),
        (NUMBERED, "vertex,1,2,3\n3,7,1,1\n1,5,1,1\n2,6,1,1", [[5, 6, 7], [1, 1, 1], [1, 1, 1]], "1 2 3"),
        (NUMBERED, "scenario,3,1,2\nwet,7,5,6", [[5, 6, 7]], "wet"),
        ("3 1\n1 2\n9 9\n", "4\n5\n6\n7\n", [[4, 5, 6, 7]], "weight"),
        ("2 0\n", "4\n5\n6\n", [[4, 6, 5]], "weight"),
    ],
)
def test_headers_and_labels_may_be_left_out(graph, table, rows, names):
    instance = read(graph, weights=table).instance
    assert (instance.weights.tolist(), " ".join(instance.scenarios)) == (rows, names)


@pytest.mark.parametrize("header", ["UPPER, Lower", "max,min", "upper bound,lower bound"])
def test_intervals(header):
    instance = read("a,b", weights=f"vertex,{header}\nb,4,3\na,2,1").instance
    assert (instance.has_intervals, instance.weights.tolist()) == (True, [[1, 3], [2, 4]])


def test_a_vertex_with_weights_but_no_edge_is_isolated():
    reading = read("a,b", weights="Total,9\na,1\nSum,4\nb,2")
    assert (shape(reading), weights(reading)["Sum"]) == ("a-b Sum Total", (4,))
    assert "Added 2 vertices with weights but no edge: 'Total', 'Sum'" in told(reading)


def test_the_weights_settle_whether_the_first_edge_is_a_header():
    assert shape(read("who,whom\na,b", weights="a,1\nb,2")) == "a-b"
    assert shape(read("who,whom\na,b", weights="a,1\nb,2\nwho,3\nwhom,4")) == "a-b who-whom"


@pytest.mark.parametrize(
    ("table", "ignored"),
    [
        ("vertex,v,w\na,1\nb,2", "'w'"),
        ("Id,Label,timeset,v\na,Quay,,1\nb,Mill,,2", "'Label', 'timeset'"),
        ("town,county_id,zip,v\na,7,10115,1\nb,8,80331,2", "'county_id', 'zip'"),
    ],
)
def test_ids_and_empty_columns_are_no_weights(table, ignored):
    reading = read("a,b", weights=table)
    assert (weights(reading), told(reading)) == (
        {"a": (1,), "b": (2,)},
        f"Ignored columns that hold no weights: {ignored}.",
    )


def test_a_column_that_is_filled_only_far_down_is_not_empty():
    table = "vertex,v,w\n" + "".join(f"{number},1,\n" for number in range(300)) + "300,1,5"
    with pytest.raises(InputError, match="'w' is empty"):
        read("1 2", weights=table)


@pytest.mark.parametrize("table", ["id,Latitude,Longitude\na,45,15\nb,-3,-16", "lng,name,lat\n15,a,45\n-16,b,-3"])
def test_latitude_and_longitude_place_the_vertices_with_north_up(table):
    reading = read("a,b", weights=table)
    assert (reading.is_weighted, reading.instance.positions.tolist()) == (False, [[15, -45], [-16, 3]])


def test_an_id_that_matches_the_graph_labels_the_rows_where_the_names_do_not():
    table = ",site_id,name,easting,northing,low,high\n0,2,B,468.5,110,4,11\n1,1,A,439,120,6,14"
    reading = read("p edge 2 1\ne 1 2", weights=table)
    assert weights(reading) == {"1": (6, 14), "2": (4, 11)} and reading.instance.has_intervals
    assert reading.instance.positions.tolist() == [[439, -120], [468.5, -110]]
    assert any("'site_id' were read as labels" in notice for notice in reading.notices)


def test_row_numbers_give_way_to_the_labels_beside_them():
    assert weights(read("10,20", weights=",site,profit\n0,20,5\n1,10,9")) == {"10": (9,), "20": (5,)}
    assert weights(read("a,b", weights="0,1\na,5\nb,9")) == {"a": (5,), "b": (9,)}


def test_a_count_and_weights_beside_a_matrix():
    matrix = "0 1 0\n1 0 1\n0 1 0"
    assert weights(read(f"3\n{matrix}\n5 6 7")) == {"1": (5,), "2": (6,), "3": (7,)}
    assert weights(read(f"3\n5\n6\n7.5\n{matrix}")) == {"1": (5,), "2": (6,), "3": (7.5,)}
    assert weights(read(f"3\n\n5 6 7\n1 0 1\n\n{matrix}")) == {"1": (5, 1), "2": (6, 0), "3": (7, 1)}


def test_merged_cells_hold_their_value_but_a_title_stays_one_cell():
    rows = [["Profits"], ["vertex", "weather"], [None, "wet", "dry"], ["a", 5], ["b", 1, 2]]
    book = openpyxl.load_workbook(io.BytesIO(workbook(Edges=[["a", "b"]], Weights=rows)))
    for cells in ("A1:C1", "A2:A3", "B2:C2", "B4:C4"):
        book["Weights"].merge_cells(cells)
    book.save(content := io.BytesIO())
    reading = read(content.getvalue())
    assert (weights(reading), reading.instance.scenarios) == ({"a": (5, 5), "b": (1, 2)}, ("wet", "dry"))


def test_x_and_y_place_the_vertices():
    instance = read("a,b", weights="id,X,Y,weight\nb,-1,2,3\na,4,5,6").instance
    assert (instance.weights.tolist(), instance.positions.tolist()) == ([[6, 3]], [[4, 5], [-1, 2]])


@pytest.mark.parametrize(
    ("graph", "table", "cause"),
    [
        (TOWNS, "vertex,w\na,1\n007,2", "No weights for 1 vertex: 'None'"),
        (TOWNS, "vertex,w\na,1\n7,2\nNone,3", "has '7' for '007'"),
        (TOWNS, "vertex,w\nA,1\n007,2\nNone,3", "has 'A' for 'a'"),
        (TOWNS, ROWS + "a,1,2", "'a' has several rows"),
        (TOWNS, "vertex,wet,wet\n" + ROWS, "Duplicate scenario name 'wet'"),
        (TOWNS, "vertex,w\na,\n007,2\nNone,3", r"Line 2 \('a'\): the value of 'w' is empty"),
        (TOWNS, "vertex,w\na,n/a\n007,2\nNone,3", "Line 2 .* not a number: 'n/a'"),
        (TOWNS, "vertex,w\na,1\n007,nan\nNone,3", "Line 3 .* not a number"),
        (TOWNS, "vertex,w\na,1\n007,1_0\nNone,3", "Line 3 .* not a number"),
        (TOWNS, "vertex,v,w\na,1,5 kg\n007,1,2 kg\nNone,1,3 kg", "not a number: '5 kg'"),
        (TOWNS, "vertex,v,w\na,1\n007,1\nNone,1,2", "'w' is empty"),
        (TOWNS, "vertex,w\na,-1\n007,2\nNone,3", "vertex 'a' in 'w' is negative"),
        (TOWNS, "vertex,w\na,1,5\n007,2,5\nNone,3,5", "3 cells, not 2.* decimal commas"),
        (TOWNS, "town,w\na,1,5\n007,2,5\nNone,3,5", "decimal comma"),
        (TOWNS, "a,1,5\n007,2\nNone,3,5", "Line 2 .* empty"),
        (TOWNS, 'vertex,w\na,"1,234"\n007,2\nNone,3', "may mean 1.234 or 1234"),
        (TOWNS, "vertex;w\na;1.234\n007;2\nNone;3", "may mean 1.234 or 1234"),
        (TOWNS, "vertex,lower,upper\na,2,1\n007,2,2\nNone,3,4", "interval of vertex 'a' is reversed"),
        (TOWNS, "vertex,lower,mid,upper\na,1,1,1\n007,2,2,2\nNone,3,4,5", "'lower' and 'upper' alone"),
        (TOWNS, "town,1,2\n" + ROWS, "may be a header or a vertex"),
        (TOWNS, "1\n2\n3\n", "no one order"),
        (TOWNS, "vertex,wet,dry\n", "no weights here"),
        (TOWNS, "alone,n/a,2000\n" + ROWS, "Line 1 .* may be a header or a vertex"),
        (TOWNS, "vertex,wet,dry\n" + ROWS + ",1,1", "Line 5 .* no label"),
        (TOWNS, "vertex,wet,dry\nalone,,\n" + ROWS, "Line 2 .* is empty"),
        ("source,target", "Title\n\nid;", "no weights here"),
        (TOWNS, ROWS + "Total,99,99", "named like a summary"),
        (TOWNS, "alone,about 5,2000\n" + ROWS, "Line 1 .* may be a header or a vertex"),
        (TOWNS, ",,", "no weights here"),
        (TOWNS, "source,target\na,007", "edges, not weights"),
        (TOWNS, NUMBERED, "a graph, not a table"),
        (NUMBERED, "4\n2\n", "2 rows of weights without labels, but 3 vertices"),
        (NUMBERED, "0,5\n1,6\n2,7", "from 0 and the other from 1"),
        (NUMBERED, "4,5\n7,25\n9,1", "one weight with a decimal comma, or two"),
        ("1 2", "4\n5\n6\n", "3 rows of weights without labels"),
    ],
)
def test_doubts_and_faults_are_named(graph, table, cause):
    with pytest.raises(InputError, match=cause):
        read(graph, weights=table)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Weights": WEIGHTS, "Edges": EDGES},
        {"Notes": [["Our towns"]], "Sheet2": WEIGHTS, "Sheet3": EDGES, "Empty": []},
        {"Roads": EDGES[1:], "nodes": WEIGHTS},
        {"Matrix": [[None, *EXPECTED], ["a", None, 1], ["007", 1, None, 1], ["None", None, 1]], "Profit": WEIGHTS},
    ],
)
def test_one_workbook_holds_edges_and_weights(sheets):
    reading = read(workbook(**sheets))
    assert (shape(reading), weights(reading)) == ("007-None 007-a", EXPECTED)


def test_numbers_in_a_workbook_are_labels_as_they_are_shown():
    book = openpyxl.load_workbook(
        io.BytesIO(workbook(Edges=[[7, 1.0], [1, 2.5]], Weights=[["007", "1,5"], [1, 1.234], [2.5, 2]]))
    )
    book["Edges"]["A1"].number_format = "000"
    book.save(content := io.BytesIO())
    assert weights(read(content.getvalue())) == {"007": (1.5,), "1": (1.234,), "2.5": (2,)}


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"A": EDGES, "B": EDGES}, "'A', 'B' may each hold the edges"),
        ({"Edges": EDGES, "A": WEIGHTS, "B": WEIGHTS}, "'A', 'B' may each hold the weights"),
        ({"Edges": [["a", "b"], ["=A1", "=B1"]]}, "never computed"),
        (
            {"Edges": [["a", "b"]], "Weights": [["a", 1], ["b", datetime.date(2024, 5, 1)]]},
            "'Weights': Row 2 .*2024-05-01",
        ),
        ({"Weights": WEIGHTS}, "table of weights"),
    ],
)
def test_faults_in_a_workbook_are_named(sheets, cause):
    with pytest.raises(InputError, match=cause):
        read(workbook(**sheets))


def test_the_template_loads_without_a_remark():
    reading = read(template())
    assert (reading.summary, reading.notices) == ("4 vertices, 4 edges, 2 scenarios ('wet', 'dry')", ())
