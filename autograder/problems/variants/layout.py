"""Whether a truss can be drawn clearly. No angle is computed, since acos differs by machine."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from autograder.mechanics import vectors
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Rough, rough_dot, step
from autograder.problems.variants.rules import exceeds

_Ends = tuple[str, str]

_SHARPEST_CORNER = 0.92  # The cosine of 23°.
_SHORTEST = 1 / 12  # Of the longest member.
_CLEARANCE = 1 / 50  # Between a member and another joint, as a share of the member's length.


def places_of(truss: Truss) -> dict[str, Rough]:
    return {joint: vectors.sample(place) for joint, place in truss.joints.items()}


def is_well_shaped(points: Sequence[Rough]) -> bool:
    """Whether a triangle, with its corners in clockwise order, has no angle below 23°."""
    for i, point in enumerate(points):
        u, v = step(point, points[i - 1]), step(point, points[i - 2])
        if u[0] * v[1] <= u[1] * v[0] or _sharper(u, v, _SHARPEST_CORNER):
            return False
    return True


def has_sliver(truss: Truss, places: Mapping[str, Rough], sharpest: float) -> bool:
    squares = [_square(step(places[a], places[b])) for a, b in _lines(truss)]
    if squares and exceeds(max(squares) * _SHORTEST * _SHORTEST, min(squares)):
        return True
    for joint, names in truss.members_at.items():
        others = dict.fromkeys(truss.members[name].other_end(joint) for name in names)
        for u, v in combinations([step(places[joint], places[o]) for o in others], 2):
            if _sharper(u, v, sharpest):
                return True
    return False


def has_crossing(truss: Truss, places: Mapping[str, Rough]) -> bool:
    """In the plane only. The two diagonals of a braced panel cross on purpose, and do not count."""
    if truss.dimensions == 3:
        return False
    spots = {joint: complex(*place) for joint, place in places.items()}
    for first, second in _near_pairs(truss, places):
        views = _seen_from(first, second, spots), _seen_from(second, first, spots)
        if any(map(_too_near_the_line, (*views[0], *views[1]))):
            return True
        straddled = all(len(ends) == 2 and ends[0].imag * ends[1].imag < -1e-12 for ends in views)
        if straddled and not _panel(truss, first, second):
            return True
    return False


def _lines(truss: Truss) -> list[_Ends]:
    """Members that share both ends are drawn side by side, so they count as one line."""
    return list(dict.fromkeys((min(m.ends), max(m.ends)) for m in truss.members.values()))


def _near_pairs(truss: Truss, places: Mapping[str, Rough]) -> Iterator[tuple[_Ends, _Ends]]:
    reaches = sorted((sorted(places[j][0] for j in line), line) for line in _lines(truss))
    for i, ((_, right), line) in enumerate(reaches):
        for (left, _), other in reaches[i + 1 :]:
            if left > right:
                break
            yield line, other


def _seen_from(line: _Ends, other: _Ends, spots: Mapping[str, complex]) -> list[complex]:
    """The other's own ends, on axes in which the line runs from 0 to 1."""
    start, along = spots[line[0]], spots[line[1]] - spots[line[0]]
    return [(spots[joint] - start) / along for joint in other if joint not in line and along]


def _too_near_the_line(spot: complex) -> bool:
    return -1e-9 < spot.real < 1 + 1e-9 and exceeds(_CLEARANCE, abs(spot.imag))


def _panel(truss: Truss, first: _Ends, second: _Ends) -> bool:
    """Whether members, or the ground between two supports, run round all four ends."""

    def joined(a: str, b: str) -> bool:
        grounded = a in truss.supports and b in truss.supports
        return grounded or any(b in truss.members[name].ends for name in truss.members_at[a])

    return all(joined(a, b) for a in first for b in second)


def _sharper(u: Rough, v: Rough, cosine: float) -> bool:
    return exceeds(rough_dot(u, v), cosine * math.sqrt(_square(u) * _square(v)))


def _square(u: Rough) -> float:
    return rough_dot(u, u)
