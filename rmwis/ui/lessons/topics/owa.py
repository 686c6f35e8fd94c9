"""OWA, from pessimist to optimist."""

import numpy as np
import streamlit as st

from rmwis.analysis import ties
from rmwis.model import Criterion, Instance
from rmwis.ui.controls import widgets
from rmwis.ui.controls.fields import Fields
from rmwis.ui.lessons.lesson import Exercise, Lesson
from rmwis.ui.lessons.plans import WEATHER, Plans, figure_text, ring, weights_key, with_random_weights
from rmwis.views.figures.lessons import outlook_figure
from rmwis.views.marks import solution_marks, weight_notes

_LAKE = ring(5, "Kiosks round a lake")
_CLEAR_LEAD = 1


def _hurwicz(optimism: float) -> tuple[float, ...]:
    return round(1 - optimism, 2), 0.0, optimism


def _draw(random: np.random.Generator) -> Instance | None:
    plans = Plans(with_random_weights(_LAKE, dict.fromkeys(WEATHER, 15), random))
    winners = {plans.best(owa=_hurwicz(optimism)) for optimism in (0, 0.5, 1)} - {None}
    runner_up, winner = np.sort(plans.values(owa=_hurwicz(0.5)))[-2:]
    return plans.instance if len(winners) == 3 and winner - runner_up >= _CLEAR_LEAD else None


def _pose(instance: Instance) -> Exercise:
    plans, optimism = Plans(instance), _fields()["optimism"]
    names, worst, best = plans.names, plans.weights.min(axis=1), plans.weights.max(axis=1)
    halfway = plans.values(owa=_hurwicz(0.5))
    sums = [f"½ × {low:g} + ½ × {high:g} = {mid:g}" for low, high, mid in zip(worst, best, halfway, strict=True)]
    right, on_slider = int(halfway.argmax()), int(plans.values(owa=_hurwicz(optimism)).argmax())
    return Exercise(
        criterion=Criterion(owa=_hurwicz(0.5)),
        question=f"A pessimist, with the coefficients (1, 0, 0), chooses {names[worst.argmax()]}. An optimist, with "
        f"(0, 0, 1), chooses {names[best.argmax()]}. Which plan is best for someone halfway, with (½, 0, ½)?",
        options=plans.options(f"{name} scores {total}." for name, total in zip(names, sums, strict=True)),
        right=right,
        explanation=f"{names[right]} scores **{sums[right]}**, though neither the pessimist nor the optimist wants it.",
        notes=weight_notes(instance),
        notes_key=weights_key(instance, "profit"),
        given=plans.table(),
        worked=outlook_figure(names, worst, best, optimism),
        revealed_marks=solution_marks(plans.chosen[on_slider]),
    )


def _slider(instance: Instance) -> None:
    fields, plans = _fields(), Plans(instance)
    optimism = fields["optimism"]
    values = plans.values(owa=_hurwicz(optimism))
    leaders = [f"**{name}**" for name in np.array(plans.names)[ties(values, values.max())]]
    label = (
        f"Move the optimism. With ({', '.join(f'{share:g}' for share in _hurwicz(optimism))}), "
        f"{' and '.join(leaders)} {'is best' if len(leaders) == 1 else 'tie for best'}, at {figure_text(values.max())}."
    )
    st.slider(
        label,
        0.0,
        1.0,
        optimism,
        0.05,
        **widgets.bound("lesson optimism", optimism, lambda new: fields.set(optimism=new)),
    )


def _fields() -> Fields:
    return Fields("OWA lesson", {"optimism": 0.5})


LESSON = Lesson(
    key="owa",
    name="OWA",
    title="From pessimist to optimist",
    story="Judging by the worst case alone can be too gloomy. An **ordered weighted average** (OWA) sorts a plan's "
    "profits, worst first, and blends them by coefficients that sum to 1.",
    takeaway="OWA coefficients belong to *ranks*, not to scenarios. They are an attitude to risk, not probabilities.",
    draw=_draw,
    pose=_pose,
    play=_slider,
)
