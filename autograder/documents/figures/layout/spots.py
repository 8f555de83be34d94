"""Where a label might go, best first. `half` is half its width plus j times half its height."""

import math
from collections.abc import Callable, Iterable, Iterator

from autograder.documents.figures.geometry import RIGHT, turned, unit

# The middle of a label, and the direction that it reads in.
Spot = tuple[complex, complex]
Spots = Callable[[complex], Iterable[Spot]]

COMPASS = tuple(turned(angle) for angle in (90, 45, 135, 0, 180, -45, -135, -90))
_SHARES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78)
_GAP = 3.9


def off(point: complex, way: complex, gap: float, half: complex) -> complex:
    """The middle of a level label whose nearest side or corner is `gap` from a point."""
    x, y = 1.7 * way.real, 1.7 * way.imag
    x = x if -1 < x < 1 else math.copysign(1, x)
    y = y if -1 < y < 1 else math.copysign(1, y)
    return point + gap * way + complex(x * half.real, y * half.imag)


def around(point: complex, ways: Iterable[complex], gaps: Iterable[float]) -> Spots:
    def spots(half: complex) -> Iterator[Spot]:
        for gap in gaps:
            for way in ways:
                yield off(point, way, gap, half), RIGHT

    return spots


def beside(start: complex, end: complex, side: complex, shares: Iterable[float] = _SHARES) -> Spots:
    """Level, next to a line: on the side that `side` points to if there is room."""

    def spots(half: complex) -> Iterator[Spot]:
        normal = _facing(end - start, side)
        reach = normal * (_GAP + abs(normal.real) * half.real + abs(normal.imag) * half.imag)
        for share in shares:
            point = start + share * (end - start)
            yield point + reach, RIGHT
            yield point - reach, RIGHT

    return spots


def along(start: complex, end: complex, side: complex, shares: Iterable[float] = _SHARES) -> Spots:
    """Next to a line and turned to read along it, never upside down."""

    def spots(half: complex) -> Iterator[Spot]:
        way = unit(end - start)
        turn = way if way.real > 1e-6 or (way.real > -1e-6 and way.imag > 0) else -way
        reach = _facing(way, side) * (_GAP + half.imag)
        for share in shares:
            point = start + share * (end - start)
            yield point + reach, turn
            yield point - reach, turn

    return spots


def either(*choices: Spots) -> Spots:
    return lambda half: (spot for choice in choices for spot in choice(half))


def _facing(line: complex, side: complex) -> complex:
    normal = unit(line) * 1j
    return normal if (side / normal).real >= 0 else -normal
