"""The back ends by name, and which questions each supports."""

import importlib
from dataclasses import dataclass

from rmwis.model import InputError, Question
from rmwis.model.budget import CLOCK
from rmwis.model.errors import check_choice
from rmwis.solvers.intervals import Search


@dataclass(frozen=True)
class BackEnd:
    module: str
    """Its module in `rmwis.solvers`, which has `search(form, incumbent, budget, seed)` and may be slow to import."""
    takes_limits: bool = False
    takes_intervals: bool = True
    takes_cycles: bool = True

    def objection(self, question: Question) -> str:
        """Why it does not support this question, or an empty string if it does."""
        if question.instance.has_intervals and not self.takes_intervals:
            return "needs a list of scenarios, not intervals. Expand them first: see rmwis expand"
        if not (self.takes_cycles or question.instance.graph.is_forest):
            return "needs a tree or forest, but this graph has a cycle"
        if question.limit and not self.takes_limits:
            return "looks only at maximal sets, so it cannot keep to a limit"
        return ""

    def supports(self, question: Question) -> bool:
        return not self.objection(question)

    def load(self) -> Search:
        with CLOCK.paused():
            return importlib.import_module(f"rmwis.solvers.{self.module}").search


BACK_ENDS = {
    "auto": BackEnd("auto", takes_limits=True),
    "enumeration": BackEnd("enumeration", takes_limits=True),
    "branch-and-bound": BackEnd("branch"),
    "milp": BackEnd("milp", takes_limits=True),
    "local-search": BackEnd("local_search", takes_limits=True),
    "lagrangian": BackEnd("trees", takes_cycles=False),
    "population": BackEnd("trees.population", takes_intervals=False, takes_cycles=False),
    "ea": BackEnd("evolutionary", takes_intervals=False),
}


def back_end_for(method: str, question: Question) -> BackEnd:
    """The back end of this name. If it does not support the question, the error names those that do."""
    check_choice("method", method, BACK_ENDS)
    if objection := BACK_ENDS[method].objection(question):
        able = ", ".join(name for name, back_end in BACK_ENDS.items() if back_end.supports(question))
        raise InputError(f"The method '{method}' {objection}. These methods take this question: {able}.")
    return BACK_ENDS[method]
