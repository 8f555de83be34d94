"""Where a text can be read in several ways, every way is tried: none is guessed."""

from collections.abc import Callable, Iterator
from enum import Enum
from typing import TypeVar

from autograder.quantities.typed.reading import UnreadableError

T = TypeVar("T")
MOST_WAYS = 8


class Doubt(Enum):
    COMMA = "The comma could be a decimal mark or could group thousands."
    POINT = "The point could be a decimal mark or could group thousands."
    BELOW = "It is unclear how much is below the fraction line."
    TIMES = "It is unclear whether the last factors are above or below the fraction line."
    ROOT = "It is unclear how much is under the root sign."
    POWER = "It is unclear what the power is."
    MIXED = "The dash could be a minus, or could join a whole number to a fraction."
    BRACKETS = "Brackets round a number can mean that it is negative."
    LETTER = "A letter here could be a symbol, a unit, or T or C."
    KILO = "The k could mean kips or kilonewtons."
    LABEL = "The C could name the answer or could mean compression."
    VALUES = "It gives values that do not agree."


class Alternatives:
    """One route through a text's doubts. Past the end of `route`, the first way is taken."""

    def __init__(self, route: tuple[int, ...] = ()) -> None:
        self.route = route
        self.met: list[tuple[Doubt, int]] = []

    def pick(self, doubt: Doubt, *ways: T) -> T:
        step = len(self.met)
        self.met.append((doubt, len(ways)))
        return ways[self.route[step] if step < len(self.route) else 0]


def every_way(read: Callable[[Alternatives], T], doubts: list[Doubt]) -> Iterator[T]:
    """The result of `read` along each route. The doubts met are added to `doubts`."""
    routes: list[tuple[int, ...]] = [()]
    for route in routes:
        alternatives = Alternatives(route)
        yield read(alternatives)
        for step, (doubt, ways) in list(enumerate(alternatives.met))[len(route) :]:
            doubts.append(doubt)
            start = route + (0,) * (step - len(route))
            routes += [(*start, way) for way in range(1, ways)]
        if len(routes) > MOST_WAYS:
            raise UnreadableError("It can be read in too many ways. Add brackets.")
