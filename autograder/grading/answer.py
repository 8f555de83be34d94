"""A typed answer as a value in its field's own unit and sign convention."""

import math
import re
from dataclasses import dataclass, replace
from fractions import Fraction

from autograder.asks.ask import Field
from autograder.asks.word_key import Judgement
from autograder.base.quick import quick_dataclass
from autograder.mechanics.floats.statics import Point
from autograder.mechanics.truss import Truss
from autograder.quantities.number import ONE, Number, like_terms, symbol
from autograder.quantities.typed.read import Blank, Expected, Reading, read_answer
from autograder.quantities.typed.reading import DecimalMark
from autograder.quantities.units import Kind, Unit
from autograder.wording import Phrase, phrase

_AS_TYPED = Fraction(1)
# Books put a dash against a member that carries nothing.
_NO_FORCE = re.compile(r"\s*(?:[-−–—]{1,3}|none\.?)\s*", re.IGNORECASE)
_SLACK = re.compile(
    r"\s*(?:0(?:\.0*)? *[a-z]{0,3}[ ,]*)?\(?(?:is |goes )?slack\)?\.?\s*", re.IGNORECASE
)


@quick_dataclass
class TypedAnswer:
    """The reading times `factor` is the value. A `stray_unit` measures the wrong kind of thing."""

    reading: Reading
    factor: Fraction
    stray_unit: Unit | None = None
    turns: int = 0  # Whole turns that are added to a direction, to bring it from 0 up to 360°.

    @property
    def value(self) -> Number | None:
        """None for a formula that is no sum of simple terms."""
        value = self.reading.value
        if value is None or (self.factor == 1 and not self.turns):
            return value
        return value * self.factor + 360 * self.turns

    def at(self, point: Point) -> float:
        above, below = self.factor.as_integer_ratio()
        return self.reading.at(point) * above / below + 360 * self.turns

    def sample(self) -> float | None:
        """The value with any symbols at their stand-in sizes, if it has one."""
        names = self.reading.symbols
        value = self.at({name: symbol(name).sample() for name in names} if names else {})
        return value if math.isfinite(value) else None


@dataclass(frozen=True)
class Doubtful:
    """An answer that only the instructor can settle."""

    reason: Phrase


def understand(
    text: str, field: Field, truss: Truss, decimal_mark: DecimalMark | None
) -> TypedAnswer | Judgement | Doubtful | Blank:
    if field.words and text.strip():
        judged = field.words.judge(text)
        return judged if isinstance(judged, Judgement) else Doubtful(judged)
    member = truss.members.get(field.member)
    slack = member and member.tension_only and _SLACK.fullmatch(text)
    if field.force and field.member and (slack or _NO_FORCE.fullmatch(text)):
        text = "0"
    for own, usual in (field.synonyms or {}).items():
        text = re.sub(re.escape(own), usual, text, flags=re.IGNORECASE)
    text, ending = _without_ending(text, field)
    reading = read_answer(text, truss.symbols, decimal_mark, Expected(field.unit, field.value))
    if isinstance(reading, Blank):
        return reading
    if not isinstance(reading, Reading):
        return Doubtful(phrase("marks.unreadable", reason=reading.reason))
    size = _conversion(reading.unit, field, truss)
    sign = _sign(reading, field)
    if isinstance(sign, Phrase):
        return Doubtful(sign)
    if not size:
        return TypedAnswer(reading, Fraction(sign), reading.unit)
    size = size if ending is None else size * ending
    answer = TypedAnswer(reading, size if sign > 0 else -size)
    if field.bearing and not reading.symbols:
        return replace(answer, turns=-int((answer.sample() or 0) // 360))
    return _in_likelier_unit(answer, field, field.file_unit) if field.file_unit else answer


def _without_ending(text: str, field: Field) -> tuple[str, Fraction | None]:
    """Take off a unit that only this field may have, such as °C, and give its size."""
    for ending, size in (field.endings or {}).items():
        pattern = rf"(.*[\d)])\s*{re.escape(ending)}\.?(\s\D*)?"
        if found := re.fullmatch(pattern, text, re.IGNORECASE):
            return found[1] + (found[2] or ""), size
    return text, None


def _in_likelier_unit(answer: TypedAnswer, field: Field, file_unit: Unit) -> TypedAnswer:
    """Older handouts asked for formulas in the file's unit, so both 21PL/AE and 21000PL/AE pass.

    The two are far apart, so the nearer to the key is the one that was meant.
    """
    reading, sign = answer.reading, 1 if answer.factor > 0 else -1
    if reading.unit and (reading.unit != file_unit or not reading.symbols):
        return answer
    options = [
        TypedAnswer(reading, sign * u.size / field.unit.size) for u in (field.unit, file_unit)
    ]
    key = field.value.sample()

    def distance(option: TypedAnswer) -> float:
        value = option.sample()
        return abs(math.log(abs(value / key))) if value and key else 0.0

    return min(options, key=distance)


def _conversion(typed: Unit | None, field: Field, truss: Truss) -> Fraction | None:
    if typed is None:
        return _AS_TYPED
    # Many books take the unit load as 1 kN or 1 kip, and give n in that same unit.
    if field.implied_unit and typed.dimension == truss.units.of("force").dimension:
        return _AS_TYPED
    wanted = field.implied_unit or field.unit
    if typed.dimension != wanted.dimension and field.value.symbols:
        typed = _with_symbols(typed, field, truss)
    return typed.size / wanted.size if typed.dimension == wanted.dimension else None


def _with_symbols(typed: Unit, field: Field, truss: Truss) -> Unit:
    """In 116.6 kN·m/AE the unit is the number's alone, and the symbols bring the file's own."""
    kinds: dict[str, Kind] = {}
    kind: Kind
    for member in truss.members.values():
        # With A = 1, the instructor's E stands for the whole of AE.
        modulus: Kind = "force" if member.A == ONE else "stress"
        data: dict[Kind, Number | None] = {
            modulus: member.E,
            "area": member.A,
            "stiffness": member.k,
        }
        for kind, value in (*data.items(), ("force", member.EA)):
            kinds |= dict.fromkeys(value.symbols if value else (), kind)
    for name, power in next(iter(like_terms(field.value) or {}), ()):
        if name in kinds and power == int(power):
            own, times = truss.units.of(kinds[name]), int(power)
            f, x, t, a, m = (
                d + times * s for d, s in zip(typed.dimension, own.dimension, strict=True)
            )
            typed = Unit(typed.name, typed.size * own.size**times, (f, x, t, a, m))
    return typed


def _sign(reading: Reading, field: Field) -> int | Phrase:
    """What to multiply by, once a word such as "compression" or "left" is taken into account."""
    if not reading.sense:
        return 1
    typed = reading.at(dict.fromkeys(reading.symbols, 1.0))
    if reading.value is not None and not reading.value:
        return 1
    meant = field.sign.senses.get(reading.sense) if field.sign else None
    if not meant:
        return phrase("marks.stray-sense", sense=reading.sense, kind=field.kind)
    if not reading.signed or _mixed(reading) or math.isnan(typed):
        return meant
    if typed * meant < 0:
        return phrase("marks.contradiction", sense=reading.sense, positive=meant > 0)
    return 1


def _mixed(reading: Reading) -> bool:
    """In "(Q − P) compression" the minus is part of the size, and no sign of its own."""
    return reading.value is not None and reading.value.sign() is None
