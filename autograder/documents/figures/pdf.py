"""A drawing on a PDF page."""

from functools import cache
from typing import TYPE_CHECKING

from autograder.documents.figures.drawing import Drawing, Label, Pen
from autograder.documents.pdf.paint import paint_box

if TYPE_CHECKING:
    from reportlab.pdfgen.canvas import Canvas

# Some viewers snap level and upright lines to whole pixels, which wipes out a bar's outline. A
# turn far too small to see makes them shade the edges instead.
_ASKEW = "1 0.00002 -0.00002 1 0 0"


def paint(drawing: Drawing, canvas: "Canvas", x: float, y: float) -> None:
    """(x, y) is the lower left corner of the frame."""
    shift = complex(x, y) - drawing.corner * drawing.zoom
    canvas.saveState()
    canvas.addLiteral(
        f"{drawing.zoom:.4f} 0 0 {drawing.zoom:.4f} {shift.real:.2f} {shift.imag:.2f} cm"
    )
    canvas.addLiteral(_lines(drawing))
    for label in drawing.labels:
        _write(label, canvas)
    canvas.restoreState()


def _lines(drawing: Drawing) -> str:
    """PDF operators written directly: reportlab's path objects take five times as long."""
    parts, held = [f"q 1 j {_ASKEW} cm"], None
    for points, pen in drawing.shapes:
        if pen is not held:
            parts.append(_taken_up(pen))
            held = pen
        first, *rest = [f"{p.real:.2f} {p.imag:.2f}" for p in points]
        parts.append(f"{first} m {' l '.join(rest)} l {'S' if pen.fill is None else 'b'}")
    return "\n".join(parts) + "\nQ 0 g 0 G"


@cache
def _taken_up(pen: Pen) -> str:
    dash = " ".join(map(str, pen.dash))
    fill = "" if pen.fill is None else f" {pen.fill} g"
    return f"{pen.weight} w {pen.grey} G [{dash}] 0 d {0 if dash else 1} J{fill}"


def _write(label: Label, canvas: "Canvas") -> None:
    box, origin, turn = label
    if turn == 1:
        paint_box(box, canvas, origin.real, origin.imag)
        return
    canvas.saveState()
    canvas.transform(turn.real, turn.imag, -turn.imag, turn.real, origin.real, origin.imag)
    paint_box(box, canvas, 0, 0)
    canvas.restoreState()
