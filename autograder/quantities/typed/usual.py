"""A fast way to read what nearly everyone types: one decimal, perhaps with its unit."""

import re
from collections.abc import Collection
from fractions import Fraction

from autograder.quantities.formula import Digits, Minus
from autograder.quantities.number import number
from autograder.quantities.typed.reading import Reading
from autograder.quantities.typed.tails import Tail, read_tail

_USUAL = re.compile(
    r"([-+−]?)([0-9]{1,12}(?:\.[0-9]{1,12})?)( ?(?:kN|N|kip|mm|in|m)?(?: [TC]| ?\([TC]\))?)"
)


def is_usual(text: str) -> bool:
    return bool(_USUAL.fullmatch(text))


def read_usual(text: str, symbols: Collection[str]) -> Reading | None:
    """What the grammar would give with a decimal point, in a tenth of the time."""
    found = _USUAL.fullmatch(text)
    if not found or (symbols and found[3]):
        return None
    sign, digits, rest = found.groups()
    whole, _, part = digits.partition(".")
    tail, negative = read_tail(rest) or Tail(), sign in ("-", "−")
    return Reading(
        number(Fraction(int(whole + part) * (-1 if negative else 1), 10 ** len(part))),
        Minus(Digits(digits)) if negative else Digits(digits),
        unit=tail.unit,
        sense=min(tail.senses, default=""),
        signed=bool(sign),
        figures=len((whole + part).lstrip("0")) or None,
    )
