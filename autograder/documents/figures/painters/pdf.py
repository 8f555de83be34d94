"""A drawing on a PDF page."""

from functools import cache

from autograder.documents.figures.drawing import Drawing, Label, Pen
from autograder.documents.pdf.canvas import Canvas
from autograder.documents.pdf.paint import paint_boxes

# Some viewers snap level and upright lines to whole pixels, which wipes out a bar's outline. A
# turn far too small to see makes them shade the edges instead.
_ASKEW = "1 0.00002 -0.00002 1 0 0"


def paint(drawing: Drawing, canvas: Canvas, x: float, y: float) -> None:
    """(x, y) is the lower left corner of the frame."""
    shift = complex(x, y) - drawing.corner * drawing.zoom
    zoom = f"{drawing.zoom:.4f}"
    canvas.operators.append(f"q {zoom} 0 0 {zoom} {shift.real:.2f} {shift.imag:.2f} cm")
    canvas.operators.append(_lines(drawing))
    # Each box costs a text object of its own, so all the level labels go as one.
    level = [(box, at.real, at.imag) for box, at, turn in drawing.labels if turn == 1]
    paint_boxes(level, canvas)
    for label in drawing.labels:
        if label.turn != 1:
            _write_turned(label, canvas)
    canvas.operators.append("Q")


def _lines(drawing: Drawing) -> str:
    parts, held = [f"q 1 j {_ASKEW} cm"], None
    for points, pens in drawing.lines:
        path = _path(points)
        for pen in pens:
            if pen is not held:
                parts.append(_pen_operators(pen))
                held = pen
            parts.append(path + ("S" if pen.fill is None else "b"))
    return "\n".join(parts) + "\nQ 0 g 0 G"


def _path(points: tuple[complex, ...]) -> str:
    if len(points) == 2:
        a, b = points
        return f"{a.real:.2f} {a.imag:.2f} m {b.real:.2f} {b.imag:.2f} l "
    return "".join([f"{p.real:.2f} {p.imag:.2f} l " for p in points]).replace("l", "m", 1)


@cache
def _pen_operators(pen: Pen) -> str:
    dash = " ".join(map(str, pen.dash))
    fill = "" if pen.fill is None else f" {pen.fill} g"
    return f"{pen.weight} w {pen.grey} G [{dash}] 0 d {0 if dash else 1} J{fill}"


def _write_turned(label: Label, canvas: Canvas) -> None:
    box, origin, turn = label
    turning = f"{turn.real:.4f} {turn.imag:.4f} {-turn.imag:.4f} {turn.real:.4f}"
    canvas.operators.append(f"q {turning} {origin.real:.2f} {origin.imag:.2f} cm")
    paint_boxes([(box, 0, 0)], canvas)
    canvas.operators.append("Q")
