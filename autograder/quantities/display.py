"""The one way to show a number: as a decimal, in book form, or as given data."""

import re
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from math import gcd, isclose, pi
from typing import Any

from autograder.quantities.formula import (
    PI,
    Brackets,
    Digits,
    Formula,
    Minus,
    Name,
    Power,
    Product,
    Ratio,
    Root,
    WithUnit,
    added,
    multiplied,
    negated,
    with_unit,
)
from autograder.quantities.number import Number, Real, like_terms, number
from autograder.quantities.plain import plain
from autograder.quantities.powers import one_term
from autograder.quantities.surds import Powers, Surd
from autograder.quantities.units import Kind, Unit, Units, convert, unit

FIGURES = 4
_LONGEST_BESIDE_PI = 256**2  # Small enough that no other float fits to 13 figures by chance.
_SHORT_EXACT = 7  # Digits in all: with more, an exact form teaches nothing.
_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)
_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "epsilon": "ε",
    "theta": "θ", "lambda": "λ", "mu": "μ", "sigma": "σ", "phi": "φ", "DeltaT": "ΔT",
}  # fmt: skip
# Books write PL/(AE) and αΔT·L: loads first, then lengths.
_FIRST = ("F", "P", "Q", "W", "H", "V", "X", "alpha", "α", "T", "dT", "DeltaT", "ΔT", "L")


@lru_cache(maxsize=4096)
def digits(value: float, figures: int = FIGURES, places: int | None = None) -> str:
    """Plain ASCII digits, rounded half up as people do. Exact short values are not padded."""
    # Twelve figures first, so that 0.5625 held as 0.56249999… still rounds up.
    written = f"{value:.{max(12, figures)}g}"
    short = len(written.lstrip("-0.").replace(".", "")) <= figures
    if short and places is None and 1e-4 <= abs(value) < 1e11:
        return written
    true = Decimal(written)
    if places is not None:
        rounded = true.quantize(Decimal(1).scaleb(-places), context=_WIDE)
    else:
        lead = Context(prec=figures, rounding=ROUND_HALF_UP).plus(true).adjusted()
        last = min(lead - figures + 1, 0)
        rounded = true.quantize(Decimal(1).scaleb(last), context=_WIDE)
        rounded = rounded.normalize(_WIDE) if rounded == true else rounded
    return f"{rounded if rounded else abs(rounded):f}"


def decimal(value: Real, figures: int = FIGURES, places: int | None = None) -> Formula:
    """A rounded value: 7.071, 2.5 × 10⁻⁵ or 12.66PL/(AE). `places` fixes the decimals."""
    amount = number(value)
    if not amount.symbols:
        return _rounded(float(amount), figures, places)
    terms = like_terms(amount)
    if terms is None:
        assert not isinstance(amount.form, Surd | float)
        return _from_sympy(amount.form.expression)
    return added(
        _term(c.sign() == -1, _coefficient(abs(float(c)), figures, places), [], powers)
        for powers, c in terms.items()
    )


def text(value: Real, unit: Unit | str = "", figures: int = FIGURES) -> str:
    """A rounded value and its unit as plain text, with a true minus sign."""
    if isinstance(value, Number) and not value.symbols and 1e-4 <= abs(size := float(value)) < 1e7:
        # Nearly every answer, which needs no formula to be built.
        shown = digits(size, figures).replace("-", "−")
        return shown + name if (name := str(unit)) in ("", "°") else f"{shown} {name}"
    return plain(WithUnit(decimal(value, figures), str(unit)))


def exact(value: Number) -> Formula:
    """Book form: 687/160, (3 + 2√2)/10, (7 + 4√2)PL/(AE) or π²EI/L²."""
    form = value.form
    if isinstance(form, float):
        return decimal(value)
    if not isinstance(form, Surd):
        return _with_pi(value) or _from_sympy(form.expression)
    return added(_exact_term(c, powers) for powers, c in (like_terms(value) or {}).items())


def result(value: Number, unit: Unit | str = "") -> tuple[Formula, ...]:
    """The last sides of an equation: the exact form where it is short, then the decimal."""
    rounded, book = decimal(value), exact(value)
    worthwhile = sum(map(str.isdecimal, plain(book))) <= _SHORT_EXACT * (2 if value.symbols else 1)
    if value.fraction is not None and _is_exact_to(value.fraction, FIGURES):
        worthwhile = False
    sides = (book, rounded) if worthwhile and plain(book) != plain(rounded) else (rounded,)
    if value.symbols or not str(unit):
        return sides
    return tuple(with_unit(side, str(unit)) for side in sides)


