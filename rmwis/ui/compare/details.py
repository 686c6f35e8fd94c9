"""The views beside the heat map."""

import pandas as pd
import streamlit as st

from rmwis.experiments.results import Results
from rmwis.experiments.results.statistics import rank
from rmwis.ui.compare.solutions import solutions
from rmwis.ui.controls import charts
from rmwis.ui.controls.fields import Fields
from rmwis.views.figures import comparison
from rmwis.views.figures.comparison import Combination

_VIEWS = ("Convergence", "Final error", "Target", "Time", "Operators", "Ranking", "Solutions")
_GROUPINGS = {"combination": "Combinations", "crossover": "Crossovers", "mutation": "Mutations"}
_HEIGHT = 390
_CAPTIONS = {
    "Convergence": "The median error of each chosen cell, in the band that holds the middle half of its runs.",
    "Final error": "A box holds the middle half of the runs. The solid line is the median, the dashed one the mean.",
    "Time": "Without the time for the scenario optima, which all runs on a graph share.",
    "Operators": "Offspring after recovery, over all partners. A record is better than every member before it.",
}


def view_fields() -> Fields:
    defaults = {"view": _VIEWS[0], "figure": "mean", "published": False, "target": 1.0, "by": "combination", "run": 0.5}
    return Fields("compare view", defaults)


def details(fields: Fields, results: Results, chosen: list[Combination]) -> None:
    fields.switch("View", "view", {view: view for view in _VIEWS}, label_visibility="collapsed")
    view = fields["view"]
    if view in ("Convergence", "Solutions") and not chosen:
        st.info("Click a cell of the heat map.", icon=":material/left_click:")
    elif view == "Solutions":
        solutions(fields, results, chosen[-1], _HEIGHT)
    elif view == "Ranking":
        _ranking(fields, results)
    elif view == "Target":
        charts.show(comparison.target_figure(results, fields["target"], _HEIGHT - 20), "compare-plot")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("The share of runs that ended with an error, in per cent, of at most", width="content")
            fields.number("Target", "target", 0.0, 1e6, step=0.5, format="%g", label_visibility="collapsed", width=130)
    else:
        draw = {
            "Convergence": lambda results, height: comparison.convergence_figure(results, chosen, height),
            "Final error": comparison.final_error_figure,
            "Time": comparison.time_figure,
            "Operators": comparison.operators_figure,
        }[view]
        charts.show(draw(results, _HEIGHT), "compare-plot")
        st.caption(_CAPTIONS[view])


def _ranking(fields: Fields, results: Results) -> None:
    fields.switch("Rank", "by", _GROUPINGS, label_visibility="collapsed")
    ranking = rank(results, fields["by"])
    if not ranking.unit_count:
        st.markdown(ranking.sentence)
        return
    table = ranking.table
    verdicts = [
        "the leader",
        *("significantly worse" if flag else "may be chance" for flag in table["is_worse"].iloc[1:]),
    ]
    columns = {
        "Mean error": table["mean_error"].map("{:.2f}%".format),
        "Mean rank": table["mean_rank"].map("{:.1f}".format),
        "Corrected p": table["p_value"].map(lambda p: "" if pd.isna(p) else f"{p:.3f}" if p >= 0.001 else "< 0.001"),
        "Against the leader": verdicts,
    }
    html = pd.DataFrame(columns).rename_axis(None).to_html(classes="scores", border=0)
    st.html(f'<div class="scores-frame" tabindex="0" style="max-height: {_HEIGHT - 60}px">{html}</div>')
    st.caption(ranking.method)
