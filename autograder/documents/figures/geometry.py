"""Plane geometry on points held as complex numbers."""

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

RIGHT, UP, LEFT, DOWN = 1 + 0j, 1j, -1 + 0j, -1j


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else RIGHT


def turned(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def cross(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real


def distance(point: complex, start: complex, end: complex) -> float:
    """From a point to a line segment."""
    if start == end:
        return abs(point - start)
    share = min(1.0, max(0.0, ((point - start) / (end - start)).real))
    return abs(point - start - share * (end - start))


def crossings(
    start: complex, step: complex, lines: Iterable[tuple[complex, complex]]
) -> list[float]:
    """Where a ray crosses these lines, in steps from its start."""
    found = []
    for first, second in lines:
        a, b = (first - start) / step, (second - start) / step
        if a.imag * b.imag < 1e-12 and abs(a.imag - b.imag) > 1e-9:
            reach = a.real + (b.real - a.real) * a.imag / (a.imag - b.imag)
            if reach > 1e-6:
                found.append(reach)
    return found


def scale_within(size: complex, room: complex) -> float:
    """The largest scale at which a width and height fit the room."""
    return min(room.real / (size.real or 1e-12), room.imag / (size.imag or 1e-12))


def clearance(way: complex, taken: Iterable[complex]) -> float:
    """The angle in degrees from a unit vector to the nearest of some others."""
    nearest = max([way.real * t.real + way.imag * t.imag for t in taken], default=-1.0)
    return math.degrees(math.acos(max(-1.0, min(1.0, nearest))))


def gaps(taken: Iterable[float]) -> list[tuple[float, complex]]:
    """The width in radians and the middle of each opening between lines at these angles."""
    angles = sorted(taken) or [-math.pi / 2]
    return [
        (b - a, cmath.rect(1, (a + b) / 2)) for a, b in pairwise([*angles, angles[0] + math.tau])
    ]


def arc(centre: complex, radius: float, start: complex, end: complex) -> tuple[complex, ...]:
    """The short way round from one direction to another."""
    step = cmath.rect(1, cmath.phase(end / start) / 6)
    return tuple(centre + radius * start * step**i for i in range(7))


def hull(points: Iterable[complex]) -> list[complex]:
    """The corners of the convex hull; just the two ends, for points in a line."""
    ordered = sorted(points, key=lambda p: (round(p.real, 6), p.imag))
    return _chain(ordered)[:-1] + _chain(ordered[::-1])[:-1]


def _chain(points: Sequence[complex]) -> list[complex]:
    kept: list[complex] = []
    for point in points:
        while len(kept) > 1 and cross(kept[-1] - kept[-2], point - kept[-2]) <= 1e-6:
            kept.pop()
        kept.append(point)
    return kept


def extent(points: Iterable[complex]) -> tuple[complex, complex]:
    """The lower left and upper right corners of the box round these points."""
    xs, ys = zip(*[(p.real, p.imag) for p in points], strict=True)
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))
