"""Maths as a tree. One tree is typeset in the PDF, in MathML and in the terminal.

A tree holds exactly what is printed: renderers add no brackets and round nothing.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import field

from autograder.base.quick import quick_dataclass


@quick_dataclass
class Digits:
    """An unsigned number as printed, and the value it was rounded from."""

    text: str
    unrounded: float | None = field(default=None, compare=False)


@quick_dataclass
class Name:
    """A quantity, in italics, with an upright subscript: N with `sub` AB, U with `sup` *."""

    letter: str
    sub: str = ""
    sup: str = ""


@quick_dataclass
class Words:
    """Upright text inside maths."""

    text: str


@quick_dataclass
class Minus:
    """A negated term. Inside a Sum its sign takes the place of the plus."""

    of: Formula


@quick_dataclass
class Sum:
    terms: tuple[Formula, ...]


@quick_dataclass
class Product:
    """Factors side by side, or with `sign` (× or ·) between them."""

    factors: tuple[Formula, ...]
    sign: str = ""


@quick_dataclass
class Ratio:
    top: Formula
    bottom: Formula


@quick_dataclass
class Root:
    of: Formula


@quick_dataclass
class Power:
    base: Formula
    exponent: Formula


@quick_dataclass
class Brackets:
    of: Formula


@quick_dataclass
class Prefixed:
    """An operator before its operand: Σ, ∂, ∫, or cos, sin, tan and arctan (in degrees)."""

    operator: str
    of: Formula


@quick_dataclass
class WithUnit:
    of: Formula
    unit: str


@quick_dataclass
class Equation:
    """Sides that are all equal: formula = substitution = result."""

    sides: tuple[Formula, ...]


@quick_dataclass
class Matrix:
    """`cells` run along each row in turn. Every row has a label, which may be empty."""

    cells: tuple[Formula, ...]
    row_labels: tuple[str, ...]
    column_labels: tuple[str, ...] = ()

    @property
    def rows(self) -> list[tuple[Formula, ...]]:
        width = len(self.cells) // len(self.row_labels)
        return [self.cells[start : start + width] for start in range(0, len(self.cells), width)]


Formula = (
    Digits | Name | Words | Minus | Sum | Product | Ratio | Root | Power | Brackets | Prefixed
    | WithUnit | Equation | Matrix
)  # fmt: skip
PI = Name("π")


def added(terms: Iterable[Formula]) -> Formula:
    """A sum; 0 for no terms and the term itself for one."""
    flat = tuple(t for term in terms for t in (term.terms if isinstance(term, Sum) else (term,)))
    return Sum(flat) if len(flat) > 1 else flat[0] if flat else Digits("0")


def multiplied(factors: Iterable[Formula]) -> Formula:
    """A product, with brackets round any sum or negative factor."""
    items = tuple(factors)
    if len(items) < 2:
        return items[0] if items else Digits("1")
    return Product(tuple(Brackets(f) if isinstance(f, Sum | Minus) else f for f in items))


def with_unit(amount: Formula, unit: str) -> Formula:
    return WithUnit(Brackets(amount) if isinstance(amount, Sum) else amount, unit)


def negated(formula: Formula) -> Formula:
    if isinstance(formula, Minus):
        return formula.of
    return Minus(Brackets(formula) if isinstance(formula, Sum) else formula)


def evaluate(formula: Formula, names: Mapping[Name, float], *, printed: bool = False) -> float:
    """The formula's value, from its figures as printed or as they were before rounding.

    Raises KeyError for what has no value of its own: an unknown name, words, Σ, ∂ or a matrix.
    """

    def value(part: Formula) -> float:
        return evaluate(part, names, printed=printed)

    match formula:
        case Digits(text, unrounded):
            return float(text) if printed or unrounded is None else unrounded
        case Name():
            return math.pi if formula == PI else names[formula]
        case Sum(terms):
            return math.fsum(map(value, terms))
        case Product(factors):
            return math.prod(map(value, factors))
        case Ratio(top, bottom):
            return value(top) / value(bottom)
        case Power(base, exponent):
            return math.pow(value(base), value(exponent))
        case Minus(of) | Root(of) | Brackets(of) | WithUnit(of) | Prefixed(_, of):
            return _applied(formula, value(of))
    raise KeyError(formula)


def _applied(formula: Formula, inner: float) -> float:
    if isinstance(formula, Prefixed) and formula.operator == "arctan":
        return math.degrees(math.atan(inner))
    if isinstance(formula, Prefixed):
        trigonometry = {"cos": math.cos, "sin": math.sin, "tan": math.tan}
        return trigonometry[formula.operator](math.radians(inner))
    if isinstance(formula, Root):
        return math.sqrt(inner)
    return -inner if isinstance(formula, Minus) else inner


def parts(formula: Formula) -> Iterator[Formula]:
    """The formula and everything in it, outermost first."""
    found = [formula]
    for part in found:
        yield part
        if isinstance(part, Matrix):
            found += part.cells
        for inside in () if isinstance(part, Digits | Name | Matrix) else vars(part).values():
            if not isinstance(inside, str):
                found += inside if isinstance(inside, tuple) else [inside]
