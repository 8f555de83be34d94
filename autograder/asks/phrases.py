"""The phrases of a problem's statement, and its directions in words."""

import math
from collections.abc import Sequence
from typing import Any

from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import AXES, Vector
from autograder.quantities import display
from autograder.quantities.formula import Name, WithUnit, with_unit
from autograder.quantities.number import Number, number
from autograder.wording import Phrase
from autograder.working.notation import labelled

_SENSES = (("right", "left"), ("up", "down"))
_NAMING = {"joint", "joints", "member", "members", "names", "cut"}


def words(key: str, /, **values: Any) -> Phrase:
    for name in _NAMING.intersection(values):
        values[name] = labelled(values[name])
    return Phrase(f"statement.{key}", values)


def named(noun: str, names: Sequence[str], *, with_noun: bool = False) -> Phrase:
    """A list of joints or members, in which numbers get their noun: "A and B", "joints 1 and 2"."""
    numbered = with_noun or not all(name[:1].isalpha() for name in names)
    return words(f"some-{noun}s", names=names, numbered=numbered)


def subject_words(find: str, **own: Any) -> Phrase:
    """What an ask is after. An instructor's own line may use any of these values."""
    blank = {"joint": "", "joints": (), "member": "", "members": (), "heading": "", "kind": ""}
    return words(f"{find}-subject", **(blank | own))


def end_conditions(truss: Truss, *, named: bool) -> Phrase:
    """How members buckle. Euler's load may be `named` in the question already."""
    factors = any(member.effective_length != 1 for member in truss.members.values())
    return words("by-euler", named=named, factors=factors)


def size_and_sign(value: Number) -> tuple[Number, bool]:
    """The size, and whether the value is negative. P − Q, whose sign is unknown, stays as it is."""
    negative = value.sign() == -1
    return -value if negative else value, negative


def along_axis(axis: int, negative: bool, dimensions: int) -> Phrase:
    """In space, left and right would depend on the point of view."""
    if dimensions == 3:
        return words("axial", axis=Name(AXES[axis]), negative=negative)
    return words(_SENSES[axis][negative])


def direction_of(vector: Vector) -> Phrase:
    """A direction exactly: by its angle if that is in whole degrees, else by its components."""
    axes = [axis for axis, part in enumerate(vector) if part]
    if len(axes) == 1 and (sign := vector[axes[0]].sign()):
        return along_axis(axes[0], sign < 0, len(vector))
    if len(vector) == 2 and not any(part.symbols for part in vector):
        angle = math.degrees(math.atan2(float(vector[1]), float(vector[0])))
        if abs(angle - round(angle)) < 1e-9:
            return slope_of(number(round(angle)))
    return words("along", parts=[display.stated(part) for part in _tidied(vector)])


def slope_of(angle: Number) -> Phrase:
    """An angle from +x as people say it: 30° below the horizontal, to the right."""
    if angle.fraction is None:
        return words("angle", angle=with_unit(display.stated(angle), "°"))
    turn = (angle.fraction + 180) % 360 - 180
    if turn % 90 == 0:
        return words(("right", "up", "left", "down")[int(turn // 90)])
    slope = WithUnit(display.stated(number(min(abs(turn), 180 - abs(turn)))), "°")
    side = words("right" if abs(turn) < 90 else "left")
    return words("slope", angle=slope, above=turn > 0, side=side)


def _tidied(vector: Vector) -> Vector:
    """The same direction in the smallest whole numbers, if it has any: (3/5, 4/5) as (3, 4)."""
    if any(part.symbols for part in vector):
        return vector
    longest = max(map(abs, vector))
    ratios = [ratio for part in vector if (ratio := (part / longest).fraction) is not None]
    scale = math.lcm(*(ratio.denominator for ratio in ratios))
    if len(ratios) < len(vector) or scale > 1000:
        return vector
    return tuple(number(ratio * scale) for ratio in ratios)
