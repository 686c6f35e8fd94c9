"""Results as text: CSV, LaTeX and Markdown. None of it holds a name that a user typed."""

from collections.abc import Iterable, Sequence

import pandas as pd

from rmwis.experiments.files import settings_file
from rmwis.experiments.plans.plan import Family, Plan, size_of
from rmwis.experiments.results import Results
from rmwis.experiments.results.statistics import rank


def graphs_text(plan: Plan) -> str:
    count, (vertices, edges, scenarios) = plan.graph_count, size_of(plan.source)
    graphs = f"{count:,} random graph{'s' * (count > 1)}" if isinstance(plan.source, Family) else "one graph"
    return f"{graphs} (vertices: {vertices:,}, edges: {edges:,}, scenarios: {scenarios:,})"


def setup_text(results: Results) -> str:
    plan, graphs = results.plan, graphs_text(results.plan)
    problem = "Independent set" if plan.criterion.problem == "is" else "Vertex cover"
    criterion = plan.criterion.kind.replace("-", " ") + (" OWA" if plan.criterion.owa else "")
    runs = f"{plan.repeats:,} run{'s' * (plan.repeats > 1)} of {plan.evolution.iterations:,} iterations"
    finished = "" if results.is_complete else f" {len(results.runs):,} of {plan.run_count:,} runs finished."
    return f"{problem}, {criterion}; {graphs}; for each combination and graph, {runs}.{finished}"


def runs_csv(experiments: Iterable[Results]) -> str:
    """Tidy: one row a run."""
    return pd.concat([results.table for results in experiments]).to_csv(index=False, lineterminator="\n")


def grid_latex(results: Results, figure: str = "mean") -> str:
    """A table that needs no package, with its lowest error in bold."""
    grid = results.grid(figure)
    caption = f"{figure.title()} error. {setup_text(results)} {results.yardstick}"
    rows = [["Crossover", *map(str.upper, grid.columns)], *grid_cells(grid, r"\textbf{%s}")]
    header, *body = ("    " + " & ".join(row) + r" \\" for row in rows)
    lines = [r"\begin{table}", r"  \centering", rf"  \caption{{{caption}}}"]
    lines += [rf"  \begin{{tabular}}{{l{'r' * len(grid.columns)}}}", r"    \hline", header, r"    \hline", *body]
    return "\n".join([*lines, r"    \hline", r"  \end{tabular}", r"\end{table}", ""])


def findings(results: Results) -> list[str]:
    """The verdict on the combinations, then on crossovers and on mutations where both vary."""
    if not rank(results).unit_count:
        return [rank(results).sentence]
    sentences = [rank(results).sentence + ("" if results.is_complete else " This is provisional: runs are missing.")]
    if len(results.plan.crossovers) > 1 and len(results.plan.mutations) > 1:
        for by, partner in (("crossover", "mutation"), ("mutation", "crossover")):
            sentences.append(f"{by.title()}s, averaged over the {partner}s. {rank(results, by).sentence}")
    return sentences


def summary_markdown(results: Results) -> str:
    grid = results.grid()
    table = markdown_table(["Mean error", *map(str.upper, grid.columns)], grid_cells(grid, "**%s**"))
    notes = f"{results.yardstick} {rank(results).method}"
    return "\n\n".join([setup_text(results), table, *findings(results), notes])


def summary_document(results: Results) -> dict[str, object]:
    ranking = rank(results)
    rows = ranking.table.reset_index(names="combination")
    return {
        "settings": settings_file.to_document(results.plan),
        "runs": len(results.runs),
        "complete": results.is_complete,
        "proved": all(reference.proved for reference in results.references.values()),
        "verdict": ranking.sentence,
        "ranking": rows.astype(object).where(rows.notna(), None).to_dict("records"),
    }


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, *rows]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)


def grid_cells(grid: pd.DataFrame, bold: str) -> list[list[str]]:
    lowest = grid.min(axis=None)

    def cell(error: float) -> str:
        return "--" if pd.isna(error) else (bold if error == lowest else "%s") % f"{error:.2f}"

    return [[crossover.upper(), *map(cell, errors)] for crossover, errors in grid.iterrows()]
