"""Writes files so that a failure, or a reader at the same moment, never meets half of one."""

import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from rmwis.model import InputError


def write(contents: Mapping[Path, Iterable[bytes]]) -> None:
    """Writes these files, and replaces none before all are written in full."""
    drafts: dict[Path, Path] = {}
    try:
        for path, pieces in contents.items():
            target = Path(os.path.realpath(path))
            if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
                raise InputError(f"Cannot write {path}: it is {'read-only' if target.is_file() else 'not a file'}.")
            drafts[target] = target.with_name(f".rmwis-{secrets.token_hex(8)}.tmp")
            with drafts[target].open("xb") as stream:
                stream.writelines(pieces)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, drafts[target])
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
