"""Working that puts in a member's size: its area, its second moment and its Euler load."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from autograder.mechanics.data.cross_sections import CrossSection, Rectangle
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import (
    PI,
    Brackets,
    Digits,
    Formula,
    Minus,
    Name,
    Power,
    Product,
    Ratio,
    Sum,
)
from autograder.quantities.number import Number, number
from autograder.quantities.units import Units, unit
from autograder.working.notation import amount, equation, rounded, say, squared
from autograder.working.steps import Line, Step

_RAISED = {1: "", 2: "²", 4: "⁴"}


@dataclass(frozen=True)
class Figures:
    """Values as they are put into one equation: in this force and length unit, or with none."""

    units: Units
    force: str = ""
    length: str = ""

    def unit(self, force: int, length: int) -> str:
        """For a force (1, 0), a length to some power (0, n) or a stress (1, −2)."""
        if not self.force or not length:
            return self.force
        power = self.length + _RAISED[abs(length)]
        return f"{self.force}/{power}" if force else power

    def size(self, value: Number, force: int, length: int) -> Number:
        if not self.force:
            return value
        per_force = self.units.of("force").size / unit(self.force).size
        per_length = self.units.of("length").size / unit(self.length).size
        return value * number(per_force**force * per_length**length)

    def of(self, value: Number, force: int, length: int) -> Formula:
        return amount(self.size(value, force, length), self.unit(force, length))

    def factor(self, value: Number, force: int, length: int) -> Formula:
        return Brackets(self.of(value, force, length))


def figures_for(units: Units, values: Iterable[Number | None]) -> Figures:
    """Millimetres or inches, as a book would work it. Symbols are in the truss's own units."""
    if any(value and value.symbols for value in values):
        return Figures(units)
    return Figures(units, units.force, units.small_length)


def euler_name(member: str) -> Name:
    return Name("P", f"cr,{member}")


def buckling_length(truss: Truss, name: str, figures: Figures) -> tuple[Formula, Formula]:
    """(KL)², in letters and in figures. K is left out where it is 1."""
    factor, length = truss.members[name].effective_length, figures.factor(truss.lengths[name], 0, 1)
    if factor == 1:
        return squared(Name("L", name)), Power(length, Digits("2"))
    return squared(Product((Name("K"), Name("L", name)))), squared(
        Product((rounded(factor), length))
    )


def euler_line(truss: Truss, name: str, load: Number) -> Line:
    member = truss.members[name]
    assert member.modulus and member.I, "it has an Euler load"
    figures = figures_for(truss.units, (member.modulus, member.I, truss.lengths[name], load))
    below, put_in_below = buckling_length(truss, name, figures)
    formula = Ratio(Product((squared(PI), Name("E"), Name("I"))), below)
    above = (squared(PI), figures.factor(member.modulus, 1, -2), figures.factor(member.I, 0, 4))
    put_in = Ratio(Product(above), put_in_below)
    return Line(equation(euler_name(name), formula, put_in, amount(load, truss.units.force)))


def second_moments(truss: Truss, names: Iterable[str]) -> Iterator[Step]:
    """The least second moment of each different section among these members."""
    sharing: dict[CrossSection, list[str]] = {}
    for name in names:
        if section := truss.members[name].section:
            sharing.setdefault(section, []).append(name)
    for section, members in sharing.items():
        yield say("second-moment-of", members=members, shape=section.shape)
        figures = figures_for(truss.units, section.sizes.values())
        assert section.least_I, "these members have Euler loads"
        least = figures.of(section.least_I, 0, 4)
        yield Line(equation(Name("I", members[0]), _second_moment(section, figures), least))


def _second_moment(section: CrossSection, figures: Figures) -> Formula:
    def raised(size: Number, power: str) -> Formula:
        return Power(figures.factor(size, 0, 1), Digits(power))

    if isinstance(section, Rectangle):
        shorter, longer = section.sides or (section.width, section.depth)
        return Ratio(Product((figures.factor(longer, 0, 1), raised(shorter, "3"))), Digits("12"))
    fourth = raised(section.diameter, "4")
    if section.bore:
        fourth = Brackets(Sum((fourth, Minus(raised(section.bore, "4")))))
    return Ratio(Product((PI, fourth)), Digits("64"))
