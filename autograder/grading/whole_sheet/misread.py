"""A sheet that is right for the same problem with one given value changed."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction

from autograder.base.errors import InputError
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.given import Given
from autograder.grading.follow_through.trace import Trace
from autograder.grading.whole_sheet.account import SheetAccount, against, agrees, chance, keys_for
from autograder.grading.whole_sheet.fitting import Fit, Fitter
from autograder.mechanics.dimensions import main_dimensions, other_dimensions
from autograder.mechanics.givens import StatedValue, stated_values
from autograder.quantities import display
from autograder.quantities.formula import Formula, with_unit
from autograder.quantities.number import Number, number
from autograder.wording import Phrase, phrase

# Nobody works a larger truss by hand, and there would be hundreds of values to try.
_MOST_MEMBERS = 60
# Of all the values tried, this many may be expected to fit by chance. With a slip as well, fewer.
_MOST_CHANCE, _WITH_A_SLIP = 0.1, 0.002
# What a value may be a multiple of, roundest first, as shares of the power of ten below it.
_GRIDS = tuple(map(Fraction, ("1", "1/2", "1/4", "1/10", "1/20", "1/100")))
_UNSEEN_ROUNDING = 0.001
_PLAIN_FACTORS = (-1, 1e3, 1e-3)


def misread(attempts: Sequence[Attempt], by_boxes: Trace) -> Iterator[SheetAccount]:
    """`by_boxes` is how the sheet looks with the values that it gives."""
    first = attempts[0]
    truss, fitter = first.model.truss, Fitter(first)
    if len(truss.members) > _MOST_MEMBERS or (first.model.redundants and not truss.linear):
        return
    off = [given for id, given in first.given.items() if id in fitter.off and given.value]
    if len(by_boxes.slips) == 1:
        # A result that is worked from one wrong force says no more than that force does.
        off = [given for given in off if given.field.force or given.id not in by_boxes.followers]
    telling = sum(not _is_plain_slip(given) for given in off)
    if telling < 2:
        return

    def witnesses(stated: StatedValue) -> list[Given]:
        # Any redundant at all is right for some area or temperature, and statics does the rest.
        if by_boxes.redundant_unexplained and not stated.what.startswith("load"):
            return [given for given in off if given.id in by_boxes.slips]
        return off

    for values in ([*stated_values(truss), *main_dimensions(truss)], other_dimensions(truss)):
        yield from _accounts(attempts, fitter, list(values), witnesses)
        if telling == 2:
            return  # Two answers cannot pick one value out of so many more.


def _is_plain_slip(given: Given) -> bool:
    return any(agrees(given, factor * given.key) for factor in _PLAIN_FACTORS)


def _accounts(
    attempts: Sequence[Attempt],
    fitter: Fitter,
    values: Sequence[StatedValue],
    witnesses: Callable[[StatedValue], Sequence[Given]],
) -> Iterator[SheetAccount]:
    for stated in values:
        off = witnesses(stated)
        fit = fitter.fit(stated) if len(off) > 1 else None
        telling = [given for given in off if fit and given.id in fit.agreeing]
        if fit is None or len(telling) < 2:
            continue
        reading, rivals = _roundest(stated, fit, fitter)
        try:
            truss = stated.changed(reading or stated.value * number(fit.factor))
            models = [attempt.model.with_truss(truss) for attempt in attempts]
            keys = list(map(keys_for, attempts, models))
        except (InputError, ArithmeticError):
            continue
        said = phrase(
            "marks.misread",
            used=_in_words(stated, reading or stated.value),
            given=_shown(stated.value, stated.unit),
        )
        nearby = list(map(against, attempts, models, keys))
        account = SheetAccount("misread", said, nearby, plausible=reading is not None)
        odds = len(values) * rivals * chance(telling, keys[0])
        contradicted = _contradicted(attempts[0], nearby[0])
        if odds < (_WITH_A_SLIP if account.left_over or contradicted else _MOST_CHANCE):
            yield account


def _contradicted(attempt: Attempt, nearby: Attempt) -> int:
    """How many answers are right for the sheet, and not for the nearby problem."""
    return sum(given.value != nearby.given[id].value for id, given in attempt.given.items())


def _roundest(stated: StatedValue, fit: Fit, fitter: Fitter) -> tuple[Number | None, float]:
    """The value that the student used, if it is one that a sheet might have had.

    Also, how many values are as round as that one, and as near to the true one.
    """
    answers = [fitter.attempt.given[id] for id in fit.agreeing]

    def scatter(misses: Iterable[float]) -> float:
        return sum((x / fitter.allowed[g.id]) ** 2 for g, x in zip(answers, misses, strict=True))

    # A round value must fit about as well as the best one, given how the answers were rounded.
    most = 4 * scatter(given.value - fit.values[given.id] for given in answers)
    most += scatter(math.hypot(given.slack, _UNSEEN_ROUNDING * given.value) for given in answers)
    true = stated.value.at(dict.fromkeys(stated.value.symbols, 1.0))
    fitted = true * fit.factor
    decade = Fraction(10) ** math.floor(math.log10(abs(fitted)))
    for grid in (decade * share for share in _GRIDS):
        value = round(fitted / grid) * grid
        factor = float(value) / true
        fits = scatter(given.value - fit.at(factor, given.id) for given in answers) < most
        if fits and _is_plausible(value, true):
            per_unit = (
                stated.value / number(Fraction(f"{true:.12g}")) if stated.value.symbols else 1
            )
            return number(value) * per_unit, max(2.0, 2 * abs(float(value) - true) / float(grid))
    return None, 1 + abs(fit.factor - 1) / 0.001


def _is_plausible(value: Fraction, true: float) -> bool:
    """It has no more figures than the sheet's own, or it is as round as 4.25 or 108."""
    figures = len(f"{abs(float(value)):.5e}"[:7].replace(".", "").rstrip("0"))
    long = float(f"{true:.2g}") != float(f"{true:.12g}")
    round_enough = figures < 3 or long or value.denominator in (2, 4) or 99 < value < 1000
    return round_enough and not math.isclose(value, true)


def _shown(value: Number, unit: str) -> Formula:
    return display.exact(value) if value.symbols else with_unit(display.stated(value), unit)


def _in_words(stated: StatedValue, value: Number) -> Phrase:
    what, _, axis = stated.what.partition(":")
    shown = _shown(value, stated.unit)
    return phrase(f"marks.given-{what}", value=shown, names=stated.names, axis=axis)
