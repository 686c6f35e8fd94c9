"""Robust maximum weighted independent set and minimum weighted vertex cover.

The names in `__all__`, here and in `rmwis.generators`, are the public interface. All else may change between releases.
"""

from rmwis import generators as generators
from rmwis.formats import load, save
from rmwis.model import Front, FrontPoint, InputError, Instance, Solution
from rmwis.public.alternatives import best_solutions, evaluate
from rmwis.public.comparing import compare
from rmwis.public.evolving import evolve
from rmwis.public.recovering import recoverable
from rmwis.public.solving import expand, pareto_front, solve

__version__ = "0.1.0"
__all__ = [
    "Front",
    "FrontPoint",
    "InputError",
    "Instance",
    "Solution",
    "best_solutions",
    "compare",
    "evaluate",
    "evolve",
    "expand",
    "load",
    "pareto_front",
    "recoverable",
    "save",
    "solve",
]
