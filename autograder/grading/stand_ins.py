"""Numbers to put in for symbols, so that formulas can be compared as floats."""

from functools import lru_cache
from random import Random

from autograder.mechanics.floats.statics import Point


@lru_cache(maxsize=256)
def points(symbols: tuple[str, ...], count: int) -> tuple[Point, ...]:
    """Fixed and unrelated sizes from 0.1 to 10, so that different formulas differ at one of them.

    Without symbols there is just one point, and it is empty.
    """
    if not symbols:
        return ({},)
    return tuple(
        {name: 10 ** (2 * Random(f"{name} {i}").random() - 1) for name in symbols}
        for i in range(count)
    )
