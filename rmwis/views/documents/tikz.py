"""The drawn graph as a TikZ picture, in a document of its own size. Each mark is a style that a teacher can change."""

import numpy as np

from rmwis.model import Instance
from rmwis.views.colours import MUTED
from rmwis.views.documents.latex import document, latex_text
from rmwis.views.documents.picture import LONGEST_LABEL_INSIDE, Picture, legend_text, picture_of, weights_key
from rmwis.views.marks import PLAIN, Mark, Marks, distinct, drawing_order, legend_marks, weight_notes
from rmwis.views.text import shortened

_PIXELS_A_CENTIMETRE = 50
_LEGEND_STEP = 3.2
_BEYOND_LATIN = "\u0180"  # from here on a character may be printed as its code, which is too wide for a vertex
_STYLES = [
    "edge/.style={draw=rmwisgrey, thick}",
    r"vertex/.style={minimum size=6.5mm, inner sep=0pt, font=\footnotesize\bfseries}",
    r"badge/.style={shift={(4mm, 4mm)}, font=\scriptsize}",
    r"note/.style={below=4mm, align=center, inner sep=1pt, font=\scriptsize, fill=white, fill opacity=0.8, "
    "text opacity=1}",
]


def graph_tikz(instance: Instance, marks: Marks | None = None) -> str:
    marks = [PLAIN] * instance.graph.size if marks is None else marks
    picture, legend = picture_of(instance), legend_marks(marks)
    styles = {mark: f"mark{number}" for number, mark in enumerate(distinct([*marks, *legend]), 1)}
    notes = (weight_notes(instance) if picture.bars is None else None) or [""] * instance.graph.size
    width, height = np.array(picture.size) / _PIXELS_A_CENTIMETRE + 0.4
    key = weights_key(instance) if any(notes) else ""
    width = max(width, _LEGEND_STEP * len(legend) + 1, 0.16 * len(key) + 1)

    colours = {MUTED, *(colour for mark in styles for colour in (mark.disc, mark.square, mark.ring) if colour)}
    lines = [rf"\definecolor{{{_named(colour)}}}{{HTML}}{{{colour[1:].upper()}}}" for colour in sorted(colours)]
    lines += [r"\begin{tikzpicture}[", *(f"  {style}," for style in _STYLES)]
    lines += [*(f"  {name}/.style={{vertex, {_look(mark)}}}," for mark, name in styles.items()), "]"]
    lines += [rf"  \coordinate (v{number}) at {_point(*place)};" for number, place in enumerate(picture.places, 1)]
    lines += _backdrop(picture, marks)
    lines += [rf"  \draw[edge] (v{u}) -- (v{v});" for u, v in (picture.edges + 1).tolist()]
    for vertex in drawing_order(marks):
        number, label, note, mark = vertex + 1, instance.vertices[vertex], notes[vertex], marks[vertex]
        fits = len(label) <= LONGEST_LABEL_INSIDE and max(label) < _BEYOND_LATIN
        inside, name, style = (label, "", styles[mark]) if fits else ("", shortened(label), styles[mark])
        if picture.bars is not None:
            length = picture.bars[vertex] / _PIXELS_A_CENTIMETRE
            inside, name = shortened(label, max(int(5.5 * length), 3)), ""
            style += f", rectangle, minimum width={length:.2f}cm"
        lines.append(rf"  \node[{style}] at (v{number}) {{{latex_text(inside)}}};")
        if below := r"\\".join(latex_text(text) for text in (name, note) if text.strip()):
            lines.append(rf"  \node[note] at (v{number}) {{{below}}};")
        if mark.badge:
            lines.append(rf"  \node[badge] at (v{number}) {{{latex_text(mark.badge)}}};")
    for place, mark in enumerate(legend):
        words = rf"label={{[font=\small]right:{{{latex_text(legend_text(mark))}}}}}"
        lines.append(
            rf"  \node[{styles[mark]}, minimum size=3.5mm, {words}] at ({0.5 + _LEGEND_STEP * place:g}, -0.4) {{}};"
        )
    if key:
        lines.append(rf"  \node[right, font=\scriptsize] at (0.2, {0.3 - height:.2f}) {{{latex_text(key)}}};")
    page = f"paperwidth={width + 2:.1f}cm, paperheight={height + 1.5:.1f}cm, margin=0.5cm"
    preamble = [r"\usepackage{tikz}", rf"\usepackage[{page}]{{geometry}}", r"\pagestyle{empty}"]
    return document(preamble, [r"\centering", *lines, r"\end{tikzpicture}"])


def _point(x: float, y: float) -> str:
    return f"({x / _PIXELS_A_CENTIMETRE:.2f}, {-y / _PIXELS_A_CENTIMETRE:.2f})"


def _backdrop(picture: Picture, marks: Marks) -> list[str]:
    """The lines that draw the chosen sites' circles, and the scale bar or the time axis."""
    lines = []
    if picture.circles is not None:
        lines += [r"  \begin{scope}", rf"  \clip (0, 0) rectangle {_point(*picture.size)};"]
        for number, (mark, radii) in enumerate(zip(marks, picture.circles / _PIXELS_A_CENTIMETRE, strict=True), 1):
            if mark.disc:
                ellipse = "ellipse[x radius={:.2f}, y radius={:.2f}]".format(*radii.clip(max=250))
                lines.append(
                    rf"  \filldraw[{_named(mark.disc)}, opacity=0.4, fill opacity=0.07] (v{number}) {ellipse};"
                )
        lines.append(r"  \end{scope}")
    for ruler in picture.rulers:
        (left, top), (right, _) = ruler.start, ruler.end
        lines.append(rf"  \draw[rmwisgrey] {_point(*ruler.start)} -- {_point(*ruler.end)};")
        lines.append(rf"  \node[above, font=\scriptsize] at {_point((left + right) / 2, top)} {{{ruler.text}}};")
    return lines


def _look(mark: Mark) -> str:
    if mark.square:
        disc = rf"\fill[{_named(mark.disc)}] (path picture bounding box.center) circle[radius=2.7mm];"
        look = f"rounded corners=2pt, fill={_named(mark.square)}" + (f", path picture={{{disc}}}" if mark.disc else "")
    else:
        look = f"circle, fill={_named(mark.disc)}" if mark.disc else "circle, fill=white, draw=rmwisgrey, thick"
    ring = f", draw={_named(mark.ring)}, dashed, very thick" if mark.ring else ""
    return look + ring + (", text=white" if mark.disc else "")


def _named(colour: str) -> str:
    return "rmwisgrey" if colour == MUTED else f"rmwis{colour[1:]}"
