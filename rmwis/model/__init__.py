"""What a problem and an answer are. Depends on NumPy alone."""

from rmwis.model.budget import Budget
from rmwis.model.criterion import CRITERIA, PROBLEMS, Criterion
from rmwis.model.errors import InputError, UndefinedCriterionError
from rmwis.model.graph import Graph
from rmwis.model.instance import Instance
from rmwis.model.loss import LossForm
from rmwis.model.pins import NO_PINS, Pins
from rmwis.model.solution import Adversary, Front, FrontPoint, Solution

__all__ = [
    "CRITERIA",
    "NO_PINS",
    "PROBLEMS",
    "Adversary",
    "Budget",
    "Criterion",
    "Front",
    "FrontPoint",
    "Graph",
    "InputError",
    "Instance",
    "LossForm",
    "Pins",
    "Solution",
    "UndefinedCriterionError",
]
