"""Splits text into lines of words with NumPy, a block at a time, so that millions of edges take seconds."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from rmwis.model import InputError
from rmwis.model.arrays import Floats, Mask
from rmwis.model.errors import quoted

Integers = NDArray[np.int64]

BLOCK_CHARACTERS = 1 << 19
MARK_CHARACTERS = 100_000
"""How far into a text the mark of its format is looked for."""
_MOST_DIGITS = 18


def blocks(text: str, start: int = 0) -> Iterator[str]:
    """Whole lines, without the last line end."""
    while start < len(text):
        end = text.find("\n", min(start + BLOCK_CHARACTERS, len(text) - 1))
        end = len(text) if end < 0 else end
        yield text[start:end]
        start = end + 1


def numbered_lines(text: str, start: int = 0) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, without spaces round them. They are numbered from 1 at `start`."""
    lines = (line.strip() for block in blocks(text, start) for line in block.split("\n"))
    return ((number, line) for number, line in enumerate(lines, 1) if line)


def line_at(text: str, place: int) -> int:
    return text.count("\n", 0, place) + 1


def first_line(text: str, comments: str, start: int = 0) -> re.Match[str] | None:
    """The first line that is neither blank nor starts with one of the characters in `comments`."""
    return re.compile(rf"^[^\S\n]*+[^\s{comments}].*", re.MULTILINE).search(text, start)


def counts_in(words: list[str]) -> list[int] | None:
    """The words of a header as counts, if that is what they all are."""
    return list(map(int, words)) if all(re.fullmatch("[0-9]{1,100}", word) for word in words) else None


class Words:
    """The words of one block. Methods take an array of word numbers."""

    def __init__(self, block: str, first_line: int) -> None:
        self._bytes = block.replace("\xa0", " ").encode() + b"\n"
        self._first_line = first_line
        self.characters = np.frombuffer(self._bytes, np.uint8)
        borders = np.flatnonzero(np.diff(self.characters > ord(" "), prepend=False))
        self.starts, self.lengths = borders[::2].copy(), borders[1::2] - borders[::2]

    def lines(self) -> "Lines":
        ends = np.searchsorted(self.starts, np.flatnonzero(self.characters == ord("\n")))
        counts = np.diff(ends, prepend=0)
        return Lines(self, ends - counts, counts)

    def initials(self, words: Integers) -> NDArray[np.uint8]:
        return self.characters[self.starts[words]]

    def whole(self, words: Integers) -> Integers:
        """−1 for a word that is not plain digits."""
        lengths = self.lengths[words]
        lasts = self.starts[words] + lengths - 1
        values, faulty = np.zeros(len(words), np.int64), lengths > _MOST_DIGITS
        for place in range(min(lengths.max(initial=0), _MOST_DIGITS)):
            digits = (self.characters.take(lasts - place, mode="clip") - np.uint8(ord("0"))) * (lengths > place)
            faulty |= digits > 9
            values += digits * np.int64(10**place)
        values[faulty] = -1
        return values

    def numbers(self, words: Integers) -> Floats:
        whole = self.whole(words)
        values, others = whole.astype(np.float64), np.flatnonzero(whole < 0)
        starts, lengths = self.starts[words[others]].tolist(), self.lengths[words[others]].tolist()
        values[others] = [_number(self._bytes[at : at + length]) for at, length in zip(starts, lengths, strict=True)]
        for word in words[~np.isfinite(values)][:1]:
            self.refuse(word, f"{quoted(self.text(word))} is not a number. Write it as in 12 or 3.5")
        return values

    def vertices(self, words: Integers, size: int) -> Integers:
        """Vertex numbers from 0, for words that count from 1."""
        numbers = self.whole(words)
        for word in words[(numbers < 1) | (numbers > size)][:1]:
            self.refuse(word, f"{quoted(self.text(word))} is not a vertex. They are numbered from 1 to {size:,}")
        return numbers - 1

    def text(self, word: int) -> str:
        return self._bytes[self.starts[word] : self.starts[word] + self.lengths[word]].decode()

    def refuse(self, word: int, problem: str) -> NoReturn:
        place = self.starts[word]
        line = self._bytes[self._bytes.rfind(b"\n", 0, place) + 1 : self._bytes.find(b"\n", place)]
        number = self._first_line + self._bytes.count(b"\n", 0, place)
        raise InputError(f"Line {number} ({quoted(line.decode().strip(), 40)}): {problem}.")


def _number(word: bytes) -> float:
    try:
        return np.nan if b"_" in word else float(word)
    except ValueError:
        return np.nan


@dataclass(frozen=True)
class Lines:
    words: Words
    firsts: Integers
    """The number of each line's first word."""
    counts: Integers

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, chosen: Mask | slice) -> "Lines":
        return Lines(self.words, self.firsts[chosen], self.counts[chosen])

    def start_with(self, characters: str) -> Mask:
        found = self.counts > 0
        found[found] = np.isin(self.words.initials(self.firsts[found]), list(characters.encode()))
        return found

    def refuse_any(self, faulty: Mask, problem: str) -> None:
        for word in self.firsts[faulty][:1]:
            self.words.refuse(word, problem)

    def vertices(self, column: int, size: int) -> Integers:
        return self.words.vertices(self.firsts + column, size)

    def numbers(self, column: int, width: int = 1) -> Floats:
        """Lines × width."""
        return self.words.numbers((self.firsts[:, None] + column + np.arange(width)).ravel()).reshape(-1, width)

    def rest(self, column: int, step: int = 1) -> tuple[Integers, Integers]:
        """Every `step`th word from `column` on: the position of its line here, and the word."""
        counts = (self.counts - column) // step
        lines = np.repeat(np.arange(len(self)), counts)
        places = np.arange(len(lines)) - (np.cumsum(counts) - counts)[lines]
        return lines, self.firsts[lines] + column + step * places


def lines_of(text: str, comments: str, line: int = 1, start: int = 0, *, blanks: bool = False) -> Iterator[Lines]:
    """Block by block from `start`, which is on line number `line`, without the comments."""
    for block in blocks(text, start):
        lines = Words(block, line).lines()
        line += len(lines)
        yield lines[~lines.start_with(comments) & (blanks | (lines.counts > 0))]


def lines_after(header: re.Match[str], comments: str, *, blanks: bool = False) -> Iterator[Lines]:
    return lines_of(header.string, comments, line_at(header.string, header.end()) + 1, header.end() + 1, blanks=blanks)


def formatted(pattern: str, rows: np.ndarray) -> Iterator[str]:
    """The reverse, for writers: `pattern` filled with each row, many rows at a time."""
    for start in range(0, len(rows), 50_000):
        piece = rows[start : start + 50_000]
        yield (pattern * len(piece)) % tuple(piece.ravel().tolist())
