"""The one kind of number that every layer computes with.

A Number is exact while it can be: a fraction, a sum of roots and positive symbols, or a SymPy
expression. Past a fixed size it turns into a float and says so, which is why no input can make
the arithmetic hang.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

from autograder.base.errors import InputError
from autograder.quantities import surds
from autograder.quantities.surds import UNITY, Powers, Surd

if TYPE_CHECKING:
    from autograder.quantities.algebra import Algebraic, Operand, Outcome

MOST_TERMS = 256
_LONGEST = 2**3000
_LARGEST_EXACT_ROOT = 12
# A float sum this small beside its terms is round-off, and must count as a true zero.
_ROUND_OFF = 1e-12


class TooIntricateError(InputError):
    """A value with symbols has outgrown the exact budget, and floats cannot stand in."""


class Number:
    """An immutable real number. Make one with `number` or `symbol`."""

    # A fraction is _top/_bottom with no _rest; anything else is all in _rest.
    __slots__ = ("_bottom", "_rest", "_top")

    def __init__(self, top: int, bottom: int, rest: Surd | float | Algebraic | None) -> None:
        self._top, self._bottom, self._rest = top, bottom, rest

    @property
    def exact(self) -> bool:
        rest = self._rest
        if rest is None or isinstance(rest, Surd):
            return True
        return not isinstance(rest, float) and rest.exact

    @property
    def symbols(self) -> frozenset[str]:
        rest = self._rest
        if rest is None or isinstance(rest, float):
            return frozenset()
        if isinstance(rest, Surd):
            return surds.symbols_in(rest)
        return rest.symbols

    @property
    def rational(self) -> bool:
        return self._rest is None

    @property
    def fraction(self) -> Fraction | None:
        """The value, if it is exactly rational."""
        return _fraction(self._top, self._bottom) if self._rest is None else None

    @property
    def form(self) -> Operand:
        """The value as it is held, for code that prints it or sizes it up."""
        if self._rest is None:
            return Surd({UNITY: self._top} if self._top else {}, self._bottom)
        return self._rest

    def sign(self) -> int | None:
        """−1, 0 or 1; None where it depends on the values of the symbols."""
        rest = self._rest
        if rest is None:
            return (self._top > 0) - (self._top < 0)
        if isinstance(rest, float):
            return (rest > 0) - (rest < 0)
        return surds.sign(rest) if isinstance(rest, Surd) else rest.sign()

    def at(self, values: Mapping[str, float]) -> float:
        """The value with a number put in for each symbol."""
        rest = self._rest
        if rest is None:
            return self._top / self._bottom
        if isinstance(rest, float):
            return rest
        return surds.evaluate(rest, values) if isinstance(rest, Surd) else rest.evaluate(values)

    def sample(self) -> float:
        """The value with every symbol at a fixed size near 1: for drawing and for ordering."""
        if self._rest is None:
            return self._top / self._bottom
        if type(self._rest) is float:
            return self._rest
        if type(self._rest) is Surd and self._rest.plain_value is not None:
            return self._rest.plain_value
        return self.at({name: _stand_in(name) for name in self.symbols})

    def sqrt(self) -> Number:
        if self._rest is None and self._top > 0:
            return _rational_root(self._top, self._bottom)
        return self ** Fraction(1, 2)

    def less(self, a: Number, b: Number) -> Number:
        """The value of self − a·b, in one step for speed: elimination does little else."""
        if a._rest is None:
            mine, other = self._rest, b._rest
            if mine is None and other is None:
                below = a._bottom * b._bottom
                top = self._top * below - a._top * b._top * self._bottom
                return ratio(top, self._bottom * below)
            x, y = self.form, b.form
            if type(x) is Surd and type(y) is Surd:
                return from_form(surds.add(x, y, -a._top, a._bottom))
        return self - a * b

    def __float__(self) -> float:
        if self._rest is None:
            return self._top / self._bottom
        try:
            return self.at({})
        except KeyError:
            raise TypeError(f"{self} has symbols, so it has no one value") from None

    def __bool__(self) -> bool:
        if self._rest is None:
            return self._top != 0
        return type(self._rest) is not float or self._rest != 0.0

    def __neg__(self) -> Number:
        if self._rest is None:
            if self._bottom == 1 and self._top in _SMALL:
                return _SMALL[-self._top]
            return Number(-self._top, self._bottom, None)
        if type(self._rest) is Surd:
            return Number(0, 1, surds.negated(self._rest))
        return _from_float(-self._rest) if type(self._rest) is float else self * _MINUS_ONE

    def __abs__(self) -> Number:
        return -self if self._known_sign() < 0 else self

    # Fractions are nearly all of a solve, so each operator deals with them first.
    def __add__(self, other: Real) -> Number:
        b = other if type(other) is Number else number(other)
        if self._rest is not None or b._rest is not None:
            return _sum(self, b)
        if not (self._top and b._top):
            return self if self._top else b
        return ratio(self._top * b._bottom + b._top * self._bottom, self._bottom * b._bottom)

    def __mul__(self, other: Real) -> Number:
        a, b = self, other if type(other) is Number else number(other)
        if b._rest is not None:
            if a._rest is not None:
                return _product(a, b)
            a, b = b, a
        if not b._top:
            return b
        if b._top == b._bottom:
            return a
        if a._rest is None:
            return ratio(a._top * b._top, a._bottom * b._bottom)
        if type(a._rest) is Surd:
            return from_form(surds.scale(a._rest, b._top, b._bottom))
        return _product(a, b)

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: Real) -> Number:
        b = other if type(other) is Number else number(other)
        if self._rest is None and b._rest is None:
            return ratio(self._top * b._bottom - b._top * self._bottom, self._bottom * b._bottom)
        if type(self._rest) is Surd and type(b._rest) is Surd:
            return from_form(surds.add(self._rest, b._rest, -1))
        return _sum(self, -b)

    def __rsub__(self, other: Real) -> Number:
        return -self + other

    def __truediv__(self, other: Real) -> Number:
        b = other if type(other) is Number else number(other)
        if b._top > 0 and self._rest is None:
            return ratio(self._top * b._bottom, self._bottom * b._top)
        if b._top > 0 and type(self._rest) is Surd:
            return from_form(surds.scale(self._rest, b._bottom, b._top))
        return self * _inverse(b)

    def __rtruediv__(self, other: Real) -> Number:
        return number(other) / self

    def __pow__(self, exponent: Real) -> Number:
        return _power(self, number(exponent))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Number, int, Fraction, float)):
            return NotImplemented
        b = other if type(other) is Number else number(other)
        if self._rest is None and b._rest is None:
            return self._top == b._top and self._bottom == b._bottom
        if self.exact and b.exact:
            both_surds = isinstance(self.form, Surd) and isinstance(b.form, Surd)
            return self.form == b.form or (not both_surds and not self - b)
        if self.symbols or b.symbols:
            return self.form == b.form
        return float(self) == float(b)

    def __hash__(self) -> int:
        if self._rest is not None:
            return hash(self.sample())
        return hash(self._top) if self._bottom == 1 else _fraction_hash(self._top, self._bottom)

    def __lt__(self, other: Real) -> bool:
        return (self - other)._known_sign() < 0

    def __le__(self, other: Real) -> bool:
        return (self - other)._known_sign() <= 0

    def __gt__(self, other: Real) -> bool:
        return (self - other)._known_sign() > 0

    def __ge__(self, other: Real) -> bool:
        return (self - other)._known_sign() >= 0

    def __str__(self) -> str:
        """The value in SymPy's syntax."""
        if self._rest is None:
            return str(self.fraction)
        return surds.to_text(self._rest) if isinstance(self._rest, Surd) else str(self._rest)

    def __repr__(self) -> str:
        return f"Number({self})"

    def _known_sign(self) -> int:
        sign = self.sign()
        if sign is None:
            raise InputError(
                f"the sign of {self} depends on the values of its symbols. "
                "Give one of them a number, or write it as a multiple of another."
            )
        return sign


