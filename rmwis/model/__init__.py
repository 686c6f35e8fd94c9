"""What a problem and an answer are. Depends on NumPy alone."""

from rmwis.model.budget import Budget
from rmwis.model.criterion import CRITERIA, PROBLEMS, Criterion
from rmwis.model.errors import InfeasibleError, InputError, NoSolutionError, UndefinedCriterionError
from rmwis.model.graph import Graph
from rmwis.model.instance import Instance
from rmwis.model.limit import NO_LIMIT, Limit
from rmwis.model.loss import LossForm
from rmwis.model.pins import NO_PINS, Pins
from rmwis.model.question import Question
from rmwis.model.solution import Adversary, Front, FrontPoint, Solution

__all__ = [
    "CRITERIA",
    "NO_LIMIT",
    "NO_PINS",
    "PROBLEMS",
    "Adversary",
    "Budget",
    "Criterion",
    "Front",
    "FrontPoint",
    "Graph",
    "InfeasibleError",
    "InputError",
    "Instance",
    "Limit",
    "LossForm",
    "NoSolutionError",
    "Pins",
    "Question",
    "Solution",
    "UndefinedCriterionError",
]
