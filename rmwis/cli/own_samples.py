"""`rmwis app --samples FOLDER`. The folder is read once, before the server starts in this same process."""

import re
from pathlib import Path

from rmwis.cli import reading
from rmwis.cli.common import notice
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import UPLOAD_LIMITS
from rmwis.ui.session.samples import add_own

_WEIGHTS = "-weights.csv"
"""As the app names a download of the weights alone."""
_NOTES = re.compile(r"(readme|licen[cs]e)(\.\w+)?|.*\.md", re.IGNORECASE)


def add_samples_from(folder: Path) -> None:
    """A file that cannot be read is named and skipped, so that a stray one does not stop a lesson."""
    try:
        files = sorted(path for path in folder.iterdir() if path.is_file() and not path.name.startswith("."))
    except OSError as error:
        raise InputError(f"The folder of samples {quoted(str(folder))} cannot be read: {error.strerror}.") from None
    tables = {file: table for file in files if (table := folder / f"{file.stem}{_WEIGHTS}") in files}
    graphs = [file for file in files if file not in tables.values() and not _NOTES.fullmatch(file.name)]
    if not [file for file in graphs if _add(file, tables.get(file))]:
        raise InputError(f"The folder {quoted(str(folder))} has no instance that can be read.")


def _add(file: Path, weights: Path | None) -> bool:
    try:
        if file.name.endswith(_WEIGHTS):
            raise InputError("No graph's file has the same name before its ending.")
        instance, notices = reading.read(file, weights, complement=False)
        graph = instance.graph
        UPLOAD_LIMITS.check(vertices=graph.size, edges=graph.edge_count, scenarios=len(instance.scenarios))
    except InputError as error:
        notice(f"Skipped {file.name}: {str(error).removeprefix(f'{file.name}: ')}")
        return False
    add_own(file.name, instance)
    notice(" ".join(notices))
    return True