Real = Number | int | Fraction | float
# Finding a small whole number is quicker than making it, and a truss is full of them.
_SMALL = {whole: Number(whole, 1, None) for whole in range(-500, 501)}
ZERO, ONE, _MINUS_ONE = _SMALL[0], _SMALL[1], _SMALL[-1]


def number(value: Real) -> Number:
    """Whole numbers and fractions stay exact; a float stays a float."""
    if type(value) is int:
        return _SMALL[value] if value in _SMALL else Number(value, 1, None)
    if isinstance(value, Number):
        return value
    if isinstance(value, float):
        return _from_float(value)
    return Number(value.numerator, value.denominator, None)


def symbol(name: str) -> Number:
    """A positive quantity that stays in the answer."""
    return monomial(((name, 1),))


def monomial(powers: Powers) -> Number:
    return from_form(Surd({(1, powers): 1}, 1))


def total(values: Iterable[Number]) -> Number:
    return sum(values, ZERO)


def not_rational(values: Iterable[Number | None]) -> list[Number]:
    """The few values that may have roots or symbols, or be inexact."""
    return [value for value in values if value is not None and value._rest is not None]


def all_exact(values: Iterable[Number]) -> bool:
    for value in values:  # noqa: SIM110 - A plain loop is twice as quick.
        if value._rest is not None and not value.exact:
            return False
    return True


