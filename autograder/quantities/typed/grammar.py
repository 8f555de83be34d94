"""Tokens as a formula. Factors side by side bind tighter than a slash: PL/AE is PL/(AE)."""

import math
import re

from autograder.quantities.display import name_of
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
    negated,
    parts,
)
from autograder.quantities.typed.ambiguity import Alternatives, Doubt
from autograder.quantities.typed.numerals import plain_digits
from autograder.quantities.typed.reading import DecimalMark, UnreadableError
from autograder.quantities.typed.tokens import Token

DEEPEST = 12
PI = Digits("π", math.pi)
_TEN = Digits("10")
_ANGLES = ("sin", "cos", "tan")
_OPENERS = ("(", "√", "∛", "π", *_ANGLES)


def parse(tokens: list[Token], mark: DecimalMark | None, alternatives: Alternatives) -> Formula:
    parser = _Parser(tokens, mark, alternatives)
    formula = parser.sum()
    if parser.peek().kind != "end":
        raise parser.error()
    if isinstance(formula, Brackets) and isinstance(formula.of, Digits) and tokens[2].text == ")":
        return Minus(formula.of) if alternatives.pick(Doubt.BRACKETS, False, True) else formula.of
    return _unbracketed(formula)


def _symbolic(formula: Formula) -> bool:
    return any(isinstance(part, Name) for part in parts(formula))


def _unbracketed(formula: Formula) -> Formula:
    return _unbracketed(formula.of) if isinstance(formula, Brackets) else formula


def _joined(factors: list[Formula], sign: str = "") -> Formula:
    if len(factors) == 1:
        return factors[0]
    return Product(tuple(Brackets(f) if isinstance(f, Minus) else f for f in factors), sign)


def _denominator_lengths(top: Formula, below: list[Formula], again: bool) -> list[int]:
    """How many of the factors after a slash may be below it. `again`: another slash follows."""
    cuts = [len(below)]
    if len(below) == 1:
        return cuts
    plain = next((i for i, factor in enumerate(below) if _symbolic(factor)), len(below))
    if plain and not _symbolic(top):
        # 7/12 F/k has a fraction for its coefficient, and 1/2P may have one.
        cuts = [*([] if again and plain < len(below) else cuts), *range(plain, 0, -1)]
    elif again or isinstance(below[0], Brackets):
        cuts.append(1)
    # Numbers come before symbols, so the bracket in PL/AE(7 + 4√2) may start afresh.
    late = range(plain + 1, len(below))
    cuts += [i for i in late if isinstance(below[i], Brackets) or not _symbolic(below[i])]
    return list(dict.fromkeys(cuts))


def _ten_to(exponent: str) -> Formula:
    size = Digits(exponent.lstrip("+-0") or "0")
    return Power(_TEN, Minus(size) if exponent.startswith("-") else size)


