"""Read one typed answer. Where two readings differ, neither is chosen."""

import re
from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import lru_cache

from autograder.base.errors import listed
from autograder.base.phrase import phrase
from autograder.quantities.formula import Digits, Formula, Minus, Power, Product
from autograder.quantities.number import like_terms, ratio
from autograder.quantities.typed.ambiguity import Doubt
from autograder.quantities.typed.amounts import Context
from autograder.quantities.typed.numerals import mark_shown
from autograder.quantities.typed.reading import (
    Ambiguous,
    Blank,
    DecimalMark,
    Expected,
    Outcome,
    Reading,
    Unreadable,
    UnreadableError,
)
from autograder.quantities.typed.sides import read_sides
from autograder.quantities.typed.spelling import normalised
from autograder.quantities.typed.tails import Tail, read_tail
from autograder.quantities.units import PLAIN, Unit, unit

__all__ = [
    "Ambiguous", "Blank", "Expected", "Outcome", "Reading", "Unreadable", "decimal_mark_of",
    "read_answer",
]  # fmt: skip

LONGEST_ANSWER = 200
_NOTHING = re.compile(r"[-/ ]+|n/?a|none|null|o|x|∅|ø", re.IGNORECASE)
# Older British books print 7·07 for 7.07. In 3·10⁻⁴ and 5·1.414 the dot is plainly a product.
_RAISED_POINT = re.compile(r"(?<![\d.,])\d+[·⋅∙•](?!10(?!\d))\d+(?![\d.,^])")
_DATE = re.compile(r"(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d\d){1,2})(?:[ T].*)?")
_USUAL = re.compile(
    r"([-+−]?)([0-9]{1,12}(?:\.[0-9]{1,12})?)(?:[eE]([-+]0?[1-9]))?"
    r"( ?(?:kN|N|kip|mm|in|m)?(?: [TC]| ?\([TC]\))?)"
)


def read_answer(
    text: str,
    symbols: Collection[str] = (),
    decimal_mark: DecimalMark | None = None,
    expected: Expected | None = None,
) -> Outcome:
    """`symbols` are the problem's own. `decimal_mark` settles numbers such as 7,071."""
    text = text.strip()
    if not text:
        return Blank()
    if decimal_mark != "," and (usual := read_usual(text, symbols)):
        return usual
    if len(text) > LONGEST_ANSWER or len(spelled := normalised(text)) > 2 * LONGEST_ANSWER:
        return Unreadable(phrase("typed.too-long", most=LONGEST_ANSWER))
    if not spelled:
        return Blank()
    if _NOTHING.fullmatch(spelled) and not set(spelled) & set(symbols):
        return Unreadable(phrase("typed.zero-or-blank"))
    if _DATE.fullmatch(spelled):
        return Unreadable(phrase("typed.date"))
    if _RAISED_POINT.search(text):
        return Unreadable(phrase("typed.raised-dot"))
    mark = decimal_mark or (mark_shown([spelled]) if "," in spelled else None)
    context = Context(frozenset(symbols), mark)
    try:
        return _one_or_ambiguous(read_sides(spelled, context), context.doubts, expected)
    except UnreadableError as error:
        return Unreadable(error.reason)


def decimal_mark_of(texts: Iterable[str]) -> DecimalMark | None:
    """The decimal mark that one student's answers show; None if they show neither, or both."""
    short = (text for text in texts if len(text) <= LONGEST_ANSWER)
    return mark_shown(text if _USUAL.fullmatch(text) else normalised(text) for text in short)


def _one_or_ambiguous(
    readings: list[Reading], doubts: list[Doubt], expected: Expected | None
) -> Outcome:
    distinct = _distinct(readings)
    if len(distinct) > 1 and Doubt.VALUES not in doubts:
        sensible = [r for r in distinct if _sensible(r, doubts, expected)]
        # Never pick PL/(AE) for PL/A*E unasked: only the instructor may allow that reading.
        if sensible and (Doubt.TIMES not in doubts or sensible[0] is distinct[0]):
            distinct = sensible
    if len(distinct) == 1:
        return distinct[0]
    doubt = Doubt.VALUES if Doubt.VALUES in doubts else doubts[0]
    meanings = listed(map(str, distinct), "or")
    reason = phrase("typed.ambiguous", doubt=phrase(doubt.value), meanings=meanings)
    return Ambiguous(reason, tuple(distinct))


def _distinct(readings: list[Reading]) -> list[Reading]:
    if len(readings) == 1:
        return readings
    found: dict[object, Reading] = {}
    for r in readings:
        amount = r.formula if r.value is None else str(r.value)
        found.setdefault((amount, r.unit, r.sense) if r.value is None or r.value else 0, r)
    return list(found.values())


def _sensible(reading: Reading, doubts: list[Doubt], expected: Expected | None) -> bool:
    """Whether this could be an answer of the kind asked for, right or wrong."""
    if Doubt.KILO in doubts and reading.unit:
        customary = expected is None or _customary(expected.unit)
        if _customary(reading.unit) != customary:
            return False
    if expected is None:
        return True
    axial = expected.unit.dimension in (unit("N").dimension, PLAIN.dimension)
    if reading.sense in ("tension", "compression") and not axial:
        return False
    wanted = like_terms(expected.like)
    typed = None if reading.value is None else like_terms(reading.value)
    return not wanted or typed is None or typed.keys() == wanted.keys()


def _customary(of: Unit) -> bool:
    return "kip" in of.name or "lb" in of.name


def read_usual(text: str, symbols: Collection[str]) -> Reading | None:
    """What nearly everyone types, one decimal and perhaps its unit, in a tenth of the time.

    It gives what the grammar would give with a decimal point. A spreadsheet's 1.2e-05 counts.
    """
    return _usual(text, bool(symbols))


@lru_cache(maxsize=2048)
def _usual(text: str, among_symbols: bool) -> Reading | None:
    found = _USUAL.fullmatch(text)
    if not found or (among_symbols and (found[3] or found[4])):
        return None
    sign, digits, exponent, rest = found.groups()
    whole, _, part = digits.partition(".")
    tail, negative = read_tail(rest) or Tail(), sign in ("-", "−")
    value = ratio(-int(whole + part) if negative else int(whole + part), 10 ** len(part))
    formula: Formula = Digits(digits)
    if exponent:
        size = Digits(exponent[-1])
        ten = Power(Digits("10"), Minus(size) if exponent[0] == "-" else size)
        value, formula = value * Fraction(10) ** int(exponent), Product((formula, ten), "×")
    return Reading(
        value,
        Minus(formula) if negative else formula,
        unit=tail.unit,
        sense=min(tail.senses, default=""),
        signed=bool(sign),
        figures=len((whole + part).lstrip("0")) or None,
    )