def like_terms(value: Number) -> dict[Powers, Number] | None:
    """The plain coefficient of each product of symbols, if the value is a sum of such terms."""
    if not value.symbols:
        return {(): value} if value else {}
    if not isinstance(value.form, Surd):
        return None
    return {powers: from_form(part) for powers, part in surds.by_symbols(value.form).items()}


def _stand_in(name: str) -> float:
    # Different symbols get different sizes, so that a − b is not drawn as zero.
    return 1 + sum(ord(letter) * 37 * (i + 1) for i, letter in enumerate(name)) % 101 / 331


def _from_float(value: float) -> Number:
    if not math.isfinite(value):
        raise OverflowError("a value is too large to compute with")
    return Number(0, 1, float(value) + 0.0)


def ratio(top: int, bottom: int) -> Number:
    """`bottom` is positive."""
    if bottom != 1 and (common := math.gcd(top, bottom)) != 1:
        top, bottom = top // common, bottom // common
    if bottom == 1 and top in _SMALL:
        return _SMALL[top]
    if bottom > _LONGEST or abs(top) > _LONGEST:
        return _from_float(top / bottom)
    return Number(top, bottom, None)


def from_form(form: Operand) -> Number:
    if not isinstance(form, Surd):
        return _from_float(form) if isinstance(form, float) else Number(0, 1, form)
    terms, bottom = form.terms, form.denominator
    if not terms or (len(terms) == 1 and UNITY in terms):
        return ratio(terms.get(UNITY, 0), bottom)
    value = Number(0, 1, form)
    if len(terms) > MOST_TERMS or bottom > _LONGEST or abs(next(iter(terms.values()))) > _LONGEST:
        return _from_float(_as_float(value))
    return value


def _as_float(value: Number) -> float:
    """The float that stands in for a value past the exact budget."""
    if value.symbols:
        raise TooIntricateError(
            "the answer in symbols is too long to work out or print. Give numbers to some of "
            f"{', '.join(sorted(value.symbols))}, or write them as multiples of one symbol."
        )
    return float(value)


def _needs_float(a: Number, b: Number) -> bool:
    """Whether the result must be a float: one of these is inexact, and neither has symbols."""
    return not (a.exact and b.exact) and not a.symbols and not b.symbols


def _sum(a: Number, b: Number) -> Number:
    if type(a._rest) is float and type(b._rest) is float:
        return _float_sum(a._rest, b._rest)
    if a._rest is None and not a._top:
        return b
    if b._rest is None and not b._top:
        return a
    x, y = a.form, b.form
    if isinstance(x, Surd) and isinstance(y, Surd):
        return from_form(surds.add(x, y))
    if not _needs_float(a, b) and (outcome := _algebra("add", x, y)) is not None:
        return from_form(outcome)
    return _float_sum(_as_float(a), _as_float(b))


def _float_sum(first: float, second: float) -> Number:
    return _from_float(0.0 if abs(first + second) < _ROUND_OFF * abs(first) else first + second)


