"""Typeset text and maths, ready to be put anywhere. Lengths are in points, and y is up."""

from collections.abc import Iterable
from typing import NamedTuple


class Run(NamedTuple):
    """Characters in one font, from a point on their baseline. `font` is a name in `fonts`."""

    x: float
    y: float
    text: str
    font: str
    size: float


class Stroke(NamedTuple):
    """A fraction bar, a radical sign or a tall bracket, as a line through these points."""

    points: tuple[tuple[float, float], ...]
    weight: float


class Box(NamedTuple):
    """The origin is the left end of the baseline. `descent` is positive below it."""

    width: float
    ascent: float
    descent: float
    runs: tuple[Run, ...] = ()
    strokes: tuple[Stroke, ...] = ()


def gap(width: float) -> Box:
    return Box(width, 0.0, 0.0)


def row(boxes: Iterable[Box]) -> Box:
    """Side by side on one baseline."""
    placed, x = [], 0.0
    for box in boxes:
        placed.append((box, x, 0.0))
        x += box.width
    return placed[0][0] if len(placed) == 1 else arranged(placed, x)


def arranged(parts: Iterable[tuple[Box, float, float]], width: float) -> Box:
    """Boxes with their origins at (x, y), as one box of this width."""
    runs: list[Run] = []
    strokes: list[Stroke] = []
    ascent = descent = 0.0
    for (_, above, below, own_runs, own_strokes), x, y in parts:
        if above + y > ascent:
            ascent = above + y
        if below - y > descent:
            descent = below - y
        if not (x or y):
            runs += own_runs
            strokes += own_strokes
            continue
        for a, b, text, font, size in own_runs:
            # This is the hottest line in printing, and Run(...) takes twice as long.
            runs.append(tuple.__new__(Run, (a + x, b + y, text, font, size)))
        for points, weight in own_strokes:
            strokes.append(Stroke(tuple([(a + x, b + y) for a, b in points]), weight))
    return Box(width, ascent, descent, tuple(runs), tuple(strokes))


def scaled(box: Box, factor: float) -> Box:
    runs = (Run(r.x * factor, r.y * factor, r.text, r.font, r.size * factor) for r in box.runs)
    strokes = (
        Stroke(tuple((x * factor, y * factor) for x, y in points), weight * factor)
        for points, weight in box.strokes
    )
    size = (box.width * factor, box.ascent * factor, box.descent * factor)
    return Box(*size, tuple(runs), tuple(strokes))


def rule(width: float, weight: float) -> Box:
    """A level line along the baseline."""
    return Box(width, weight / 2, weight / 2, (), (Stroke(((0, 0), (width, 0)), weight),))


def frame(width: float, height: float, weight: float) -> Box:
    """A rectangle that stands on the baseline."""
    corners = ((0.0, 0.0), (width, 0.0), (width, height), (0.0, height), (0.0, 0.0))
    return Box(width, height, 0.0, (), (Stroke(corners, weight),))
