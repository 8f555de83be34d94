"""The dimensions that fix a set of points, and whether they can be read."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.quantities.formula import Formula
from autograder.quantities.number import Number
from autograder.quantities.plain import plain

_NARROWEST = (10.0, 4.5)  # Points on the page, across and up, that a step needs for its figure.
_LONGEST_TEXT = 14


class Chain(NamedTuple):
    """The distinct places along one axis in order, and the exact steps between them."""

    stations: tuple[float, ...]
    steps: tuple[Formula, ...]
    symbolic: tuple[bool, ...]


def chains(places: Sequence[Vector], scale: float) -> tuple[Chain, Chain] | None:
    """Across and up. None where the steps are too small at this scale, or too long to write."""
    orders = [sorted({place[axis] for place in places}, key=Number.sample) for axis in (0, 1)]
    steps = [[b - a for a, b in pairwise(order)] for order in orders]
    for row, least in zip(steps, _NARROWEST, strict=True):
        if any(not step.exact or step.sample() * scale < least for step in row):
            return None
    across, up = (
        Chain(
            tuple(value.sample() for value in order),
            tuple(map(display.stated, row)),
            tuple(bool(step.symbols) for step in row),
        )
        for order, row in zip(orders, steps, strict=True)
    )
    legible = all(len(plain(step)) <= _LONGEST_TEXT for step in across.steps + up.steps)
    return (across, up) if legible else None
