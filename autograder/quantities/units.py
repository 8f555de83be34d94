"""Units, and the one way to convert between them. Every factor is exact."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from autograder.base.errors import InputError
from autograder.quantities.number import Number, ratio

# Powers of force, length, temperature, angle and mass. With no time, mass stands on its own.
Dimension = tuple[int, int, int, int, int]
Kind = Literal[
    "force", "length", "displacement", "area", "stress", "stiffness", "flexibility", "energy",
    "temperature", "expansion", "rotation", "ratio", "second moment", "line load",
]  # fmt: skip

LENGTHS = ("m", "cm", "mm", "ft", "in")
FORCES = ("N", "kN", "lbf", "kip")
TEMPERATURES = ("C", "F")
# Each is its force over the square of its length.
STRESSES = {
    "MPa": ("N", "mm"), "GPa": ("kN", "mm"), "kPa": ("kN", "m"), "Pa": ("N", "m"),
    "ksi": ("kip", "in"), "psi": ("lbf", "in"),
}  # fmt: skip

_FORCE, _LENGTH, _NONE = (1, 0, 0, 0, 0), (0, 1, 0, 0, 0), (0, 0, 0, 0, 0)
_STRESS, _ENERGY = (1, -2, 0, 0, 0), (1, 1, 0, 0, 0)
_TEMPERATURE, _ANGLE, _MASS = (0, 0, 1, 0, 0), (0, 0, 0, 1, 0), (0, 0, 0, 0, 1)
_INCH, _POUND = Fraction("0.0254"), Fraction("4.4482216152605")

# Spellings are matched in any letter case: nobody here means a millipascal or a megametre.
_SIMPLE: tuple[tuple[str, Fraction | int, Dimension, str], ...] = (
    ("m", 1, _LENGTH, "metre metres meter meters"),
    ("km", 1000, _LENGTH, ""),
    ("cm", Fraction(1, 100), _LENGTH, "centimetre centimetres centimeter centimeters"),
    ("mm", Fraction(1, 1000), _LENGTH, "millimetre millimetres millimeter millimeters"),
    ("μm", Fraction(1, 10**6), _LENGTH, "um micron microns micrometre micrometres micrometers"),
    ("ft", 12 * _INCH, _LENGTH, "foot feet ' ′"),
    ("in", _INCH, _LENGTH, 'inch inches ins " ′′'),
    ("N", 1, _FORCE, "newton newtons"),
    ("kN", 1000, _FORCE, "kilonewton kilonewtons"),
    ("MN", 10**6, _FORCE, "meganewton meganewtons"),
    ("lbf", _POUND, _FORCE, "lb lbs pound pounds"),
    ("kip", 1000 * _POUND, _FORCE, "kips klb klbf"),
    ("Pa", 1, _STRESS, ""),
    ("kPa", 10**3, _STRESS, ""),
    ("MPa", 10**6, _STRESS, ""),
    ("GPa", 10**9, _STRESS, ""),
    ("psi", _POUND / _INCH**2, _STRESS, ""),
    ("ksi", 1000 * _POUND / _INCH**2, _STRESS, ""),
    ("Msi", 10**6 * _POUND / _INCH**2, _STRESS, "mpsi"),
    ("J", 1, _ENERGY, "joule joules nm"),
    ("kJ", 1000, _ENERGY, "kilojoule kilojoules knm"),
    ("kN·mm", 1, _ENERGY, "knmm"),
    ("N·mm", Fraction(1, 1000), _ENERGY, "nmm"),
    ("°C", 1, _TEMPERATURE, "c k degc celsius kelvin"),
    ("°F", Fraction(5, 9), _TEMPERATURE, "f degf fahrenheit"),
    ("rad", 1, _ANGLE, "rads radian radians"),
    ("mrad", Fraction(1, 1000), _ANGLE, "milliradian milliradians"),
    ("μrad", Fraction(1, 10**6), _ANGLE, "urad"),
    ("°", Fraction("0.01745329251994329576923690768489"), _ANGLE, "deg degree degrees"),
)
# Only an instructor gives a mass. In a student's answer, T is tension.
_MASSES = (
    ("kg", Fraction(1), "kgs kilogram kilograms"),
    ("t", Fraction(1000), "mg tonne tonnes"),
    ("lb", Fraction("0.45359237"), "lbm"),
    ("slug", _POUND / (12 * _INCH), "slugs"),
)
_DESCRIBED = {
    _FORCE: "a force", _LENGTH: "a length", _STRESS: "a stress or modulus", _ENERGY: "an energy",
    _TEMPERATURE: "a temperature", _ANGLE: "an angle", _NONE: "a plain number",
    (0, 2, 0, 0, 0): "an area", (1, -1, 0, 0, 0): "a stiffness (force per length)",
    (0, 0, -1, 0, 0): "an expansion per degree", (0, 4, 0, 0, 0): "a second moment of area",
    _MASS: "a mass",
}  # fmt: skip


@dataclass(frozen=True)
class Unit:
    """`size` is in newtons, metres, kelvins, radians and kilograms. `name` is as printed."""

    name: str = field(compare=False)
    size: Fraction
    dimension: Dimension

    @property
    def measures(self) -> str:
        return _DESCRIBED.get(self.dimension, "another kind of quantity")

    def __str__(self) -> str:
        return self.name

    def __hash__(self) -> int:
        # A Fraction's own hash is slow, and answers are sorted by unit all through marking.
        return hash((self.size.as_integer_ratio(), self.dimension))


class Measure(NamedTuple):
    amount: Number
    unit: Unit | None


PLAIN = Unit("", Fraction(1), _NONE)
_SPELLINGS = {
    spelling.casefold(): Unit(name, Fraction(size), dimension)
    for name, size, dimension, others in _SIMPLE
    for spelling in (name, *others.split())
}
_MASS_SPELLINGS = {
    spelling: Unit(name, size, _MASS)
    for name, size, others in _MASSES
    for spelling in (name, *others.split())
}
_POWERS = {1: "", 2: "²", 3: "³", 4: "⁴"}
_PART = re.compile(r"\s*([/*·⋅.-]?)\s*([^\s\d/*·⋅.^-]+)(?:\s*(?:\^|\*\*)\s*(-?[1-4])|(-?[1-4]))?")


@lru_cache(maxsize=1024)
def find_unit(text: str) -> Unit | None:
    """The unit spelled so ("KN", "cm^2", "N/mm²", "kip-in", "/°C"), or None."""
    parts = _parts(text)
    if not parts:
        return None
    if len(parts) == 1 and parts[0][1] == 1:
        return parts[0][0]
    size, dimension = Fraction(1), _NONE
    for simple, power in parts:
        f, x, t, a, m = (d + power * s for d, s in zip(dimension, simple.dimension, strict=True))
        size, dimension = size * simple.size**power, (f, x, t, a, m)
    return Unit(text.strip(), size, dimension)


def find_given_unit(text: str) -> Unit | None:
    """A unit in an instructor's file, where there may be masses too."""
    return find_unit(text) or _MASS_SPELLINGS.get(text.strip().casefold())


