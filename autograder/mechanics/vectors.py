"""Vectors in the plane or in space: of exact numbers, or `Rough` ones of floats."""

import math
import operator
from collections.abc import Iterable

from autograder.quantities.number import ONE, ZERO, Number, Real, total

Vector = tuple[Number, ...]
Rough = tuple[float, ...]
AXES = ("x", "y", "z")


def zero(dimensions: int) -> Vector:
    return (ZERO,) * dimensions


def along(axis: int, dimensions: int) -> Vector:
    return (ZERO,) * axis + (ONE,) + (ZERO,) * (dimensions - axis - 1)


def with_part(a: Vector, axis: int, part: Number) -> Vector:
    return (*a[:axis], part, *a[axis + 1 :])


def plus(a: Vector, b: Vector) -> Vector:
    return tuple(map(operator.add, a, b))


def minus(a: Vector, b: Vector) -> Vector:
    if len(a) == 2:  # Written out, it is twice as quick.
        return a[0] - b[0], a[1] - b[1]
    return tuple(map(operator.sub, a, b))


def scaled(a: Vector, factor: Real) -> Vector:
    return tuple([x * factor for x in a])


def dot(a: Vector, b: Vector) -> Number:
    return total(map(operator.mul, a, b))


def cross(a: Vector, b: Vector) -> Vector:
    """In the plane this has one component, anticlockwise positive."""
    if len(a) == 2:
        return (a[0] * b[1] - a[1] * b[0],)
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def size(a: Vector) -> Number:
    return dot(a, a).sqrt()


def normalised(a: Vector) -> Vector:
    return scaled(a, 1 / size(a))


def sample(a: Vector) -> Rough:
    """As floats, with any symbols at their stand-in sizes."""
    return tuple(map(Number.sample, a))


def step(start: Rough, end: Rough) -> Rough:
    return tuple(map(operator.sub, end, start))


def rough_dot(a: Iterable[float], b: Iterable[float]) -> float:
    return math.fsum(map(operator.mul, a, b))


def rough_cross(a: Rough, b: Rough) -> Rough:
    if len(a) == 2:
        return (a[0] * b[1] - a[1] * b[0],)
    return tuple(a[i] * b[j] - a[j] * b[i] for i, j in ((1, 2), (2, 0), (0, 1)))


def rough_unit(a: Rough) -> Rough:
    length = math.hypot(*a)
    return tuple([part / length for part in a])
