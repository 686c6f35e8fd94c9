"""The TikZ and LaTeX files hold our figures, and users' text stays text. Where pdfLaTeX is installed, they compile."""

import shutil
import subprocess
from itertools import pairwise

import pytest

from rmwis import Instance, analysis
from rmwis.model import Budget, Criterion, Question
from rmwis.views.documents.latex import latex_text
from rmwis.views.documents.latex_tables import criteria_latex
from rmwis.views.documents.tikz import graph_tikz
from rmwis.views.marks import solution_marks

AWKWARD = ["\\input{x}", "a_b^^5c", "50% & $5", "[1]", "*", "#~", "Klobučar", "Δ→β", "中😀", "a---b\n\x00"]


def documents(instance):
    criterion = Criterion()
    comparison = analysis.compare_criteria(Question(instance, criterion), Budget())
    tables = criteria_latex(instance, criterion, comparison, analysis.score_maximal_sets(Question(instance, criterion)))
    return graph_tikz(instance, solution_marks(comparison.scores.chosen[0])), tables


def test_text_stays_text():
    assert list(map(latex_text, AWKWARD)) == [
        r"\textbackslash{}input\{x\}",
        r"a\_b\textasciicircum{}\textasciicircum{}5c",
        r"50\% \& \$5",
        "{[}1{]}",
        "{*}",
        r"\#\textasciitilde{}",
        "Klobučar",
        r"\ensuremath{\Delta}→\ensuremath{\beta}",
        "中😀",
        "a-{}-{}-b ?",
    ]


def test_the_drawing_and_the_tables_hold_the_figures():
    drawing, tables = documents(Instance.from_edges("abc", pairwise("abc"), {"wet": [1, 5, 2], "dry": [4, 2, 4]}))
    assert drawing.count(r"\draw[edge]") == 2
    assert r"\node[mark1] at (v3) {c};" in drawing and r"\node[note] at (v2) {5 · 2};" in drawing
    assert r"Absolute & a, c & \underline{3} & \textbf{8} & \textbf{3} & \textbf{2} & \textbf{40\%} \\" in tables
    assert r"2 & b & \textbf{5} & \underline{2} & 2 & 6 & 75\% \\" in tables


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdfLaTeX is not installed")
def test_both_compile_with_awkward_labels(tmp_path):
    weights = {label: range(shift, shift + 10) for shift, label in enumerate(AWKWARD, 1)}
    for source in documents(Instance.from_edges(AWKWARD, pairwise(AWKWARD), weights, name="\\end{document}%")):
        (tmp_path / "file.tex").write_text(source, encoding="utf-8")
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "file.tex"]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
        assert run.returncode == 0, run.stdout[-1000:]
