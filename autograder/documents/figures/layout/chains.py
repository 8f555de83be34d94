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
    """The distinct places along one axis in order, and the exact steps between them.

    Places that are too near a neighbour have a `second` chain, on the other side of the figure.
    """

    stations: tuple[float, ...]
    steps: tuple[Formula, ...]
    second: "Chain | None" = None


def chains(
    across: Iterable[Number], up: Iterable[Number], scale: float, units: Units
) -> tuple[Chain, Chain] | None:
    """None where the steps are too small at this scale, or too long to write."""
    orders = [sorted(set(places), key=Number.sample) for places in (across, up)]
    shown = display.natural_unit([*orders[0], *orders[1]], "length", units)

    def chain(order: list[Number], least: float, second: bool = False) -> Chain | None:
        clear, crowded = _thinned(order, least / scale)
        steps = [b - a for a, b in pairwise(clear)]
        if (crowded and second) or not all(map(_can_be_written, set(steps))):
            return None
        other = chain([order[0], *crowded], least, second=True) if crowded else None
        if crowded and other is None:
            return None
        written = (display.given_in(step, units.of("length"), shown) for step in steps)
        return Chain(tuple(place.sample() for place in clear), tuple(written), other)

    first, second = map(chain, orders, _NARROWEST)
    return (first, second) if first and second else None


def _thinned(order: list[Number], least: float) -> tuple[list[Number], list[Number]]:
    """The places that are at least this far apart, and the rest."""
    clear, crowded = order[:1], []
    for place in order[1:]:
        if place.sample() - clear[-1].sample() >= least:
            clear.append(place)
        else:
            crowded.append(place)
    return clear, crowded


def _can_be_written(step: Number) -> bool:
    return step.exact and len(plain(display.stated(step))) <= _LONGEST_TEXT
