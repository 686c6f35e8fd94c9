"""The folder that keeps compiled code. Its name is a digest of the sources, so that no stale code is ever used."""

import atexit
import hashlib
import logging
import os
import re
import shutil
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

_FOLDER_VARIABLE = "RMWIS_COMPILED_FOLDER"
"""Tells a compiling process where its parent looks for the result."""

_PACKAGE = Path(__file__).parents[__name__.count(".") - 1]
_KERNEL = re.compile(r"^@(?:compiled|hot|inlined)$", re.MULTILINE)
_IMPORT = re.compile(r"^from rmwis([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def compiled_sources(package: Path) -> dict[str, str]:
    """The text of each module with a kernel, and of all that those import: Numba also bakes in their constants."""
    texts = {
        path.relative_to(package).as_posix().removesuffix(".py").removesuffix("/__init__"): path.read_text("utf-8")
        for path in package.rglob("*.py")
    }
    found, waiting = {}, [name for name, text in texts.items() if _KERNEL.search(text)]
    while waiting:
        if (name := waiting.pop()) in texts and name not in found:
            found[name] = texts[name]
            for module, imported in _IMPORT.findall(texts[name]):
                paths = [module, *(f"{module}.{child}" for child in re.findall(r"\w+", imported))]
                waiting += [path.lstrip(".").replace(".", "/") for path in paths]
    return dict(sorted(found.items()))


@cache
def _own_sources() -> dict[str, str]:
    return compiled_sources(_PACKAGE)


@cache
def folder() -> Path | None:
    """In the first place that can be written to. None if not even a temporary one can."""
    name = _digest(_own_sources(), version("numba"))
    if (given := Path(os.environ.get(_FOLDER_VARIABLE, ""))).name == name:
        return given
    # Each installation clears out its own older code, and no other's.
    installation = f"rmwis-{_digest(_PACKAGE, sys.prefix, sys.implementation.cache_tag)}"
    for place in _lasting_places():
        with suppress(OSError):
            (chosen := place / installation / name).mkdir(parents=True, exist_ok=True)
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


def mark_done(kind: str, name: str) -> None:
    """Leaves word for all processes that this "kernel", or this "stage" of the warm-up, is compiled."""
    if place := folder():
        with suppress(OSError):
            (place / f"{name}.{kind}").touch()


def done(kind: str) -> set[str]:
    return {path.stem for path in place.glob(f"*.{kind}")} if (place := folder()) else set()


def share_compiled() -> float:
    """Of all the package's kernels."""
    return min(1.0, len(done("kernel")) / max(1, sum(len(_KERNEL.findall(text)) for text in _own_sources().values())))


def _lasting_places() -> list[Path]:
    chosen = [Path(given).absolute()] if (given := os.environ.get("NUMBA_CACHE_DIR")) else []
    return [*chosen, _PACKAGE / "__pycache__", platformdirs.user_cache_path("rmwis", appauthor=False)]


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]
