"""A drawing as a greyscale picture, for places that will not take SVG."""

import cmath
import io
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import cycle, pairwise

from PIL import Image, ImageDraw, ImageFont

from autograder.documents import fonts
from autograder.documents.figures.drawing import Drawing, Label, Shape
from autograder.documents.figures.geometry import unit

# Pillow draws hard edges, so the picture is drawn larger and averaged down.
_FINEST_DPI = 432


def png(drawing: Drawing, dpi: float) -> bytes:
    times = max(1, math.ceil(_FINEST_DPI / dpi))
    wide, tall = (math.ceil(side * dpi / 72) for side in (drawing.width, drawing.height))
    plate = _Plate(drawing, Image.new("L", (wide * times, tall * times), 255), times * dpi / 72)
    for shape in drawing.shapes:
        plate.draw(shape)
    for label in drawing.labels:
        plate.write(label)
    file = io.BytesIO()
    plate.image.reduce(times).save(file, "PNG", dpi=(dpi, dpi))
    return file.getvalue()


class _Plate:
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
        for run in label.box.runs:
            x, y = self._xy(label.origin + label.turn * complex(run.x, run.y))
            face = _face(run.font, round(run.size * self.scale, 1))
            if label.turn == 1:
                self.pixels.text((x, y), run.text, 0, face, anchor="ls")
                continue
            reach = math.ceil(face.getlength(run.text) + face.size)
            stencil = Image.new("L", (2 * reach, 2 * reach))
            ImageDraw.Draw(stencil).text((reach, reach), run.text, 255, face, anchor="ls")
            stencil = stencil.rotate(
                math.degrees(cmath.phase(label.turn)), Image.Resampling.BILINEAR
            )
            self.image.paste(0, (round(x) - reach, round(y) - reach), stencil)

    def _xy(self, point: complex) -> tuple[float, float]:
        placed = self.drawing.placed(point) * self.per_point
        return placed.real, self.image.height - placed.imag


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


@lru_cache(maxsize=64)
def _face(font: str, size: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(fonts.path(font), size, layout_engine=ImageFont.Layout.BASIC)
