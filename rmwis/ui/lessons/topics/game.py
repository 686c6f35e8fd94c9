"""Scenario generation as a game: the student proposes, the adversary answers, and two bounds close."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from rmwis.model import Budget, Criterion, Instance
from rmwis.model.arrays import Floats
from rmwis.solvers.intervals import listing
from rmwis.solvers.intervals.adversary import worst_case
from rmwis.ui.controls.fields import Fields
from rmwis.ui.lessons.lesson import Exercise, Lesson, Option
from rmwis.ui.lessons.plans import Plans, sole_best, street, with_random_weights
from rmwis.views.figures.lessons import bounds_figure
from rmwis.views.html import tables
from rmwis.views.html.adversary import adversary_marks, adversary_notes
from rmwis.views.marks import weight_notes

_VALLEY = street(6, "Wells along a valley")
_REGRET = Criterion("is", "regret")
_ROUNDS_NEEDED = 3


class _Game:
    """The game of plans against the adversary. A round is the number of the plan that was proposed in it."""

    def __init__(self, instance: Instance) -> None:
        self.plans = Plans(instance)
        weights = self.plans.chosen @ np.where(self.plans.chosen, instance.weights[0], instance.weights[1]).T
        self.regrets: Floats = weights.max(axis=0) - weights
        """Of each plan (rows) in the adversary's answer to each plan (columns)."""
        self.worst = self.regrets.diagonal()

    def floors(self, rounds: Sequence[int]) -> Floats:
        return self.regrets[:, list(rounds)].max(axis=1, initial=0)

    def bounds(self, rounds: Sequence[int]) -> tuple[float, float]:
        return self.floors(rounds).min(), self.worst[list(rounds)].min(initial=np.inf)

    def finished(self, rounds: Sequence[int]) -> list[int]:
        """The rounds played to the end as the solver would: the best plan for the midpoints, then against the
        answers so far.
        """
        rounds = list(rounds) or [int(self.plans.weights.sum(axis=1).argmax())]
        while np.less(*self.bounds(rounds)):
            rounds.append(int(self.floors(rounds).argmin()))
        return rounds


def _draw(random: np.random.Generator) -> Instance | None:
    instance = listing.enclosed(with_random_weights(_VALLEY, {"one": 12, "other": 12}, random))
    game = _Game(instance)
    rounds = game.finished([])
    is_telling = len(rounds) >= _ROUNDS_NEEDED and sole_best(game.worst, False) not in (None, rounds[0])
    is_plain = len(set(game.worst)) == len(game.worst) and (instance.weights[0] < instance.weights[1]).all()
    return instance if is_telling and is_plain else None


def _rounds(instance: Instance) -> list[int]:
    fields = Fields("game lesson", {"subject": None})
    if fields["subject"] != instance.fingerprint:
        fields.set(subject=instance.fingerprint, rounds=[])
    return fields["rounds"]


def _board(instance: Instance) -> Instance:
    game, rounds = _Game(instance), _rounds(instance)
    lower, upper = game.bounds(rounds)

    def propose(plan: int) -> None:
        if plan not in rounds:
            rounds.append(plan)

    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        st.markdown("Propose", width="content")
        for plan, name in enumerate(game.plans.names):
            st.button(name, disabled=bool(plan in rounds or lower == upper), on_click=propose, args=(plan,))
        if rounds:
            st.button("Restart", type="tertiary", on_click=rounds.clear)
    if rounds:
        name, regret = game.plans.names[rounds[-1]], game.worst[rounds[-1]]
        state = "**The bounds have met.**" if lower == upper else "Try a plan with a ★."
        st.markdown(
            f"The adversary makes you regret {name} by {regret:g}. **Upper bound {upper:g}:** your best proposal has "
            f"that regret. **Lower bound {lower:g}:** no plan does better against the answers so far. {state}"
        )
    return instance


def _table(game: _Game, rounds: Sequence[int]) -> str:
    floors = game.floors(rounds)
    rows = (
        [
            tables.cell(name, "words"),
            *(tables.cell(f"{game.regrets[plan, each]:g}", "worst" * (plan == each)) for each in rounds),
            tables.score_cell(f"{floors[plan]:g}", floors[plan] == floors.min(), "divided"),
        ]
        for plan, name in enumerate(game.plans.names)
    )
    answers = (f"<th>Answer {number}</th>" for number in range(1, len(rounds) + 1))
    key = "Each plan's regret in each answer. Your proposals are underlined, and ★ marks the lower bound."
    return tables.framed(['<th class="words">Plan</th>', *answers, "<th>Worst so far</th>"], rows, key)


def _pose(instance: Instance) -> Exercise:
    game, rounds = _Game(instance), _rounds(instance)
    names, best, whole = game.plans.names, int(game.worst.argmin()), game.finished(rounds)
    least, marks, notes = game.worst[best], None, weight_notes(instance)
    key = "Under each vertex, the least and the most that it may yield."
    if rounds:
        proposal = game.plans.chosen[rounds[-1]]
        adversary = worst_case(instance, _REGRET, proposal, Budget()).described(instance, _REGRET)
        marks, notes = adversary_marks(instance, _REGRET, proposal, adversary), adversary_notes(instance, adversary)
        key = f"The adversary's answer to {names[rounds[-1]]}: ▼ is a lower end, and ▲ an upper end."
    values = sorted({*np.sort(game.worst)[:3], *(game.bounds(game.finished([])[:end])[0] for end in (1, 2))})
    remarks = {True: "Every plan has a scenario that is worse than that.", False: "A plan can promise less than that."}
    players = "You" if len(whole) == len(rounds) else "Going on from your play, the solver" if rounds else "The solver"
    return Exercise(
        criterion=_REGRET,
        question="Play until the bounds meet. What is the least worst-case regret that any plan can promise?",
        options=[Option(f"{value:g}", None, remarks[bool(value < least)]) for value in values],
        right=values.index(least),
        explanation=f"{names[best]} never has a regret above **{least:g}**, and every plan reaches {least:g} or more "
        f"in one of the answers. {players} closed the bounds in round {len(whole)}, with {len(whole)} of the "
        f"{listing.scenario_count(instance):,.0f} whole-number scenarios.",
        notes=notes,
        notes_key=key,
        marks=marks,
        given=_table(game, rounds) if rounds else "",
        worked=bounds_figure([names[plan] for plan in whole], [game.bounds(whole[: n + 1]) for n in range(len(whole))]),
        revealed_marks=marks,
    )


LESSON = Lesson(
    key="game",
    name="Game",
    title="Closing in on the best plan",
    story="Wells again, with an interval for each yield. You propose a plan, and the adversary answers with the "
    "scenario that makes you regret it most. Each answer also tells you something about *every other* plan.",
    takeaway="This is **scenario generation**. A plan gives an upper bound, a short list of scenarios gives a lower "
    "bound, and where they meet you have a proof.",
    draw=_draw,
    pose=_pose,
    adjust=_board,
)
