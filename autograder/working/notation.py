"""How the working writes its names, products and equations."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from autograder.mechanics.solver.elimination import factorise
from autograder.mechanics.truss import Cause, Truss
from autograder.quantities import display
from autograder.quantities.formula import (
    Brackets,
    Digits,
    Equation,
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
    added,
    multiplied,
    negated,
    with_unit,
)
from autograder.quantities.number import ZERO, Number, total
from autograder.quantities.plain import plain
from autograder.quantities.surds import Surd
from autograder.wording import Phrase
from autograder.working.steps import Say

# A linear expression: the coefficient of each name, and the constant under None.
Linear = Mapping[Name | None, Number]

NOUGHT, _UNITY = Digits("0"), Digits("1")
_SHORT_NUMBER, _SHORT_SYMBOLIC = 6, 24  # Characters of an exact form, in the middle of a line.
LONG_FIGURE = re.compile("[0-9]{3}")
_AWKWARD_ROOT = re.compile(r"√(?![23]\b)")
_NOISE = 1e-10
_NAMING = {
    "joint",
    "joints",
    "member",
    "members",
    "others",
    "gone",
    "cut",
    "subject",
    "point",
    "to",
}


def words(key: str, /, **values: Any) -> Phrase:
    for name in _NAMING.intersection(values):
        values[name] = labelled(values[name])
    return Phrase(f"working.{key}", values)


def labelled(names: str | Iterable[str]) -> object:
    """Joints and members as a sentence prints them, which is as the figure does."""
    if isinstance(names, str):
        return Name(names) if is_italic(names) else names
    return [labelled(name) for name in names]


def is_italic(name: str) -> bool:
    """Joint A stands upright, to tell it from the area A. Joint a slopes, or it would be a word."""
    return name[:1].islower()


def alone(cause: Cause) -> Phrase | str:
    """The words for one cause by itself, and none for all together."""
    return "" if cause == "all" else words(f"alone-{cause}")


def say(key: str, /, **values: Any) -> Say:
    return Say(words(key, **values))


def unused_letter(truss: Truss, letters: str) -> str:
    """The first of these that the problem does not use as a symbol."""
    taken = {display.name_of(name).letter for name in truss.symbols}
    return next((letter for letter in letters if letter not in taken), letters[0] + "′")


def reaction_name(key: str, letter: str = "R") -> Name:
    """R_Ax for "A:x", and R_A for an inclined roller's "A:n"."""
    joint, axis = key.split(":")
    return Name(letter, joint + axis.replace("n", ""))


def deflection_name(joint: str, heading: str) -> Name:
    """Marked V or H, so that one joint's two deflections do not share a name."""
    return Name("δ", joint, {"up": "V", "down": "V", "left": "H", "right": "H"}.get(heading, ""))


def sigma(of: Formula) -> Formula:
    return Prefixed("Σ", of)


def derivative(top: Formula, by: Formula) -> Formula:
    return Ratio(Prefixed("∂", top), Prefixed("∂", by))


def squared(base: Formula) -> Formula:
    return Power(base if isinstance(base, Name | Digits) else Brackets(base), Digits("2"))


def shown(value: Number) -> Formula:
    """A value to carry on with: 5√2 or F/(12k) where that is short, else a decimal."""
    if value.rational:
        return _decimal(value)
    if value.exact and (value.symbols or _has_one_familiar_root(value)):
        book = display.exact(value)
        text = plain(book)
        short = len(text) <= (_SHORT_SYMBOLIC if value.symbols else _SHORT_NUMBER)
        if short and not LONG_FIGURE.search(text):
            return book
    return display.decimal(value) if value.symbols else _approximate(value.sample())


def _has_one_familiar_root(value: Number) -> bool:
    """A whole number of √2 or of √3."""
    form = value.form
    if not isinstance(form, Surd) or form.denominator != 1:
        return False
    return [radicand for radicand, _ in form.terms] in ([2], [3])


@lru_cache(maxsize=1024)
def _approximate(value: float) -> Formula:
    """The same few cosines and forces are written many times over."""
    return display.decimal(value)


def rounded(value: Number) -> Formula:
    """As `shown`, but with no root unless there are symbols: a load's 13.86, and not 8√3."""
    return shown(value) if value.rational or value.symbols else _approximate(value.sample())


def is_unwieldy(formula: Formula) -> bool:
    """Nobody works with √106/200, where 5√2 is welcome."""
    text = plain(formula)
    return "√" in text and bool(LONG_FIGURE.search(text))


def is_familiar(formula: Formula) -> bool:
    """People carry √2 and √3 through a sum. For any other root they reach for a calculator."""
    return not _AWKWARD_ROOT.search(plain(formula))


@lru_cache(maxsize=4096)
def _decimal(value: Number) -> Formula:
    """112.25 keeps its fifth figure, since that is all of it."""
    whole = display.decimal(value, 6)
    return (
        whole if len(plain(whole).lstrip("−0.").replace(".", "")) <= 5 else display.decimal(value)
    )


