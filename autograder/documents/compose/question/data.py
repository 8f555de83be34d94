"""Shared by the parts of a statement: data grouped and tabulated."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from autograder.asks.phrases import along_axis, size_and_sign, words
from autograder.documents.model import Column
from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.quantities.formula import Formula, with_unit
from autograder.quantities.number import Number
from autograder.quantities.units import Kind, Units, convert
from autograder.wording import Inline, Phrase

# With more different values than this, a table is easier to read than a sentence.
MOST_IN_A_SENTENCE = 4

Value = TypeVar("Value", bound=Hashable)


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
        display.given(value, kind, units) if value.symbols else with_unit(figure, unit)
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


def components(vector: Vector, kind: Kind, units: Units) -> list[Phrase]:
    """Each part that is not zero, in words: 10 kN to the right, 20 kN downward."""
    parts = [(axis, *size_and_sign(part)) for axis, part in enumerate(vector) if part]
    sizes = stated_alike([size for _, size, _ in parts], kind, units)
    return [
        words("component", size=size, sense=along_axis(axis, negative, len(vector)))
        for (axis, _, negative), size in zip(parts, sizes, strict=True)
    ]
