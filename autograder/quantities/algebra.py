"""Exact values that are no simple sum of roots, such as √(a² + h²) or 1/(k₁ + k₂).

This is the only module that imports SymPy. It builds expressions and never parses text.
"""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import Any

import sympy

from autograder.quantities import surds
from autograder.quantities.budget import afford
from autograder.quantities.surds import Surd, Term

# Factoring time climbs steeply with size, so anything larger is given up at once.
MOST_OPERATIONS = 320
MOST_EXPANDED_TERMS = 600
HIGHEST_DEGREE = 24


@dataclass(frozen=True)
class Algebraic:
    expression: Any

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset(symbol.name for symbol in self.expression.free_symbols)

    @property
    def exact(self) -> bool:
        return not self.expression.has(sympy.Float)

    @property
    def operations(self) -> int:
        return _operations(self.expression)

    def evaluate(self, values: Mapping[str, float]) -> float:
        known = {_symbol(name): sympy.Float(values[name], 40) for name in self.symbols}
        return float(self.expression.xreplace(known).evalf(30))

    def sign(self) -> int | None:
        if not self.symbols:
            return 1 if self.evaluate({}) > 0 else -1
        return 1 if self.expression.is_positive else -1 if self.expression.is_negative else None

    def __str__(self) -> str:
        return str(self.expression)


Operand = Surd | float | Algebraic
Outcome = Operand | None


def add(a: Operand, b: Operand) -> Outcome:
    x, y = _expression(a), _expression(b)
    return Surd({}, 1) if _cancel_out(x, y) else _tidied_within_budget(x + y)


def multiply(a: Operand, b: Operand) -> Outcome:
    return _tidied_within_budget(_expression(a) * _expression(b))


def power(a: Operand, exponent: Fraction) -> Outcome:
    base = _expression(a)
    if _too_large(base):
        return None
    if base.free_symbols and not base.has(sympy.Float):
        base = sympy.factor(base)
    return _tidied_within_budget(base ** sympy.Rational(exponent.numerator, exponent.denominator))


def by_power(a: Operand, name: str) -> dict[Fraction, Operand] | None:
    """The coefficient of each power of one symbol, if the value is a sum of such powers."""
    x, sums = _symbol(name), dict[Fraction, Any]()
    for term in sympy.Add.make_args(sympy.expand(_expression(a))):
        coefficient, rest = sympy.factor_terms(term).as_independent(x, as_Add=False)
        base, exponent = (x, 0) if rest == 1 else rest.as_base_exp()
        if base != x:
            return None
        key = Fraction(float(exponent)).limit_denominator(1000)
        sums[key] = sums.get(key, 0) + coefficient
    found = {key: form for key, own in sums.items() if (form := _tidied(own)) is not None}
    return found if len(found) == len(sums) else None


def _symbol(name: str) -> Any:
    return sympy.Symbol(name, positive=True)


def _expression(a: Operand) -> Any:
    if isinstance(a, Algebraic):
        return a.expression
    if isinstance(a, float):
        return sympy.Float(a)
    terms = (
        sympy.Rational(c, a.denominator)
        * sympy.sqrt(n)
        * sympy.Mul(*(_symbol(s) ** sympy.Rational(e.numerator, e.denominator) for s, e in powers))
        for (n, powers), c in a.terms.items()
    )
    return sympy.Add(*terms)


def _cancel_out(x: Any, y: Any) -> bool:
    """Whether x + y is zero, tested numerically since nested roots have no standard form."""
    digits = 11 if x.has(sympy.Float) or y.has(sympy.Float) else 40
    first, second = _at_test_point(x), _at_test_point(y)
    return bool(abs(first + second) <= abs(first) / 10**digits)


@lru_cache(maxsize=4096)
def _at_test_point(x: Any) -> Any:
    point = {s: sympy.Float(1, 60) + zlib.crc32(s.name.encode()) / 2**32 for s in x.free_symbols}
    return x.xreplace(point).evalf(60)


def _tidied_within_budget(x: Any) -> Outcome:
    if (term := _rough_term(x)) is not None:
        return term
    return _tidied(x) if afford(_operations(x)) else None


def _rough_term(x: Any) -> Algebraic | None:
    """A float times powers of symbols, such as a round bar's 0.318P, needs no slow tidying."""
    size, factors = x.as_coeff_mul(rational=False)
    if not size.is_Float:
        return None
    symbols = []
    for factor in factors:
        base, exponent = factor.as_base_exp()
        if base.is_Symbol:
            symbols.append(factor)
        elif base.is_Integer:
            size *= float(base) ** float(exponent)
        else:
            return None
    return Algebraic(sympy.Mul(size, *symbols)) if symbols else None


@lru_cache(maxsize=4096)
def _operations(x: Any) -> int:
    return int(sympy.count_ops(x)) + 1


@lru_cache(maxsize=4096)
def _tidied(x: Any) -> Outcome:
    """The simplest kind of value that holds x, or None if x is past the budget."""
    if _too_large(x):
        return None
    if x.has(sympy.Float):
        return Algebraic(sympy.expand(x).evalf()) if x.free_symbols else float(x)
    tidy = _factored(x) if x.free_symbols else sympy.expand(x)
    if _too_large(tidy):
        return None
    if any(map(_divides_by_a_sum, sympy.Mul.make_args(tidy))):
        return Algebraic(tidy)
    return _as_surd(sympy.expand(tidy)) or Algebraic(tidy)


@lru_cache(maxsize=4096)
def _factored(x: Any) -> Any:
    """A product is taken a factor at a time, since most of its factors have been met before."""
    if x.is_Mul and (product := sympy.Mul(*map(_factored, x.args))).is_Mul:
        return product
    return sympy.factor(x)


def _divides_by_a_sum(factor: Any) -> bool:
    base, exponent = factor.as_base_exp()
    return bool(base.is_Add and base.free_symbols and exponent.is_negative)


def _too_large(x: Any) -> bool:
    if _operations(x) > MOST_OPERATIONS or _expanded_terms(x) > MOST_EXPANDED_TERMS:
        return True
    # With floats nothing is factored, so the degree costs nothing.
    degrees = () if x.has(sympy.Float) else (abs(part.exp.p) for part in x.atoms(sympy.Pow))
    return bool(max(degrees, default=0) > HIGHEST_DEGREE)


@lru_cache(maxsize=4096)
def _expanded_terms(x: Any) -> int:
    """An upper estimate of the terms in x once its brackets are multiplied out."""
    sizes = [_expanded_terms(part) for part in x.args]
    if x.is_Add:
        return sum(sizes)
    if x.is_Pow:
        whole = max(1, int(abs(x.exp)))
        return int(sympy.binomial(sizes[0] + whole - 1, whole))
    return int(sympy.prod(sizes))


def _as_surd(x: Any) -> Surd | None:
    found: dict[Term, Fraction] = {}
    for addend in sympy.Add.make_args(x):
        coefficient, rest = addend.as_coeff_Mul()
        radicand, powers = 1, []
        for base, exponent in (factor.as_base_exp() for factor in sympy.Mul.make_args(rest)):
            if base.is_Symbol:
                powers.append((base.name, Fraction(exponent.p, exponent.q)))
            elif base.is_Integer and base > 0 and exponent == sympy.S.Half:
                radicand *= int(base)
            elif base != 1:
                return None
        if surds.split_square(radicand) != (1, radicand):
            return None
        found[radicand, tuple(sorted(powers))] = Fraction(coefficient.p, coefficient.q)
    below = lcm(*(c.denominator for c in found.values()))
    return surds.reduced({term: int(c * below) for term, c in found.items()}, below)
