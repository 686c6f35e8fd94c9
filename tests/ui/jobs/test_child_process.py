import gzip
import os
import pickle
import subprocess
import time
from functools import partial

import pytest

from rmwis import InputError
from rmwis.formats.reading import QUICK_BYTES, finish, is_quick_to_read, read_graph
from rmwis.model import Budget
from rmwis.ui.jobs.child_process import call_in_child
from tests.formats.reading import read, source, workbook
from tests.formats.samples import SAMPLES

FILES = SAMPLES | {"g.xlsx": workbook(Edges=[["source", "target"], [1, 2]], Weights=[["id", "wet"], [1, 5], [2, 6.5]])}


def test_a_graph_larger_than_a_pipe_goes_there_and_back():
    text = "".join(f"v{number} v{number + 1}\n" for number in range(50_000))
    draft = call_in_child(partial(read_graph, source(text, "path.txt")), Budget())
    assert call_in_child(partial(finish, draft), Budget()) == read(text, "path.txt")


@pytest.mark.parametrize("name", FILES)
def test_every_format_survives_the_way_between_processes(name):
    def carried(value):
        return pickle.loads(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))

    reading = carried(finish(carried(read_graph(source(FILES[name], name)))))
    assert reading == read(FILES[name], name)
    assert not reading.instance.weights.flags.writeable


def test_bad_input_keeps_its_message():
    with pytest.raises(InputError, match=r"g\.gml: The list 'graph' is never closed"):
        call_in_child(partial(read_graph, source("graph [ node [ id 1 ]", "g.gml")), Budget())


def test_a_child_that_dies_is_an_error():
    with pytest.raises(subprocess.CalledProcessError):
        call_in_child(partial(os._exit, 3), Budget())


@pytest.mark.parametrize("seconds", [0, 1])
def test_the_end_of_the_budget_ends_the_child(seconds):
    assert call_in_child(partial(time.sleep, 10**6), Budget(seconds)) is None


def test_a_file_is_quick_by_its_unpacked_size():
    assert all(is_quick_to_read(source(content, name)) for name, content in FILES.items())
    text, book = b"a b\n" * QUICK_BYTES, workbook(Edges=[["a" * 30_000 + str(row)] for row in range(20)])
    assert max(len(book), len(gzip.compress(text))) < QUICK_BYTES
    assert not any(is_quick_to_read(source(content, "g")) for content in (text, gzip.compress(text), book, book[:-9]))
