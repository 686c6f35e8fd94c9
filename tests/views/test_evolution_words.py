"""The sentence above a run agrees with its curve."""

import pytest

from rmwis.evolution import EvolutionSettings, History, Moment, OperatorRecord
from rmwis.experiments.running.reference import Reference
from rmwis.model import Criterion
from rmwis.views.course import Course
from rmwis.views.sentences.evolution_run import outcome


def outcome_of(regrets, best_found_at, proved=True):
    """Of a run with these regrets in iterations 0, 10, 20 …, where the solver found 10."""
    moments = tuple(Moment(10 * place, 30 + place, regret, regret, 0.5, None) for place, regret in enumerate(regrets))
    history = History(5, moments, best_found_at, OperatorRecord(0, 0, 0), OperatorRecord(0, 0, 0), True)
    facts = {"best": "", "best_loss": 10.0, "tolerance": 1e-9, "loss_range": 50.0, "set_weights": (), "starts": ()}
    reference = Reference(proved=proved, scenarios_proved=proved, starts_proved=proved, **facts)
    return outcome(Course(history, Criterion(kind="regret"), EvolutionSettings(), reference))


@pytest.mark.parametrize(
    ("run", "words"),
    [
        (([10, 10], 0), "**The starting population already holds the optimum, 10,**"),
        (([14, 10], 7), "**It reached the optimum in iteration 7:** the best score went from 14 at the start to 10."),
        (([14, 10], 10), "**It reached the optimum in iteration 10 (evaluation 31):**"),
        (([10, 12, 10], 15), "**It reached the optimum in iteration 15:**"),
        (([14, 12], 7), "**It ended 20% from the optimum,** 10. It went from 14 to 12, and last improved in"),
        (([10, 12], 7), "It went from 10 to 12, and last changed its best member in iteration 7."),
        (([12, 9, 8], 15, False), "**It beat the best known value,** 10. It went from 12 to 8, and last improved in"),
        (([9, 9], 0, False), "10. It never improved on its start, 9. The scenario optima were not proved in time"),
    ],
)
def test_the_outcome(run, words):
    assert words in outcome_of(*run)
