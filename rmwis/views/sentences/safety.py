"""The price of robustness in words. Each sentence is made from the rounded figures that stand beside it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rmwis.analysis.safety import SafetyPlan, TradeOff
from rmwis.analysis.simulation import TAIL, Outcomes, failure_bound
from rmwis.model import Criterion
from rmwis.views.sentences import wording
from rmwis.views.text import number_text, percent_text, told_apart

_SMALLEST_SHARE = 1e-4
TAIL_NAME = f"worst {percent_text(TAIL)}"


@dataclass(frozen=True, eq=False)
class Contender:
    name: str
    outcomes: Outcomes
    gamma: float
    """The budget that its guarantee is for."""

    @property
    def plan(self) -> SafetyPlan:
        return self.outcomes.plan

    @property
    def failures(self) -> float:
        return self.outcomes.failure_share(self.gamma)

    @property
    def bound(self) -> float:
        return failure_bound(self.plan, self.gamma)


def contenders(curve: TradeOff, outcomes: tuple[Outcomes, ...], gamma: float) -> tuple[Contender, ...]:
    """The plans for the midpoints, for this budget and for the worst case."""
    noun = wording.NOUNS[curve.problem]
    return (
        Contender(f"Midpoint {noun}", outcomes[0], 0),
        Contender(f"Γ = {level_text(gamma)} {noun}", outcomes[curve.place_at(gamma)], gamma),
        Contender(f"Worst-case {noun}", outcomes[-1], curve.levels[-1]),
    )


class _Words(NamedTuple):
    typical_name: str
    promise_name: str
    usually: str
    aim: str


def _words(curve: TradeOff) -> _Words:
    if curve.has_intervals:
        return _Words("At the midpoints", "Guaranteed", "at the midpoints", "the midpoints")
    return _Words("Expected value", "Mean of the worst share", "on average", "the expected value")


def level_text(level: float) -> str:
    return number_text(round(level, 2) or level)


def typical_name(curve: TradeOff) -> str:
    return _words(curve).typical_name


def promise_name(curve: TradeOff) -> str:
    return _words(curve).promise_name


def share_text(share: float) -> str:
    return f"under {percent_text(_SMALLEST_SHARE)}" if 0 < share < _SMALLEST_SHARE else percent_text(share)


class Figures:
    """Rounds to about four digits of what the uncertainty spans, so that a stated difference is the visible one."""

    def __init__(self, curve: TradeOff) -> None:
        span = float(np.ptp([end for plan in curve.plans for end in (plan.typical, *plan.guarantees[[0, -1]])]))
        self._places = max(3 - math.floor(math.log10(span)), 1) if span else 6
        self._problem = curve.problem

    def text(self, figure: float) -> str:
        return f"{round(figure, self._places) + 0.0:,.{self._places}f}".rstrip("0").rstrip(".")

    def gain(self, figure: float, other: float) -> float:
        """How much better the first is, as the two are shown."""
        difference = round(figure, self._places) - round(other, self._places)
        return difference if self._problem == "is" else -difference

    def against(self, figure: float, other: float) -> str:
        """The difference between two figures in words, such as "3 better"."""
        gain = self.gain(figure, other)
        return f"**{self.text(abs(gain))} {'better' if gain > 0 else 'worse'}**" if gain else "**the same**"


def overview(curve: TradeOff) -> str:
    """The boldest plan against the safest. Like all sentences here, it is Markdown."""
    figures, noun = Figures(curve), wording.NOUNS[curve.problem]
    boldest, safest, worst = curve.plans[0], curve.plans[-1], curve.levels[-1]
    usual = _words(curve).usually
    caveat = "" if curve.proved else f" These are the best {noun}s found in the time, and are not proved."
    if len(curve.plans) == 1:
        verdict = "Here safety costs nothing" if curve.proved else "No price has shown so far"
        return f"**{verdict}:** one {noun} is best {usual}, in the worst case, and at each level shown.{caveat}"
    first, last = (f" (Γ = {number_text(level)})" if curve.has_intervals else "" for level in (curve.levels[0], worst))
    return (
        f"Compared with the {noun} planned for {_words(curve).aim}{first}, the safest one{last} does "
        f"{figures.against(safest.guarantee(worst), boldest.guarantee(worst))} in the worst case, and "
        f"{figures.against(safest.typical, boldest.typical)} {usual}.{caveat}"
    )


def choice(curve: TradeOff, level: float) -> str:
    """What the plan at this level promises, and what it gives up for that."""
    figures, noun = Figures(curve), wording.NOUNS[curve.problem]
    plan, boldest = curve.plan_at(level), curve.plans[0]
    promise, typical = figures.text(plan.guarantee(level)), figures.text(plan.typical)
    if curve.has_intervals:
        # The same words introduce the figure of the boldest plan, so they must hold for both.
        covers_all = level >= max(plan.uncertain_count, boldest.uncertain_count)
        when = wording.proviso(Criterion(gamma=None if covers_all else level)).capitalize()
        claim = f"{when}, this {noun} weighs at {'least' if curve.problem == 'is' else 'most'} **{promise}**."
        usual, first = f"At the midpoints it weighs {typical}", f"midpoint {noun}"
    else:
        where = "On average" + ("" if level == 1 else f" over its worst {percent_text(level)} of outcomes")
        claim = f"{'In its worst scenario' if level == curve.levels[-1] else where}, this {noun} weighs **{promise}**."
        usual, first = f"Its expected weight is {typical}", f"{noun} for the expected value"
    if plan is boldest:
        return f"{claim} {usual}. It is the {first}, so there is no price to pay."
    price = figures.gain(boldest.typical, plan.typical)
    cost = f"the price of robustness is **{figures.text(price)}**" if price > 0 else "there is no price to pay"
    return (
        f"{claim} For the {first} that figure is {figures.text(boldest.guarantee(level))}. "
        f"{usual}, against that {noun}'s {figures.text(boldest.typical)}: {cost}."
    )


def fortunes(curve: TradeOff, three: tuple[Contender, ...]) -> str:
    figures, (bold, own, safe) = Figures(curve), three
    noun = wording.NOUNS[curve.problem]
    if bold.plan is safe.plan and own.plan is bold.plan:
        return f"All three are the same {noun}, so they fare alike."

    def compared_with(other: Contender) -> str:
        if own.plan is other.plan:
            return f"It is the {other.name.lower()} itself."
        mean = figures.against(own.outcomes.mean, other.outcomes.mean)
        tail = figures.against(own.outcomes.tail_mean, other.outcomes.tail_mean)
        return f"Compared with the {other.name.lower()} it does {mean} on average, and {tail} in its {TAIL_NAME}."

    return f"Take the {own.name}. {compared_with(bold)} {compared_with(safe)}"


def reliability(own: Contender, move_together: bool) -> str:
    failures, bound = own.failures, own.bound
    if not bound and own.gamma >= own.plan.uncertain_count:
        return "Its guarantee **cannot fail**, because it allows for all of its weights to go wrong."
    shown, limit = share_text(failures), share_text(bound)
    if failures > bound and shown == limit:
        shown, limit = told_apart(failures, bound, "relative-regret")
    fails = f"Its guarantee fails in **{shown if failures else 'none'}** of the futures"
    if failures <= bound:
        luck = " But the theory assumes independent weights, so here nothing ensures that." if move_together else ""
        return f"{fails}, within the theoretical bound of {limit}.{luck}"
    cause = (
        "The theory assumes independent weights, and these are not."
        if move_together
        else "That is chance in this sample."
    )
    return f"{fails}, **more than the theoretical bound** of {limit}. {cause}"
