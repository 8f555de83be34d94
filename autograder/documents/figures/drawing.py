"""A finished figure: lines and labels that any painter can copy.

A point is a complex number, x + yj in points with y up, so that turning is multiplying.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from autograder.documents.typesetting.boxes import Box


class Pen(NamedTuple):
    """Greys run from 0 (black) to 1 (white). Ends are round, but square-cut on dashes."""

    weight: float
    grey: float = 0.0
    dash: tuple[float, ...] = ()
    fill: float | None = None


class Shape(NamedTuple):
    """A line through these points, which is closed if its pen has a fill."""

    points: tuple[complex, ...]
    pen: Pen


# Points, and the pens that go over them in turn. A figure has too many to make a Shape of each.
Traced = tuple[tuple[complex, ...], tuple[Pen, ...]]


class Label(NamedTuple):
    """`origin` is the left end of the baseline, which runs along the unit vector `turn`."""

    box: Box
    origin: complex
    turn: complex = 1

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.box.runs)

    def strokes(self) -> Iterator[Shape]:
        """Its fraction bars and radical signs, where they fall in the figure."""
        for points, weight in self.box.strokes:
            yield Shape(tuple(self.origin + self.turn * complex(*p) for p in points), Pen(weight))


@dataclass(frozen=True)
class Drawing:
    """On the page, a point p lies at (p − corner) × zoom from the frame's lower left corner.

    `left_out` counts the labels that there was no room for, all of which a table carries.
    `joints` and `route` say where each joint and member of a whole truss is drawn.
    """

    width: float
    height: float
    corner: complex
    zoom: float
    lines: tuple[Traced, ...]
    labels: tuple[Label, ...]
    left_out: int
    # Only web pages need the words, so they are not written until asked for.
    words: Callable[[], tuple[str, str]] = field(compare=False, repr=False)
    joints: Mapping[str, complex] = field(compare=False, repr=False)
    route: Callable[[str], tuple[complex, ...]] = field(compare=False, repr=False)

    @property
    def shapes(self) -> tuple[Shape, ...]:
        return tuple(Shape(points, pen) for points, pens in self.lines for pen in pens)

    @cached_property
    def _said(self) -> tuple[str, str]:
        return self.words()

    @property
    def title(self) -> str:
        return self._said[0]

    @property
    def description(self) -> str:
        """All that the figure shows, for someone who cannot see it."""
        return self._said[1]

    def placed(self, point: complex) -> complex:
        return (point - self.corner) * self.zoom
