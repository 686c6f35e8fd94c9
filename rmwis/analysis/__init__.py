"""Questions about several solutions at once: set beside cover, the criteria side by side, and the runners-up."""

from rmwis.analysis.answer import Answer, solve_set_and_cover
from rmwis.analysis.comparison import (
    MOST_SCENARIOS_COMPARED,
    Comparison,
    compare_criteria,
    has_instant_front,
    worst_scenarios,
)
from rmwis.analysis.complement import ComplementCheck, check_complement
from rmwis.analysis.known import Known
from rmwis.analysis.scores import Scores, are_tied, criteria_beside, loss_of, score_maximal_sets, ties

__all__ = [
    "MOST_SCENARIOS_COMPARED",
    "Answer",
    "Comparison",
    "ComplementCheck",
    "Known",
    "Scores",
    "are_tied",
    "check_complement",
    "compare_criteria",
    "criteria_beside",
    "has_instant_front",
    "loss_of",
    "score_maximal_sets",
    "solve_set_and_cover",
    "ties",
    "worst_scenarios",
]
