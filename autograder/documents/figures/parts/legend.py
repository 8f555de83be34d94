"""What goes round the edge of a figure: its key, and its axes."""

from collections.abc import Sequence

from autograder.documents.figures.drawing import Pen, Shape
from autograder.documents.figures.geometry import extent, unit
from autograder.documents.figures.layout.projection import Projection
from autograder.documents.figures.layout.room import block, touches
from autograder.documents.figures.layout.scene import Scene
from autograder.documents.figures.layout.sketch import Sketch, half_of
from autograder.documents.figures.layout.spots import off
from autograder.documents.figures.parts.arrows import SLIGHT, arrow
from autograder.documents.typesetting.boxes import Box
from autograder.mechanics.vectors import AXES
from autograder.quantities.formula import Name
from autograder.wording import Phrase

_SAMPLE = 16.0
_BETWEEN = 11.0
_AXIS = 20.0


# The pens of a kind of line, or a small picture about the origin.
Sample = Sequence[Pen | Shape]


def key(scene: Scene, lines: Sequence[tuple[Sample, Phrase]] = ()) -> None:
    """Centred under the figure: a length of each kind of line, and its meaning; then remarks."""
    sketch, entries = scene.sketch, [*lines, *(((), remark) for remark in scene.remarks)]
    if not entries:
        return
    low, high = sketch.bounds()
    rows: list[list[tuple[Sample, Box, float]]] = []
    used = widest = min(sketch.width, max(high.real - low.real + 30, 250))
    for pens, said in entries:
        box = sketch.joined(sketch.wording.inline(said), 1.2)
        width = box.width + (_SAMPLE + 5 if pens else 0) + _BETWEEN
        if used + width > widest + _BETWEEN or not rows:
            rows.append([])
            used = 0
        rows[-1].append((pens, box, width))
        used += width
    top = low.imag - 5
    for row in rows:
        baseline = top - max(box.ascent for _, box, _ in row)
        x = (low.real + high.real + _BETWEEN - sum(width for _, _, width in row)) / 2
        for pens, box, width in row:
            if pens:
                _sample(sketch, pens, complex(x, baseline + 0.27 * sketch.size))
            x += width
            middle = baseline + (box.ascent - box.descent) / 2
            sketch.put(box, complex(x - _BETWEEN - box.width / 2, middle))
        top = baseline - max(box.descent for _, box, _ in row) - 3.5


def _sample(sketch: Sketch, sample: Sample, start: complex) -> None:
    if pens := [pen for pen in sample if isinstance(pen, Pen)]:
        sketch.line((start, start + _SAMPLE), *pens)
    for shape in sample:
        if isinstance(shape, Shape):
            sketch.line(tuple(start + _SAMPLE - 4 + point for point in shape.points), shape.pen)


def orient(scene: Scene) -> None:
    """Axes for a space truss; a plane one needs none."""
    if scene.truss.dimensions == 3:
        axes(scene.sketch, scene.plan.projection)


def axes(sketch: Sketch, projection: Projection) -> None:
    """In a free corner of the figure if it has one, and otherwise at its left."""
    tips = [_AXIS * unit(axis) * (0.5 + abs(axis) / 2) for axis in projection.axes]
    boxes = [sketch.maths(Name(letter), 0.5) for letter in AXES[: len(tips)]]
    names = [off(tip, unit(tip), 2, half_of(box)) for tip, box in zip(tips, boxes, strict=True)]
    first, last = extent([0j, *names])
    half, (low, high) = (last - first) / 2 + 6 + 6j, sketch.bounds()
    xs = low.real + half.real, high.real - half.real
    ys = low.imag + half.imag, high.imag - half.imag
    corners = (complex(x, y) for y in ys for x in xs)
    wide, tall = half.real + 5, half.imag + 5
    free = (c for c in corners if not touches(block(c, 1, wide, tall), sketch.blocks))
    origin = next(free, complex(low.real - half.real - 2, ys[0])) - (first + last) / 2
    for tip, box, name in zip(tips, boxes, names, strict=True):
        arrow(sketch, origin, origin + tip, SLIGHT)
        sketch.put(box, origin + name)
