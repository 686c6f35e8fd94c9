import pytest

from rmwis import InputError, Instance
from rmwis.ui.controls.weights import cells

TABLE = Instance.from_edges("abc", [("a", "b")], {"wet": [1, 2, 3], "dry": [4, 5, 6]})
INTERVALS = Instance.from_edges("ab", [], intervals=([1, 2], [3, 4]))


def contents(instance):
    return "".join(instance.vertices), dict(zip(instance.scenarios, instance.weights.tolist(), strict=True))


@pytest.mark.parametrize(("text", "weight"), [("7", 7), (" 1,5 ", 1.5), ("0,125", 0.125), (".5", 0.5), ("1e3", 1000)])
def test_a_typed_weight(text, weight):
    assert cells.set_weight(TABLE, "b", "dry", text).weights.tolist() == [[1, 2, 3], [4, weight, 6]]


@pytest.mark.parametrize(
    ("text", "fault"),
    [("-1", "negative"), ("", "empty"), ("x", "not a number"), ("nan", "not a number"), ("1,250", "ambiguous")],
)
def test_a_bad_weight_is_named_with_its_cell(text, fault):
    with pytest.raises(InputError, match=f"vertex 'b' in 'dry' is {fault}"):
        cells.set_weight(TABLE, "b", "dry", text)


@pytest.mark.parametrize(
    ("corner", "text", "labels", "weights"),
    [
        (("b", "wet"), "7\t8\r\n9\t0,5\r\n\r\n", "abc", {"wet": [1, 7, 9], "dry": [4, 8, 0.5]}),
        (("a", "dry"), "7\t8\n9\t0", "abc", {"wet": [1, 2, 3], "dry": [7, 9, 6], "s3": [8, 0, 6]}),
        (("a", "wet"), "c\t7\t8\na\t9\t0", "abc", {"wet": [9, 2, 7], "dry": [0, 5, 8]}),
        (("a", None), "Vertex\tdry\twet\nc\t7\t8", "abc", {"wet": [1, 2, 8], "dry": [4, 5, 7]}),
        (("a", "wet"), "\tdry\thot\nb\t7\t8", "abc", {"wet": [1, 2, 3], "dry": [4, 7, 6], "hot": [4, 8, 6]}),
        ((None, "wet"), "2030\t2040\n7\t8", "abc", {"2030": [7, 2, 3], "2040": [8, 5, 6]}),
        (("b", None), "x\ny", "axy", {"wet": [1, 2, 3], "dry": [4, 5, 6]}),
    ],
)
def test_a_pasted_block(corner, text, labels, weights):
    assert contents(cells.paste(TABLE, *corner, text)) == (labels, weights)


@pytest.mark.parametrize(
    ("instance", "text", "cause"),
    [
        (TABLE, "1\n2\n3\n4", "4 rows, but the table has 3 vertices"),
        (TABLE, "a\t1\nz\t2", "'z', which the table does not have"),
        (TABLE, "a\t1\na\t2", "'a', twice"),
        (TABLE, "1\t2\n3", "'b' in 'dry' is empty"),
        (TABLE, "#N/A\n3", "'a' in 'wet' is not a number"),
        (TABLE, "#N/A\t1\n#N/A\t3", "'a' in 'wet' is not a number"),
        (TABLE, "NA\n3", "'a' in 'wet' is not a number"),
        (TABLE, "$5\t7", "'a' in 'wet' is not a number"),
        (TABLE, "\t\n", "nothing to paste"),
        (INTERVALS, "1\t2\t3", "too wide"),
        (INTERVALS, "5\t2", "reversed"),
    ],
)
def test_a_block_that_does_not_fit_is_refused(instance, text, cause):
    with pytest.raises(InputError, match=cause):
        cells.paste(instance, "a", instance.scenarios[0], text)


def test_interval_headings_are_matched_in_any_case_and_order():
    pasted = cells.paste(INTERVALS, "a", "lower", "Upper\tLower\n9\t0")
    assert contents(pasted) == ("ab", {"lower": [0, 2], "upper": [9, 4]})
