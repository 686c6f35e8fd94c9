"""Compiles with Numba's own `njit` and cache, for a version of Numba that `kernel` was not tested with."""

import atexit
import threading
import zlib
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import event

from rmwis.compiling import store
from rmwis.model.budget import CLOCK


def jitted(function: Callable[..., Any], **_: Any) -> Any:
    """The function as plain `njit` compiles it. Its cache is in the store, whose name changes with any kernel."""
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(store.folder())  # type: ignore[attr-defined]
    try:
        return numba.njit(function, cache=store.folder() is not None, nogil=True, error_model="numpy")
    finally:
        numba.config.CACHE_DIR = users_folder  # type: ignore[attr-defined]


class _ClockPauser(event.Listener, threading.local):
    """Stops a thread's clock while it compiles, loads machine code, or waits for another thread that does."""

    def __init__(self) -> None:
        self._pauses: list[ExitStack] = []

    def on_start(self, _: object) -> None:
        self._pauses.append(pause := ExitStack())
        pause.enter_context(CLOCK.paused())

    def on_end(self, _: object) -> None:
        if self._pauses:
            self._pauses.pop().close()


def _check_files(folder: Path, are_new: bool = False) -> None:
    """Deletes each cached file that has changed since its checksum was noted, and notes the others'.

    With `are_new`, a file that is newer than its note counts as rewritten by Numba, and is noted again.
    """
    for file in folder.glob("*/*.nb[ic]"):
        with suppress(OSError):
            note = file.with_name(f"{file.name}.crc")
            if are_new and note.exists() and file.stat().st_mtime <= note.stat().st_mtime:
                continue
            checksum = str(zlib.crc32(file.read_bytes())).encode()
            if are_new or not note.exists():
                note.write_bytes(checksum)
            elif note.read_bytes() != checksum:
                file.unlink()
                note.unlink()


event.register("numba:compiler_lock", _ClockPauser())
if _folder := store.folder():
    _check_files(_folder)
    atexit.register(_check_files, _folder, are_new=True)
