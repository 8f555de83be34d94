"""A drawing as a greyscale picture, for places that will not take SVG."""

import io
import math
from collections.abc import Iterator, Sequence
from itertools import cycle, pairwise

from PIL import Image, ImageDraw

from autograder.documents.figures.drawing import Drawing, Label, Shape
from autograder.documents.figures.geometry import cross, extent, unit
from autograder.documents.figures.painters.outlines import outlines

# Pillow draws hard edges, so the picture is drawn larger and averaged down.
_FINEST_DPI = 432
_STENCIL = 3


def png(drawing: Drawing, dpi: float) -> bytes:
    times = max(1, math.ceil(_FINEST_DPI / dpi))
    wide, tall = (math.ceil(side * dpi / 72) for side in (drawing.width, drawing.height))
    bitmap = _Bitmap(drawing, Image.new("L", (wide * times, tall * times), 255), times * dpi / 72)
    for shape in drawing.shapes:
        bitmap.draw(shape)
    for label in drawing.labels:
        bitmap.write(label)
    file = io.BytesIO()
    bitmap.image.reduce(times).save(file, "PNG", dpi=(dpi, dpi))
    return file.getvalue()


class _Bitmap:
    def __init__(self, drawing: Drawing, image: Image.Image, per_point: float) -> None:
        self.drawing, self.image, self.per_point = drawing, image, per_point
        self.pixels, self.scale = ImageDraw.Draw(image), per_point * drawing.zoom

    def draw(self, shape: Shape) -> None:
        points, pen = shape
        if pen.fill is not None:
            self.pixels.polygon([self._xy(point) for point in points], round(255 * pen.fill))
            points += points[:1]
        grey, half = round(255 * pen.grey), pen.weight / 2
        for start, end in _dashes(points, pen.dash) if pen.dash else pairwise(points):
            side = 1j * half * unit(end - start)
            # Pillow fills both edges of a polygon, which adds about a pixel to its width.
            side *= max(0.0, 1 - 0.5 / (half * self.scale))
            corners = (start + side, end + side, end - side, start - side)
            self.pixels.polygon([self._xy(corner) for corner in corners], grey)
        for x, y in map(self._xy, () if pen.dash else points):
            radius = max(0.0, half * self.scale - 0.5)
            self.pixels.ellipse((x - radius, y - radius, x + radius, y + radius), grey)

    def write(self, label: Label) -> None:
        for stroke in label.strokes():
            self.draw(stroke)
        for glyph in (glyph for run in label.box.runs for glyph in outlines(run) if glyph):
            self._stamp([[self._pixel(label.origin + label.turn * p) for p in c] for c in glyph])

    def _stamp(self, contours: list[list[complex]]) -> None:
        """Draw letters at a finer scale still, since Pillow's extra pixel would make them bold."""
        low, high = extent(point for contour in contours for point in contour)
        corner = complex(math.floor(low.real), math.floor(low.imag))
        size = (math.ceil(high.real - corner.real) + 1, math.ceil(high.imag - corner.imag) + 1)
        stencil = Image.new("L", (size[0] * _STENCIL, size[1] * _STENCIL))
        contours.sort(key=lambda contour: -abs(_area(contour)))
        knife, outer = ImageDraw.Draw(stencil), _area(contours[0])
        for contour in contours:
            points = [(point - corner) * _STENCIL for point in (*contour, contour[0])]
            knife.polygon(
                [(p.real, p.imag) for p in points], 255 if _area(contour) * outer > 0 else 0
            )
        self.image.paste(0, (int(corner.real), int(corner.imag)), stencil.reduce(_STENCIL))

    def _pixel(self, point: complex) -> complex:
        return (self.drawing.placed(point) * self.per_point).conjugate() + 1j * self.image.height

    def _xy(self, point: complex) -> tuple[float, float]:
        pixel = self._pixel(point)
        return pixel.real, pixel.imag


def _dashes(
    points: Sequence[complex], pattern: Sequence[float]
) -> Iterator[tuple[complex, complex]]:
    """The pattern carries on round corners."""
    steps = cycle(pattern)
    left, inked = next(steps), True
    for start, end in pairwise(points):
        while abs(end - start) > left:
            stop = start + left * unit(end - start)
            if inked:
                yield start, stop
            start, left, inked = stop, next(steps), not inked
        if inked:
            yield start, end
        left -= abs(end - start)


def _area(contour: Sequence[complex]) -> float:
    return sum(cross(a, b) for a, b in pairwise((*contour, contour[0]))) / 2
