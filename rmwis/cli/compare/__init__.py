"""`rmwis compare`. The modules beside this one do its work. They load pandas, so only it imports them."""

from pathlib import Path
from typing import Annotated, Any

import typer

from rmwis.cli import common
from rmwis.cli.algorithm import OperatorsFile
from rmwis.cli.generate import PATTERN_HELP
from rmwis.evolution import CROSSOVERS, MUTATIONS, STARTS
from rmwis.evolution.operators import load_operators
from rmwis.generators import KINDS
from rmwis.model import Budget, InputError
from rmwis.model.criterion import parse_coefficients
from rmwis.solvers import stages

INTERRUPTED = 130
_GRAPHS, _RUNS, _OUTPUT = "Graphs", "Runs", "Workers and output"
_ENTRANTS = "Entrants. Give several values, with commas, to compare them"
_DEFAULT_OUTPUT = Path("rmwis-runs.jsonl")


def _option(panel: str, text: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(*names, help=text, rich_help_panel=panel, metavar=metavar, show_default=False)


def compare(
    file: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE]...", help="Graphs, or a folder. Without, generated ones.")
    ] = None,
    weights: common.WeightsFile = None,
    complement: common.Complement = False,
    settings: Annotated[Path | None, _option(_GRAPHS, "Saved settings, which other options change.")] = None,
    thesis: Annotated[
        bool, _option(_GRAPHS, "Rerun the thesis's Tables 3.1 and 3.2: 36,000 runs.", "--thesis")
    ] = False,
    graphs: Annotated[int | None, _option(_GRAPHS, "How many to generate. By default 24.")] = None,
    kind: Annotated[str | None, _option(_GRAPHS, f"{', '.join(KINDS)}. By default random.")] = None,
    vertices: Annotated[int | None, _option(_GRAPHS, "By default 150.")] = None,
    edges: Annotated[int | None, _option(_GRAPHS, "For random graphs. By default 3,000.")] = None,
    max_children: Annotated[int | None, _option(_GRAPHS, "For trees. By default 3.")] = None,
    overlap: Annotated[int | None, _option(_GRAPHS, "For interval graphs: the mean degree. By default 4.")] = None,
    scenarios: Annotated[int | None, _option(_GRAPHS, "By default 10.")] = None,
    max_weight: Annotated[int | None, _option(_GRAPHS, "By default 300; for two bands, 100.")] = None,
    pattern: Annotated[str | None, _option(_GRAPHS, PATTERN_HELP)] = None,
    operators: OperatorsFile = None,
    crossovers: Annotated[str | None, _option(_ENTRANTS, f"{', '.join(CROSSOVERS)} or yours. By default all.")] = None,
    mutations: Annotated[str | None, _option(_ENTRANTS, f"{', '.join(MUTATIONS)} or yours. By default all.")] = None,
    mutation_rate: Annotated[str | None, _option(_ENTRANTS, "By default 0.05.")] = None,
    population_size: Annotated[str | None, _option(_ENTRANTS, "By default 30.")] = None,
    tournament_size: Annotated[str | None, _option(_ENTRANTS, "By default 2.")] = None,
    start: Annotated[str | None, _option(_ENTRANTS, f"{', '.join(STARTS)}. By default exact.")] = None,
    keep_order: Annotated[str | None, _option(_ENTRANTS, "Recovery keeps by weight (default) or contribution.")] = None,
    add_order: Annotated[str | None, _option(_ENTRANTS, "Recovery adds in random (default) or weight order.")] = None,
    baselines: Annotated[str | None, _option(_ENTRANTS, "random-search, local-search. By default none.")] = None,
    problem: Annotated[str | None, _option(_RUNS, "is (the default) or vc.")] = None,
    criterion: Annotated[str | None, _option(_RUNS, "absolute (the default), regret or relative-regret.")] = None,
    owa: common.Owa = None,
    worst_share: common.WorstShare = None,
    repeats: Annotated[int | None, _option(_RUNS, "For each graph and entrant. By default 1; on one FILE, 20.")] = None,
    iterations: Annotated[int | None, _option(_RUNS, "By default 10,000.")] = None,
    seed: Annotated[int | None, _option(_RUNS, "It decides the graphs and all runs. By default 0.")] = None,
    time_limit: Annotated[float | None, _option(_RUNS, "Seconds to prove each graph's optimum. By default 60.")] = None,
    workers: Annotated[int | None, _option(_OUTPUT, "Threads. By default one for each core.")] = None,
    scheduler: Annotated[str | None, _option(_OUTPUT, "Run on this Dask cluster.", metavar="ADDRESS")] = None,
    output: Annotated[Path, _option(_OUTPUT, f"Keeps the runs. By default {_DEFAULT_OUTPUT}.")] = _DEFAULT_OUTPUT,
    axes: Annotated[str | None, _option(_OUTPUT, "The table's rows and columns: start,mutation-rate.")] = None,
    csv: Annotated[Path | None, _option(_OUTPUT, "Also write one row for each run.")] = None,
    history: Annotated[Path | None, _option(_OUTPUT, "Also write each run's convergence, as CSV.")] = None,
    ioh: Annotated[Path | None, _option(_OUTPUT, "Also write it for IOHprofiler.", metavar="FOLDER")] = None,
    latex: Annotated[Path | None, _option(_OUTPUT, "Also write the table of mean errors.")] = None,
    figures: Annotated[Path | None, _option(_OUTPUT, "Also write all figures, as one HTML file.")] = None,
    as_json: common.AsJson = False,
) -> None:
    """Compare the evolutionary algorithm's operators and settings. After an interruption, the same command resumes."""
    from rmwis.cli.compare import plans, running
    from rmwis.experiments.running import runner

    family = _given(graphs=graphs, kind=kind, vertices=vertices, edges=edges, scenarios=scenarios, pattern=pattern)
    family |= _given(max_children=max_children, overlap=overlap, highest_weight=max_weight)
    lists = _given(crossovers=crossovers, mutations=mutations, baselines=baselines, mutation_rate=mutation_rate)
    lists |= _given(population_size=population_size, tournament_size=tournament_size, start=start)
    lists |= _given(keep_order=keep_order, add_order=add_order)
    question = _given(problem=problem, kind=criterion, owa=None if owa is None else parse_coefficients(owa))
    question |= _given(worst_share=worst_share)
    rest = _given(repeats=repeats, seed=seed, proof_seconds=time_limit)
    if thesis and (
        file or settings or problem or owa or worst_share or operators or family.keys() - {"graphs", "edges"}
    ):
        raise InputError("--thesis has its own graphs, operators and problem. Narrow it with --criterion or --edges.")
    if not file and (weights or complement):
        raise InputError("--weights and --complement need a graph FILE.")
    if workers is not None and scheduler is not None:
        raise InputError("Give either --workers or --scheduler: a cluster has its own workers.")
    if thesis and (axes or ioh or figures):
        raise InputError("--thesis prints its own tables, so it takes no --axes, --ioh or --figures.")
    files = plans.files_in(file or [])
    outputs = running.Outputs(output, csv, history, latex, figures, ioh, plans.parsed_axes(axes), thesis, as_json)
    outputs.check(sources=[*files, weights, settings, operators])
    own = load_operators(operators) if operators else ()
    instances = plans.read_graphs(files, weights, complement)
    bases = plans.thesis_plans(criterion, edges) if thesis else [plans.base_plan(settings, instances, own)]
    changes = plans.Changes(instances, family, question, _given(iterations=iterations), lists, rest)
    chosen = [plans.changed(base, changes, own) for base in bases]
    if thesis and (chosen[0].varied or chosen[0].baselines):
        raise InputError("--thesis takes one value of each setting, and no baselines.")

    if scheduler is None:
        stages.compile_ahead(stages.EVOLUTION)
    budget = Budget()
    with runner.workers(workers, scheduler) as available, budget.stopped_by_ctrl_c():
        experiments = [running.run(plan, available, budget, output) for plan in chosen if not budget.stopped]
    if finished := [results for results in experiments if results.runs]:
        outputs.write(finished, is_final=not budget.stopped)
    if budget.stopped:
        common.notice(f"Interrupted. The finished runs are in {output}; the same command resumes.")
        raise typer.Exit(INTERRUPTED)


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
