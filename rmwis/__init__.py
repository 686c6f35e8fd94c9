"""Robust maximum weighted independent set and minimum weighted vertex cover.

The names in `__all__` are the public interface. Everything in the submodules may change between releases.
"""

from rmwis.formats import load, save
from rmwis.model import Front, FrontPoint, InputError, Instance, Solution
from rmwis.public.alternatives import best_solutions, evaluate
from rmwis.public.evolving import evolve
from rmwis.public.solving import expand, pareto_front, solve

__version__ = "0.1.0"
__all__ = [
    "Front",
    "FrontPoint",
    "InputError",
    "Instance",
    "Solution",
    "best_solutions",
    "evaluate",
    "evolve",
    "expand",
    "load",
    "pareto_front",
    "save",
    "solve",
]
