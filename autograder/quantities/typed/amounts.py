"""One amount, with its unit and direction: every way that "15 kN (C)" or "7F/12k" can be read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from autograder.quantities.display import name_of
from autograder.quantities.formula import (
    Brackets,
    Digits,
    Formula,
    Minus,
    Name,
    Power,
    Product,
    Ratio,
)
from autograder.quantities.typed.ambiguity import Alternatives, Doubt, every_way
from autograder.quantities.typed.evaluate import evaluate
from autograder.quantities.typed.grammar import PI, parse
from autograder.quantities.typed.reading import DecimalMark, Reading, Sense, UnreadableError
from autograder.quantities.typed.tails import (
    LONGEST_TAIL,
    Tail,
    leading_sense,
    one_sense,
    read_tail,
)
from autograder.quantities.typed.tokens import Token, tokens
from autograder.quantities.units import find_unit

# Tokens that may be parsed for one answer, over all its sides and all its readings.
_MOST_TOKENS = 320
_TAIL_START = re.compile(r"[^\d.+*×/^) ]|/(?= ?[a-z])")
_UNIT_ABOVE = re.compile(r"(?<=[\d)]) ?([a-z][a-z*. -]{0,16}?)(?=\)? ?/)", re.IGNORECASE)


@dataclass
class Context:
    """The symbols and decimal mark for one answer, and the doubts and tokens met so far."""

    symbols: frozenset[str]
    mark: DecimalMark | None
    doubts: list[Doubt] = field(default_factory=list)
    spent: int = 0

    def spend(self, cost: int) -> None:
        self.spent += cost
        if self.spent > _MOST_TOKENS:
            raise UnreadableError("too-involved")

    def is_symbol(self, letters: str) -> bool:
        return any(letters.lower() == name.lower() for name in self.symbols)


def read_amount(text: str, context: Context) -> list[Reading]:
    try:
        return _read_amount(text, context)
    except UnreadableError:
        # Books give the number its own unit, above the line: 116.6 kN·m/AE.
        found = _UNIT_ABOVE.search(text) if context.symbols else None
        tail = found and read_tail(found[1])
        if not found or not tail or tail.senses or tail.kilo:
            raise
        return _read_amount(f"{text[: found.start()]}{text[found.end() :]} {found[1]}", context)


def _read_amount(text: str, context: Context) -> list[Reading]:
    sense, rest = leading_sense(text)
    if not rest or context.is_symbol(text.removesuffix(rest).strip("(), ")):
        sense, rest = "", text
    errors: dict[str, UnreadableError] = {}
    for splits in _splits(rest, context):
        found = []
        for head, tail in splits:
            try:
                found.append(list(_with_tail(_values(head, context), tail, sense, context)))
            except UnreadableError as error:
                errors[head] = error
        if len(found) > 1:
            context.doubts.append(Doubt.LETTER)
        if found:
            return [reading for readings in found for reading in readings]
    # With its unit and direction taken off, what is left shows the true fault.
    whole_words = (head for head in errors if not rest[len(head) - 1 :][:2].isalpha())
    raise errors[min(whole_words, key=len, default=rest)]


def _splits(text: str, context: Context) -> list[list[tuple[str, Tail]]]:
    """Where the number may end, likeliest first: at a space, at a word's edge, inside a word."""
    ranks: list[list[tuple[str, Tail]]] = [[], [], []]
    whole = 0
    for found in _TAIL_START.finditer(text, max(1, len(text) - LONGEST_TAIL)):
        head, rest = text[: found.start()], text[found.start() :]
        inside = head[-1].isalpha() and rest[0].isalpha()
        if (inside and not context.symbols) or not (tail := read_tail(rest)):
            continue
        if not (tail.kilo and context.is_symbol("k")):
            rank = 0 if head[-1] == " " else 2 if inside else 1
            ranks[rank].append((head.rstrip(), tail))
        if head[-1] == " " and rest[0] == "(":
            whole = 2  # A (T) that stands apart is not a factor.
    ranks[whole].insert(0, (text, Tail()))
    return ranks


def _values(text: str, context: Context) -> list[Reading]:
    context.spend(len(text) // 4)
    found = tokens(text, context.symbols)
    names = {name_of(token.text): token.text for token in found if token.kind == "symbol"}

    def read(alternatives: Alternatives) -> Reading:
        context.spend(len(found))
        return _reading(parse(found, context.mark, alternatives), names, found[0])

    doubts: list[Doubt] = []
    readings = list(every_way(read, doubts))
    context.doubts += doubts
    return readings


def _reading(formula: Formula, names: dict[Name, str], first: Token) -> Reading:
    value = evaluate(formula, names)
    signed = first.text in ("+", "-") or isinstance(formula, Minus)
    signed = signed or (value is not None and value.sign() == -1)
    symbols = frozenset(names.values())
    return Reading(value, formula, symbols, signed=signed, figures=_figures(formula))


def _figures(formula: Formula) -> int | None:
    """The significant figures of 7.07, 3.0 × 10⁻⁴ or 12.66PL/(AE); None for arithmetic."""
    numerals = list(_numerals(formula))
    if len(numerals) != 1 or numerals[0] is None:
        return None
    return len(numerals[0].text.replace(".", "").lstrip("0")) or None


def _numerals(formula: Formula) -> Iterator[Digits | None]:
    """The numerals that multiply the formula, and None for any other arithmetic in it."""
    match formula:
        case Digits():
            yield None if formula == PI else formula
        case Minus(inside) | Brackets(inside):
            yield from _numerals(inside)
        case Product(factors):
            for factor in factors:
                yield from _numerals(factor)
        case Ratio(top, bottom):
            yield from _numerals(top)
            yield from (None for _ in _numerals(bottom))
        case Name() | Power(Name() | Digits("10")):
            pass
        case _:
            yield None


def _with_tail(
    values: list[Reading], tail: Tail, lead: Sense, context: Context
) -> Iterator[Reading]:
    sense = one_sense({lead, *tail.senses})
    units = [tail.unit]
    if tail.kilo and tail.unit:
        context.doubts.append(Doubt.KILO)
        units.append(find_unit(tail.unit.name.replace("kip", "kN")))
    for value in values:
        for unit in units:
            yield replace(value, unit=unit, sense=sense)
