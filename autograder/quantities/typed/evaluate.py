"""The value of a typed formula, at a cost that no text can raise.

Short values stay exact. A long coefficient is cut to a float's figures, and symbols that would
need algebra are left as a formula, so nothing here reaches SymPy.
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import partial, reduce

from autograder.quantities.expression import cosine, sine
from autograder.quantities.formula import (
    Brackets,
    Digits,
    Formula,
    Minus,
    Name,
    Power,
    Prefixed,
    Product,
    Ratio,
    Root,
    Sum,
    WithUnit,
)
from autograder.quantities.number import ONE, Number, like_terms, monomial, number, symbol, total
from autograder.quantities.surds import Surd, raised
from autograder.quantities.typed.reading import UnreadableError

LARGEST_POWER = 60
_LARGEST_POWER_OF_SYMBOLS = 12
_MOST_TERMS = 6
_MOST_BITS = 256
_LARGEST_EXACT_RADICAND = 10**8
_HALF = Fraction(1, 2)


def evaluate(formula: Formula, symbols: Mapping[Name, str]) -> Number | None:
    """None where the symbols make no short sum of simple terms."""
    try:
        return _evaluate(formula, symbols)
    except ZeroDivisionError:
        raise UnreadableError("divides-by-zero") from None
    except OverflowError:
        raise UnreadableError("out-of-range") from None


def _evaluate(formula: Formula, symbols: Mapping[Name, str]) -> Number | None:
    of = partial(_evaluate, symbols=symbols)
    match formula:
        case Digits(text, unrounded):
            return _kept_small(number(Fraction(unrounded or text)))
        case Name():
            return symbol(symbols[formula])
        case Sum(terms):
            return reduce(_plus, map(of, terms))
        case Product(factors):
            return reduce(_times, map(of, factors))
        case Ratio(top, bottom):
            return _times(of(top), _power(of(bottom), -ONE))
        case Power(base, exponent):
            return _power(of(base), of(exponent))
    assert isinstance(formula, Root | Minus | Prefixed | Brackets | WithUnit)
    inside = of(formula.of)
    if isinstance(formula, Prefixed):
        return _trigonometric(formula.operator, inside)
    if isinstance(formula, Root):
        return _power(inside, number(_HALF))
    return -inside if isinstance(formula, Minus) and inside is not None else inside


def _plus(a: Number | None, b: Number | None) -> Number | None:
    return None if a is None or b is None else _kept_small(a + b)


def _times(a: Number | None, b: Number | None) -> Number | None:
    return None if a is None or b is None else _kept_small(a * b)


def _power(base: Number | None, power: Number | None) -> Number | None:
    if power is None or power.symbols:
        raise UnreadableError("symbol-as-power")
    largest = _LARGEST_POWER_OF_SYMBOLS if base is None or base.symbols else LARGEST_POWER
    if abs(float(power)) > largest:
        raise UnreadableError("power-too-large", most=largest)
    exponent = power.fraction if power.fraction is not None else Fraction(float(power))
    if base is None or (base.symbols and exponent.denominator > 1000):
        return None
    terms = like_terms(base) or {(): base}
    if len(terms) > 1:
        return _repeated(base, exponent.numerator) if exponent in range(5) else None
    [(powers, coefficient)] = terms.items()
    size = _plain_power(coefficient, exponent)
    return _times(size, monomial(raised(powers, exponent)) if exponent else ONE)


def _plain_power(base: Number, exponent: Fraction) -> Number | None:
    if exponent.denominator > 1 and base < 0:
        raise UnreadableError("negative-root")
    ratio = base.fraction
    if ratio is not None and exponent.denominator == 1:
        return _kept_small(number(ratio**exponent.numerator))
    small = ratio and max(ratio.as_integer_ratio()) < _LARGEST_EXACT_RADICAND
    if small and exponent.denominator == 2:
        return _plain_power(base.sqrt(), 2 * exponent)
    short = not isinstance(base.form, Surd) or len(base.form.terms) <= 2
    if exponent in range(-3, 4) and short:
        return _repeated(base if exponent > 0 else 1 / base, abs(exponent.numerator))
    # Fifteen figures drop the round-off, so that ∛64 is 4.
    return _kept_small(number(Fraction(f"{float(base) ** float(exponent):.15g}")))


def _repeated(base: Number, times: int) -> Number | None:
    product: Number | None = ONE
    for _ in range(times):
        product = _times(product, base)
    return product


def _trigonometric(function: str, degrees: Number | None) -> Number | None:
    if degrees is None or degrees.symbols:
        raise UnreadableError("symbol-as-angle")
    degrees = number(Fraction(f"{float(degrees):.12g}"))  # So that π/4 is 45° exactly.
    if function == "tan":
        return _times(_kept_small(sine(degrees)), _power(_kept_small(cosine(degrees)), -ONE))
    return _kept_small(sine(degrees) if function == "sin" else cosine(degrees))


def _kept_small(value: Number) -> Number | None:
    """The value with long coefficients rounded, or None if it has too many terms."""
    form = value.form
    if isinstance(form, Surd) and len(form.terms) <= _MOST_TERMS:
        sizes = [form.denominator, *form.terms.values(), *(n for n, _ in form.terms)]
        if max(map(int.bit_length, sizes)) < _MOST_BITS // 2:
            return value
    terms = like_terms(value) or {}
    if len(terms) > _MOST_TERMS:
        return None
    return total(_shortened(c) * monomial(powers) for powers, c in terms.items())


def _shortened(coefficient: Number) -> Number:
    size = float(coefficient)
    if not size or abs(math.log10(abs(size))) > LARGEST_POWER + 1:
        raise OverflowError
    return number(Fraction(f"{size:.16g}"))
