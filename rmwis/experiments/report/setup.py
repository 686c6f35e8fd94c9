"""An experiment's settings in words, for every caption and export."""

from rmwis.experiments.plans.entrants import BASELINE_TERMS, BASELINES, FACTORS, OPERATOR_KINDS, code_of, label
from rmwis.experiments.plans.graphs import Family, size_of
from rmwis.experiments.plans.plan import Plan
from rmwis.experiments.results import Results
from rmwis.formats.phrases import counted
from rmwis.generators import KINDS

_DIGEST_SHOWN = 8


def graphs_text(plan: Plan) -> str:
    source = plan.source
    if isinstance(source, Family):
        shape = {
            "random": f"edges: {source.edges:,}, ",
            "tree": f"most children: {source.max_children:,}, ",
            "interval-graph": f"mean overlaps: {source.overlap:,}, ",
        }.get(source.kind, "")
        counts = f"vertices: {plan.size(0).vertices:,}, {shape}scenarios: {source.scenarios:,}"
        return f"{counted(source.graphs, KINDS[source.kind])} ({counts}, weights: {source.weights.description})"
    sizes = [size_of(plan.instance(graph)) for graph in range(plan.graph_count)]
    spans = [
        f"{name}: " + "–".join(f"{count:,}" for count in sorted({min(counts), max(counts)}))
        for name, counts in zip(sizes[0]._fields, zip(*sizes, strict=True), strict=True)
    ]
    return f"{'one graph' if plan.graph_count == 1 else f'{plan.graph_count:,} graphs'} ({', '.join(spans)})"


def algorithm_text(plan: Plan) -> str:
    code, parts = code_of(plan.crossovers + plan.mutations), []
    for factor, (noun, *_) in FACTORS.items():
        values = [f"{value:.12g}" if isinstance(value, float) else str(value) for value in plan.levels(factor)]
        if factor in OPERATOR_KINDS:
            values = [
                f"{name} (code {code[name][:_DIGEST_SHOWN]})" if name in code else label(factor, name)
                for name in values
            ]
        parts.append(f"{noun}{'s' * (len(values) > 1)} {', '.join(values)}")
    parts += [f"{BASELINES[name].lower()} {BASELINE_TERMS[name]}" for name in plan.baselines]
    text = "; ".join([*parts, f"seed {plan.seed}", f"at most {plan.proof_seconds:g} s for each proof"])
    return f"{text[0].upper()}{text[1:]}."


def setup_text(results: Results) -> str:
    plan = results.plan
    problem = "Independent set" if plan.criterion.problem == "is" else "Vertex cover"
    criterion = plan.criterion.kind.replace("-", " ")
    if plan.criterion.owa:
        criterion += f" OWA ({', '.join(f'{share:.4g}' for share in plan.criterion.owa)})"
    if plan.criterion.worst_share:
        criterion += f", mean of the worst {100 * plan.criterion.worst_share:.4g}%"
    runs = f"{counted(plan.repeats, 'run')} of {counted(plan.evolution.iterations, 'iteration')}"
    finished = "" if results.is_complete else f" {len(results.runs):,} of {plan.run_count:,} runs finished."
    return (
        f"{problem}, {criterion}; {graphs_text(plan)}; for each entrant and graph, {runs}. "
        f"{algorithm_text(plan)}{finished}"
    )


def grid_text(results: Results, figure: str, axes: tuple[str, str]) -> str:
    """What a cell of the grid holds, where that is not obvious."""
    text = "A cell is the best run on each graph, averaged over the graphs. " * (figure == "best")
    if others := [f"{FACTORS[factor].noun}s" for factor in results.plan.varying if factor not in axes]:
        text += f"Each cell is averaged over the {' and the '.join(others)}. "
    return text
