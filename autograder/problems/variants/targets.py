"""Which of a problem's answers are final, and how near each must be."""

from autograder.asks.ask import Field
from autograder.problems.answers import Solved
from autograder.quantities.number import ZERO, number
from autograder.quantities.tolerance import DEFAULT_TOLERANCE, Tolerance


def final_fields(solved: Solved) -> list[Field]:
    """Reactions and forces are only steps where something is worked out from them."""
    fields = [field for field in solved.fields.values() if not field.is_working and not field.words]
    beyond = [field for field in fields if not field.force]
    return beyond or [field for field in fields if field.member] or fields


def band_of(field: Field, tolerance: Tolerance) -> float:
    """How far off this answer may be, in its unit, with any symbols at their stand-in sizes."""
    options = (field.ask.tolerance, tolerance, DEFAULT_TOLERANCE)
    rule = next(option for option in options if option and option.applies_to(field.unit))
    if field.value.symbols and rule.relative is None:
        rule = DEFAULT_TOLERANCE
    return float(rule.band(number(field.value.sample()), field.unit, ZERO))
