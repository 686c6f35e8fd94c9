"""Reads text as an upload is read, and shows the result in a form that is short to compare."""

import io

import openpyxl

from rmwis.formats.choices import Choices
from rmwis.formats.reading import finish, read_graph
from rmwis.formats.source import Source
from rmwis.model.instances.limits import LIMITS


def source(content, name):
    return Source(name, content.encode() if isinstance(content, str) else content)


def read(content, name="graph", weights=None, complement=False, limits=LIMITS, **chosen):
    if isinstance(weights, str | bytes):
        weights = source(weights, "weights.csv")
    choices = Choices(**chosen)
    draft = read_graph(source(content, name), limits, choices if weights is None else choices.for_graph())
    return finish(draft, weights, complement, limits, choices)


def shape(reading):
    """The edges and then the isolated vertices, as in "a-b b-c d"."""
    instance = reading.instance
    edges = sorted("-".join(sorted(edge)) for edge in instance.edges)
    return " ".join(edges + sorted(instance.labels_of(instance.graph.degrees == 0)))


def weights(reading):
    instance = reading.instance
    return dict(zip(instance.vertices, map(tuple, instance.weights.T.tolist()), strict=True))


def told(reading):
    return " ".join(reading.notices)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()
