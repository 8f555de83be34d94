"""Full marks for a problem whose answers are all plainly right, without solving it again.

It gives just what `mark_sheet` would give, and leaves to that whatever is in any doubt.
"""

from collections.abc import Mapping
from fractions import Fraction

from autograder.grading.issued_key import IssuedKey
from autograder.grading.marks import FieldMark
from autograder.grading.rules import Rules
from autograder.quantities import display
from autograder.quantities.number import Number
from autograder.quantities.typed.read import read_usual
from autograder.wording import phrase

# Only an exact key can settle an answer at the very edge of the tolerance.
_CLEAR_OF_EDGE = 0.999


def marks_if_all_right(
    keys: Mapping[str, IssuedKey], typed: Mapping[str, str], points: Fraction, rules: Rules
) -> dict[str, FieldMark] | None:
    """`keys` are one problem's. The student must be known to use no decimal comma."""
    if rules.tolerance.relative is None or rules.decimal_mark == ",":
        return None
    band, values = _CLEAR_OF_EDGE * float(rules.tolerance.relative), {}
    for id, key in keys.items():
        value = _plain_value(typed.get(id, ""), key)
        if value is None or abs(float(value) - key.value) > band * abs(key.value):
            return None
        values[id] = value
    marks, said = {}, phrase("marks.correct")
    scores = {share: points * Fraction(share) for share in {key.share for key in keys.values()}}
    for id, value in values.items():
        score = scores[keys[id].share]
        read = display.text(value, keys[id].unit, figures=6)
        marks[id] = FieldMark("correct", score, score, None, said, typed[id], read, float(value))
    return marks


def _plain_value(text: str, key: IssuedKey) -> Number | None:
    """One decimal, with no unit or with the key's own."""
    reading = read_usual(text.strip(), ()) if key.plain else None
    if not reading or reading.sense or (reading.unit and reading.unit.name != key.unit):
        return None
    return reading.value
