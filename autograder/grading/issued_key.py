"""An answer's key in plain values, which can be kept from when its problem was drawn."""

from typing import NamedTuple

from autograder.asks.ask import Field
from autograder.problems.answers import Solved


class IssuedKey(NamedTuple):
    """`value` is in `unit`, with any symbols at their stand-in sizes. `share` is a fraction.

    A `geometric` answer depends on no load. A `plain` one is a number with no rule of its own for
    how it is typed or how near it must be.
    """

    value: float
    unit: str
    share: str
    geometric: bool
    plain: bool


def keys_of(number: int, solved: Solved) -> dict[str, IssuedKey]:
    """By full id, for the problem with this number."""
    return {
        f"{number}:{id}": IssuedKey(
            field.value.sample(),
            field.unit.name,
            str(field.share),
            field.virtual or field.ask.geometric,
            not solved.truss.symbols and _is_plain(field),
        )
        for id, field in solved.fields.items()
    }


def _is_plain(field: Field) -> bool:
    converted = field.file_unit or field.endings or (field.implied_unit and field.unit.name)
    return not (field.words or field.synonyms or field.bearing or converted or field.ask.tolerance)
