"""A file's name and bytes. Readers see nothing else, so an upload can never lead them to a path."""

import bz2
import gzip
import io
import lzma
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import LIMITS, Limits

FilePath = str | os.PathLike[str]

_PACKERS: dict[tuple[bytes, ...], Any] = {
    (b"\x1f\x8b",): gzip,
    tuple(b"BZh%d1AY&SY" % level for level in range(1, 10)): bz2,
    (b"\xfd7zXZ\x00",): lzma,
}
_PACKED_ENDINGS = (".gz", ".bz2", ".xz")


@dataclass(frozen=True)
class Source:
    name: str
    """Empty for pasted text."""
    content: bytes

    @classmethod
    def at(cls, path: FilePath, limits: Limits = LIMITS) -> "Source":
        file = as_path(path)
        try:
            with file.open("rb") as stream, blamed_on(file.name):
                limits.check(file_bytes=os.fstat(stream.fileno()).st_size)
                content = _read_within(stream, limits)
        except OSError as error:
            raise InputError(f"Cannot read {file}: {error.strerror}.") from None
        return cls(os.fsencode(file.name).decode(errors="replace"), content)

    @property
    def _plain_name(self) -> PurePosixPath:
        name = PurePosixPath(self.name)
        return PurePosixPath(name.stem) if name.suffix.lower() in _PACKED_ENDINGS else name

    @property
    def ending(self) -> str:
        return self._plain_name.suffix.lower()

    @property
    def stem(self) -> str:
        return self._plain_name.stem

    def unpacked(self, limits: Limits) -> bytes:
        limits.check(file_bytes=len(self.content))
        for marks, packer in _PACKERS.items():
            if self.content.startswith(marks):
                try:
                    with packer.open(io.BytesIO(self.content)) as stream:
                        return _read_within(stream, limits)
                except (OSError, EOFError, zlib.error, lzma.LZMAError):
                    raise InputError("This compressed file is damaged or cut short. Fetch it again.") from None
        return self.content


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"{quoted(path)} is not the path of a file.")
    return Path(os.path.expanduser(path))  # noqa: PTH111 - Path.expanduser raises on a name such as "~$draft.xlsx"


def _read_within(stream: Any, limits: Limits) -> bytes:
    content = io.BytesIO()
    while piece := stream.read(1 << 22):
        content.write(piece)
        if content.tell() > limits.file_bytes:
            raise InputError(f"Too large: it unpacks to more than the limit of {limits.file_bytes:,} bytes.")
    return content.getvalue()


@contextmanager
def blamed_on(place: str) -> Iterator[None]:
    """Puts the name of the file or sheet in front of any message."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None