def stated(value: Number) -> Formula:
    """Given data, unrounded: a decimal if it terminates, and otherwise the exact form."""
    if value.rational:
        return _stated_fraction(value)
    return exact(value) if value.exact else decimal(value, 6)


@lru_cache(maxsize=1024)
def _stated_fraction(value: Number) -> Formula:
    assert value.fraction is not None
    return decimal(value, 14) if _is_exact_to(value.fraction, 14) else exact(value)


def natural_unit(values: Iterable[Number], kind: Kind, units: Units) -> Unit:
    """The unit that these were written in, or else one that a book would use, such as GPa."""
    own, items = units.of("length" if kind == "displacement" else kind), list(values)
    if any(value.symbols for value in items):
        return own
    chosen = {written_unit(value, own, units) for value in items if value}
    if len(chosen) == 1 and (only := chosen.pop()):
        return only
    usual = {
        "stress": ("GPa", "MPa", "ksi", "psi"),
        "area": ("mm²", "cm²", "in²"),
        "second moment": ("mm⁴", "in⁴"),
        "displacement": ("mm", "in"),
        "stiffness": (f"{units.force}/{units.displacement}", own.name),
    }.get(kind, ())
    options = sorted(map(unit, usual), key=lambda u: _is_customary(u) != units.customary)
    for option in options:
        if all(_is_tidy(convert(value, own, option)) for value in items):
            return option
    return own


def _is_tidy(value: Number) -> bool:
    """A value with π or a root in it is no tidier in any other unit, so only its size counts."""
    short = value.fraction is None or _is_exact_to(value.fraction, 6)
    return short and not 0 < abs(float(value)) < 0.01


def given(value: Number, kind: Kind, units: Units) -> Formula:
    """One datum, held in the file's units, as a statement gives it: 200 GPa, 1500 mm², P."""
    own = units.of("length" if kind == "displacement" else kind)
    if value.symbols and (written := written_unit(value, own, units)):
        return with_unit(exact(convert(value, own, written)), written.name)
    return given_in(value, own, natural_unit([value], kind, units))


def written_unit(value: Number, own: Unit, units: Units) -> Unit | None:
    """The unit that the file gave with this value, if it gave one."""
    measure = units.written.get((own.dimension, abs(value))) if value.sign() else None
    return measure.unit if measure else None


def given_in(value: Number, own: Unit, shown: Unit) -> Formula:
    """A datum that is held in one unit, stated in another. A value in symbols has none."""
    if value.symbols:
        return exact(value)
    return with_unit(stated(convert(value, own, shown)), shown.name)


def name_of(symbol: str) -> Name:
    """A file's symbol as it is typeset: k1 and k_1 as k₁, alpha as α."""
    parts = re.fullmatch(r"(.+?)(?:_(.+)|(\d+))?", symbol)
    letter, sub = (parts[1], parts[2] or parts[3] or "") if parts else (symbol, "")
    return Name(_GREEK.get(letter, letter), sub)


def _is_customary(option: Unit) -> bool:
    return any(word in option.name for word in ("si", "in", "ft"))


@lru_cache(maxsize=1024)
def _is_exact_to(value: Fraction, figures: int) -> bool:
    """Whether this many significant figures give the value exactly."""
    return Fraction(Decimal(f"{float(value):.{figures}g}")) == value


@lru_cache(maxsize=4096, typed=True)
def _rounded(value: float, figures: int, places: int | None) -> Formula:
    size = abs(value)
    if places is None and size and not 1e-4 <= size < 1e7:
        power = Decimal(f"{size:.{figures}g}").adjusted()
        lead = size / 10.0**power
        ten = Power(Digits("10"), _rounded(power, FIGURES, None))
        body: Formula = Product((Digits(digits(lead, figures), lead), ten), "×")
    else:
        body = Digits(digits(size, figures, places), size)
        if not float(body.text):
            return Digits(body.text, value)
    return Minus(body) if value < 0 else body


def _coefficient(size: float, figures: int, places: int | None) -> list[Formula]:
    return [] if size == 1 and places is None else [_rounded(size, figures, places)]


