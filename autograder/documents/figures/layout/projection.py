"""The point of view from which a space truss is clearest."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from autograder.documents.figures.geometry import cross, crossings, distance, extent, turned, unit

Place = tuple[float, ...]

# Degrees round from the z axis and above the level, the most natural first. y stays upright.
_BEARINGS = (32, 22, 42, 14, 52, 74, -32, -20, -44, -60)
_HEIGHTS = (22, 40, 12)
_EACH_CROSSING = 0.85  # What is left of a view's merit for each pair of members that cross in it.
# Where members cross from every side, a view from high up spares a few but jumbles the storeys.
_MOST_CROSSINGS = 4
_LEAST_SPREAD = math.sin(math.radians(25))
_MOST_JUDGED = 24


class Projection(NamedTuple):
    """Where a unit step along each axis goes on the page, and how far toward the reader."""

    axes: tuple[complex, ...]
    depths: tuple[float, ...]

    def flat(self, place: Place) -> complex:
        return sum([part * axis for part, axis in zip(place, self.axes, strict=True)], 0j)

    def depth(self, place: Place) -> float:
        return sum(part * axis for part, axis in zip(place, self.depths, strict=True))


PLANE = Projection((1 + 0j, 1j), (0.0, 0.0))


def clearest(places: Sequence[Place], members: Sequence[tuple[int, int]]) -> Projection:
    """The view in which joints stand clear of each other and of members, and few members cross."""
    judged = len(places) <= _MOST_JUDGED
    views = [_seen_from(bearing, height) for height in _HEIGHTS for bearing in _BEARINGS]
    # An odd view must be clearly better than a natural one to be chosen.
    merits = [
        _openness(view, places, members) * (1 - 0.02 * (i % len(_BEARINGS)) - 0.003 * i)
        for i, view in enumerate(views)
    ]
    best, chosen = 0.0, views[0]
    for merit, view in sorted(zip(merits, views, strict=True), key=lambda pair: -pair[0]):
        if merit <= best:  # Crossings only lower a merit, so the rest need not be counted.
            break
        crossed = min(count_crossings(view, places, members), _MOST_CROSSINGS) if judged else 0
        own = merit * _EACH_CROSSING**crossed
        if own > best:
            best, chosen = own, view
    return chosen


def count_crossings(
    view: Projection, places: Sequence[Place], bars: Sequence[tuple[int, int]]
) -> int:
    """The pairs of members that seem to cross."""
    points = [view.flat(place) for place in places]
    lines = [(points[a], points[b]) for a, b in bars if points[a] != points[b]]
    shares = (crossings(a, b - a, lines[i + 1 :]) for i, (a, b) in enumerate(lines))
    return sum(share < 0.999 for own in shares for share in own)


def _seen_from(bearing: float, height: float) -> Projection:
    b, h = turned(bearing), turned(height)
    axes = (
        complex(b.real, -b.imag * h.imag),
        complex(0, h.real),
        -complex(b.imag, b.real * h.imag),
    )
    return Projection(axes, (b.imag * h.real, h.imag, b.real * h.real))


def _openness(view: Projection, places: Sequence[Place], bars: Sequence[tuple[int, int]]) -> float:
    points = [view.flat(place) for place in places[:: 1 + len(places) // (2 * _MOST_JUDGED)]]
    low, high = extent(points)
    apart = [abs(a - b) / 2 for a, b in combinations(points, 2)]
    if len(places) <= _MOST_JUDGED:
        apart += [
            distance(point, points[a], points[b])
            for a, b in bars[: _MOST_JUDGED * 2]
            for i, point in enumerate(points)
            if i != a and i != b
        ]
        # A member that only seems to run along an axis would hide that axis's arrows.
        leans = (cross(points[b] - points[a], unit(axis)) for a, b in bars for axis in view.axes)
        apart += [abs(lean) for lean in leans if abs(lean) > 1e-9 * abs(high - low)]
    size = max((high - low).real / 1.6, (high - low).imag) or 1.0  # Frames are wider than tall.
    # A soft minimum: joints that coincide from every side must not hide all the other gaps.
    clear = 1 / math.sqrt(sum(1 / (0.004 + gap / size) ** 2 for gap in apart))
    # Loads along two axes that nearly line up could not be told apart.
    spread = min(abs(cross(unit(a), unit(b))) for a, b in combinations(view.axes, 2))
    return clear * min(1.0, spread / _LEAST_SPREAD) ** 2
