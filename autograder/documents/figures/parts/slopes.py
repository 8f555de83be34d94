"""How steep a line is, shown as books show it: a small slope triangle, or an angle."""

import math
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import arc, dot, unit
from autograder.documents.figures.layout.sketch import Rank, Sketch
from autograder.documents.figures.layout.spots import around, beside, either
from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.quantities.formula import Digits, Formula, Ratio, WithUnit
from autograder.quantities.number import Number, number
from autograder.working.notation import proportion

_FINE = Pen(0.45)
_LARGEST_SIDE, _SMALL_SIDE, _ROOTED_SIDE = 99, 10, 5
_HYPOTENUSE = 15.0
_LEAST_SIDE = 5.0
_SMALLER = 2.0


class Triangle(NamedTuple):
    """`slant` is given only where it is short."""

    run: Formula
    rise: Formula
    slant: Formula | None = None


def slope_of(direction: Vector) -> Triangle | Formula | None:
    """A triangle, or the angle to the horizontal. None for a level or an upright line."""
    x, y = direction
    return _slope(x, y) if x and y else None


@lru_cache(maxsize=1024)
def _slope(x: Number, y: Number) -> Triangle | Formula:
    """Whole numbers if they help; else the sides as dimensioned, if short; else an angle.

    3 : 4 : 5 and 1 : 2 : √5 give a cosine at a glance, and 14 : 27 : 5√37 does not.
    """
    ratio = abs(y.sample() / x.sample())
    whole = Fraction(ratio).limit_denominator(_LARGEST_SIDE)
    rise, run = whole.numerator, whole.denominator
    symbolic = bool((x.symbols or y.symbols) and (y / x).symbols)
    if not symbolic and abs(rise / run - ratio) < 1e-9 and 0 < rise <= _LARGEST_SIDE:
        slant, small = number(run**2 + rise**2).sqrt(), max(run, rise) <= _SMALL_SIDE
        # A problem in symbols keeps its roots in every equation, so its figure must show them.
        helps = slant.fraction is not None or max(run, rise) <= _ROOTED_SIDE or bool(x.symbols)
        if helps and isinstance(proportion(run / slant), Ratio):
            return Triangle(Digits(str(run)), Digits(str(rise)), display.exact(slant))
        if small:
            return Triangle(Digits(str(run)), Digits(str(rise)))
    sides = [display.stated(size_of(side)) for side in (x, y)]
    if symbolic or all(isinstance(side, Digits) and len(side.text) < 6 for side in sides):
        return Triangle(*sides)
    return WithUnit(display.decimal(round(math.degrees(math.atan(ratio)), 6)), "°")


def acute(angle: Number) -> Formula:
    """An angle from +x, as the angle to the horizontal."""
    return WithUnit(display.stated(size_of(angle - 180 * round(angle.sample() / 180))), "°")


def size_of(value: Number) -> Number:
    """Its magnitude, as the figure has it: symbols are drawn at their stand-in sizes."""
    return -value if value.sample() < 0 else value


def mark_slope(
    sketch: Sketch,
    start: complex,
    way: complex,
    direction: Vector,
    side: complex,
    roomy: bool = True,
) -> None:
    """Marks the line that runs on from `start`. A triangle goes on the `side` given.

    Unless it is `roomy` across the line, a hypotenuse with a root in it is not written.
    """
    slope = slope_of(direction)
    if isinstance(slope, Triangle):
        if not roomy and not isinstance(slope.slant, Digits):
            slope = slope._replace(slant=None)
        _triangle(sketch, start + 3 * way, way, slope, side)
    elif slope is not None:
        mark_angle(sketch, start, way, slope)


def mark_angle(
    sketch: Sketch, vertex: complex, way: complex, angle: Formula, radius: float = 14
) -> None:
    level = complex(math.copysign(1, way.real))
    sketch.line((vertex, vertex + (radius + 7) * level), _FINE)
    sketch.line(arc(vertex, radius, level, way), _FINE)
    between, under = unit(level + way), complex(0, -math.copysign(1, way.imag))
    spots = either(
        around(vertex, (between, unit(level + between)), (radius + 2, radius + 5, radius + 9)),
        around(vertex + radius * level, (under, unit(level + under), level), (2.5, 9)),
    )
    sketch.label(sketch.maths(angle, 1.2), Rank.SLOPE, spots, vertex + radius * between)


def _triangle(sketch: Sketch, start: complex, way: complex, slope: Triangle, side: complex) -> None:
    step = _HYPOTENUSE * way
    sliver = min(abs(step.real), abs(step.imag)) < _LEAST_SIDE
    if sliver:
        # Drawn true it would be lost in the line, so it stands beside it and is made stouter.
        x, y = (math.copysign(max(abs(part), _LEAST_SIDE), part) for part in (step.real, step.imag))
        start, step = start + 4.2 * side, complex(x, y)
    end = start + step
    level_first, upright_first = complex(end.real, start.imag), complex(start.real, end.imag)
    corner = max((level_first, upright_first), key=lambda c: dot(c - (start + end) / 2, side))
    sketch.line((start, corner, end, start) if sliver else (start, corner, end), _FINE)
    level, upright = (start, end) if corner == level_first else (end, start)
    for length, tip, other in ((slope.run, level, upright), (slope.rise, upright, level)):
        middle, out = (corner + tip) / 2, unit(corner - other)
        spots = either(
            around(middle, (out,), (1.6,)),
            around((middle + corner) / 2, (out,), (1.6, 3.5)),
            around(corner, (out, unit(out + unit(corner - tip)), unit(corner - tip)), (1.8, 4)),
        )
        sketch.label(sketch.maths(length, _SMALLER), Rank.SLOPE, spots, middle)
    if slope.slant is not None and not sliver:
        away = (start + end) / 2 - corner
        shift = -1.2 * unit(away)
        spots = beside(start + shift, end + shift, away, (0.5, 0.7))
        sketch.label(sketch.maths(slope.slant, _SMALLER), Rank.EXTRA, spots, start)
