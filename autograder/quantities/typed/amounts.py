"""One amount, with its unit and direction: every way that "15 kN (C)" or "7F/12k" can be read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from autograder.quantities.display import name_of
from autograder.quantities.formula import Digits, Formula, Minus, Name, Power, Sum
from autograder.quantities.typed.forks import Doubt, Forks, every_way
from autograder.quantities.typed.grammar import parse, parts
from autograder.quantities.typed.reading import DecimalMark, Reading, Sense, UnreadableError
from autograder.quantities.typed.tails import LONGEST_TAIL, Tail, leading_sense, read_tail
from autograder.quantities.typed.tokens import Token, tokens
from autograder.quantities.typed.worth import worth
from autograder.quantities.units import find_unit

# Tokens that may be parsed for one answer, over all its sides and all its readings.
_ALLOWANCE = 600
_TAIL_START = re.compile(r"[^\d.+*×/^) ]|/(?= ?[a-z])")


@dataclass
class Context:
    """What one answer is read with, and the doubts and the cost met so far."""

    symbols: frozenset[str]
    mark: DecimalMark | None
    doubts: list[Doubt] = field(default_factory=list)
    spent: int = 0

    def spend(self, cost: int) -> None:
        self.spent += cost
        if self.spent > _ALLOWANCE:
            raise UnreadableError("It is too involved to read. Give only the final value.")

    def is_symbol(self, letters: str) -> bool:
        return any(letters.lower() == name.lower() for name in self.symbols)


def read_amount(text: str, context: Context) -> list[Reading]:
    sense, rest = leading_sense(text)
    if not sense or not rest or context.is_symbol(text.lstrip("(")[0]) and not text[1].isalpha():
        sense, rest = "", text
    readings: list[Reading] = []
    errors: list[UnreadableError] = []
    for cuts in _cuts(rest, context):
        found = 0
        for head, tail in cuts:
            try:
                readings += _with_tail(_values(head, context), tail, sense, context)
                found += 1
            except UnreadableError as error:
                errors.append(error)
        if found > 1:
            context.doubts.append(Doubt.LETTER)
        if found:
            return readings
    raise errors[-1] if len(errors) == 1 or not rest[-1].isalpha() else _likeliest(errors, rest)


def _likeliest(errors: list[UnreadableError], text: str) -> UnreadableError:
    """A complaint about a word is worth making only if that word is not a unit or direction."""
    for error in errors:
        word = re.match(r'"(\w+)" is not a', str(error))
        if not word or (not read_tail(word[1]) and re.search(rf"{word[1]}\b", text)):
            return error
    return errors[0]


def _cuts(text: str, context: Context) -> list[list[tuple[str, Tail]]]:
    """Where the number may end, likeliest first: at a space, at a word's edge, inside a word."""
    ranks: list[list[tuple[str, Tail]]] = [[(text, Tail())], [], []]
    for found in _TAIL_START.finditer(text, max(1, len(text) - LONGEST_TAIL)):
        head, rest = text[: found.start()], text[found.start() :]
        inside = head[-1].isalpha() and rest[0].isalpha()
        if (inside and not context.symbols) or not (tail := read_tail(rest)):
            continue
        if tail.kilo and context.is_symbol("k"):
            continue
        if head[-1] == " " and rest[0] == "(" and tail.senses and not ranks[0][0][1].senses:
            ranks[0] = [cut for cut in ranks[0] if cut[0] != text]  # (T) is never a factor.
        ranks[0 if head[-1] == " " else 1 + inside].append((head.rstrip(), tail))
    return ranks


def _values(text: str, context: Context) -> list[Reading]:
    found = tokens(text, context.symbols)
    names = {name_of(token.text): token.text for token in found if token.kind == "symbol"}

    def read(forks: Forks) -> Reading:
        context.spend(len(found))
        return _reading(parse(found, context.mark, forks), names, found[0])

    doubts: list[Doubt] = []
    readings = list(every_way(read, doubts))
    context.doubts += doubts
    return readings


def _reading(formula: Formula, names: dict[Name, str], first: Token) -> Reading:
    value = worth(formula, names)
    signed = first.text in ("+", "-") or isinstance(formula, Minus)
    signed = signed or (value is not None and value.sign() == -1)
    return Reading(
        value, formula, frozenset(names.values()), signed=signed, figures=_figures(formula)
    )


def _figures(formula: Formula) -> int | None:
    everything = list(parts(formula))
    powers = [part for part in everything if isinstance(part, Power)]
    numerals = [part for part in everything if isinstance(part, Digits)]
    spare = sum(2 if power.base == Digits("10") else 1 for power in powers)
    if len(numerals) != spare + 1 or any(isinstance(part, Sum) for part in everything):
        return None
    return len(numerals[0].text.replace(".", "").lstrip("0")) or None


def _with_tail(
    values: list[Reading], tail: Tail, lead: Sense, context: Context
) -> Iterator[Reading]:
    senses = sorted((tail.senses | {lead}) - {""})
    if len(senses) > 1:
        raise UnreadableError(f"It says both {senses[0]} and {senses[1]}.")
    units = [tail.unit]
    if tail.kilo and tail.unit:
        context.doubts.append(Doubt.KILO)
        units.append(find_unit(tail.unit.name.replace("kip", "kN")))
    for value in values:
        for unit in units:
            yield replace(value, unit=unit, sense=senses[0] if senses else "")
