"""What each answer is called, and which way it counts as positive."""

from fractions import Fraction
from typing import NamedTuple

from autograder.documents.compose.data import direction_of, words
from autograder.problems.answers import Field, Solved
from autograder.problems.problem import Ask
from autograder.quantities import display
from autograder.quantities.formula import Equation, Formula, Name, WithUnit
from autograder.wording import STANDARD, Inline, Phrase, Wording
from autograder.working.notation import deflection_name, reaction_name

_ENERGIES = {"strain": Name("U"), "complementary": Name("U", sup="*"), "potential": Name("Π")}


class Part(NamedTuple):
    """An ask with its answer boxes. `label` is "(a)", or empty for a problem's only part."""

    label: str
    ask: Ask
    fields: tuple[Field, ...]


def parts_of(solved: Solved) -> list[Part]:
    """An ask that only repeats earlier ones has no fields, and so is no part."""
    groups: list[list[Field]] = []
    for field in solved.fields.values():
        if not groups or groups[-1][0].ask is not field.ask:
            groups.append([])
        groups[-1].append(field)
    return [
        Part(f"({_letters(i)})" if len(groups) > 1 else "", group[0].ask, tuple(group))
        for i, group in enumerate(groups)
    ]


def field_symbol(field: Field) -> Name:
    """As the worked solution writes it."""
    ask = field.ask
    return {
        "reaction": reaction_name(f"{field.joint}:{field.axis}"),
        "force": Name("N", field.member),
        "virtual": Name("n", field.member),
        "deflection": deflection_name(ask.joint, ask.heading),
        "separation": Name("δ", "".join(ask.joints)),
        "rotation": Name("θ", ask.member),
        "camber": Name("e"),
    }.get(field.kind) or _ENERGIES[ask.kind]


def field_label(field: Field, wording: Wording = STANDARD) -> Inline:
    """A name that needs no context, such as "Vertical deflection of b due to the loads alone"."""
    what = subject_of(field.ask)
    if field.kind == "reaction":
        what = words("reaction-field", joint=field.joint, axis=field.axis)
    elif field.kind == "force":
        what = words("force-field", member=field.member)
    elif field.kind == "virtual":
        what = words("virtual-field", member=field.member, subject=what)
    return wording.inline(words("capital", text=what))


def field_hint(field: Field, wording: Wording = STANDARD) -> str:
    """Such as "tension positive"; empty for an energy."""
    if field.kind == "energy":
        return ""
    sense = sense_of(field.ask)
    if field.kind == "reaction":
        sense = words("axial", axis=Name(field.axis), negative=False)
    elif field.kind == "virtual":
        sense = words("tension")
    return wording.text(words("positive", sense=sense))


def subject_of(ask: Ask) -> Phrase:
    """What an ask is after, with its cause if it singles one out."""
    what = words(
        f"{ask.find}-subject",
        joint=ask.joint,
        joints=ask.joints,
        member=ask.member,
        members=ask.members,
        heading=ask.heading,
        kind=ask.kind,
    )
    return what if ask.cause == "all" else words("due-to", subject=what, cause=ask.cause)


def sense_of(ask: Ask) -> Phrase:
    """The way that counts as positive."""
    if ask.find == "deflection":
        return words(ask.heading) if ask.heading in ("up", "down") else direction_of(ask.direction)
    senses = {"separation": "apart", "rotation": "anticlockwise", "camber": "longer"}
    return words(senses.get(ask.find, "tension"))


def key_of(field: Field) -> Formula:
    """The right answer in brief: a decimal with its unit, or in symbols both its forms."""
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
