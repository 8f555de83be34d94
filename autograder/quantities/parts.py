"""A walk over a formula."""

from collections.abc import Iterator

from autograder.quantities.formula import Digits, Formula, Name


def parts(formula: Formula) -> Iterator[Formula]:
    """The formula and everything in it, outermost first."""
    found = [formula]
    for part in found:
        yield part
        for inside in () if isinstance(part, Digits | Name) else vars(part).values():
            if not isinstance(inside, str):
                found += inside if isinstance(inside, tuple) else [inside]
