"""The thesis's evolutionary algorithm. `rmwis.evolution.run.evolve` runs it. Importing the package loads no Numba."""

from rmwis.evolution.history import History, Moment, OperatorRecord
from rmwis.evolution.operators import CROSSOVERS, MUTATIONS
from rmwis.evolution.settings import STARTS, EvolutionSettings

__all__ = ["CROSSOVERS", "MUTATIONS", "STARTS", "EvolutionSettings", "History", "Moment", "OperatorRecord"]
