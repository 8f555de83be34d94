"""Shared by the parts of a statement: its phrases, and data grouped and tabulated."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from autograder.documents.model import Column
from autograder.mechanics.vectors import AXES, Vector
from autograder.quantities import display
from autograder.quantities.formula import Brackets, Formula, Name, Sum, WithUnit
from autograder.quantities.number import Number, number
from autograder.quantities.units import Kind, Units, convert
from autograder.wording import Inline, Phrase, phrase
from autograder.working.notation import italic

# With more different values than this, a table is easier to read than a sentence.
MOST_IN_A_SENTENCE = 4
_SENSES = (("right", "left"), ("up", "down"))
_NAMING = {"joint", "joints", "member", "members", "names", "cut"}

Value = TypeVar("Value", bound=Hashable)


def words(key: str, /, **values: Any) -> Phrase:
    """Joints and members go in italics, as on the figure, so that joint a is not a word."""
    names = {name: italic(values[name]) for name in _NAMING.intersection(values)}
    return phrase(f"statement.{key}", **(values | names))


def named(noun: str, names: Sequence[str]) -> Phrase:
    """A list of joints or members, in which numbers get their noun: "A and B", "joints 1 and 2"."""
    return words(f"some-{noun}s", names=names, numbered=not all(n[:1].isalpha() for n in names))


def grouped(values: Mapping[str, Value]) -> dict[Value, list[str]]:
    """The names that share each value."""
    groups: dict[Value, list[str]] = {}
    for name, value in values.items():
        groups.setdefault(value, []).append(name)
    return groups


def in_one_unit(values: Iterable[Number], kind: Kind, units: Units) -> tuple[list[Formula], str]:
    """Values as a book would state them, and the unit that they are then all in."""
    items = list(values)
    own = units.of("length" if kind == "displacement" else kind)
    shown = display.natural_unit(items, kind, units)
    return [display.stated(convert(value, own, shown)) for value in items], shown.name


def stated_alike(values: Sequence[Number], kind: Kind, units: Units) -> list[Formula]:
    """Each with its unit, which is the same for all. A value in symbols has none."""
    figures, unit = in_one_unit(values, kind, units)
    return [
        figure if value.symbols else WithUnit(_guarded(figure), unit)
        for value, figure in zip(values, figures, strict=True)
    ]


def data_column(
    heading: Inline, values: Sequence[Number | None], kind: Kind, units: Units
) -> Column:
    """A dash stands for None."""
    figures, unit = in_one_unit((value for value in values if value is not None), kind, units)
    rest = iter(figures)
    return Column(heading, tuple(("–",) if v is None else (next(rest),) for v in values), unit)


def name_column(heading: Inline, names: Iterable[str]) -> Column:
    return Column(heading, tuple((name,) for name in names), numeric=False)


def size_and_sign(value: Number) -> tuple[Number, bool]:
    """The size, and whether the value is negative. P − Q, whose sign is unknown, stays as it is."""
    negative = value.sign() == -1
    return -value if negative else value, negative


def components(vector: Vector, kind: Kind, units: Units) -> list[Phrase]:
    """Each part that is not zero, in words: 10 kN to the right, 20 kN downward."""
    parts = [(axis, *size_and_sign(part)) for axis, part in enumerate(vector) if part]
    sizes = stated_alike([size for _, size, _ in parts], kind, units)
    return [
        words("component", size=size, sense=_along_axis(axis, negative, len(vector)))
        for (axis, _, negative), size in zip(parts, sizes, strict=True)
    ]


def _along_axis(axis: int, negative: bool, dimensions: int) -> Phrase:
    """In space, left and right would depend on the point of view."""
    if dimensions == 3:
        return words("axial", axis=Name(AXES[axis]), negative=negative)
    return words(_SENSES[axis][negative])


def direction_of(vector: Vector) -> Phrase:
    """A direction exactly: by its angle if that is in whole degrees, else by its components."""
    axes = [axis for axis, part in enumerate(vector) if part]
    if len(axes) == 1 and (sign := vector[axes[0]].sign()):
        return _along_axis(axes[0], sign < 0, len(vector))
    if len(vector) == 2 and not any(part.symbols for part in vector):
        angle = math.degrees(math.atan2(float(vector[1]), float(vector[0])))
        if abs(angle - round(angle)) < 1e-9:
            return slope_of(number(round(angle)))
    return words("along", parts=[display.stated(part) for part in _tidied(vector)])


def slope_of(angle: Number) -> Phrase:
    """An angle from +x as people say it: 30° below the horizontal, to the right."""
    if angle.fraction is None:
        return words("angle", angle=WithUnit(_guarded(display.stated(angle)), "°"))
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


def _guarded(formula: Formula) -> Formula:
    return Brackets(formula) if isinstance(formula, Sum) else formula
