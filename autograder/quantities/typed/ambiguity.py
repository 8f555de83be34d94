"""Where a text can be read in several ways, every way is tried: none is guessed."""

from collections.abc import Callable, Iterator
from enum import Enum
from typing import TypeVar

from autograder.quantities.typed.reading import UnreadableError

T = TypeVar("T")
MOST_WAYS = 8


class Doubt(Enum):
    """Each value is the key of the sentence that explains it."""

    COMMA = "typed.comma"
    POINT = "typed.point"
    BELOW = "typed.denominator"
    TIMES = "typed.last-factors"
    ROOT = "typed.root"
    POWER = "typed.power"
    MIXED = "typed.mixed-number"
    BRACKETS = "typed.brackets"
    LETTER = "typed.letter"
    KILO = "typed.kilo"
    LABEL = "typed.label"
    VALUES = "typed.values-disagree"


class Alternatives:
    """One choice for each doubt in a text, in `route`. Any further doubt gets the first choice."""

    def __init__(self, route: tuple[int, ...] = ()) -> None:
        self.route = route
        self.met: list[tuple[Doubt, int]] = []

    def pick(self, doubt: Doubt, *ways: T) -> T:
        step = len(self.met)
        self.met.append((doubt, len(ways)))
        return ways[self.route[step] if step < len(self.route) else 0]


def every_way(read: Callable[[Alternatives], T], doubts: list[Doubt]) -> Iterator[T]:
    """What `read` gives for every combination of choices. Doubts met are added to `doubts`."""
    routes: list[tuple[int, ...]] = [()]
    for route in routes:
        alternatives = Alternatives(route)
        yield read(alternatives)
        for step, (doubt, ways) in list(enumerate(alternatives.met))[len(route) :]:
            doubts.append(doubt)
            start = route + (0,) * (step - len(route))
            routes += [(*start, way) for way in range(1, ways)]
        if len(routes) > MOST_WAYS:
            raise UnreadableError("needs-brackets")
