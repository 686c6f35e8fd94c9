"""The runs' courses in IOHprofiler's format, which IOHanalyzer and iohinspector read.

Each entrant is an algorithm, in a folder of its own. The criterion is the function, and a graph is an instance of it.
The value to minimise is the error in per cent, so that runs on different graphs can be pooled.
"""

import io
import json
import re
import zipfile
from collections.abc import Iterator
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd

from rmwis.experiments.plans.entrants import LOCAL_SEARCH
from rmwis.experiments.report.setup import setup_text
from rmwis.experiments.results import Results
from rmwis.experiments.running.reference import set_from
from rmwis.formats import atomic
from rmwis.model import InputError

_FORMAT_VERSION = "0.3.18"


def save(results: Results, folder: Path) -> None:
    check_folder(folder)
    contents = {folder / name: [text.encode()] for name, text in _files(results)}
    try:
        for path in contents:
            path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}.") from None
    atomic.write(contents)


def check_folder(folder: Path) -> None:
    """The readers take all that a folder holds for one study, so an older export must not be in it."""
    if folder.exists() and (not folder.is_dir() or any(folder.rglob("IOHprofiler_*"))):
        cause = "already holds an export" if folder.is_dir() else "is no folder"
        raise InputError(f"{folder} {cause}. Name a new folder.")


def zipped(results: Results) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in _files(results):
            archive.writestr(name, text)
    return buffer.getvalue()


def _files(results: Results) -> Iterator[tuple[str, str]]:
    criterion, table, setup = results.plan.criterion, results.table, setup_text(results)
    function = f"{criterion.problem}_{criterion.kind}".replace("-", "_")
    # The readers know a run's first line by its count of 1. Until the start is scored, only the worst is certain.
    worst = [[0.0 if criterion.is_maximised else results.references[run.key.graph].loss_range] for run in results.runs]
    first_errors = np.maximum(results.errors_of(np.array(worst))[:, 0], results.error_curves.max(axis=1))
    entrants = table[table["baseline"] != LOCAL_SEARCH].groupby("combination", sort=False)
    for number, (name, runs) in zip(count(1), entrants):
        folder, scenarios = "-".join([str(number), *re.findall("[A-Za-z0-9]+", name)])[:60], []
        for dimension, rows in runs.groupby("vertices"):
            path = f"data_f1_{function}/IOHprofiler_f1_DIM{dimension}.dat"
            yield f"{folder}/{path}", "".join(_course(results, row, first_errors[row]) for row in rows.index)
            summaries = [_summary(results, row, run) for row, run in rows.iterrows()]
            scenarios.append({"dimension": int(dimension), "path": path, "runs": summaries})
        index = {
            "version": _FORMAT_VERSION,
            "suite": "rmwis",
            "function_id": 1,
            "function_name": function,
            "maximization": False,
            "algorithm": {"name": name, "info": f"{setup} {results.yardstick}"},
            "attributes": ["evaluations", "raw_y"],
            "scenarios": scenarios,
        }
        yield f"{folder}/IOHprofiler_f1_{function}.json", json.dumps(index)


def _course(results: Results, row: int, first_error: float) -> str:
    points = {1: first_error} | dict(zip(results.runs[row].evaluations, results.error_curves[row], strict=True))
    return "evaluations raw_y\n" + "".join(f"{evaluations} {error:.10f}\n" for evaluations, error in points.items())


def _summary(results: Results, row: int, facts: pd.Series) -> dict[str, object]:
    run, errors = results.runs[row], results.error_curves[row]
    best = {
        "evals": run.evaluations[int((errors == errors[-1]).argmax())],
        "y": float(errors[-1]),
        "x": results.plan.criterion.chosen(set_from(run.best, facts["vertices"])).astype(int).tolist(),
    }
    return {"instance": run.key.graph + 1, "evals": run.evaluations[-1], "best": best}
