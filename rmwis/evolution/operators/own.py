"""A user's own operators: what they are handed, how their answers are checked, and how a file of them is loaded."""

import ctypes
import inspect
import os
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import ModuleType

import numpy as np

from rmwis.evolution.operators.registry import PARAMETERS, Operator, accepts, own_operator
from rmwis.model import Graph, LossForm
from rmwis.model.arrays import Floats, Indices, Mask, read_only
from rmwis.model.budget import STOP_BUTTON, Budget
from rmwis.model.errors import InputError, quoted

FILE_VARIABLE = "RMWIS_OPERATORS"
_MODULE = "rmwis_own_operators"
_PATIENCE_SECONDS = 2.0

_calls: dict[int, tuple[Operator, Budget | None, float]] = {}
"""By thread: the operator that it is in, the Stop of its work, and when the call began."""


class OperatorError(InputError):
    """A user's operator raised an exception, or returned something that is no vertex set."""


class StuckOperatorError(OperatorError):
    """A user's operator did not return when its run was stopped."""


class Neighbours:
    """A graph's adjacency lists: `neighbours[v]`, or `neighbours(v)`, is the array of vertex number v's neighbours."""

    def __init__(self, graph: Graph) -> None:
        starts, neighbours = graph.adjacency
        self._starts, self._neighbours = starts, read_only(neighbours.view())

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, vertex: int) -> Indices:
        vertex = range(len(self))[vertex]
        return self._neighbours[self._starts[vertex] : self._starts[vertex + 1]]

    def __iter__(self) -> Iterator[Indices]:
        return map(self.__getitem__, range(len(self)))

    __call__ = __getitem__


class Context:
    """An operator's last argument. A run has one, so an operator may keep its own attributes on it."""

    def __init__(self, form: LossForm, seed: int, stream: int) -> None:
        self._form = form
        self.random = np.random.default_rng([seed, stream, 1])
        self.weights: Floats = read_only(form.weights.view())
        self.edges: Indices = read_only(form.graph.edges.view())
        self.neighbours = Neighbours(form.graph)
        self.higher_is_better = bool(form.is_negated)
        self.evaluations = 0

    def losses(self, members: Mask) -> Floats:
        """How badly the set does in each scenario, by the criterion: the highest is the worst. It is an evaluation."""
        self.evaluations += 1
        return self._form.scenario_losses(members)

    def value(self, members: Mask) -> float:
        """The criterion's value of the set as it is, without recovery. It is an evaluation."""
        return self._form.value_of(float(self._form.aggregate(self.losses(members))))


def offspring(operator: Operator, parents: Mask, context: Context) -> Mask:
    """Calls an own operator. `parents` has one row for each parent, which the operator may overwrite."""
    assert operator.function
    _calls[threading.get_ident()] = operator, STOP_BUTTON.get(), time.monotonic()
    try:
        returned = operator.function(*parents, context)
    except (Exception, SystemExit) as error:
        raise OperatorError(f"The {operator.kind} {quoted(operator.name)} failed: {_cause(error)}") from error
    finally:
        _calls.pop(threading.get_ident(), None)
    if fault := _fault_in(returned, parents.shape[1]):
        raise OperatorError(
            f"The {operator.kind} {quoted(operator.name)} returned {fault}. "
            f"It must return a boolean array with one entry for each of the {parents.shape[1]:,} vertices."
        )
    return np.asarray(returned, bool)


def check_none_is_stuck(stop_button: Budget | None) -> None:
    """Raises `StuckOperatorError` if an own operator of this stopped work has still not returned.

    The operator's thread ends at its next line of Python. One that is blocked for good cannot be ended, so do not wait.
    """
    calls = {thread: call for thread, call in _calls.copy().items() if call[1] is stop_button}
    for operator, _, started in calls.values():
        if (seconds := time.monotonic() - started) > _PATIENCE_SECONDS:
            for thread in calls:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(SystemExit))
            name = f"{operator.kind} {quoted(operator.name)}"
            raise StuckOperatorError(f"The {name} had not returned after {seconds:.0f} s, and was stopped.")


def _fault_in(returned: object, vertex_count: int) -> str | None:
    try:
        child = np.asarray(returned)
    except (ValueError, TypeError):
        child = np.array(None)
    if not child.ndim:
        return "None" if returned is None else f"an object of type {type(returned).__name__}"
    if child.shape != (vertex_count,):
        return f"an array of shape {child.shape}"
    if np.ma.is_masked(returned):
        return "an array with masked entries"
    if child.dtype != bool and not (child.dtype.kind in "iuf" and ((child == 0) | (child == 1)).all()):
        return "an array with entries other than True and False"
    return None


def load_operators(path: str | Path) -> tuple[Operator, ...]:
    """Runs a Python file, and returns its public functions that take `context` after two parents or after one."""
    path, module = Path(path), ModuleType(_MODULE)
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the operators in {path}: {error.strerror}.") from None
    module.__file__ = str(path.absolute())
    # As for a script, its neighbours can be imported. Once the module is unlisted, its functions are pickled whole.
    sys.path.append(str(path.absolute().parent))
    sys.modules[_MODULE] = module
    try:
        exec(compile(source, module.__file__, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(f"Cannot load the operators in {path}: {_cause(error)}") from error
    finally:
        sys.modules.pop(_MODULE, None)
    operators = tuple(
        own_operator(kind, function, name)
        for name, function in vars(module).items()
        if not name.startswith("_") and (kind := _kind_of(function))
    )
    if not operators:
        examples = " or ".join(f"def my_{kind}({', '.join(names)})" for kind, names in PARAMETERS.items())
        raise InputError(f"{path} holds no operator. Write one as {examples}.")
    return operators


def host_operators() -> tuple[Operator, ...]:
    """Those of the file that whoever started the app named. It is read once, and nothing a visitor sends changes it."""
    return _loaded_once(path) if (path := os.environ.get(FILE_VARIABLE)) else ()


_loaded_once = cache(load_operators)


def _kind_of(function: object) -> str | None:
    if not callable(function) or isinstance(function, type):
        return None
    try:
        names = list(inspect.signature(function).parameters)
    except (ValueError, TypeError):
        return None
    kinds = (kind for kind, wanted in PARAMETERS.items() if names[len(wanted) - 1 : len(wanted)] == ["context"])
    return next((kind for kind in kinds if accepts(function, kind)), None)


def _cause(error: BaseException) -> str:
    """The exception, and the last line that it passed in the file of the code that we called."""
    frames = traceback.extract_tb(error.__traceback__)[1:]
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}{': ' if str(error) else ''}{str(error).strip().rstrip('.')}{place}."
