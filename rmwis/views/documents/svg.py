"""The drawn graph as an SVG file, with the canvas's marks, on white."""

from rmwis.model import Instance
from rmwis.views.colours import MUTED
from rmwis.views.documents.picture import (
    LONGEST_LABEL_INSIDE,
    RADIUS,
    Picture,
    Ruler,
    legend_text,
    picture_of,
    weights_key,
)
from rmwis.views.marks import PLAIN, Mark, Marks, drawing_order, legend_marks, weight_notes
from rmwis.views.text import html_text, shortened

_LETTER_WIDTH = 8
_INK = "#1c2733"
_HALO = 'stroke="#fff" stroke-width="4" paint-order="stroke"'


def graph_svg(instance: Instance, marks: Marks | None = None) -> str:
    """The instance as a graph, a map or a timeline."""
    marks = [PLAIN] * instance.graph.size if marks is None else marks
    picture = picture_of(instance)
    (width, height), larger = picture.size, picture.magnification
    edges = "".join("M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*ends.ravel()) for ends in picture.places[picture.edges])
    parts = [
        f"<title>{html_text(instance.name or 'Graph')}</title>",
        '<rect width="100%" height="100%" fill="#fff"/>',
        *_circles(picture, marks),
        *(_ruler(ruler, larger) for ruler in picture.rulers),
        f'<path d="{edges}" fill="none" stroke="{MUTED}" stroke-width="1.8"/>',
    ]
    notes = weight_notes(instance) or [""] * instance.graph.size
    for vertex in drawing_order(marks):
        label, note, mark, (x, y) = instance.vertices[vertex], notes[vertex], marks[vertex], picture.places[vertex]
        if picture.bars is not None:
            drawn = _bar(label, note, mark, picture.bars[vertex])
        else:
            scale = larger if mark.is_filled else 1
            radius = RADIUS * max(scale / 2.5, 1)
            drawn = _shapes(mark, radius) + _badge(mark, radius) + _texts(label, note, mark, radius, scale)
        parts.append(f'<g transform="translate({x:.1f} {y:.1f})">{drawn}</g>')
    if any(notes):
        key = html_text(weights_key(instance))
        parts.append(f'<text x="16" y="{height - 8:.0f}" text-anchor="start" font-size="{12 * larger:g}">{key}</text>')
    left = 24
    for mark in legend_marks(marks):
        words = f'<text x="15" y="5" text-anchor="start">{html_text(legend_text(mark))}</text>'
        parts.append(f'<g transform="scale({larger:g}) translate({left} 20)">{_shapes(mark, 8)}{words}</g>')
        left += 44 + _LETTER_WIDTH * len(legend_text(mark))
    width = max(width, left * larger)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-family="sans-serif" font-size="14" text-anchor="middle" '
        f'fill="{_INK}">\n' + "\n".join(parts) + "\n</svg>\n"
    )


def _circles(picture: Picture, marks: Marks) -> list[str]:
    if picture.circles is None:
        return []
    return [
        f'<ellipse cx="{x:.1f}" cy="{y:.1f}" rx="{wide:.1f}" ry="{high:.1f}" fill="{mark.disc}" fill-opacity="0.07" '
        f'stroke="{mark.disc}" stroke-opacity="0.4"/>'
        for (x, y), (wide, high), mark in zip(picture.places, picture.circles, marks, strict=True)
        if mark.disc
    ]


def _ruler(ruler: Ruler, larger: float) -> str:
    (left, top), (right, bottom) = ruler.start, ruler.end
    look = f'stroke="{_INK}" stroke-width="{2 * larger:g}"' if top == bottom else f'stroke="{MUTED}" opacity="0.5"'
    place = f'x="{(left + right) / 2:.1f}" y="{top - 6 * larger:.1f}" font-size="{12 * larger:g}"'
    return f'<path d="M{left:.1f} {top:.1f}L{right:.1f} {bottom:.1f}" {look}/><text {place}>{ruler.text}</text>'


def _bar(label: str, note: str, mark: Mark, length: float) -> str:
    outline = f'stroke="{mark.ring}" stroke-width="3" stroke-dasharray="5 3"' if mark.ring else f'stroke="{MUTED}"'
    box = (
        f'x="{-length / 2:.1f}" y="{-RADIUS}" width="{length:.1f}" height="{2 * RADIUS}" rx="{0 if mark.square else 8}"'
    )
    room, name = int(length / _LETTER_WIDTH), f"{mark.badge} {label}".strip()
    lines = [shortened(name, max(room, 6)), *([note] if 0 < len(note) <= 1.2 * room else [])]
    ink = 'fill="#fff"' if mark.disc and len(lines[0]) <= room else "" if mark.square else _HALO
    texts = (
        f'<text y="{4 + 14 * row - 7 * (len(lines) - 1)}" font-size="{13 - 2 * row}" {ink}>{html_text(text)}</text>'
        for row, text in enumerate(lines)
    )
    return f'<rect {box} fill="{mark.disc or mark.square or "#fff"}" {outline}/>' + "".join(texts)


def _shapes(mark: Mark, radius: float) -> str:
    shapes, half = [], radius * (1.1 if mark.disc else 0.94)
    if mark.square:
        side = f'width="{2 * half:g}" height="{2 * half:g}"'
        shapes.append(f'<rect x="{-half:g}" y="{-half:g}" {side} rx="4" fill="{mark.square}"/>')
    if mark.disc:
        shapes.append(f'<circle r="{radius * (0.86 if mark.square else 1):g}" fill="{mark.disc}"/>')
    if not mark.is_filled:
        shapes.append(f'<circle r="{radius}" fill="#fff" stroke="{MUTED}" stroke-width="1.8"/>')
    if mark.ring:
        dashes = 'stroke-width="2.5" stroke-dasharray="5 3"'
        shapes.append(f'<circle r="{1.3 * radius:g}" fill="none" stroke="{mark.ring}" {dashes}/>')
    return "".join(shapes)


def _badge(mark: Mark, radius: float) -> str:
    if not mark.badge:
        return ""
    return f'<text x="{radius + 5:g}" y="{4 - radius:g}" font-weight="bold">{html_text(mark.badge)}</text>'


def _texts(label: str, note: str, mark: Mark, radius: float, larger: float) -> str:
    inside, below = "", [(shortened(label), 14 * larger), (note, 12.0)]
    if len(label) <= LONGEST_LABEL_INSIDE and larger < 1.3:
        inside = f'<text y="5" font-weight="bold" fill="{"#fff" if mark.disc else _INK}">{html_text(label)}</text>'
        del below[0]
    texts, y = [inside], radius + (5.0 if mark.ring else 1.0)
    for text, size in below:
        y += size + 2
        texts.append(f'<text y="{y:.0f}" font-size="{size:g}" {_HALO}>{html_text(text)}</text>' if text else "")
    return "".join(texts)