def typeset(given: Unit) -> Unit:
    """The same unit as a book prints it: "n/mm^2" as N/mm²."""
    return Unit(_typeset_name(given.name), given.size, given.dimension)


@lru_cache(maxsize=1024)
def _typeset_name(text: str) -> str:
    parts = _parts(text)
    above = "·".join(simple.name + _POWERS[power] for simple, power in parts if power > 0)
    below = "".join(f"/{simple.name}{_POWERS[-power]}" for simple, power in parts if power < 0)
    return above + below or text


def _parts(text: str) -> list[tuple[Unit, int]]:
    """Each simple unit with its power. Empty if the text is no unit."""
    rest = unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-").casefold()
    rest = re.sub(r"(°|\bdeg(?:rees?)?)\s*([cf])\b", r"°\2", rest.strip().rstrip("."))
    rest = re.sub(r"\bin\.(?=[/^\d])", "in", rest)  # As in in.², in American books.
    rest = re.sub(r"^1\s*/", "/", re.sub(r"\bper\b", "/", rest))
    rest = re.sub(r"^(?:sq\.?|square) *([a-z]+)$", r"\1^2", rest)
    if rest in _SPELLINGS:
        return [(_SPELLINGS[rest], 1)]
    if len(rest) > 40:
        return []
    parts, position = [], 0
    while position < len(rest):
        part = _PART.match(rest, position)
        if part is None or part[2] not in _SPELLINGS or (position == 0 and part[1] not in "/"):
            return []
        power = int(part[3] or part[4] or 1) * (-1 if part[1] == "/" else 1)
        parts.append((_SPELLINGS[part[2]], power))
        position = part.end()
    return parts


