"""A visitor's comparison: a job in the shared pool, and the runs that it has finished."""

from dataclasses import dataclass, field

import streamlit as st

from rmwis.experiments.plans.entrants import Cell
from rmwis.experiments.plans.graphs import size_of
from rmwis.experiments.plans.plan import Plan
from rmwis.experiments.results import Axes, Progress, Results
from rmwis.experiments.running import runner
from rmwis.model import Instance
from rmwis.ui import jobs
from rmwis.views.figures.comparison import cells_of

THREADS = min(runner.ALL_CORES, 4)
MOST_SECONDS = 600
"""At a stretch, so that other visitors get their turn."""
_MOST_RUNS = 12_000
_MOST_RUNS_TIMES_VERTICES = 200_000_000
_SLOT = "comparison"


@dataclass(eq=False)
class Experiment:
    progress: Progress
    is_on_current_graph: bool
    job: jobs.Job[float] | None = None
    """Its result is the seconds that it took. Runs that were opened or brought back have none."""
    runs_at_start: int = 0
    clicked: list[Cell] | None = None
    """The heat map's chosen cells, the latest last. None until the visitor clicks one."""
    _results: Results | None = field(default=None, init=False)

    @property
    def plan(self) -> Plan:
        return self.progress.plan

    @property
    def results(self) -> Results:
        if self._results is None or len(self._results.runs) != len(self.progress.runs):
            self._results = self.progress.snapshot()
        return self._results

    def is_stale_for(self, instance: Instance) -> bool:
        return self.is_on_current_graph and self.plan.instance(0).fingerprint != instance.fingerprint

    def chosen(self, results: Results, axes: Axes) -> list[Cell]:
        """The clicked cells that have runs; before any click on these axes, the worst, the best and the baselines."""
        cells = cells_of(results, axes)
        if self.clicked is not None and all(len(cell) == 1 or tuple(dict(cell)) == axes for cell in self.clicked):
            return [cell for cell in self.clicked if cell in cells]
        errors = results.grid("mean", axes).stack()
        grid = sorted((cell for cell in cells if len(cell) == 2), key=lambda cell: -errors[cell[0][1], cell[1][1]])
        return list(dict.fromkeys([*(cell for cell in cells if len(cell) == 1), grid[0], grid[-1]]))


def current() -> Experiment | None:
    return st.session_state.get(_SLOT)


def show(experiment: Experiment) -> None:
    """Shows this comparison in place of the current one."""
    jobs.cancel(_SLOT)
    st.session_state[_SLOT] = experiment


def most_runs(plan: Plan) -> int:
    """What the server's memory allows one visitor: each run keeps its curve and its solution."""
    return min(_MOST_RUNS, _MOST_RUNS_TIMES_VERTICES // max(size_of(plan.source).vertices, 1))


def head_start(plan: Plan) -> Progress:
    """The finished runs that the plan shares with the current experiment, unless that would leave nothing to do."""
    earlier = current()
    progress = Progress(plan) if earlier is None else earlier.progress.continued_as(plan)
    return (
        Progress(plan) if earlier and len(progress.runs) == len(earlier.progress.runs) == plan.run_count else progress
    )


def start(plan: Plan, is_on_current_graph: bool) -> None:
    progress, earlier = head_start(plan), current()
    done = len(progress.runs)

    def work(job: jobs.Job[float]) -> float:
        with runner.threads(THREADS) as workers:
            runner.carry_out(progress, workers, job.budget)
        return job.budget.elapsed

    job, clicked = jobs.start(_SLOT, work, seconds=MOST_SECONDS), earlier.clicked if earlier and done else None
    st.session_state[_SLOT] = Experiment(progress, is_on_current_graph, job, done, clicked)
