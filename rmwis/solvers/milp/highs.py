"""Runs HiGHS under a budget, and says how far its bounds can be trusted. For any mixed-integer program."""

import math
import threading
from collections.abc import Callable, Mapping
from typing import Any

import highspy
import numpy as np
import scipy.sparse as sparse
from numpy.typing import ArrayLike

from rmwis.model import Budget
from rmwis.model.arrays import Floats

LARGEST_COEFFICIENT = 1000.0
"""Scale weights to this size, which suits the absolute tolerances of HiGHS."""
_WIDEST_RANGE = 1e7
_DOUBT, _DOUBT_BEYOND_RANGE = 1e-6, 1e-5
"""Shares of the largest weight. Less would risk a false proof, and more would cost further runs."""
_Status = highspy.HighsModelStatus


def resolves(weights: Floats) -> bool:
    """Whether the lightest positive weight is more to HiGHS than noise beside the heaviest."""
    return bool(weights.max(initial=0) <= _WIDEST_RANGE * weights.min(initial=np.inf, where=weights > 0))


def doubt(weights: Floats) -> float:
    """HiGHS works to tolerances. Take this off any bound that it gives on a sum of these weights."""
    return float(weights.max(initial=0)) * (_DOUBT if resolves(weights) else _DOUBT_BEYOND_RANGE)


def new_solver(options: Mapping[str, object]) -> Any:
    """Silent, and without worker threads: on Windows, a thread that ends with workers of its own can deadlock."""
    solver: Any = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, **options}.items():
        solver.setOptionValue(option, value)
    return solver


def run_here(solver: Any) -> None:
    """Runs HiGHS on this thread. If the caller's own use of HiGHS has given it workers, it refuses any other number."""
    if solver.run() == highspy.HighsStatus.kError:
        solver.setOptionValue("threads", 0)
        solver.run()


class Program:
    """Minimise cost·x + constant."""

    def __init__(self) -> None:
        self.cost, self.lower, self.upper = np.zeros(0), np.zeros(0), np.zeros(0)
        self.is_integer = np.zeros(0, bool)
        self.constant = 0.0
        self.row_lower, self.row_upper = np.zeros(0), np.zeros(0)
        self._entries: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []

    def add_columns(
        self, count: int, cost: ArrayLike, lower: ArrayLike, upper: ArrayLike, integer: bool = False
    ) -> np.ndarray:
        self.cost, self.is_integer = _extended(self.cost, cost, count), _extended(self.is_integer, integer, count)
        self.lower, self.upper = _extended(self.lower, lower, count), _extended(self.upper, upper, count)
        return np.arange(len(self.cost) - count, len(self.cost))

    def add_rows(self, count: int, lower: ArrayLike, upper: ArrayLike) -> np.ndarray:
        self.row_lower = _extended(self.row_lower, lower, count)
        self.row_upper = _extended(self.row_upper, upper, count)
        return np.arange(len(self.row_lower) - count, len(self.row_lower))

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> None:
        spread = np.broadcast_arrays(rows, columns, np.asarray(values, float))
        self._entries.append((spread[0].ravel(), spread[1].ravel(), spread[2].ravel()))

    def matrix(self) -> sparse.csc_array:
        rows, columns, values = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = sparse.csc_array((values, (rows, columns)), shape=(len(self.row_lower), len(self.cost)))
        matrix.eliminate_zeros()
        return matrix


def _extended(array: np.ndarray, values: ArrayLike, count: int) -> np.ndarray:
    return np.concatenate([array, np.broadcast_to(values, count)])


class Attempt:
    """One run of HiGHS.

    HiGHS can be deaf for seconds, in presolve or a root LP. So it has a thread that we can walk away from.

    `on_solution` hears the columns of each better solution, which meets the rows only to a tolerance: round it, and
    check and score it afresh. `on_bound` hears bounds on the objective, from which `doubt` has still to be taken.
    Either may stop the budget, and neither is called once `minimise` has returned.
    """

    def __init__(
        self, budget: Budget, on_solution: Callable[[Floats], None], on_bound: Callable[[float], None]
    ) -> None:
        self._budget, self._on_solution, self._on_bound = budget.share(), on_solution, on_bound
        self._lock = threading.Lock()
        self._is_abandoned = self._has_finished = False
        self._ceiling = math.inf
        self._failure: Exception | None = None

    def minimise(
        self, program: Program, options: Mapping[str, object], start: Floats | None = None, ceiling: float = math.inf
    ) -> bool:
        """Whether the search came to its end. `start` gives the first columns; nothing above `ceiling` is sought."""

        def guarded() -> None:
            try:
                self._solve(self._loaded(program, {**options, "objective_bound": ceiling}, start))
            except Exception as failure:
                self._failure = failure

        self._ceiling = ceiling
        thread = threading.Thread(target=guarded, name="rmwis-highs")
        thread.start()
        try:
            while thread.is_alive() and not self._budget.expired:
                thread.join(0.02)
            thread.join(0.05)
        finally:
            self._budget.stop()
            with self._lock:
                self._is_abandoned = True
        if self._failure:
            raise self._failure
        return self._has_finished

    def _solve(self, solver: Any) -> None:
        if self._budget.expired:
            return
        if math.isfinite(self._budget.remaining):
            solver.setOptionValue("time_limit", self._budget.remaining + 1.0)
        solver.run()
        info, status = solver.getInfo(), solver.getModelStatus()
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            self._tell_solution(solver.getSolution().col_value)
        if status in (_Status.kOptimal, _Status.kInterrupt):
            self._tell_bound(info.mip_dual_bound)
        elif status == _Status.kInfeasible:
            self._tell_bound(math.inf)
        self._has_finished = status in (_Status.kOptimal, _Status.kInfeasible)

    def _loaded(self, program: Program, options: Mapping[str, object], start: Floats | None) -> Any:
        solver, matrix = new_solver({"mip_rel_gap": 0.0, **options}), program.matrix()
        solver.passModel(
            *matrix.shape[::-1],
            matrix.nnz,
            int(highspy.MatrixFormat.kColwise),
            int(highspy.ObjSense.kMinimize),
            program.constant,
            *(program.cost, program.lower, program.upper, program.row_lower, program.row_upper),
            *(matrix.indptr, matrix.indices, matrix.data, program.is_integer.astype(np.int32)),
        )
        if start is not None:
            solver.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        solver.cbMipImprovingSolution += lambda event: self._tell_solution(event.data_out.mip_solution)
        solver.cbMipInterrupt += self._check_in
        return solver

    def _check_in(self, event: Any) -> None:
        self._tell_bound(event.data_out.mip_dual_bound)
        if self._budget.expired:
            event.interrupt()

    def _tell_solution(self, values: Any) -> None:
        with self._lock:
            if not self._is_abandoned:
                self._on_solution(np.asarray(values))

    def _tell_bound(self, bound: float) -> None:
        bound = min(bound, self._ceiling)
        with self._lock:
            if not self._is_abandoned and math.isfinite(bound):
                self._on_bound(bound)
