"""`rmwis compare`."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rmwis.cli import common
from rmwis.evolution import CROSSOVERS, MUTATIONS, STARTS
from rmwis.formats import atomic
from rmwis.model import Budget, Criterion, InputError, Instance
from rmwis.model.criterion import parse_coefficients
from rmwis.solvers import warmup

if TYPE_CHECKING:
    from rmwis.experiments.plans.plan import Plan
    from rmwis.experiments.results import Results
    from rmwis.experiments.running.runner import Workers

INTERRUPTED = 130
_GRAPHS, _RUNS, _OUTPUT = "Graphs", "Runs", "Workers and output"


def _option(panel: str, text: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(*names, help=text, rich_help_panel=panel, metavar=metavar, show_default=False)


def compare(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="A graph. Without one, random graphs.")] = None,
    weights: common.WeightsFile = None,
    complement: common.Complement = False,
    settings: Annotated[Path | None, _option(_GRAPHS, "Saved settings, which other options change.")] = None,
    thesis: Annotated[bool, _option(_GRAPHS, "Rerun the thesis's Table 3.1: 36,000 runs.", "--thesis")] = False,
    graphs: Annotated[int | None, _option(_GRAPHS, "How many random graphs. By default 24.")] = None,
    vertices: Annotated[int | None, _option(_GRAPHS, "By default 150.")] = None,
    edges: Annotated[int | None, _option(_GRAPHS, "By default 3,000.")] = None,
    scenarios: Annotated[int | None, _option(_GRAPHS, "By default 10.")] = None,
    problem: Annotated[str | None, _option(_RUNS, "is (the default) or vc.")] = None,
    criterion: Annotated[str | None, _option(_RUNS, "absolute (the default), regret or relative-regret.")] = None,
    owa: common.Owa = None,
    crossovers: Annotated[str | None, _option(_RUNS, f"Some of {','.join(CROSSOVERS)}. By default all.")] = None,
    mutations: Annotated[str | None, _option(_RUNS, f"Some of {','.join(MUTATIONS)}. By default all.")] = None,
    repeats: Annotated[int | None, _option(_RUNS, "Runs a graph and combination. By default 1; on a FILE, 20.")] = None,
    iterations: Annotated[int | None, _option(_RUNS, "By default 10,000.")] = None,
    population_size: Annotated[int | None, _option(_RUNS, "By default 30.")] = None,
    mutation_rate: Annotated[float | None, _option(_RUNS, "By default 0.05.")] = None,
    start: Annotated[str | None, _option(_RUNS, f"{', '.join(STARTS)}. By default exact.")] = None,
    seed: Annotated[int | None, _option(_RUNS, "It decides the graphs and all runs. By default 0.")] = None,
    time_limit: Annotated[float | None, _option(_RUNS, "Seconds to prove each graph's optimum. By default 60.")] = None,
    workers: Annotated[int | None, _option(_OUTPUT, "Threads. By default one a core.")] = None,
    scheduler: Annotated[str | None, _option(_OUTPUT, "Run on this Dask cluster.", metavar="ADDRESS")] = None,
    output: Annotated[Path, _option(_OUTPUT, "Keeps the runs. By default rmwis-runs.jsonl.")] = Path(
        "rmwis-runs.jsonl"
    ),
    csv: Annotated[Path | None, _option(_OUTPUT, "Also write one row a run.")] = None,
    latex: Annotated[Path | None, _option(_OUTPUT, "Also write the table of mean errors.")] = None,
    as_json: common.AsJson = False,
) -> None:
    """Compare the evolutionary algorithm's operators. After an interruption, the same command resumes."""
    from rmwis.experiments.running import runner

    family = _given(graphs=graphs, vertices=vertices, edges=edges, scenarios=scenarios)
    question = _given(problem=problem, kind=criterion, owa=None if owa is None else parse_coefficients(owa))
    evolution = _given(iterations=iterations, population_size=population_size, mutation_rate=mutation_rate, start=start)
    rest = _given(crossovers=_names(crossovers), mutations=_names(mutations), repeats=repeats, seed=seed)
    rest |= _given(proof_seconds=time_limit)
    if thesis and (file or settings or problem or owa or vertices or scenarios):
        raise InputError("--thesis has its own graphs and problem. Narrow it with --criterion, --edges or --graphs.")
    if file is None and (weights or complement):
        raise InputError("--weights and --complement need a graph FILE.")
    if workers is not None and scheduler is not None:
        raise InputError("Give either --workers or --scheduler: a cluster has its own workers.")
    _check_targets([output, csv, latex], sources=[file, weights, settings])
    instance = None if file is None else common.read_instance(file, weights, complement)
    bases = _thesis_plans(criterion, edges) if thesis else [_base_plan(settings, instance)]
    plans = [_changed(base, instance, family, question, evolution, rest) for base in bases]

    if scheduler is None:
        warmup.compile_ahead(warmup.EVOLUTION)  # while this process loads its libraries
    budget = Budget()
    pool = runner.threads(**_given(count=workers)) if scheduler is None else runner.cluster(scheduler)
    with pool as available, budget.stopped_by_ctrl_c():
        experiments = [_run(plan, available, budget, output) for plan in plans if not budget.stopped]
    if finished := [results for results in experiments if results.runs]:
        _report(finished, thesis, as_json, csv, latex)
    if budget.stopped:
        common.notice(f"Interrupted. The finished runs are in {output}; the same command resumes.")
        raise typer.Exit(INTERRUPTED)


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _names(text: str | None) -> tuple[str, ...] | None:
    return None if text is None else tuple(text.lower().replace(",", " ").split())


