"""Whether an answer is near enough to the key."""

from autograder.asks.ask import Field
from autograder.grading.answer import TypedAnswer
from autograder.grading.stand_ins import points
from autograder.problems.answers import Solved
from autograder.quantities.number import ZERO, like_terms
from autograder.quantities.tolerance import ZERO_SHARE, Tolerance

_POINTS = 8
_FLOAT_NOISE = 1e-12


def within(answer: TypedAnswer, field: Field, solved: Solved, tolerance: Tolerance) -> bool:
    """In a key with symbols the tolerance is on each coefficient."""
    if field.bearing:
        return _same_direction(answer, field, tolerance)
    if not field.value:
        return _near_zero(answer, field, solved, tolerance)
    if field.value.symbols:
        tolerance = tolerance.on_coefficients()
    elif (value := answer.value) and not value.symbols:
        return tolerance.accepts(value, field.value, field.unit)
    wanted = like_terms(field.value)
    typed = None if answer.value is None else like_terms(answer.value)
    if wanted is None or typed is None:
        return _agrees_everywhere(answer, field, solved, tolerance)
    return typed.keys() == wanted.keys() and all(
        tolerance.accepts(typed[term], wanted[term], field.unit) for term in wanted
    )


def _same_direction(answer: TypedAnswer, field: Field, tolerance: Tolerance) -> bool:
    typed = None if answer.reading.symbols else answer.sample()
    band = float(tolerance.band(field.value, field.unit, ZERO)) + 360 * _FLOAT_NOISE
    return typed is not None and abs((typed - float(field.value) + 180) % 360 - 180) <= band


def _near_zero(answer: TypedAnswer, field: Field, solved: Solved, tolerance: Tolerance) -> bool:
    value = answer.value
    if value is not None and not value:
        return True
    largest = solved.largest(field)
    if value is not None and not value.symbols and not largest.symbols:
        return abs(value) <= tolerance.band(ZERO, field.unit, largest)
    return all(
        abs(answer.at(point)) <= abs(largest.at(point)) * ZERO_SHARE * (1 + _FLOAT_NOISE)
        for point in points(solved.truss.symbols, _POINTS)
    )


def _agrees_everywhere(
    answer: TypedAnswer, field: Field, solved: Solved, tolerance: Tolerance
) -> bool:
    """For forms such as F/(k₁ + k₂), which have no one spelling and no one coefficient."""
    share = tolerance.rough_band(1.0, field.unit) + _FLOAT_NOISE
    for point in points(solved.truss.symbols, _POINTS):
        key = field.value.at(point)
        if not abs(answer.at(point) - key) <= share * abs(key):
            return False
    return True