def _exact_term(coefficient: Number, powers: Powers) -> Formula:
    form = coefficient.form
    assert isinstance(form, Surd)
    negative = all(c < 0 for c in form.terms.values())
    # Only a lone term gives up its factor: (60 + 40√2)/(AE) is not written 20(3 + 2√2)/(AE).
    terms = [(n, -c if negative else c) for (n, _), c in form.terms.items()]
    terms.sort(key=lambda term: (term[1] < 0, term[0]))  # Positive terms first.
    common = gcd(*(c for _, c in terms)) if len(terms) == 1 else 1
    above = _unless_one(common)
    if len(terms) > 1 or terms[0][0] > 1:
        above.append(added(_root_term(n, c // common) for n, c in terms))
    return _term(negative, above, _unless_one(form.denominator), powers)


def _with_pi(value: Number) -> Formula | None:
    """π is held as a float, so 4.935EI/L² has to be recognised as π²EI/(2L²)."""
    if value.exact or not (parts := one_term(value)):
        return None
    size, [powers] = float(parts[0]), like_terms(parts[1]) or {}
    for power in (1, -1, 2, -2, 3):
        # Squared, so that a root such as √2 is found too.
        square = (size / pi**power) ** 2
        near = Fraction(square).limit_denominator(_LONGEST_BESIDE_PI)
        if near.numerator <= _LONGEST_BESIDE_PI and isclose(near, square, rel_tol=1e-13):
            rest = number(near).sqrt().form
            assert isinstance(rest, Surd)
            [((radicand, _), top)] = rest.terms.items()
            above = [*_unless_one(top), *([Root(Digits(str(radicand)))] if radicand > 1 else [])]
            below = _unless_one(rest.denominator)
            (above if power > 0 else below).append(_raised(PI, abs(power)))
            return _term(size < 0, above, below, powers)
    return None


def _unless_one(factor: int) -> list[Formula]:
    return [] if factor == 1 else [Digits(str(factor))]


def _root_term(radicand: int, count: int) -> Formula:
    roots = [Root(Digits(str(radicand)))] if radicand > 1 else []
    body = multiplied([*_unless_one(abs(count)), *roots])
    return Minus(body) if count < 0 else body


def _term(negative: bool, above: list[Formula], below: list[Formula], powers: Powers) -> Formula:
    ordered = sorted(powers, key=lambda power: _book_order(power[0]))
    top = multiplied([*above, *(_raised(name_of(s), e) for s, e in ordered if e > 0)])
    bottom = [*below, *(_raised(name_of(s), -e) for s, e in ordered if e < 0)]
    body = Ratio(top, multiplied(bottom)) if bottom else top
    return negated(body) if negative else body


def _book_order(symbol: str) -> tuple[int, str]:
    letter = re.sub(r"_.*|\d+$", "", symbol)
    return _FIRST.index(letter) if letter in _FIRST else len(_FIRST), symbol


def _raised(base: Formula, exponent: int | Fraction) -> Formula:
    if exponent == 1:
        return base
    if exponent == Fraction(1, 2):
        return Root(base)
    inner = base if isinstance(base, Name | Digits) else Brackets(base)
    return Power(inner, exact(number(exponent)))


def _from_sympy(x: Any) -> Formula:
    if x.is_Symbol:
        return name_of(x.name)
    if x.is_Add:
        terms = map(_from_sympy, x.as_ordered_terms())
        return added(sorted(terms, key=lambda term: isinstance(term, Minus)))
    coefficient, rest = x.as_coeff_Mul()
    if coefficient.is_Rational:
        above, below = _unless_one(abs(coefficient.p)), _unless_one(coefficient.q)
    else:
        above, below = _coefficient(abs(float(coefficient)), FIGURES, None), []
    factors = [f.as_base_exp() for f in rest.as_ordered_factors() if f != 1]
    for base, power in sorted(factors, key=_sympy_order):
        exponent = Fraction(float(power)).limit_denominator(10**6)
        (above if exponent > 0 else below).append(_raised(_from_sympy(base), abs(exponent)))
    return _term(bool(coefficient < 0), above, below, ())


def _sympy_order(factor: tuple[Any, Any]) -> tuple[int, tuple[int, str]]:
    base = factor[0]
    return (1, _book_order(base.name)) if base.is_Symbol else (0 if base.is_number else 2, (0, ""))
