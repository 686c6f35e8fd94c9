"""The command at work: its progress, and what it prints and writes."""

from dataclasses import dataclass
from pathlib import Path

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from rmwis.cli import common
from rmwis.evolution.operators import OperatorError
from rmwis.experiments import report
from rmwis.experiments.files import ioh
from rmwis.experiments.files.journal import open_journal
from rmwis.experiments.plans.estimate import estimate
from rmwis.experiments.plans.plan import Plan
from rmwis.experiments.report.setup import graphs_text
from rmwis.experiments.report.thesis import thesis_markdown
from rmwis.experiments.results import Axes, Results
from rmwis.experiments.running.runner import Workers, carry_out
from rmwis.experiments.running.trial import Run
from rmwis.formats import atomic
from rmwis.model import Budget, InputError
from rmwis.views.documents.comparison_table import grid_latex


def run(plan: Plan, workers: Workers, budget: Budget, output: Path) -> Results:
    console = Console(stderr=True)
    bar = Progress(
        *Progress.get_default_columns(), MofNCompleteColumn(), console=console, disable=not console.is_terminal
    )
    with open_journal(output, plan) as journal:
        done = len(journal.progress.runs)
        common.notice(f"{plan.run_count:,} runs, {plan.criterion.kind}, on {graphs_text(plan)} go to {output}.")
        if done:
            common.notice(f"Resuming: {done:,} of them are there already.")
        if done < plan.run_count:
            count = workers.count()
            forecast = estimate(plan, max(count, 1)).for_share(1 - done / plan.run_count)
            common.notice(f"Workers: {count}. It takes {forecast}." if count else "Waiting for the cluster's workers.")
        for warning in journal.warnings:
            common.notice(warning)
        task = bar.add_task(plan.criterion.kind, total=plan.run_count, completed=done)

        def keep(run: Run) -> None:
            journal.add_run(run)
            bar.advance(task)

        def describe(wait: str | None) -> None:
            bar.update(task, description=wait or plan.criterion.kind)

        try:
            with bar, common.showing_compilation(describe if console.is_terminal else None):
                carry_out(journal.progress, workers, budget, journal.add_reference, keep)
        except OperatorError as error:
            kept = f"Finished runs kept in {output}: {len(journal.progress.runs):,}."
            raise InputError(f"{error} {kept} Mend the operator, and the same command resumes.") from None
        return journal.progress.snapshot()


@dataclass(frozen=True)
class Outputs:
    journal: Path
    csv: Path | None
    history: Path | None
    latex: Path | None
    figures: Path | None
    ioh_folder: Path | None
    axes: Axes | None
    is_thesis: bool
    as_json: bool

    def check(self, sources: list[Path | None]) -> None:
        """Raises `InputError` for outputs that cannot be written, before the runs and not hours later."""
        taken = {source.resolve() for source in sources if source}
        for target in filter(None, [self.journal, self.csv, self.history, self.latex, self.figures, self.ioh_folder]):
            if target.resolve() in taken:
                raise InputError(f"{target} is named twice. Give each output a file of its own.")
            if target is self.ioh_folder:
                ioh.check_folder(target)
            elif target.is_dir() or not target.parent.is_dir():
                raise InputError(f"Cannot write to {target}: name a file in a folder that exists.")
            taken.add(target.resolve())

    def write(self, experiments: list[Results], is_final: bool) -> None:
        """The export for IOHprofiler waits for the last run, because resuming needs its folder still empty."""
        first = experiments[0]
        if self.as_json:
            common.print_json({"experiments": [report.summary_document(results) for results in experiments]})
        else:
            print(thesis_markdown(experiments) if self.is_thesis else report.summary_markdown(first, self.axes))
        writers = {
            self.csv: lambda: report.runs_csv(experiments),
            self.history: lambda: report.history_csv(experiments),
            self.latex: lambda: "\n".join(grid_latex(results, axes=self.axes) for results in experiments),
            self.figures: lambda: _figures(first, self.axes or first.default_axes),
        }
        atomic.write({path: [text().encode()] for path, text in writers.items() if path})
        if self.ioh_folder and is_final:
            ioh.save(first, self.ioh_folder)


def _figures(results: Results, axes: Axes) -> str:
    from rmwis.views.documents.comparison_report import figures_html
    from rmwis.views.figures.comparison import Selection, cells_of

    return figures_html(results, Selection(axes, cells_of(results, axes)))
