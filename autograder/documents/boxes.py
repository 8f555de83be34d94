"""Typeset text and maths, ready to be put anywhere. Lengths are in points, and y is up."""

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
