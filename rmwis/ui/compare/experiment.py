"""A visitor's comparison: a job in the shared pool, and the runs that it has finished."""

from dataclasses import dataclass, field

import streamlit as st

from rmwis.experiments.plans.plan import Plan, size_of
from rmwis.experiments.results import Progress, Results
from rmwis.experiments.running import runner
from rmwis.model import Instance
from rmwis.ui import jobs
from rmwis.views.figures.comparison import Combination

THREADS = min(runner.ALL_CORES, 4)
MOST_SECONDS = 600
"""At a stretch, so that other visitors get their turn."""
_MOST_RUNS = 12_000
_MOST_RUNS_TIMES_VERTICES = 200_000_000
_SLOT = "comparison"


@dataclass(eq=False)
class Experiment:
    progress: Progress
    job: jobs.Job[float]
    """Its result is the seconds that it took."""
    runs_at_start: int
    clicked: list[Combination] | None = None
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
        return isinstance(self.plan.source, Instance) and self.plan.source.fingerprint != instance.fingerprint

    def chosen(self, results: Results) -> list[Combination]:
        """The clicked cells that have runs; before any click, the worst and the best."""
        errors = results.grid().stack().dropna()
        if self.clicked is None:
            return list(dict.fromkeys([errors.idxmax(), errors.idxmin()]))
        return [cell for cell in self.clicked if cell in errors.index]


def current() -> Experiment | None:
    return st.session_state.get(_SLOT)


def most_runs(plan: Plan) -> int:
    """What the server's memory allows one visitor: each run keeps its curve and its solution."""
    return min(_MOST_RUNS, _MOST_RUNS_TIMES_VERTICES // size_of(plan.source).vertices)


def head_start(plan: Plan) -> Progress:
    """The finished runs that the plan shares with the current experiment, unless that would leave nothing to do."""
    earlier = current()
    progress = Progress(plan) if earlier is None else earlier.progress.continued_as(plan)
    return (
        Progress(plan) if earlier and len(progress.runs) == len(earlier.progress.runs) == plan.run_count else progress
    )


def start(plan: Plan) -> None:
    progress, earlier = head_start(plan), current()
    done = len(progress.runs)

    def work(job: jobs.Job[float]) -> float:
        with runner.threads(THREADS) as workers:
            runner.carry_out(progress, workers, job.budget)
        return job.budget.elapsed

    job = jobs.start(_SLOT, work, seconds=MOST_SECONDS)
    st.session_state[_SLOT] = Experiment(progress, job, done, earlier.clicked if earlier and done else None)
