"""Answers that say one thing several times: "F_CD = −15 = 15 C", or "5√2 (7.07)"."""

import math
import re
from dataclasses import replace
from functools import reduce
from itertools import product

from autograder.quantities.formula import Digits, parts
from autograder.quantities.number import symbol
from autograder.quantities.typed.ambiguity import MOST_WAYS, Doubt
from autograder.quantities.typed.amounts import Context, read_amount
from autograder.quantities.typed.reading import Reading, Sense, UnreadableError
from autograder.quantities.typed.tails import Tail, one_sense, read_tail
from autograder.quantities.units import Unit

MOST_SIDES = 6
_BETWEEN = re.compile(r"=|(?<=[^\W\d]|\)):|(?<=[^\W\d]\d):")
_OR = re.compile(r"\bor\b", re.IGNORECASE)
_BRACKETED_VALUE = re.compile(r"(.*\S) \(([^()]*\d[^()]*)\)")
# A name such as F_CD, δ1, "force in member 7" or "sag (mm)": no arithmetic, and no loose number.
_LABEL = re.compile(r"[(|]?[^\W\d](?:[^\d+*×/^√]|(?<=\w)\d|(?<=member )\d|(?<=bar )\d|\*$)*", re.I)
_SECOND_ANSWER = re.compile(r"[,;±<>!]|\d [^\W\d]|\b(?:or|and|not)\b", re.IGNORECASE)
_SLIP = 0.005  # Two sides may differ by this share, as when a root was rounded on the way.
_ROUGHEST = 0.05  # Further apart than this, one side is no longer a rounding of the other.


def read_sides(text: str, context: Context) -> list[Reading]:
    """Every reading of the whole answer. Sides that disagree each give one."""
    sides = [side.strip() for side in _BETWEEN.split(text) if side.strip()]
    if not sides or text.endswith("="):
        raise UnreadableError("no-value")
    if len(sides) > 1 and not context.is_symbol(sides[-1]) and _only_a_direction(sides[-1]):
        sides[-2:] = [" ".join(sides[-2:])]
    label = sides.pop(0) if len(sides) > 1 and _is_label(sides[0]) else ""
    *working, last = sides
    choices = [choice.strip().rstrip(",") for choice in _OR.split(last)]
    if len(working) + len(choices) > MOST_SIDES or not all(choices):
        raise UnreadableError("no-final-value")
    finals = [_with_bracketed_value(choice, context) for choice in choices]
    if len(finals) > 1 and _offers_two_answers(offered := [r for final in finals for r in final]):
        context.doubts.append(Doubt.VALUES)
        return offered
    steps = [found for side in working if (found := _working(side, context))]
    return _labelled(_agreed([*steps, *finals], context), label, context)


def _only_a_direction(text: str) -> bool:
    tail = read_tail(text)
    return tail is not None and tail.unit is None


def _is_label(text: str) -> bool:
    return bool(_LABEL.fullmatch(text)) and not re.search(r"[<>!]|\b(?:not|or)\b", text, re.I)


def _working(text: str, context: Context) -> list[Reading]:
    """A side before the last. A formula in other letters, such as ΣnNL/AE, is passed over."""
    try:
        return read_amount(text, context)
    except UnreadableError:
        formula = re.search(r"[^\W\d]", text) and re.search(r"[/*×+]|^[^\W\d]", text)
        if not formula or text[0] == "-" or _SECOND_ANSWER.search(text):
            raise
        return []


def _with_bracketed_value(text: str, context: Context) -> list[Reading]:
    if found := _BRACKETED_VALUE.fullmatch(text):
        trial = replace(context, doubts=[])
        try:
            both = _agreed([read_amount(part, trial) for part in found.groups()], trial)
        except UnreadableError:
            both = []
        context.spent = trial.spent
        if both and Doubt.VALUES not in trial.doubts:
            context.doubts += trial.doubts
            return both
    return read_amount(text, context)


def _offers_two_answers(choices: list[Reading]) -> bool:
    """Whether an "or" offers two answers, as in "15 or 15 C" and "15 or 15.1", or only one."""
    negative = {r.sense == "compression" or _size(r) < 0 for r in choices}
    numbers = {(r.unit, abs(_size(r))) for r in choices if r.figures}
    return len(negative) > 1 or len(numbers) > len({unit for unit, _ in numbers})


def _agreed(sides: list[list[Reading]], context: Context) -> list[Reading]:
    if len(sides) == 1:
        return sides[0]
    if math.prod(map(len, sides)) > MOST_WAYS:
        raise UnreadableError("too-many-ways")
    agreeing = (way for way in product(*sides) if all(_agree(a, way[-1]) for a in way[:-1]))
    if merged := [reduce(_merged, way) for way in agreeing]:
        return merged
    context.doubts.append(Doubt.VALUES)
    return [reading for side in sides for reading in side]


def _size(reading: Reading) -> float:
    return reading.at({name: symbol(name).sample() for name in reading.symbols})


def _agree(a: Reading, b: Reading) -> bool:
    x, y = _size(a), _size(b)
    if a.unit and b.unit:
        if a.unit.dimension != b.unit.dimension:
            return False
        x *= a.unit.size / b.unit.size
    if a.sense and b.sense and a.sense != b.sense:
        return False
    if x * y < 0 and ((a.signed and b.signed) or not (a.sense or b.sense)):
        return False
    rounding = max(_rounding(x, a.figures), _rounding(y, b.figures))
    allowed = min(max(rounding, _SLIP * abs(y)), _ROUGHEST * abs(y))
    return abs(abs(x) - abs(y)) <= allowed and a.symbols == b.symbols


def _rounding(value: float, figures: int | None) -> float:
    if not figures or not value or not math.isfinite(value):
        return 0.0
    return 10.0 ** (math.floor(math.log10(abs(value))) - figures + 1) / 2


def _merged(a: Reading, b: Reading) -> Reading:
    """Of two readings that agree, keep the signed one, else the more precise, else the later."""
    kept = max(b, a, key=lambda r: (r.signed, _precision(r)))
    return replace(kept, unit=kept.unit or a.unit or b.unit, sense=a.sense or b.sense)


def _precision(reading: Reading) -> float:
    rounded = any(isinstance(p, Digits) and "." in p.text for p in parts(reading.formula))
    return reading.figures or (0 if rounded else math.inf)


def _labelled(readings: list[Reading], label: str, context: Context) -> list[Reading]:
    """A label may hold the unit or the direction: "sag (mm) = 0.3", "Compression: 15"."""
    if label == "C" and any(not r.signed and not r.sense and _size(r) for r in readings):
        context.doubts.append(Doubt.LABEL)
        return readings + [replace(r, sense=r.sense or "compression") for r in readings]
    if not label:
        return readings
    unit, senses = _label_unit(label), _label_senses(label)
    return [replace(r, unit=r.unit or unit, sense=one_sense({r.sense, *senses})) for r in readings]


def _label_unit(label: str) -> Unit | None:
    found = re.search(r"(?:\(| in )([^()]+)\)?$", label)
    if not found or (found[1].isupper() and found[1] != "N"):  # MN and CM are members.
        return None
    return (read_tail(found[1]) or Tail()).unit


def _label_senses(label: str) -> set[Sense]:
    # Single letters are names, and the "left support" gives no direction.
    long_word = r"\b(?!(?:left|right|long|short) \w)[^\W\d_]{4,}"
    words = re.findall(rf"{long_word}|\bup\b|[←-↓]", label.lower())
    return {sense for word in words for sense in (read_tail(word) or Tail()).senses}
