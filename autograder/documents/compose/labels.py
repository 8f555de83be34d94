"""What each answer is called, and which way it counts as positive."""

from fractions import Fraction
from typing import NamedTuple

from autograder.asks.ask import Ask, Field
from autograder.asks.phrases import words
from autograder.problems.answers import Solved
from autograder.quantities import display
from autograder.quantities.formula import Equation, Formula, WithUnit, Words
from autograder.wording import STANDARD, Inline, Wording


class Part(NamedTuple):
    """An ask with its answer boxes. `label` is "(a)", or empty for a problem's only part."""

    label: str
    ask: Ask
    fields: tuple[Field, ...]


def parts_of(solved: Solved) -> list[Part]:
    groups = solved.parts
    return [
        Part(f"({_letters(i)})" if len(groups) > 1 else "", fields[0].ask, fields)
        for i, fields in enumerate(groups)
    ]


def field_label(field: Field, wording: Wording = STANDARD) -> Inline:
    """A name that needs no context, such as "Vertical deflection of b due to the loads alone"."""
    return wording.inline(words("capital", text=field.label))


def field_hint(field: Field, wording: Wording = STANDARD) -> str:
    """Such as "positive: tension"; empty for an answer that has no sign."""
    sense = field.sign and field.sign.positive
    return wording.text(words("positive", sense=sense)) if sense else ""


def key_of(field: Field) -> Formula:
    """The right answer in brief: a decimal with its unit, or in symbols both its forms."""
    if field.words:
        return Words(field.words.text)
    if field.value.symbols:
        return Equation(display.result(field.value))
    return WithUnit(display.decimal(field.value), field.unit.name)


def points_text(points: Fraction) -> str:
    """To two decimals at most."""
    text = display.digits(float(points), places=2)
    return text.rstrip("0").rstrip(".")


def _letters(index: int) -> str:
    """a to z, then aa, bb and so on."""
    return chr(ord("a") + index % 26) * (index // 26 + 1)