def _check_targets(targets: list[Path | None], sources: list[Path | None]) -> None:
    """Before the runs, not hours later."""
    taken = {source.resolve() for source in sources if source}
    for target in filter(None, targets):
        if target.resolve() in taken:
            raise InputError(f"{target} is named twice. Give each output a file of its own.")
        if target.is_dir() or not target.parent.is_dir():
            raise InputError(f"Cannot write to {target}: name a file in a folder that exists.")
        taken.add(target.resolve())


def _thesis_plans(criterion: str | None, edges: int | None) -> list[Plan]:
    from rmwis.experiments.plans.published import BLOCKS, thesis_plan

    Criterion(**_given(kind=criterion))
    if blocks := [block for block in BLOCKS if criterion in (None, block[0]) and edges in (None, block[1])]:
        return [thesis_plan(block) for block in blocks]
    raise InputError("The thesis's graphs have 30000 or 20000 edges.")


def _base_plan(settings: Path | None, instance: Instance | None) -> Plan:
    from rmwis.experiments.files import settings_file
    from rmwis.experiments.plans import plan

    if settings is None:
        return plan.Plan() if instance is None else plan.Plan(repeats=plan.REPEATS_ON_ONE_GRAPH)
    try:
        return settings_file.parse(settings.read_bytes())
    except OSError as error:
        raise InputError(f"Cannot read {settings}: {error.strerror}.") from None


def _changed(base: Plan, instance: Instance | None, *changes: dict[str, Any]) -> Plan:
    family, question, evolution, rest = changes
    source = base.source if instance is None else instance
    if family and isinstance(source, Instance):
        raise InputError(f"--{next(iter(family))} describes random graphs, but this experiment has a graph of its own.")
    return replace(
        base,
        source=replace(source, **family) if family else source,
        criterion=replace(base.criterion, **question),
        evolution=replace(base.evolution, **evolution),
        **rest,
    )


def _run(plan: Plan, workers: Workers, budget: Budget, output: Path) -> Results:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from rmwis.experiments.files.journal import open_journal
    from rmwis.experiments.plans.estimate import estimate
    from rmwis.experiments.report import graphs_text
    from rmwis.experiments.running.runner import carry_out
    from rmwis.experiments.running.trial import Run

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
        if journal.runs_to_redo:
            cause = "an earlier rmwis gave them the solver's answer"
            common.notice(f"Runs in the file that are made again, because {cause}: {journal.runs_to_redo:,}.")
        if journal.damaged_lines:
            common.notice(f"Damaged lines skipped: {journal.damaged_lines}.")
        task = bar.add_task(plan.criterion.kind, total=plan.run_count, completed=done)

        def keep(run: Run) -> None:
            journal.add_run(run)
            bar.advance(task)

        def describe(wait: str | None) -> None:
            bar.update(task, description=wait or plan.criterion.kind)

        with bar, common.showing_compilation(describe if console.is_terminal else None):
            carry_out(journal.progress, workers, budget, journal.add_reference, keep)
        return journal.progress.snapshot()


def _report(experiments: list[Results], thesis: bool, as_json: bool, csv: Path | None, latex: Path | None) -> None:
    from rmwis.experiments import report
    from rmwis.experiments.report.thesis import thesis_markdown

    if as_json:
        common.print_json({"experiments": [report.summary_document(results) for results in experiments]})
    else:
        print(thesis_markdown(experiments) if thesis else report.summary_markdown(experiments[0]))
    texts = {csv: report.runs_csv(experiments), latex: "\n".join(map(report.grid_latex, experiments))}
    atomic.write({path: [text.encode()] for path, text in texts.items() if path})
