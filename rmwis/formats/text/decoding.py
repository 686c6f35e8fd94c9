"""From bytes to text whose lines end in "\\n": the one place that knows about encodings."""

import codecs
import re
from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from rmwis.model import InputError
from rmwis.model.errors import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
_MATLAB = "This is a MATLAB file, which is not read. Save the matrix with writematrix(full(A), 'graph.csv')."
_PICKLE = "This is a Python pickle, which could run any code. Save the graph with networkx.write_graphml."
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "This is an old or password-protected Office file. Save it as .xlsx without a password.",
    b"MATLAB 5.0 MAT": _MATLAB,
    b"MATLAB 7.3 MAT": _MATLAB,
    b"\x93NUMPY": "This is a NumPy array, which is not read. Save it with numpy.savetxt.",
    b"\x80\x04\x95": _PICKLE,
    b"\x80\x05\x95": _PICKLE,
    b"%PDF-": "This is a PDF, not a graph or a table.",
    b"\x89PNG": "This is a picture, not a graph or a table.",
    b"\xff\xd8\xff": "This is a picture, not a graph or a table.",
    b"version https://git-lfs": "This is a Git LFS pointer, not the file itself. Fetch it with `git lfs pull`.",
}
_SAMPLE_BYTES = 200_000
_SAVE_AS_UTF8 = "Save it as UTF-8 (in Excel: CSV UTF-8)."
_DECLARED = re.compile(
    rb"""\s*<\?xml[^>]{0,100}encoding=["']((?:iso|windows|cp|latin|gb|big|shift|euc|koi)[\w-]*)""", re.I
)
_FENCE = re.compile(r"\s*```\w*(\n.*\n)```\s*", re.DOTALL)
_CYRILLIC_WORD = re.compile("[Ѐ-Я]?[а-џ]+|[Ѐ-Я]+|№")


@dataclass(frozen=True)
class Text:
    content: str
    code_page: str = ""
    """Set where the encoding had to be guessed."""
    problem: str = ""
    """Why no guess is good enough. It matters only if a name depends on it: a comment may hold anything."""

    @contextmanager
    def suspected(self) -> Iterator[None]:
        """Names an unknown code page as a possible cause of an error within this block."""
        try:
            yield
        except InputError as error:
            raise InputError(f"{self.problem} {_SAVE_AS_UTF8} Also: {error}" if self.problem else str(error)) from None

    def notices(self, names: Iterable[str]) -> list[str]:
        """What to say about the encoding, now that these names have been read."""
        example = next((name for name in names if not name.isascii()), None) if self.code_page else None
        if example is None:
            return []
        if self.problem:
            raise InputError(f"{self.problem} {_SAVE_AS_UTF8}")
        return [
            f"The text is not UTF-8 and was read as {_CODE_PAGES[self.code_page]}. "
            f"If {quoted(example)} looks wrong, save the file as UTF-8."
        ]


def decode(content: bytes, labels: Container[str] = ()) -> Text:
    """The text in these bytes. `labels` that the text should hold settle which code page it is in."""
    for mark, message in _OTHER_FILES.items():
        if content.startswith(mark):
            raise InputError(message)
    encoding = _marked_encoding(content)
    try:
        return Text(_tidied(content.decode(encoding or "utf-8")))
    except LookupError:
        raise InputError(f"The encoding {quoted(encoding)} is unknown. {_SAVE_AS_UTF8}") from None
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"The file is marked as {encoding.upper()} but is not. {_SAVE_AS_UTF8}") from None
        return _legacy_text(content, error.start, labels)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:400]
    for encoding, high_bytes, low_bytes in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if high_bytes.count(0) > len(head) / 4 > 4 * low_bytes.count(0):
            return encoding
    declared = _DECLARED.match(head)
    return declared[1].decode() if declared else None


def _tidied(text: str) -> str:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
    if (place := text.find("\0")) >= 0:
        line = text.count("\n", 0, place) + 1
        raise InputError(f"Line {line} holds a zero byte, so this is a damaged file, or not text at all.")
    fenced = _FENCE.fullmatch(text)
    if not (text := fenced[1] if fenced else text) or text.isspace():
        raise InputError("The file is empty.")
    return text


def _legacy_text(content: bytes, first_fault: int, labels: Container[str]) -> Text:
    start = content.rfind(b"\n", 0, first_fault) + 1
    sample = content[start : start + _SAMPLE_BYTES]
    code_page = _fitting_labels(sample, labels) if labels else None
    mixed = re.search("[À-ſ]", content[: start + _SAMPLE_BYTES].decode(errors="ignore"))
    if code_page := code_page or (None if mixed else _likely_code_page(sample)):
        with suppress(UnicodeDecodeError):
            return Text(_tidied(content.decode(code_page)), code_page)
    line = content.count(b"\n", 0, start) + 1
    cause = "though other text in the file is" if mixed else "and its code page cannot be told from the text"
    return Text(_tidied(content.decode("latin-1")), "latin-1", f"Line {line} is not in the UTF-8 encoding, {cause}.")


def _fitting_labels(sample: bytes, labels: Container[str]) -> str | None:
    def matches(code_page: str) -> int:
        cells = re.split(r'[,;|"\t\r\n]', sample.decode(code_page, "replace"))
        return sum(word in labels for cell in cells if not cell.isascii() for word in {cell.strip(), *cell.split()})

    best = max(_CODE_PAGES, key=matches)
    return best if matches(best) else None


def _likely_code_page(sample: bytes) -> str | None:
    words = [word for word in re.findall(rb"[A-Za-z\x80-\x9f\xa1-\xff]+", sample) if not word.isascii()]
    letters = b" ".join(words)
    if sum(len(word) == 1 or bool(re.search(b"[A-Za-z]", word)) for word in words) >= 0.7 * len(words):
        if re.search(rb"[\x80-\xff]{5}|[\x81\x83\x88\x90\x98]", letters):
            return None
        # š, ž, ł, ą and a final ić are everyday letters there, and rare or no letters at all in the West.
        central = re.search(rb"[\x8a\x8d\x8e\x8f\x9a\x9d\x9e]|[a-z][\xb3\xb9][a-z]|[a-z]i\xe6(?![a-z])", letters)
        return "cp1250" if central else "cp1252"
    cyrillic = letters.decode("cp1251", "replace").split()
    return "cp1251" if sum(map(bool, map(_CYRILLIC_WORD.fullmatch, cyrillic))) >= 0.9 * len(words) else None
