"""The views beside the heat map."""

import pandas as pd
import streamlit as st

from rmwis.experiments.plans.entrants import FACTORS
from rmwis.experiments.report import verdict
from rmwis.experiments.results import Results, curves
from rmwis.experiments.results.statistics import EVERYTHING, LEVEL, Ranking, rank
from rmwis.ui.compare.solutions import solutions
from rmwis.ui.controls import charts
from rmwis.ui.controls.fields import Fields
from rmwis.views.figures.comparison import FIGURES, Selection

_VIEWS = ("Convergence", "Final error", "Target", "Time", "Operators", "Ranking", "Solutions")
_HEIGHT = 360
_PLAIN_VIEWS = {
    "Convergence": ("convergence", "The median error of each chosen cell, in a band with the middle half of its runs."),
    "Final error": (
        "final",
        "A box holds the middle half of the runs. Its solid line is the median, the dashed the mean.",
    ),
    "Time": ("time", "Without the time for the scenario optima, which all runs on a graph share."),
    "Operators": ("operators", "Offspring after recovery, over all partners. A record beats every member before it."),
}
"""The figure, and its caption."""


def view_fields() -> Fields:
    views = {"view": _VIEWS[0], "figure": "mean", "published": False, "rows": "", "columns": "", "run": 0.5}
    return Fields("compare view", views | {"target": 1.0, "reach": "ecdf", "by": "combination", "ranks": "table"})


def grouping(fields: Fields, results: Results) -> str:
    return fields["by"] if fields["by"] in _groupings(results) else "combination"


def details(fields: Fields, results: Results, shown: Selection) -> None:
    fields.switch("View", "view", {view: view for view in _VIEWS}, label_visibility="collapsed")
    view = fields["view"]
    if view in ("Convergence", "Solutions") and not shown.cells:
        _ask_for_a_cell()
    elif view == "Solutions":
        solutions(fields, results, shown.cells[-1], _HEIGHT)
    elif view == "Ranking":
        _ranking(fields, results, shown)
    elif view == "Target":
        _target(fields, results, shown)
    else:
        name, caption = _PLAIN_VIEWS[view]
        _show(name, results, shown, _HEIGHT)
        st.caption(caption)


def _ask_for_a_cell() -> None:
    st.info("Click a cell of the heat map.", icon=":material/left_click:")


def _show(name: str, results: Results, shown: Selection, height: int) -> None:
    charts.show(FIGURES[name][1](results, shown, height), "compare-plot")


def _target(fields: Fields, results: Results, shown: Selection) -> None:
    fields.switch("Reach", "reach", {"ecdf": "Along the way", "target": "At the end"}, label_visibility="collapsed")
    if fields["reach"] == "target":
        _show("target", results, shown, _HEIGHT - 60)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("The share of runs that ended with an error, in per cent, of at most", width="content")
            fields.number("Target", "target", 0.0, 1e6, step=0.5, format="%g", label_visibility="collapsed", width=130)
    elif any(map(curves.has_curve, shown.cells)):
        _show("ecdf", results, shown, _HEIGHT - 45)
        targets = ", ".join(f"{target:g}" for target in curves.TARGETS)
        st.caption(
            f"Each run has ten targets: an error of at most {targets} per cent. The curve (an ECDF) is the share of "
            "them that the runs have reached, so higher is better."
            + " Local search counts no evaluations, and is left out."
            * (not all(map(curves.has_curve, shown.cells)))
        )
    else:
        _ask_for_a_cell()


def _groupings(results: Results) -> dict[str, str]:
    plan = results.plan
    factors = {factor: f"{FACTORS[factor].noun.capitalize()}s" for factor in plan.varying if len(plan.varying) > 1}
    return {"combination": "Combinations", **factors} | ({EVERYTHING: "With baselines"} if plan.baselines else {})


def _ranking(fields: Fields, results: Results, shown: Selection) -> None:
    fields.set(by=shown.by)
    with st.container(horizontal=True, horizontal_alignment="distribute", gap="xsmall"):
        fields.switch("Rank", "by", _groupings(results), label_visibility="collapsed")
        fields.switch("Show", "ranks", {"table": "Table", "diagram": "Diagram"}, label_visibility="collapsed")
    ranking = rank(results, shown.by)
    if not ranking.unit_count:
        st.markdown(verdict.UNFINISHED)
    elif fields["ranks"] == "table":
        _table(ranking)
    else:
        _show("ranks", results, shown, _HEIGHT)
        st.caption(
            f"On each {ranking.unit} the best gets rank 1. {verdict.friedman_sentence(ranking)} A bar joins those that "
            "the ranks do not tell apart. Ranks ignore how large a difference is, so the table may disagree."
        )


def _table(ranking: Ranking) -> None:
    table = ranking.table
    gaps = [
        f"{row.difference:.2f}" + ("" if pd.isna(row.low) else f" ({row.low:.2f} to {row.high:.2f})")
        for row in table.iloc[1:].itertuples()
    ]
    columns = {
        "Mean error": table["mean_error"].map("{:.2f}%".format),
        f"Points behind ({1 - LEVEL:.0%} interval)": ["", *gaps],
        "Corrected p": table["p_value"].map(lambda p: "" if pd.isna(p) else verdict.p_text(p)),
        "Verdict": ["lowest", *("surely worse" if flag else "may be chance" for flag in table["is_worse"].iloc[1:])],
    }
    html = pd.DataFrame(columns).rename_axis(None).to_html(classes="scores", border=0)
    st.html(f'<div class="scores-frame" translate="no" tabindex="0" style="max-height: {_HEIGHT - 60}px">{html}</div>')
    st.caption(f"{ranking.method} So a confidence interval can miss 0 while the verdict still allows for chance.")
