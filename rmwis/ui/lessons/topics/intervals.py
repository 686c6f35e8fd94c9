"""Intervals, and their adversary."""

import numpy as np

from rmwis.model import Budget, Criterion, Instance, Question
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import solve_within
from rmwis.solvers.intervals import listing
from rmwis.ui.lessons.lesson import Exercise, Lesson, Option
from rmwis.ui.lessons.plans import Plans, braced, ring, sole_best, with_random_weights
from rmwis.views.html import tables
from rmwis.views.html.adversary import adversary_marks
from rmwis.views.marks import solution_marks, weight_notes

_VILLAGE = ring(7, "Wells round a village")
_REGRET = Criterion("is", "regret")


def _moves(instance: Instance, mine: Mask) -> dict[str, Floats]:
    lower, upper = instance.weights
    moves = {
        "Every well at its lower end": lower,
        "Every well at its upper end": upper,
        "Mine at their lower ends, the others at their upper ends": np.where(mine, lower, upper),
        "Mine at their upper ends, the others at their lower ends": np.where(mine, upper, lower),
        "Every well at its midpoint": (lower + upper) / 2,
    }
    names = list(moves)
    turn = int(upper.sum()) % len(names)  # so that the right answer does not keep its place
    return {name: moves[name] for name in names[turn:] + names[:turn]}


def _scorer(instance: Instance) -> tuple[Mask, list[str], Floats, Floats]:
    """The safest plan; and for each move its name, that plan's weight and the best plan's."""
    plans = Plans(instance)
    mine = plans.chosen[plans.weights[:, 0].argmax()]
    moves = _moves(instance, mine)
    scenarios = np.array(list(moves.values()))
    return mine, list(moves), scenarios @ mine, (plans.chosen @ scenarios.T).max(axis=0)


def _draw(random: np.random.Generator) -> Instance | None:
    instance = listing.enclosed(with_random_weights(_VILLAGE, {"one": 9, "other": 9}, random))
    if (instance.weights[0] == instance.weights[1]).any() or Plans(instance).best() is None:
        return None
    _, _, own, best = _scorer(instance)
    is_telling = sole_best(best - own) is not None and solve_within(Question(instance, _REGRET), Budget()).value < max(
        best - own
    )
    return instance if is_telling else None


def _pose(instance: Instance) -> Exercise:
    mine, moves, own, best = _scorer(instance)
    regrets, calmest = best - own, solve_within(Question(instance, _REGRET), Budget())
    right, adversary = int(regrets.argmax()), solve_within(Question(instance), Budget()).adversary
    assert adversary is not None
    rows = (
        [
            tables.cell(move, "words"),
            *(tables.cell(f"{weight:g}") for weight in (own[row], best[row])),
            tables.cell(f"{regrets[row]:g}", "divided worst" if row == right else "divided"),
        ]
        for row, move in enumerate(moves)
    )
    head = ['<th class="words">Scenario</th>', "<th>Yours</th>", "<th>Best</th>", "<th>Regret</th>"]
    return Exercise(
        criterion=_REGRET,
        question=f"You have dug the safest plan, {braced(instance, mine)}. Which scenario makes you *regret* it most?",
        options=[
            Option(move, None, f"There your regret is {each:g}.") for move, each in zip(moves, regrets, strict=True)
        ],
        right=right,
        explanation=f"There you get {own[right]:g} and the rival {braced(instance, instance.mask_of(adversary.rival))} "
        f"gets {best[right]:g}: a regret of **{regrets[right]:g}**. None of the "
        f"{listing.scenario_count(instance):,.0f} whole-number scenarios is worse. "
        f"The plan {braced(instance, instance.mask_of(calmest.vertices))} would have kept it to {calmest.value:g}.",
        notes=weight_notes(instance),
        notes_key="Under each vertex, the least and the most that it may yield.",
        marks=solution_marks(mine),
        worked=tables.framed(
            head, rows, "The worst regret is underlined. In that scenario, ▼ is a lower end and ▲ an upper end."
        ),
        revealed_marks=adversary_marks(instance, _REGRET, mine, adversary),
    )


LESSON = Lesson(
    key="intervals",
    name="Intervals",
    title="Playing against an adversary",
    story="Neighbouring wells would drain each other. Of each well's yield you know only an **interval**, and any "
    "combination may come true. Imagine an adversary who sets the yields after you have dug.",
    takeaway="Each plan has its *own* worst scenario, found without a search through all of them. The solver "
    "lets planner and adversary answer each other until neither can improve.",
    draw=_draw,
    pose=_pose,
)