class _Parser:
    def __init__(
        self, tokens: list[Token], mark: DecimalMark | None, alternatives: Alternatives
    ) -> None:
        self.tokens, self.mark, self.alternatives = tokens, mark, alternatives
        self.position = self.depth = 0

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[self.position + ahead]

    def take(self, *signs: str) -> str:
        token = self.peek()
        if token.kind != "sign" or token.text not in signs:
            return ""
        self.position += 1
        return token.text

    def error(self) -> UnreadableError:
        token = self.peek()
        if token.kind == "end":
            return UnreadableError("stops-short")
        if token.kind == "number":
            return UnreadableError("loose-number", text=token.text)
        return UnreadableError("out-of-place", text=token.text)

    def sum(self) -> Formula:
        terms = [self.term(self.take("+", "-"))]
        while sign := self.take("+", "-"):
            if len(terms) == 1 and self._hyphened_fraction(terms[0], sign):
                # 1-1/2 is how an inch and a half is often written.
                negative = isinstance(terms[0], Minus)
                sign = self.alternatives.pick(Doubt.MIXED, "-", "-" if negative else "+")
            if sign == "+":
                sign = self.take("-") or sign
            terms.append(self.term(sign))
        return Sum(tuple(terms)) if len(terms) > 1 else terms[0]

    def term(self, sign: str) -> Formula:
        value = _joined(self.factors())
        while operator := self.take("*", "×", "/"):
            value = self._quotient(value) if operator == "/" else self._times(value, operator)
        return Minus(value) if sign == "-" else value

    def factors(self, first: Formula | None = None) -> list[Formula]:
        found = [first or self.power()]
        while self._implied():
            found.append(self.power())
        return found

    def power(self) -> Formula:
        self.depth += 1
        if self.depth > DEEPEST:
            raise UnreadableError("too-deep", most=DEEPEST)
        value = self.atom()
        if self.take("^"):
            value = self._raised(value)
        self.depth -= 1
        return value

    def atom(self) -> Formula:
        token = self.peek()
        if token.kind == "number":
            return self._number()
        if token.kind == "symbol":
            self.position += 1
            return name_of(token.text)
        match self.take(*_OPENERS):
            case "(":
                inside = self.sum()
                if not self.take(")"):
                    raise self.error()
                return inside if isinstance(inside, Brackets) else Brackets(inside)
            case "√":
                return Root(self._radicand())
            case "∛":
                return Power(Brackets(self._radicand()), Ratio(Digits("1"), Digits("3")))
            case "π":
                return PI
            case "":
                raise self.error()
        return Prefixed(token.text, self._angle())

    def _implied(self) -> bool:
        """Whether another factor follows with no sign before it."""
        before, token = self.peek(-1), self.peek()
        if token.kind == "number":
            tens = token.text == "10" and self.peek(1).text == "^" and token.spaced
            return tens or (before.text == ")" and not token.spaced)
        if token.text == "(" and token.spaced and before.kind == "number":
            # In "7.07 (7.5)" the brackets hold a second thought, not a factor.
            first = 2 if self.peek(1).text in ("+", "-") else 1
            return not (self.peek(first).kind == "number" and self.peek(first + 1).text == ")")
        return token.kind == "symbol" or token.text in _OPENERS

    def _signed_factors(self) -> list[Formula]:
        negative = self.take("+", "-") == "-"
        first, *rest = self.factors()
        return [Minus(first) if negative else first, *rest]

    def _quotient(self, top: Formula) -> Formula:
        below = self._signed_factors()
        cuts = _denominator_lengths(top, below, again=self.peek().text == "/")
        cut = self.alternatives.pick(Doubt.BELOW, *cuts) if len(cuts) > 1 else cuts[0]
        symbolic = any(map(_symbolic, (top, *below)))
        doubtful = cut == len(below) and self._ends_in_times_symbol() and symbolic
        if doubtful and self.alternatives.pick(Doubt.TIMES, False, True):
            while self.take("*", "×"):
                below += self.factors()
            cut = len(below)
        return _joined([Ratio(_unbracketed(top), _unbracketed(_joined(below[:cut]))), *below[cut:]])

    def _ends_in_times_symbol(self) -> bool:
        """Whether the term ends like PL/A*E, where most students mean PL/(A*E)."""
        ahead = 0
        while self.peek(ahead).text in ("*", "×") or self.peek(ahead).kind == "symbol":
            ahead += 1
        ends = self.peek(ahead).text in ("", "+", "-", ")")
        in_symbol = self.peek(ahead - 1).kind == "symbol"
        return ahead > 1 and ends and in_symbol and self.peek(-1).text != ")"

    def _times(self, left: Formula, operator: str) -> Formula:
        tens = self._lost_power(operator)
        right = self.factors(tens) if tens else self._signed_factors()
        before = left.factors if isinstance(left, Product) and left.sign else (left,)
        return _joined([*before, _joined(right)], "×")

    def _lost_power(self, operator: str) -> Formula | None:
        """A power of ten whose raising was lost in pasting, or mistyped: 10-4, 104 or 10e-4."""
        ten, dash, size = self.peek(), self.peek(1), self.peek(2)
        if ten.text == "10" and ten.exponent:
            exponent, length, sure = ten.exponent, 1, False
        elif re.fullmatch("10[1-9]", ten.text) and operator == "×" and dash.text != "^":
            exponent, length, sure = ten.text[2], 1, False
        elif (ten.text, dash.text) == ("10", "-") and size.text.isdigit() and not dash.spaced:
            exponent, length, sure = f"-{size.text}", 3, operator == "×"
        else:
            return None
        if not sure and self.alternatives.pick(Doubt.POWER, True, False):
            return None
        self.position += length
        return _ten_to(exponent)

    def _raised(self, base: Formula) -> Formula:
        negative = self.take("+", "-") == "-"
        exponent = _unbracketed(self.power())
        # Nobody raises to the power 1, so 2^1/2 may well be a root.
        doubtful = exponent == Digits("1") and self._fraction_ahead(-1)
        if doubtful and self.alternatives.pick(Doubt.POWER, False, True):
            self.take("/")
            exponent = Ratio(exponent, self._number())
        exponent = negated(exponent) if negative else exponent
        # 3.10^-4 is 3 × 10⁻⁴ in much of Europe.
        tens = re.fullmatch(r"(\d+)\.10", base.text) if isinstance(base, Digits) else None
        if tens and self.alternatives.pick(Doubt.POWER, True, False):
            return Product((Digits(tens[1]), Power(_TEN, exponent)), "×")
        return Power(base, exponent)

    def _number(self) -> Formula:
        token = self.peek()
        self.position += 1
        value = Digits(plain_digits(token.text, self.mark, self.alternatives))
        if token.exponent:
            return Product((value, _ten_to(token.exponent)), "×")
        leads = value.text.isdigit() and self.peek(-2).text not in ("^", "/", "√")
        if leads and self.peek().spaced and self._proper_fraction_ahead():
            part = Ratio(Digits(self.peek().text), Digits(self.peek(2).text))
            self.position += 3
            return Brackets(Sum((value, part)))
        return value

    def _fraction_ahead(self, start: int = 0) -> bool:
        top, line, bottom = (self.peek(start + ahead) for ahead in range(3))
        whole = (t.kind == "number" and t.text.isdigit() and not t.exponent for t in (top, bottom))
        return all(whole) and line.text == "/"

    def _proper_fraction_ahead(self) -> bool:
        return self._fraction_ahead() and int(self.peek().text) < int(self.peek(2).text)

    def _hyphened_fraction(self, first: Formula, sign: str) -> bool:
        tight = sign == "-" and not self.peek(-1).spaced and not self.peek().spaced
        whole = isinstance(first, Digits) and first.text.isdigit()
        return tight and whole and self._proper_fraction_ahead() and self.peek(3).kind == "end"

    def _radicand(self) -> Formula:
        if self.peek().text in _OPENERS[1:]:
            return self.power()
        inside = [self.atom()]
        while isinstance(inside[0], Name) and self.peek().kind == "symbol":
            if self.peek().spaced or self.alternatives.pick(Doubt.ROOT, True, False):
                break
            inside.append(self.power())
        return _unbracketed(_joined(inside))

    def _angle(self) -> Formula:
        """Degrees, unless π is in it."""
        if self.peek().text in _OPENERS[1:]:
            raise self.error()
        marked = [t.text for t in self.tokens[self.position : self.position + 4]]
        if marked[::2] == ["(", "°"] and marked[3] == ")":
            self.take("(")
            angle = self.atom()
            self.position += 2
            return WithUnit(angle, "°")
        angle = _unbracketed(self.atom())
        if PI in parts(angle):
            return Brackets(Product((angle, Ratio(Digits("180"), PI)), "×"))
        if not self.take("°") and isinstance(angle, Digits) and 0 < float(angle.text) < 2 * math.pi:
            raise UnreadableError("degrees-or-radians", angle=angle.text)
        return WithUnit(angle if isinstance(angle, Digits) else Brackets(angle), "°")
