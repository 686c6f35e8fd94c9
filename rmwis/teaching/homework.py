"""Makes exercises from a question: the same graph and story, with other weights for each student."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rmwis.analysis import ties
from rmwis.analysis.ranking import rank_solutions
from rmwis.formats import link
from rmwis.model import Budget, Criterion, InputError, Instance, Question, Solution
from rmwis.model.errors import check_seed, quoted
from rmwis.model.instances.validation import check_text
from rmwis.solvers import evaluate_within, solve_within
from rmwis.views.sentences.wording import NOUNS

MOST_STUDENTS = 500
_MOST_TRIES = 3_000
_LEAST_RANGE = 8


@dataclass(frozen=True)
class Exercise:
    """One student's question, with its only best solution."""

    student: str
    question: Question
    best: Solution
    average: Solution
    """A best solution for the mean scenario, scored under the question's criterion."""


def numbered(count: int) -> list[str]:
    """The labels 01, 02, … for a class without a list of names."""
    if not 1 <= count <= MOST_STUDENTS:
        raise InputError(f"A homework has from 1 to {MOST_STUDENTS} exercises, not {count:,}.")
    return [str(number).zfill(max(2, len(str(count)))) for number in range(1, count + 1)]


def names_in(text: str) -> list[str]:
    """The students of a pasted list, which has one on each line. Cells of a spreadsheet's row are joined."""
    names = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
    numbered(len(names))
    for name, times in Counter(names).items():
        check_text("name", name)
        if times > 1:
            raise InputError(f"{quoted(name)} is on the list {times} times. Add an initial to tell them apart.")
    return names


def make_homework(question: Question, students: Sequence[str], seed: int, budget: Budget) -> list[Exercise]:
    """An exercise for each student, with one best solution, which planning for the average misses.

    The same seed gives the same exercises, and a student who is added at the end changes no other's.
    """
    check_seed(seed)
    question = question.unpinned
    link.encode(question)  # refuses an instance that is too large
    if reason := _why_impossible(question, budget):
        raise InputError(reason)
    exercises: list[Exercise] = []
    for number, student in enumerate(students):
        taken = {exercise.question.instance.fingerprint for exercise in exercises}
        exercises.append(_drawn(question, student, np.random.default_rng([seed, number]), taken, budget))
    return exercises


def _why_impossible(question: Question, budget: Budget) -> str:
    """Why planning for the average is right whatever the weights, or an empty string if it may be wrong."""
    instance, criterion = question.instance, question.criterion
    if len(instance.scenarios) == 1:
        return "With one scenario, planning for the average is always right. Add a scenario."
    if criterion.gamma == 0:
        return "At Γ = 0 no weight leaves its midpoint, so planning for the average is always right. Raise Γ."
    is_even = criterion.owa and np.ptp(criterion.owa) < 1e-12 and not instance.has_unequal_probabilities
    if (criterion.worst_share == 1 or is_even) and criterion.kind != "relative-regret":
        return "This criterion is the average itself, so planning for the average is always right. Choose another."
    plain = Question(instance.with_weights(("any",), np.ones((1, instance.graph.size))), Criterion(question.problem))
    ranking = rank_solutions(plain.but(limit=question.limit), 2, budget.share(0.2))
    if ranking.proved and len(ranking.solutions) < 2:
        return f"One {NOUNS[question.problem]} is best here whatever the weights. Add an edge or a limit."
    return ""


def _drawn(question: Question, student: str, random: np.random.Generator, taken: set[str], budget: Budget) -> Exercise:
    for _ in range(_MOST_TRIES):
        own = question.but(instance=_with_random_weights(question.instance, random))
        if own.instance.fingerprint not in taken and (exercise := _if_instructive(own, student, budget)):
            return exercise
    raise InputError(
        f"Among {_MOST_TRIES:,} draws of weights, none gave one best solution that planning for the average misses. "
        "Try a more pessimistic criterion, a larger graph or fewer students."
    )


def _with_random_weights(instance: Instance, random: np.random.Generator) -> Instance:
    """Whole weights in about the instance's own range. None is 0, so a set that could grow never ties with the best."""
    low = max(1, math.floor(instance.weights.min()))
    high = max(2 * low + _LEAST_RANGE, math.ceil(instance.weights.max()))
    weights = np.floor(low + (high + 1 - low) * random.random(instance.weights.shape))
    return replace(instance, weights=np.sort(weights, axis=0) if instance.has_intervals else weights)


def _if_instructive(question: Question, student: str, budget: Budget) -> Exercise | None:
    instance = question.instance
    for_mean = solve_within(Question(instance.averaged(), Criterion(question.problem), limit=question.limit), budget)
    ranking = rank_solutions(question, 2, budget)
    if budget.expired or not (ranking.proved and for_mean.optimal):
        raise InputError("The exercises' answers could not be proved in the time. Try a smaller graph.")
    best, second = ranking.solutions
    if second.rank == 1 or ties(instance.averaged().weights_of(instance.mask_of(best.vertices))[0], for_mean.value):
        return None
    return Exercise(student, question, best, evaluate_within(question, question.members_of(for_mean.vertices), budget))
