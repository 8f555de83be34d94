"""Where a section crosses its members: a straight line if one will do, and otherwise a curve."""

from collections.abc import Sequence
from itertools import combinations, pairwise, permutations

from autograder.documents.figures.geometry import RIGHT, UP, cross, crossings, dot, unit

Line = tuple[complex, complex]
Path = tuple[complex, ...]

_STUB = 0.33
_OVERRUN = 14.0
_MOST_ORDERED = 5


def cut_through(lines: Sequence[Line], whole: Sequence[Line]) -> tuple[list[complex], list[Path]]:
    """The point on each member, which runs from its kept end, and the marks of the cut.

    No line may cross the members left `whole`: where every one would, faces get a dash each.
    """
    thirds = [start + _STUB * (end - start) for start, end in lines]
    slants = [unit(b - a) for a, b in combinations(thirds[:6], 2)]
    for way in (UP, RIGHT, *slants) if lines else ():
        if faces := _straight(lines, thirds, way):
            ordered = sorted(faces, key=lambda face: dot(face, way))
            path: Path = (ordered[0] - _OVERRUN * way, ordered[-1] + _OVERRUN * way)
            if _clear(path, whole):
                return faces, [path]
    # Crossing every member from the same hand keeps the kept part on one side of the curve.
    gates = [(face, 1j * unit(b - a)) for face, (a, b) in zip(thirds, lines, strict=True)]
    if 0 < len(gates) <= _MOST_ORDERED and _clear(path := _curve(gates), whole):
        return thirds, [path]
    dashes: list[Path] = [(face - 8.6 * across, face + 8.6 * across) for face, across in gates]
    return thirds, [dash for dash in dashes if _clear(dash, whole)]


def _clear(path: Path, whole: Sequence[Line]) -> bool:
    steps = ((a, b - a) for a, b in pairwise(path) if a != b)
    return all(share > 1 for a, step in steps for share in crossings(a, step, whole))


def _straight(lines: Sequence[Line], thirds: list[complex], way: complex) -> list[complex]:
    leans = [cross(way, unit(end - start)) for start, end in lines]
    if min(leans) < 0.3 and max(leans) > -0.3:
        return []
    for point in thirds:
        shares = [cross(way, point - start) / cross(way, end - start) for start, end in lines]
        if all(0.18 < share < 0.56 for share in shares):
            return [a + share * (b - a) for (a, b), share in zip(lines, shares, strict=True)]
    return []


def _curve(gates: list[Line]) -> Path:
    """A curve through each point in its direction, in the order that makes it shortest."""

    def length(order: tuple[Line, ...]) -> float:
        return sum(abs(b - 8 * into - a - 8 * out) for (a, out), (b, into) in pairwise(order))

    order = min(permutations(gates), key=length)
    points = [order[0][0] - _OVERRUN * order[0][1]]
    for (a, out), (b, into) in pairwise(order):
        reach = min(22.0, 0.4 * abs(b - a))
        c, d = a + reach * out, b - reach * into
        steps = ((1 - i / 10, i / 10) for i in range(10))
        points += [s**3 * a + 3 * s * t * (s * c + t * d) + t**3 * b for s, t in steps]
    return (*points, order[-1][0], order[-1][0] + _OVERRUN * order[-1][1])
