"""A link as a QR code."""

import base64
import io

import segno

_LONGEST_TEXT = 1_800
"""Characters. A longer link makes a code too fine for a phone to read from paper or a projector."""


def qr_svg(text: str) -> str:
    """The code as SVG, black on white, or an empty string if the text is too long."""
    if len(text.encode()) > _LONGEST_TEXT:
        return ""
    drawing = io.BytesIO()
    segno.make_qr(text, error="L").save(drawing, kind="svg", light="#fff", omitsize=True, xmldecl=False)
    return drawing.getvalue().decode()


def qr_image(svg: str, style: str = "") -> str:
    """The code as an HTML image."""
    source = base64.b64encode(svg.encode()).decode()
    return f'<img class="qr" alt="The link as a QR code" style="{style}" src="data:image/svg+xml;base64,{source}">'