def _product(a: Number, b: Number) -> Number:
    if type(a._rest) is float and type(b._rest) is float:
        return _from_float(a._rest * b._rest)
    if type(a._rest) is Surd and type(b._rest) is Surd:
        return from_form(surds.multiply(a._rest, b._rest))
    x, y = a.form, b.form
    if not a or not b:
        return b if a else a
    if not _needs_float(a, b) and (outcome := _algebra("multiply", x, y)) is not None:
        return from_form(outcome)
    return _from_float(_as_float(a) * _as_float(b))


def _algebra(operation: str, x: Operand, y: Operand) -> Outcome:
    from autograder.quantities import algebra  # SymPy takes 0.4 s to import.

    return algebra.add(x, y) if operation == "add" else algebra.multiply(x, y)


def _inverse(value: Number) -> Number:
    if not value:
        raise ZeroDivisionError("division by zero")
    form = value._rest
    if form is None:
        return Number(value._bottom if value._top > 0 else -value._bottom, abs(value._top), None)
    if isinstance(form, Surd):
        if (found := surds.inverse(form)) is not None:
            return from_form(found)
        if not value.symbols:
            return _from_float(1 / float(value))
    return _general_power(value, Fraction(-1))


def _power(base: Number, power: Number) -> Number:
    exponent = power.fraction
    if exponent is not None and exponent.denominator == 1:
        return _whole_power(base, exponent.numerator)
    if not base:
        return base if power > 0 else _inverse(base)
    if base.sign() == -1:
        raise ValueError("a negative number has no real root")
    if exponent is not None and base.symbols and len(terms := like_terms(base) or {}) == 1:
        [(powers, plain)] = terms.items()
        return _power(plain, power) * monomial(surds.raised(powers, exponent))
    if base.fraction == 1:
        return base
    if exponent is None or exponent.denominator > _LARGEST_EXACT_ROOT:
        return _from_float(_as_float(base) ** _as_float(power))
    if exponent.denominator == 2 and isinstance(base.form, Surd) and not base.symbols:
        root = base.sqrt() if base.rational else _denested(base, base.form)  # Without SymPy.
        if root is not None:
            return _whole_power(root, exponent.numerator)
    return _general_power(base, exponent)


def _whole_power(base: Number, exponent: int) -> Number:
    if exponent < 0:
        return _whole_power(_inverse(base), -exponent)
    if exponent <= 1:
        return base if exponent else ONE
    half = _whole_power(base, exponent // 2)
    return half * half * base if exponent % 2 else half * half


@lru_cache(maxsize=1024)
def _fraction(top: int, bottom: int) -> Fraction:
    """A Fraction is slow to make and slower to hash, and a few of them come up again and again."""
    return Fraction(top, bottom)


@lru_cache(maxsize=1024)
def _fraction_hash(top: int, bottom: int) -> int:
    return hash(_fraction(top, bottom))


@lru_cache(maxsize=1024)
def _rational_root(top: int, bottom: int) -> Number:
    if bottom == 1 and (root := math.isqrt(top)) * root == top:
        return number(root)
    above, below = surds.split_square(top), surds.split_square(bottom)
    if above is None or below is None:
        return _from_float(math.sqrt(top / bottom))
    return from_form(surds.reduced({(above[1] * below[1], ()): above[0]}, below[0] * below[1]))


def _denested(value: Number, form: Surd) -> Number | None:
    """√(a + b) = √((a + d)/2) ± √((a − d)/2), where d = √(a² − b²) is rational."""
    if len(form.terms) != 2 or form.terms.get(UNITY, 0) <= 0:
        return None
    a = ratio(form.terms[UNITY], form.denominator)
    b = value - a
    if a * a < b * b or (d := (a * a - b * b).sqrt()).fraction is None:
        return None
    return ((a + d) / 2).sqrt() + ((a - d) / 2).sqrt() * b._known_sign()


def _general_power(base: Number, exponent: Fraction) -> Number:
    form = base.form
    # SymPy factors whole numbers to take their roots, which is slow for long ones.
    long = isinstance(form, Surd) and max(form.denominator, *map(abs, form.terms.values())) > 1e24
    if not isinstance(form, float) and not long:
        from autograder.quantities import algebra

        if (outcome := algebra.power(form, exponent)) is not None:
            return from_form(outcome)
    return _from_float(_as_float(base) ** float(exponent))