def proportion(value: Number) -> Formula:
    """A cosine as a book writes it: 3/5, 1/√2 or 2/√13."""
    form = value.form
    if value.symbols or not isinstance(form, Surd) or len(form.terms) != 1:
        return shown(value)
    [((radicand, _), top)] = form.terms.items()
    if max(abs(top), form.denominator // radicand) > 99 or radicand > 99:
        return shown(value)
    if form.denominator % radicand:
        return display.exact(value)
    return _over_root(top, form.denominator // radicand, radicand)


@lru_cache(maxsize=1024)
def _over_root(top: int, count: int, radicand: int) -> Formula:
    below: list[Formula] = [Digits(str(count))] if count > 1 else []
    below += [Root(Digits(str(radicand)))] if radicand > 1 else []
    size = Ratio(Digits(str(abs(top))), multiplied(below)) if below else Digits(str(abs(top)))
    return Minus(size) if top < 0 else size


def amount(value: Number, unit: str) -> Formula:
    """A value in a sentence or on an arrow. With symbols it has no unit."""
    return with_unit(rounded(value), unit) if unit and value and not value.symbols else shown(value)


def reached(value: Number, unit: str) -> tuple[Formula, ...]:
    """The last sides of a step on the way, where a long exact form would only distract."""
    if not value:
        return (NOUGHT,)
    if value.symbols:
        return (shown(value),)
    forms = (shown(value),) if value.rational else (shown(value), rounded(value))
    return tuple([with_unit(form, unit) for form in forms]) if unit else forms


def equation(*sides: Formula) -> Equation:
    """Leaves out a side that the next one only repeats."""
    if len(sides) < 3:
        return Equation(sides)
    texts = [plain(side.of if isinstance(side, WithUnit) else side) for side in sides[1:]]
    kept = [side for i, side in enumerate(sides[1:]) if texts[i] not in texts[i + 1 :]]
    return Equation((sides[0], *kept))


def times(*factors: Formula) -> Formula:
    """A product with its sign in front, no factor of 1, and brackets where figures would meet."""
    first, *rest = factors
    if isinstance(first, Minus):
        return negated(times(first.of, *rest))
    if rest and first == _UNITY and isinstance(rest[0], (Name, Power)):
        return times(*rest)
    if not rest:
        return first
    lead = Brackets(first) if isinstance(first, Sum) else first
    return Product((lead, *[_guarded(f) for factor in rest for f in _factors(factor)]))


def _factors(formula: Formula) -> tuple[Formula, ...]:
    """(4/5)(50) is two factors, where 2√2 and 3P are each one value."""
    opened = isinstance(formula, Product) and isinstance(formula.factors[-1], Brackets)
    return formula.factors if isinstance(formula, Product) and opened else (formula,)


def _guarded(factor: Formula) -> Formula:
    named = factor.base if isinstance(factor, Power) else factor
    return factor if isinstance(named, (Name, Brackets, Prefixed)) else Brackets(factor)


def scaled(factor: Formula, value: Formula) -> Formula:
    """A coefficient times a value that is put in: 0.6(−5), or −(−5) for a coefficient of −1."""
    size = factor.of if isinstance(factor, Minus) else factor
    unity = isinstance(size, Digits) and size.text == "1"
    if unity and size is factor:
        return Brackets(value) if isinstance(value, Minus | Sum) else value
    if unity:
        return Minus(Brackets(value) if isinstance(value, Minus | Sum) else value)
    return times(factor, value)


def summed(terms: Iterable[Formula]) -> Formula:
    """A sum that does not open with needless brackets."""
    items = list(terms)
    return added([items[0].of, *items[1:]] if items and isinstance(items[0], Brackets) else items)


def written(linear: Linear, values: Mapping[Name, Number] | None = None) -> Formula:
    """The expression in its names, or with `values` put in for them."""
    terms = [
        scaled(shown(c), name if values is None else shown(values[name]))
        for name, c in linear.items()
        if name is not None and c
    ]
    constant = linear.get(None, ZERO)
    return summed([*terms, *([shown(constant)] if constant else [])])


def value_of(linear: Linear, values: Mapping[Name, Number]) -> Number:
    return clean_total(c if name is None else c * values[name] for name, c in linear.items())


def combined(parts: Iterable[tuple[Number, Linear]]) -> Linear:
    """A weighted sum of expressions."""
    terms: dict[Name | None, list[Number]] = {}
    for weight, linear in parts:
        for name, coefficient in linear.items() if weight else ():
            terms.setdefault(name, []).append(weight * coefficient)
    sums = {name: clean_total(values) for name, values in terms.items()}
    return {name: value for name, value in sums.items() if value}


def clean_total(values: Iterable[Number]) -> Number:
    """A sum in which what floats leave of a true zero is zero."""
    items = list(values)
    value = total(items)
    if value.exact or value.symbols:
        return value
    return value if abs(float(value)) > _NOISE * max(abs(v.sample()) for v in items) else ZERO


def solved_together(equations: Iterable[Linear], names: Iterable[Name]) -> dict[Name, Number]:
    """The values that make each expression zero."""
    rows, order = list(equations), list(names)
    columns = {
        j: {i: row[name] for i, row in enumerate(rows) if row.get(name)}
        for j, name in enumerate(order)
    }
    right = {i: -row[None] for i, row in enumerate(rows) if row.get(None)}
    found = factorise(columns).solve(right)
    return {name: found.get(j, ZERO) for j, name in enumerate(order)}
