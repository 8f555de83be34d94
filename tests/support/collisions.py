"""Finds what overlaps in a drawing, from its ink alone. It shares no geometry with the placer."""

import math
from itertools import combinations, pairwise

from autograder.documents.figures.drawing import Drawing


def faults(drawing: Drawing) -> list[str]:
    """Each label that touches a label or a line, and whatever leaves the frame."""
    labels = [(label.text, _corners(label)) for label in drawing.labels]
    lines = [(a, b, shape.pen.weight / 2) for shape in drawing.shapes for a, b in _edges(shape)]
    found = [
        f"{one!r} touches {other!r}"
        for (one, a), (other, b) in combinations(labels, 2)
        if _near(a, b, 0) and _overlap(a, b)
    ]
    for text, corners in labels:
        if any(_near(corners, (a, b), r) and _gap(corners, a, b) <= r for a, b, r in lines):
            found.append(f"{text!r} touches a line")
        if not all(_in_frame(drawing, corner, 0) for corner in corners):
            found.append(f"{text!r} leaves the frame")
    if not all(_in_frame(drawing, p, r) for a, b, r in lines for p in (a, b)):
        found.append("a line leaves the frame")
    return found


def _corners(label):
    box, (x, y), (c, s) = label.box, _xy(label.origin), _xy(label.turn)
    own = ((0, -box.descent), (box.width, -box.descent), (box.width, box.ascent), (0, box.ascent))
    return [(x + u * c - v * s, y + u * s + v * c) for u, v in own]


def _xy(point):
    return point.real, point.imag


def _edges(shape):
    points = [_xy(point) for point in shape.points]
    return pairwise(points + points[:1] if shape.pen.fill is not None else points)


def _sides(corners):
    return pairwise([*corners, corners[0]])


def _near(one, other, reach):
    return all(
        min(p[i] for p in one) <= max(p[i] for p in other) + reach
        and min(p[i] for p in other) <= max(p[i] for p in one) + reach
        for i in (0, 1)
    )


def _left_of(a, b, p):
    return (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]) > 0


def _inside(corners, point):
    return all(_left_of(a, b, point) for a, b in _sides(corners))


def crosses(a, b, c, d):
    return _left_of(a, b, c) != _left_of(a, b, d) and _left_of(c, d, a) != _left_of(c, d, b)


def _overlap(one, other):
    return _inside(other, one[0]) or any(_gap(one, a, b) == 0 for a, b in _sides(other))


def _gap(corners, a, b):
    """From a rectangle to a line segment; zero if they meet."""
    if _inside(corners, a) or any(crosses(a, b, c, d) for c, d in _sides(corners)):
        return 0
    return min(
        min(_to_segment(c, a, b), _to_segment(a, c, d), _to_segment(b, c, d))
        for c, d in _sides(corners)
    )


def _to_segment(p, a, b):
    dx, dy = b[0] - a[0], b[1] - a[1]
    t = ((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy or 1)
    t = min(1, max(0, t))
    return math.dist(p, (a[0] + t * dx, a[1] + t * dy))


def _in_frame(drawing, point, reach):
    x, y = _xy(drawing.placed(complex(*point)))
    r = reach * drawing.zoom - 1e-6
    return r <= x <= drawing.width - r and r <= y <= drawing.height - r
