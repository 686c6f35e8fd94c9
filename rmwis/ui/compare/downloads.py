"""All that a comparison can be saved as."""

from collections.abc import Callable

import streamlit as st

from rmwis.experiments import report
from rmwis.experiments.files import ioh, runs_file, settings_file
from rmwis.ui.compare.details import view_fields
from rmwis.ui.compare.experiment import Experiment
from rmwis.ui.compare.findings import selection
from rmwis.views.documents.comparison_report import figures_html
from rmwis.views.documents.comparison_table import grid_latex
from rmwis.views.figures.comparison import Selection


def downloads(running: Experiment) -> None:
    results, view = running.results, view_fields()

    def shown() -> Selection:
        """What the views show at the click. They change without this button being drawn again."""
        return selection(running, results, view)

    with st.popover("Download", icon=":material/download:"), st.container(gap="xsmall"):
        download("Runs (CSV)", "runs.csv", lambda: report.runs_csv([results]))
        download("Convergence (CSV)", "convergence.csv", lambda: report.history_csv([results]))
        download("Convergence (IOHprofiler)", "ioh.zip", lambda: ioh.zipped(results))
        download("Table (LaTeX)", "table.tex", lambda: grid_latex(results, view["figure"], shown().axes))
        download("Figures (HTML, SVG)", "figures.html", lambda: figures_html(results, shown()))
        download("Everything, to open again", "rmwis-runs.jsonl", lambda: runs_file.render(results))
        download("Settings (JSON)", "comparison.json", lambda: settings_file.render(results.plan), key="settings used")
        st.caption("To repeat the experiment:  \n`rmwis compare --settings comparison.json`")


def download(label: str, name: str, make: Callable[[], str | bytes], key: str | None = None) -> None:
    st.download_button(label, make, name, key=key, icon=":material/download:", on_click="ignore")
