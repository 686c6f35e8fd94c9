"""How far planning for the average is from the robust optimum, beside what theory guarantees for it."""

from rmwis.analysis import Comparison
from rmwis.model import Criterion, Instance
from rmwis.views.sentences import wording
from rmwis.views.text import number_text, value_text


def guaranteed_ratio(instance: Instance, criterion: Criterion) -> float | None:
    """The most by which the best solution for the mean weights can exceed the optimum, as a factor. None if unknown.

    It is 2 for regret with intervals (Kasperski and Zieliński, 2006), and the number of scenarios for regret and for a
    cover's worst weight (Aissi, Bazgan and Vanderpooten, 2009). With probabilities, that is 1 over the least of them.
    """
    if instance.has_intervals:
        return 2.0 if criterion.kind == "regret" else None
    if criterion.is_maximised or criterion.kind == "relative-regret" or not instance.chances.all():
        return None
    return round(1 / float(instance.chances.min()), 9)


def average_text(comparison: Comparison, criterion: Criterion) -> str:
    """The average solution's ratio to the optimum, and its guarantee, as Markdown. Empty without a proof."""
    scores, criterion = comparison.scores, criterion.unblended
    if not comparison.proved or criterion not in scores.criteria:
        return ""
    instance, column = scores.question.instance, scores.criteria.index(criterion)
    own, best = (float(scores.values[row, column]) for row in (len(scores.criteria), column))
    planned = f"The {wording.NOUNS[criterion.problem]} planned for {wording.words_for(instance).typical}"
    if scores.is_best[len(scores.criteria), column]:
        ratio = "which is the optimum"
    else:
        times = f"**{own / best:.3g} times** " if best and f"{own / best:.3g}" != "1" else "against "
        ratio = f"{times}the optimum of {value_text(best, criterion.kind)}"
    text = f"{planned} has a {wording.value_name(criterion)} of {value_text(own, criterion.kind)}, {ratio}."
    if (most := guaranteed_ratio(instance, criterion)) is not None:
        return f"{text} Theory guarantees at most {number_text(most)} times the optimum."
    is_unbounded = criterion.is_maximised and len(instance.scenarios) > 1 and criterion.gamma is None
    return f"{text} There is no guarantee: it can be 0 where the optimum is not." if is_unbounded else text
