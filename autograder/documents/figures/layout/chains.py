"""The dimensions that fix a set of points, and whether they can be read."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from autograder.quantities import display
from autograder.quantities.formula import Formula
from autograder.quantities.number import Number
from autograder.quantities.plain import plain
from autograder.quantities.units import Units

_NARROWEST = (10.0, 4.5)  # Points on the page, across and up, that a step needs for its figure.
_LONGEST_TEXT = 14


class Chain(NamedTuple):
    """The distinct places along one axis in order, and the exact steps between them."""

    stations: tuple[float, ...]
    steps: tuple[Formula, ...]


def chains(
    across: Iterable[Number], up: Iterable[Number], scale: float, units: Units
) -> tuple[Chain, Chain] | None:
    """None where the steps are too small at this scale, or too long to write."""
    orders = [sorted(set(places), key=Number.sample) for places in (across, up)]
    steps = [[b - a for a, b in pairwise(order)] for order in orders]
    for row, least in zip(steps, _NARROWEST, strict=True):
        if any(not step.exact or step.sample() * scale < least for step in row):
            return None
    if any(len(plain(display.stated(step))) > _LONGEST_TEXT for row in steps for step in row):
        return None
    shown = display.natural_unit([*orders[0], *orders[1]], "length", units)
    first, second = (
        Chain(
            tuple(value.sample() for value in order),
            tuple(display.given_in(step, units.of("length"), shown) for step in row),
        )
        for order, row in zip(orders, steps, strict=True)
    )
    return first, second
