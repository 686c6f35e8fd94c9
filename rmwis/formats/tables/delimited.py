"""Delimited text as a table: its separator, its quotes and its comments."""

import csv
import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, count, islice

from rmwis.formats.tables.table import HEAD_ROWS, SPACES, Table
from rmwis.formats.text.cells import cleaned, from_spreadsheet_text
from rmwis.formats.text.tokens import blocks
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

_SEPARATORS = "\t;,|"
_SPARE_LINES = 10_000
_QUOTED = re.compile(r'"[^"]*+"')
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_ATTRIBUTES = re.compile(r"""\{(?<=[\s;,|].)(?:\}\s*$|['"]).*""")
"""As NetworkX writes them after an edge."""
_TAIL = re.compile(rf"{_ATTRIBUTES.pattern}|\s#\s.*")


class TextTable(Table):
    unit = "Line"

    def __init__(self, text: str, *, separator: str = "", typed: bool = False) -> None:
        super().__init__()
        announced = re.match(r'"?sep=([\t;,| ])"?.*', text, re.IGNORECASE)
        self.text = text[announced.end() :] if announced else text
        self.is_typed = typed
        sample = [line for line in islice(self._lines(), 5000) if line.strip()]
        data = [line for line in sample if line.lstrip()[0] not in "#%"][:HEAD_ROWS]
        self.separator = separator or (announced[1] if announced else _separator_of(data or sample))
        self.is_spaced = self.separator == SPACES and not any("\t" in line for line in data)
        self.quotes_numbers = any(line.startswith('"1"') for line in data[:3])
        self._marks_labels = any(
            re.search(r"(?<![#%]) ?[\t;,| ][#%]\w", line) for line in sample if not _is_remark(line)
        )

    def _lines(self) -> Iterator[str]:
        return chain.from_iterable(block.split("\n") for block in blocks(self.text))

    def _all_rows(self) -> Iterator[tuple[int, list[str]]]:
        lines = zip(count(1), self._lines())
        separator = self.separator
        for number, line in lines:
            if line.lstrip().startswith(("#", "%")) and self._is_comment(number, line):
                continue
            if separator == "|" and "---" in line and not line.strip("|:- "):  # the rule under a Markdown header
                continue
            if self.is_typed and self.separator not in line.strip().replace(SPACES, ""):
                separator = _separator_of([line])
            elif self.is_typed:
                separator = self.separator
            if separator == SPACES:
                yield number, _words(line) if '"' in line or "{" in line or "#" in line else line.split()
            elif line.endswith("}") and (tail := _ATTRIBUTES.search(line)) and '"' not in line[: tail.start()]:
                yield number, line[: tail.start()].split(separator)
            elif '"' in line and _simply_quoted(separator).fullmatch(line):
                yield number, line.replace('"', "").split(separator)
            elif '"' in line:
                yield number, _quoted_cells(chain([line], (later for _, later in lines)), separator, number)
            else:
                yield number, line.split(separator)

    def _is_comment(self, number: int, line: str) -> bool:
        """Whether a line that starts with a comment sign is a comment, and not a label such as #1 or a column named
        "#".
        """
        if _is_remark(line):
            return True
        if self._marks_labels or line.lstrip()[1] == self.separator:
            return False
        if not self.notices:
            self.notices.append(
                f"Line {number} ({quoted(line.strip(), 40)}) was skipped as a comment, with any like it. "
                "If it starts with a label, put that in quotes."
            )
        return True

    def check_size(self, most_rows: int, limits: Limits) -> None:
        if (lines := self.text.count("\n")) > most_rows + _SPARE_LINES:
            raise InputError(
                f"Too large: {lines:,} lines. The limits are {limits.vertices:,} vertices and {limits.edges:,} edges."
            )
        super().check_size(most_rows, limits)

    def label(self, cell: str) -> str:
        return cleaned(from_spreadsheet_text(cleaned(cell)))


def _is_remark(line: str) -> bool:
    return re.match(r"\s*[#%]([\s#%!=/-]|$)", line) is not None


def _separator_of(sample: list[str]) -> str:
    lines = [_TAIL.sub("", _QUOTED.sub("x", line[:2000])).strip() for line in sample]
    if all(re.fullmatch(r"[\d \t.+eE-]*|(\S+ +){2}\d+(,\d+)?", line) for line in lines):
        has_corner = sample and sample[0].startswith("\t") and not any(" " in line for line in lines)
        return "\t" if has_corner else SPACES
    lines = [re.sub(r"(?<=\d),(?=\d)", "", line) if ";" in line or "\t" in line else line for line in lines]
    best = max(_SEPARATORS, key=lambda separator: sum(separator in line for line in lines))
    holding = [best in line for line in lines]
    spaced = [len(line.split()) > 1 and not holds for line, holds in zip(lines, holding, strict=True)]
    if not any(holding):
        return SPACES
    # Lines with spaces alone are titles above a table, or lone labels under a header, or else the table itself.
    first = holding.index(True)
    named = re.match(r"(?i)(source|from|vertex|node)\s*" + re.escape(best), lines[first])
    return best if named or sum(holding) > sum(spaced[first:]) else SPACES


def _words(line: str) -> list[str]:
    tail = _TAIL.search(_QUOTED.sub(lambda string: '"' + "x" * (len(string[0]) - 1), line))
    return [word or string.replace('""', '"') for string, word in _WORD.findall(line[: tail.start() if tail else None])]


@cache
def _simply_quoted(separator: str) -> re.Pattern[str]:
    """A line whose quotes protect nothing, as R writes them. Dropping them is ten times faster than parsing."""
    cell = f'(?:"[^"{separator}]*+"|[^"{separator}]*+)'
    return re.compile(f"{cell}(?:[{separator}]{cell})*+")


def _quoted_cells(lines: Iterable[str], separator: str, number: int) -> list[str]:
    """One record, which goes on into the next lines while a quote is open."""
    closing = re.compile(rf'(?<=[^"{re.escape(separator)} ]") +(?={re.escape(separator)}|$)')
    records = csv.reader(
        (closing.sub("", line) + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True
    )
    try:
        return next(records)
    except csv.Error:
        raise InputError(
            f'Line {number} has a quote that is not closed at the end of its cell. Inside quotes, write " as "".'
        ) from None
