"""The file in which a comparison keeps each finished run. It is only ever appended to.

Each line names its experiment, so that one file can hold several and none is resumed with another's runs.
"""

import json
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from rmwis.experiments.files import entries, settings_file
from rmwis.experiments.plans.entrants import code_of
from rmwis.experiments.plans.plan import Plan
from rmwis.experiments.results import Progress
from rmwis.experiments.running.reference import Reference
from rmwis.experiments.running.trial import Run
from rmwis.model import InputError
from rmwis.model.errors import quoted


class Journal:
    def __init__(self, file: IO[bytes], plan: Plan) -> None:
        self._file, self._experiment, self._contents = file, settings_file.identity(plan), entries.Contents(plan)
        self.damaged_lines = 0
        self._read(plan)
        self.progress = Progress.of(plan, self._contents.references, self._contents.runs)
        """Starts with what the file holds for this plan."""

    @property
    def runs_to_redo(self) -> int:
        """How many of the file's runs do not count, because they had the solver's answer, and are not yet made anew."""
        return sum(map(self.progress.plan.includes, self._contents.spoiled_runs - self.progress.runs.keys()))

    @property
    def warnings(self) -> list[str]:
        """What the file holds that does not count, and why."""
        plan, notes = self.progress.plan, []
        if len(self.progress.runs) < plan.run_count:
            code = code_of(plan.crossovers + plan.mutations)
            written = (pair for key in self._contents.runs for pair in key.entrant.code.items())
            for name, count in Counter(name for name, digest in written if code.get(name, digest) != digest).items():
                notes.append(f"The code of {quoted(name)} has changed. Its earlier runs do not count: {count:,}.")
        if self.runs_to_redo:
            cause = "an earlier rmwis gave them the solver's answer"
            notes.append(f"Runs in the file that are made again, because {cause}: {self.runs_to_redo:,}.")
        return [*notes, f"Damaged lines skipped: {self.damaged_lines}."] if self.damaged_lines else notes

    def add_reference(self, graph: int, reference: Reference) -> None:
        self._append(**entries.reference_entry(graph, reference))

    def add_run(self, run: Run) -> None:
        self._append(**entries.run_entry(run))

    def _append(self, **entry: Any) -> None:
        self._write(entries.line(self._experiment, **entry))

    def _write(self, data: bytes) -> None:
        try:
            self._file.write(data)
            self._file.flush()
        except OSError as error:
            raise InputError(f"Cannot write to {self._file.name}: {error.strerror}. Earlier runs are kept.") from None

    def _read(self, plan: Plan) -> None:
        self._file.seek(0)
        line = self._file.readline(len(entries.HEADER) + 1)
        if not line:
            self._write(line := entries.HEADER)
        elif line.rstrip() != entries.HEADER.rstrip():
            raise InputError(f"{self._file.name} exists, and is no file of runs that this rmwis reads. Name another.")
        has_settings = False
        for line in self._file:
            try:
                entry = json.loads(line)
                if entry["experiment"] == self._experiment:
                    has_settings |= "settings" in entry and settings_file.from_document(entry["settings"]) == plan
                    self._contents.take(entry)
            except entries.DAMAGE:
                self.damaged_lines += 1
        if not line.endswith(b"\n"):  # an interruption cut it short
            self._write(b"\n")
        if not has_settings:
            self._append(settings=settings_file.to_document(plan))


@contextmanager
def open_journal(path: Path, plan: Plan) -> Iterator[Journal]:
    try:
        file = path.open("a+b")
    except OSError as error:
        raise InputError(f"Cannot write to {path}: {error.strerror}.") from None
    with file:
        yield Journal(file, plan)
