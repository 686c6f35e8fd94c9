"""The folder that keeps compiled code. Its name is a digest of the sources, so that no stale code is ever used."""

import atexit
import hashlib
import logging
import os
import platform
import shutil
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

from rmwis.compiling.sources import compiled_sources

_FOLDER_VARIABLE = "RMWIS_COMPILED_FOLDER"
"""Tells a compiling process where its parent looks for the result."""

_PACKAGE = Path(__file__).parents[__name__.count(".") - 1]
_TESTED_NUMBA = "0.68."
_CHECKSUM_BYTES = hashlib.sha256().digest_size


@cache
def is_accelerated() -> bool:
    """Whether our own compiling is used. It relies on Numba's internals, so any untested version gets plain `njit`."""
    return version("numba").startswith(_TESTED_NUMBA) and os.environ.get("RMWIS_PLAIN_NUMBA") != "1"


@cache
def _own_kernels() -> tuple[str, int]:
    """A digest of the kernels' sources, and their number. Parsing takes 0.3 s, so the result is kept in a note."""
    package = hashlib.sha256(b"".join(map(Path.read_bytes, sorted(_PACKAGE.rglob("*.py"))))).hexdigest()
    notes = [place / f"{_installation()}.sources" for place in _lasting_places()]
    for note in notes:
        with suppress(OSError, ValueError):
            noted, sources, count, _ = note.read_text().split()
            if noted == package:
                return sources, int(count)
    found = compiled_sources(_PACKAGE)
    for note in notes:
        with suppress(OSError):
            note.write_text(f"{package} {digest(found)} {found.kernel_count} end")
            break
    return digest(found), found.kernel_count


def _installation() -> str:
    """The name of this installation's folder. Each installation clears out its own older code, and no other's."""
    return f"rmwis-{digest(_PACKAGE, sys.prefix, sys.implementation.cache_tag, is_accelerated())}"


@cache
def folder() -> Path | None:
    """The folder for compiled code, in the first place that can be written to. None if not even a temporary one can."""
    name = digest(_own_kernels()[0], version("numba"))
    if (given := Path(os.environ.get(_FOLDER_VARIABLE, ""))).name == name:
        return given
    for place in _lasting_places():
        with suppress(OSError):
            (chosen := place / _installation() / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=chosen).close()
            for older in set(chosen.parent.iterdir()) - {chosen}:
                shutil.rmtree(older, ignore_errors=True)
            return chosen
    logging.getLogger(__name__).warning(
        "No folder for compiled code can be written to, so rmwis will compile again each time that it starts. "
        "To keep the code, set NUMBA_CACHE_DIR to a folder that you can write to."
    )
    with suppress(OSError):
        temporary = tempfile.mkdtemp(prefix="rmwis-")
        atexit.register(shutil.rmtree, temporary, ignore_errors=True)
        (chosen := Path(temporary, name)).mkdir()
        return chosen
    return None


def child_environment() -> dict[str, str]:
    return os.environ | {_FOLDER_VARIABLE: str(folder())}


def load(name: str) -> bytes | None:
    """What `save` stored under this name. None if it is missing, cut short or damaged in any other way."""
    try:
        content = Path(folder() or "", name).read_bytes()
    except OSError:
        return None
    checksum, rest = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
    return rest if hashlib.sha256(rest).digest() == checksum else None


def save(name: str, content: bytes) -> None:
    """Stores the content with its checksum. A reader that comes too early, or after a full disk, finds it damaged."""
    with suppress(OSError):
        Path(folder() or "", name).write_bytes(hashlib.sha256(content).digest() + content)


def mark_done(kind: str, name: str) -> None:
    """Leaves word for all processes that this "kernel", or this "stage" of the warm-up, is compiled for this CPU."""
    if place := folder():
        with suppress(OSError):
            (place / f"{digest(name)}.{_processor()}.{kind}").touch()


def is_done(kind: str, name: str) -> bool:
    return (place := folder()) is not None and (place / f"{digest(name)}.{_processor()}.{kind}").exists()


def share_compiled() -> float:
    """The share of the package's kernels that are compiled."""
    count = len(list(place.glob(f"*.{_processor()}.kernel"))) if (place := folder()) else 0
    return min(1.0, count / max(1, _own_kernels()[1]))


@cache
def _processor() -> str:
    """A digest of the kind of CPU. Several kinds may share one folder, as the nodes of a cluster do."""
    try:
        lines = Path("/proc/cpuinfo").read_text().split("\n\n")[0].splitlines()
    except OSError:
        lines = [f"model {platform.processor()}"]
    kind = [line for line in lines if line.startswith(("model", "flags", "Features", "CPU part"))]
    return digest(platform.machine(), kind, os.environ.get("NUMBA_CPU_NAME"))[:6]


def _lasting_places() -> list[Path]:
    chosen = [Path(given).absolute()] if (given := os.environ.get("NUMBA_CACHE_DIR")) else []
    return [*chosen, _PACKAGE / "__pycache__", platformdirs.user_cache_path("rmwis", appauthor=False)]


def digest(*parts: object) -> str:
    """A short name for these parts. Windows allows only 260 characters in a path."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]
