"""Excel workbooks: a sheet of edges, a sheet of weights, or both."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from rmwis.formats.phrases import examples
from rmwis.formats.tables.edge_header import named_layout
from rmwis.formats.tables.output import LONGEST_CELL
from rmwis.formats.tables.table import Table
from rmwis.formats.tables.weights import weight_table
from rmwis.formats.text import xml_stream
from rmwis.formats.text.cells import Stored, is_number, keyword
from rmwis.model import InputError, Instance
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

MOST_ROWS = 1_048_576
"""Excel's own limit."""

_EDGES = re.compile("edges?(list)?|links|arcs|graph|adjacency(matrix)?|matrix")
_WEIGHTS = re.compile("(vertex|node)?weights?|vertices|nodes|scenarios|intervals")
_ABOUT = "about"
_UNCOMPUTED = re.compile(rb'<c (?![^>]{0,200}t="str")[^>]{0,200}>\s*<f[^>]{0,200}>[^<]*</f>\s*(<v ?/>|<v></v>)?\s*</c>')
_NEVER_COMPUTED = "This workbook's formulas were never computed. Open it in a spreadsheet and save it."
_FORMULA_VALUE = re.compile(rb"(?:</f>|<f [^<>]{0,200}/>)\s*<v>([^<]*)")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
_HELP = (
    ("Edges", "One edge a row: the labels of its two ends."),
    ("Weights", "One vertex a row, one scenario a column. For intervals, name two columns lower and upper."),
    ("Also", "A vertex with weights but no edge is isolated. Columns x and y, if there are any, place the vertices."),
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unpacked_size(content: bytes) -> int:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return _size_of(archive)


def _size_of(archive: zipfile.ZipFile) -> int:
    return sum(entry.file_size for entry in archive.infolist())


class Workbook:
    def __init__(self, content: bytes, limits: Limits) -> None:
        try:
            _check_archive(content, limits)
            self.sheets, self._uncomputed = _read_sheets(content, limits)
        except InputError:
            raise
        except Exception as error:  # openpyxl lets a damaged file raise almost anything
            raise InputError("This workbook is damaged. Open it in a spreadsheet and save it again.") from error
        about = [self.sheets.pop(title) for title in list(self.sheets) if keyword(title) == _ABOUT]
        self.facts = {keyword(cells[0]): "".join(cells[1:2]) for sheet in about for _, cells in sheet.rows()}

    def sheet(self, title: str) -> Table:
        if title in self._uncomputed:
            raise InputError(_NEVER_COMPUTED)
        return self.sheets[title]

    def edges(self) -> str:
        """The title of the sheet."""
        others = [title for title in self.sheets if not _WEIGHTS.fullmatch(keyword(title))] or list(self.sheets)
        titles = (
            [title for title in self.sheets if _EDGES.fullmatch(keyword(title))]
            or [title for title in self.sheets if named_layout(self.sheets[title].head)]
            or [title for title in others if any(len(row.filled) > 1 for row in self.sheets[title].head)]
        )
        if not titles:
            raise InputError("No sheet holds edges. Name one 'Edges', and give it the columns source and target.")
        return _only(titles, "Edges")

    def weights(self, known: Collection[str], edges: str | None = None) -> str | None:
        def has_weights(table: Table) -> bool:
            rows = [row.cells for row in table.head if any(map(is_number, row.cells))]
            is_bare = all(is_number(cell) for cells in rows for cell in cells) and len(rows) >= len(table.head) - 1
            has_labels = any(cell in known for row in table.head for cell in row.cells)
            return bool(rows) and (is_bare or has_labels) and not named_layout(table.head)

        others = [title for title in self.sheets if title != edges and not _EDGES.fullmatch(keyword(title))]
        named = [title for title in others if _WEIGHTS.fullmatch(keyword(title))]
        titles = (
            [title for title in named if "weight" in keyword(title)]
            or named
            or [title for title in others if has_weights(self.sheets[title])]
            or (others if edges is None and len(others) == 1 else [])
        )
        return _only(titles, "Weights") if titles else None

    def unused(self, *used: str | None) -> list[str]:
        titles = [title for title in self.sheets if title not in used]
        return [f"Ignored sheets: {examples(titles)}."] if titles else []


def _only(titles: list[str], name: str) -> str:
    if len(titles) > 1:
        raise InputError(f"The sheets {examples(titles)} may each hold the {name.lower()}. Name just one {name!r}.")
    return titles[0]


def _check_archive(content: bytes, limits: Limits) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        if "content.xml" in names or "xl/workbook.bin" in names:
            raise InputError("This kind of spreadsheet cannot be read. Save it as .xlsx or as CSV.")
        if any(name == "Project_xml" or name.endswith(".xgmml") for name in names):
            raise InputError("This is a project of Gephi or Cytoscape. Export the graph from there as GraphML.")
        if "[Content_Types].xml" not in names or not any(name.startswith("xl/") for name in names):
            raise InputError("This is a ZIP archive, not a workbook. Unpack it, and choose the graph inside.")
        if (size := _size_of(archive)) > limits.file_bytes:
            raise InputError(f"Too large: it unpacks to {size:,} bytes. The limit is {limits.file_bytes:,} bytes.")
        for name in filter(lambda name: name.endswith((".xml", ".rels")), names):
            with archive.open(name) as stream:
                part = stream.read(archive.getinfo(name).file_size)
            if b"<!ENTITY" in part:
                raise InputError("This workbook holds XML entities, which can expand without limit. Save it again.")
            if b"</f>" in part and _UNCOMPUTED.search(part):
                raise InputError(_NEVER_COMPUTED)


def _read_sheets(content: bytes, limits: Limits) -> tuple[dict[str, Table], set[str]]:
    """The sheets that are not empty, and the titles of those whose formulas hold a 0 in place of a result."""
    import openpyxl

    sheets, uncomputed, room = {}, set(), limits.weights + 2 * limits.edges + limits.vertices
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # about styles that it does not know
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        with zipfile.ZipFile(io.BytesIO(content)) as archive:  # openpyxl reports this flag as set in every workbook
            parts = [archive.read(name) for name in archive.namelist() if name == "xl/workbook.xml"]
        is_stale = any(re.search(rb'fullCalcOnLoad="(1|true)"', part) for part in parts)
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            rows = {}
            for line, cells in enumerate(sheet.iter_rows(), 1):
                if (room := room - len(cells) - 1) < 0 or line > MOST_ROWS:
                    raise InputError(
                        f"Too large: the sheet {quoted(sheet.title)} spans too many cells by row {line:,}."
                    )
                if any(texts := list(map(_text_of, cells))):
                    rows[line] = texts
            with sheet._get_source() as stream:  # read as a stream, a sheet offers no other way to its merged cells
                xml = stream.read()
            room = _fill_merged(rows, xml, room)
            if is_stale and set(_FORMULA_VALUE.findall(xml)) == {b"0"}:
                uncomputed.add(sheet.title)
            if (table := Table(list(rows.items()))).head:
                sheets[sheet.title] = table
    return sheets, uncomputed


def _fill_merged(rows: dict[int, list[str]], xml: bytes, room: int) -> int:
    """Copies each merged cell's value throughout its range, and returns the room that is left.

    One that is all that a row has, like a title, stays as it is.
    """
    from openpyxl.utils import range_boundaries

    lines = list(rows)
    for merged in _MERGED.finditer(xml):
        left, top, right, bottom = range_boundaries(merged[1].decode())
        value = "".join(rows.get(top, [])[left - 1 : left]) and rows[top][left - 1]
        for line in lines[bisect_left(lines, top) : bisect_right(lines, bottom)] if value else ():
            cells = rows[line]
            if (room := room - max(right, len(cells))) < 0:
                raise InputError("Too large: merged cells span too many cells.")
            if any(cells[: left - 1]) or any(cells[right:]):
                cells += [""] * (right - len(cells))
                cells[left - 1 : right] = [value] * (right - left + 1)
    return room


def _text_of(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return str(value).upper()
    if not isinstance(value, int | float):
        return str(value).removesuffix(" 00:00:00")
    if abs(value) < 1e15 and value == int(value):
        # The label 007 is often the number 7, shown with three digits.
        return Stored(str(int(value)).zfill(len(cell.number_format) if not cell.number_format.strip("0") else 0))
    return Stored(repr(value))


def check(instance: Instance) -> None:
    weight_table.check(instance)
    graph, texts = instance.graph, [*instance.vertices, *instance.scenarios, instance.name, instance.description]
    xml_stream.check_writable(instance)
    if graph.edge_count + (graph.degrees == 0).sum() >= MOST_ROWS or max(map(len, texts)) > LONGEST_CELL:
        raise InputError(
            f"Too large for Excel, whose limits are {MOST_ROWS:,} rows and {LONGEST_CELL:,} characters a cell. "
            "Save as .json instead."
        )


def render(instance: Instance) -> Iterator[bytes]:
    import openpyxl

    isolated = [(label,) for label in instance.labels_of(instance.graph.degrees == 0)]
    edges = [edge[::-1] if edge == ("source", "target") else edge for edge in instance.edges]
    book = openpyxl.Workbook(write_only=True)
    _add_sheet(book, "Edges", [("source", "target"), *edges, *isolated], text_columns="AB")
    _add_sheet(book, "Weights", weight_table.rows_of(instance), text_columns="A")
    _add_sheet(book, "About", [("Name", instance.name), ("Description", instance.description), (), *_HELP], "AB")
    book.save(content := io.BytesIO())
    yield content.getvalue()


def _add_sheet(book: Any, title: str, rows: Iterable[Iterable[Any]], text_columns: str) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    sheet = book.create_sheet(title)
    for letter in text_columns:
        sheet.column_dimensions[letter].width = 22
        sheet.column_dimensions[letter].number_format = "@"  # so that a typed 007 or 1-2 stays text
    is_table = keyword(title) != _ABOUT
    sheet.freeze_panes = "A2" if is_table else None
    for line, row in enumerate(rows):
        cells = [WriteOnlyCell(sheet, str(value)) for value in row]
        for column, (cell, value) in enumerate(zip(cells, row, strict=True)):
            # Left to itself, openpyxl makes a formula of "=1+1" and drops a number's seventeenth digit.
            cell.data_type = "s" if isinstance(value, str) else "n"
            if isinstance(value, str):
                cell.number_format = "@"
            if (line if is_table else column) == 0:
                cell.font = Font(name="Calibri", size=11, bold=True)
        sheet.append(cells)


def template() -> bytes:
    """A small example to overwrite."""
    edges = [("Harbour", "Market"), ("Market", "Old Town"), ("Old Town", "Station"), ("Market", "Station")]
    labels = ["Harbour", "Market", "Old Town", "Station"]
    weights = {"wet": [3, 8, 6, 4], "dry": [7, 5, 2, 4]}
    return b"".join(render(Instance.from_edges(labels, edges, weights, name="My graph")))