def unit(text: str) -> Unit:
    found = find_given_unit(text) if text else PLAIN
    if found is None:
        raise InputError(f'unknown unit "{text}". Write one such as kN, mm^2, GPa, kip or in.')
    return found


def convert(value: Number, given: Unit, wanted: Unit) -> Number:
    if given.dimension != wanted.dimension:
        mend = f"Use a unit such as {wanted}." if wanted.name else "Leave the unit out."
        raise InputError(f"{given} is a unit of {given.measures}, not {wanted.measures}. {mend}")
    (a, b), (c, d) = given.size.as_integer_ratio(), wanted.size.as_integer_ratio()
    return value if a == c and b == d else value * ratio(a * d, b * c)


@dataclass(frozen=True)
class Units:
    """The units of one truss. Mechanics works in `length` and `force` throughout.

    `written` has each value that the file gave with a unit of its own, as it stood there. It is
    keyed by its dimension and its size in these units, and serves only to print that value.
    """

    length: str = "m"
    force: str = "kN"
    displacement: str = "m"
    temperature: str = "C"
    stress: str = ""  # For answers, if the file chooses one.
    written: Mapping[tuple[Dimension, Number], Measure] = field(
        default_factory=dict, compare=False, repr=False
    )

    @property
    def names(self) -> dict[str, str]:
        """As a file's `units` table gives them."""
        return {key: name for key, name in vars(self).items() if name and key != "written"}

    @property
    def customary(self) -> bool:
        return self.length in ("ft", "in")

    @property
    def consistent(self) -> "Units":
        """With every result in the units of length and force, so that no formula has a factor."""
        return replace(self, displacement=self.length)

    def is_consistent(self, result: Unit) -> bool:
        """Whether this unit is made of the units of length and force alone, as kN/m² is."""
        forces, lengths = result.dimension[:2]
        made = self.of("force").size ** forces * self.of("length").size ** lengths
        return not (forces or lengths) or result.size == made

    @property
    def small_length(self) -> str:
        """The unit that cross-sections are measured in."""
        return "in" if self.customary else "mm"

    @property
    def of_stresses(self) -> Unit:
        """The unit of stresses in answers."""
        return unit(self.stress or ("ksi" if self.customary else "MPa"))

    def of(self, kind: Kind) -> Unit:
        """The unit that a file's bare number, or an answer, of this kind is in."""
        return _unit_of(kind, self.length, self.force, self.displacement, self.temperature)

    def converted(self, given: Measure) -> Number:
        """A value of any kind in these units, with an angle in degrees and a mass in kilograms."""
        if given.unit is None:
            return given.amount
        own = _made_of(self.force, self.length, self.temperature, given.unit.dimension)
        return convert(given.amount, given.unit, own)

    def as_displacement(self, length: Number) -> Number:
        """A length, or a force times a length, in the unit for results."""
        return convert(length, self.of("length"), self.of("displacement"))


@lru_cache(maxsize=256)
def _made_of(force: str, length: str, temperature: str, dimension: Dimension) -> Unit:
    bases = map(unit, (force, length, f"°{temperature}", "°", "kg"))
    powers = zip(bases, dimension, strict=True)
    size = math.prod((base.size**power for base, power in powers), start=Fraction(1))
    return Unit("", size, dimension)


@cache
def _unit_of(kind: Kind, length: str, force: str, displacement: str, temperature: str) -> Unit:
    names = {"length": length, "force": force, "displacement": displacement}
    return unit(_PATTERNS[kind].format(**names, temperature=temperature))


_PATTERNS: dict[Kind, str] = {
    "force": "{force}",
    "length": "{length}",
    "displacement": "{displacement}",
    "area": "{length}²",
    "stress": "{force}/{length}²",
    "stiffness": "{force}/{length}",
    "flexibility": "{displacement}/{force}",
    "energy": "{force}·{displacement}",
    "temperature": "°{temperature}",
    "expansion": "/°{temperature}",
    "rotation": "rad",
    "ratio": "",
    "second moment": "{length}⁴",
    "line load": "{force}/{length}",
}
