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
from rmwis.analysis.finds import Finds
from rmwis.analysis.scores import (
    Scores,
    criteria_beside,
    is_defined,
    loss_of,
    other_problem,
    score_maximal_sets,
    tie_width,
    ties,
)

__all__ = [
    "MOST_SCENARIOS_COMPARED",
    "Answer",
    "Comparison",
    "ComplementCheck",
    "Finds",
    "Scores",
    "check_complement",
    "compare_criteria",
    "criteria_beside",
    "has_instant_front",
    "is_defined",
    "loss_of",
    "other_problem",
    "score_maximal_sets",
    "solve_set_and_cover",
    "tie_width",
    "ties",
    "worst_scenarios",
]
