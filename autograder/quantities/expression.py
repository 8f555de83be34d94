"""An instructor's value: 4.5, "1/75000", "2*sqrt(3)", "-P" or "200 GPa". Parsed, never run."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache

from autograder.base.errors import InputError, at, unknown
from autograder.base.keys import shown
from autograder.base.limits import LONGEST_EXPRESSION, at_most
from autograder.quantities.number import ONE, ZERO, Number, number, ratio
from autograder.quantities.units import (
    PLAIN,
    Measure,
    Unit,
    convert,
    find_given_unit,
    find_unit,
    unit,
)

Names = Mapping[str, Number]

# Nobody means fifteen figures exactly: such a decimal is a rounded root or cosine.
_MOST_EXACT_FIGURES = 14
_DATE = re.compile(r"\s*(?:\d{4}-\d\d-\d\d|\d\d?([-/])\d\d?\1(?:19|20)\d\d)(?![\d.])")
# A stored problem is full of these, and they need no parser.
_FRACTION = re.compile(r"(-?[0-9]{1,30})/([1-9][0-9]{0,29})")
_LARGEST_POWER = 40
_DEEPEST = 30
_TOKEN = re.compile(r"\s*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[^\W\d]\w*|\*\*|\S)")
_SPELLINGS = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "²": "^2", "³": "^3", "⁴": "^4", "π": "pi"}
)
_TIMES_TEN = re.compile(r"(?<=\d)\s*[xX]\s*(?=10\s*(?:\^|\*\*))")
_DEGREES = ("°", "deg")


def cosine(degrees: Number) -> Number:
    """Exact at every multiple of 15°."""
    steps = (degrees / 15).fraction
    if steps is None or steps.denominator != 1:
        if degrees.symbols:
            raise InputError("an angle cannot be a symbol. Give it a number of degrees.")
        return number(math.cos(math.radians(float(degrees))))
    step = min(steps.numerator % 24, -steps.numerator % 24)
    return _cosines()[step] if step <= 6 else -_cosines()[12 - step]


@cache
def _cosines() -> tuple[Number, ...]:
    """From 0° to 90°, in steps of 15°."""
    r2, r3, r6 = (number(n).sqrt() for n in (2, 3, 6))
    return ONE, (r6 + r2) / 4, r3 / 2, r2 / 2, ONE / 2, (r6 - r2) / 4, ZERO


def sine(degrees: Number) -> Number:
    return cosine(degrees - 90)


def _nearest_multiple(value: Number, step: Number = ONE) -> Number:
    shifted = value / step + Fraction(1, 2)
    return step * math.floor(float(shifted) if shifted.fraction is None else shifted.fraction)


_ANGLES: Mapping[str, Callable[..., Number]] = {
    "sin": sine,
    "cos": cosine,
    "tan": lambda degrees: sine(degrees) / cosine(degrees),
}
_FUNCTIONS: Mapping[str, Callable[..., Number]] = {
    **_ANGLES,
    "sqrt": Number.sqrt,
    "abs": operator.abs,
    "min": min,
    "max": max,
    "round": _nearest_multiple,
}
RESERVED = frozenset({*_FUNCTIONS, "pi", "deg"})


def read_value(written: object, wanted: Unit = PLAIN, names: Names | None = None) -> Number:
    """The value in the `wanted` unit, which is also the unit of a bare number."""
    if type(written) is int and abs(written) < 10**15:
        return number(written)
    if type(written) is float:
        return _literal(str(written))
    return value_in(read_measure(written, wanted, names), wanted, written)


def value_in(given: Measure, wanted: Unit, written: object) -> Number:
    """`written` is what it was read from, for the message if its unit is of the wrong kind."""
    if given.unit is None:
        return given.amount
    with at(shown(written)):
        return convert(given.amount, given.unit, wanted)


def read_measure(written: object, wanted: Unit = PLAIN, names: Names | None = None) -> Measure:
    """The amount, and its unit if one is written."""
    if type(written) is str and (parts := _FRACTION.fullmatch(written)):
        return Measure(ratio(int(parts[1]), int(parts[2])), None)
    if isinstance(written, Number):
        return Measure(written, None)
    if isinstance(written, Fraction):
        return Measure(number(written), None)
    if isinstance(written, bool) or not isinstance(written, int | float | Decimal | str):
        raise InputError(f'{shown(written)} is not a value. Write one such as 4.5 or "200 GPa".')
    if not isinstance(written, str):
        return Measure(_literal(str(written)), None)
    return _parsed(written, wanted, names) if names else _parsed_without_names(written, wanted)


@lru_cache(maxsize=4096)
def _parsed_without_names(written: str, wanted: Unit) -> Measure:
    """A whole class shares a few values such as "200 GPa"."""
    return _parsed(written, wanted, {})


def _parsed(written: str, wanted: Unit, names: Names) -> Measure:
    at_most(len(written), LONGEST_EXPRESSION, "characters in this value", "Shorten it.")
    with at(shown(written)):
        if _DATE.match(written):
            raise InputError("this is a date, not a value. If it is a sum, put spaces in it.")
        try:
            return _ValueParser(written, wanted, names).measure()
        except ZeroDivisionError:
            raise InputError("this divides by zero. Check its values.") from None
        except (ValueError, OverflowError, TypeError) as error:
            raise InputError(f"this has no value ({error}). Check its terms.") from None


@lru_cache(maxsize=4096)
def _literal(text: str) -> Number:
    value = Decimal(text if len(text) < 100 and not re.search(r"[eE][-+]?\d{4}", text) else "inf")
    if not value.is_finite() or (value and abs(value.adjusted()) > _LARGEST_POWER):
        raise InputError(f"{text[:30]} is out of range. Write a number of an ordinary size.")
    figures = len("".join(map(str, value.as_tuple().digits)).rstrip("0"))
    rounded = figures > _MOST_EXACT_FIGURES and not text.lstrip("-").isdigit()
    return number(float(value) if rounded else Fraction(value))


@lru_cache(maxsize=4096)
def _tokens(text: str) -> tuple[tuple[str, int], ...]:
    return (*((m[1], m.start(1)) for m in _TOKEN.finditer(text)), ("", len(text)), ("", len(text)))


class _ValueParser:
    """Recursive descent. It stops at the first word that is no known name: that is the unit."""

    def __init__(self, text: str, wanted: Unit, names: Names) -> None:
        self.text = _TIMES_TEN.sub("*", text.translate(_SPELLINGS))
        self.tokens = _tokens(self.text)
        self.wanted, self.names = wanted, names
        self.position = self.depth = 0
        self.in_angle = False

    def measure(self) -> Measure:
        amount = self.sum()
        if amount and not 1e-41 < abs(amount.sample()) < 1e41 and not amount.symbols:
            raise InputError("this is out of range. Write a number of an ordinary size.")
        rest = self.text[self.tokens[self.position][1] :].strip()
        if not rest:
            return Measure(amount, None)
        if rest[0] == "," or (rest[0].isdigit() and not find_unit(rest)):
            raise InputError("write the number with a decimal point, and with no gaps or commas.")
        word = rest.lstrip("*/ ")
        if not find_given_unit(rest) and (rest[0] in "*/" or (self.names and len(word) == 1)):
            raise self._unknown(word)
        return Measure(amount, unit(rest))

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.position + ahead][0]

    def take(self, *options: str) -> str:
        token = self.peek()
        if options and token not in options:
            return ""
        if token:
            self.position += 1
        return token

    def sum(self) -> Number:
        value = self.product()
        while sign := self.take("+", "-"):
            value = value + self.product() if sign == "+" else value - self.product()
        return value

    def product(self) -> Number:
        value, divided = self.signed(), False
        while True:
            if self.peek() in ("*", "/", "·") and not self._starts_unit(self.peek(1)):
                divided = self.take() == "/"
                value = value / self.signed() if divided else value * self.signed()
            elif self.peek() in ("(", "√") or self._known(self.peek()):
                self._check_implied(divided)
                value *= self.power()
            elif not (self.in_angle and self.take(*_DEGREES)):
                return value

    def signed(self) -> Number:
        self.depth += 1
        at_most(self.depth, _DEEPEST, "levels of brackets", "Simplify it.")
        sign = self.take("+", "-")
        value = self.signed() if sign else self.power()
        self.depth -= 1
        return -value if sign == "-" else value

    def power(self) -> Number:
        base = self.atom()
        if not self.take("^", "**"):
            return base
        exponent = self.signed()
        largest = _LARGEST_POWER if base.fraction is not None else 8
        if exponent.symbols or abs(exponent) > largest:
            raise InputError(f"a power here must be a number up to {largest}. Use a smaller one.")
        return base**exponent

    def atom(self) -> Number:
        token = self.take()
        if token in self.names and not (token in _FUNCTIONS and self.peek() == "("):
            return self.names[token]
        if token == "(":
            return self._closed(self.sum())
        if token == "√":
            return self.power().sqrt()
        if token == "pi":
            # Angles are in degrees, so sin(pi/6) and sin(30) agree.
            return number(180 if self.in_angle else math.pi)
        if token in _FUNCTIONS and self.take("("):
            return self._call(token)
        if re.match(r"\.?[0-9]", token):
            return _literal(token)
        if token[:1].isalpha():
            raise self._unknown(token)
        raise InputError(f"a number is missing {f'before {token}' if token else 'at the end'}.")

    def _call(self, function: str) -> Number:
        outer, self.in_angle = self.in_angle, self.in_angle or function in _ANGLES
        arguments = [self.sum()]
        while self.take(","):
            arguments.append(self.sum())
        self.in_angle = outer
        return self._closed(_FUNCTIONS[function](*arguments))

    def _closed(self, value: Number) -> Number:
        if self.take(")"):
            return value
        word = self.peek(1 if self.peek() in ("*", "/") else 0)
        if word[:1].isalpha():
            raise self._unknown(word)
        raise InputError("a bracket is not closed. Add the missing ).")

    def _known(self, token: str) -> bool:
        return token in self.names or token in _FUNCTIONS or token == "pi"

    def _starts_unit(self, token: str) -> bool:
        return token in ("°", "º") or (token[:1].isalpha() and not self._known(token))

    def _check_implied(self, divided: bool) -> None:
        token, start = self.tokens[self.position]
        if divided:
            raise InputError("it is unclear what is below the line. Add brackets, or a *.")
        like = find_unit(self.text[start:])
        if like and like.dimension == self.wanted.dimension:
            raise InputError(
                f"{token} could be a unit or your own name. Put * before it, or rename it."
            )

    def _unknown(self, word: str) -> InputError:
        if self.names:
            return unknown("name", word, self.names)
        return InputError(f'unknown name "{word}". List it under `symbols` or [random].')
