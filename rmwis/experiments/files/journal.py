"""The file in which `rmwis compare` keeps each finished run: one JSON object a line, only ever appended to.

Each line names its experiment, so that one file can hold several and none is resumed with another's runs.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import IO, Any

from rmwis.evolution import OperatorRecord
from rmwis.experiments.files import settings_file
from rmwis.experiments.plans.plan import Plan, RunKey
from rmwis.experiments.results import Progress
from rmwis.experiments.running.reference import Reference
from rmwis.experiments.running.trial import Run
from rmwis.model import InputError

_HEADER = b'{"format": "rmwis-runs", "version": 1}\n'


class Journal:
    def __init__(self, file: IO[bytes], plan: Plan) -> None:
        self._file, self._experiment = file, settings_file.identity(plan)
        self.progress = Progress(plan)
        """Starts with what the file holds for this plan."""
        self.damaged_lines = 0
        self._spoiled_graphs: set[int] = set()
        self._spoiled_runs: set[RunKey] = set()
        self._read()

    @property
    def runs_to_redo(self) -> int:
        """How many of the file's runs do not count, because they had the solver's answer, and are not yet made anew."""
        return len(self._spoiled_runs - self.progress.runs.keys())

    def add_reference(self, graph: int, reference: Reference) -> None:
        self._append(graph=graph, reference=asdict(reference))

    def add_run(self, run: Run) -> None:
        self._append(run=asdict(run))

    def _append(self, **entry: Any) -> None:
        self._write(json.dumps({"experiment": self._experiment} | entry).encode() + b"\n")

    def _write(self, data: bytes) -> None:
        try:
            self._file.write(data)
            self._file.flush()
        except OSError as error:
            raise InputError(f"Cannot write to {self._file.name}: {error.strerror}. Earlier runs are kept.") from None

    def _read(self) -> None:
        self._file.seek(0)
        line = self._file.readline(len(_HEADER) + 1)
        if not line:
            self._write(line := _HEADER)
        elif line.rstrip() != _HEADER.rstrip():
            raise InputError(f"{self._file.name} exists, and is no file of runs that this rmwis reads. Name another.")
        has_settings = False
        for line in self._file:
            try:
                entry = json.loads(line)
                if entry["experiment"] == self._experiment:
                    has_settings |= "settings" in entry
                    self._take(entry)
            except (ValueError, LookupError, TypeError, RecursionError):
                self.damaged_lines += 1
        if not line.endswith(b"\n"):  # an interruption cut it short
            self._write(b"\n")
        if not has_settings:
            self._append(settings=settings_file.to_document(self.progress.plan))

    def _take(self, entry: dict[str, Any]) -> None:
        progress = self.progress
        if "reference" in entry:
            fields = entry["reference"]
            fields |= {name: tuple(fields[name]) for name in ("set_weights", "starts")}
            if "starts_proved" not in fields:
                if _gave_the_answer_away(fields, progress.plan):
                    self._spoiled_graphs.add(entry["graph"])
                    return
                fields["starts_proved"] = fields["scenarios_proved"] and progress.plan.evolution.start != "estimated"
            progress.references.setdefault(entry["graph"], Reference(**fields))
        elif "run" in entry:
            fields = entry["run"]
            fields |= {name: tuple(fields[name]) for name in ("losses", "evaluations")}
            fields |= {name: OperatorRecord(*fields[name]) for name in ("crossover", "mutation")}
            run = Run(**fields | {"key": RunKey(*fields["key"])})
            if not progress.plan.includes(run.key):
                return
            if run.key.graph in progress.references:
                progress.runs[run.key] = run
            elif run.key.graph in self._spoiled_graphs:
                self._spoiled_runs.add(run.key)


def _gave_the_answer_away(reference: dict[str, Any], plan: Plan) -> bool:
    """In a reference without `starts_proved`, the solver's answer stood in for each unproved optimum that it beat."""
    start = plan.evolution.start
    uses_optima = start == "exact" or (start == "random" and plan.criterion.needs_optima)
    return uses_optima and not reference["scenarios_proved"] and reference["best"] in reference["starts"]


@contextmanager
def open_journal(path: Path, plan: Plan) -> Iterator[Journal]:
    try:
        file = path.open("a+b")
    except OSError as error:
        raise InputError(f"Cannot write to {path}: {error.strerror}.") from None
    with file:
        yield Journal(file, plan)
