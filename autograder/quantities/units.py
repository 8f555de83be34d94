"""Units, and the one way to convert between them. Every factor is exact."""

import re
import unicodedata
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, lru_cache
from typing import Literal

from autograder.base.errors import InputError
from autograder.quantities.number import Number, number

# Powers of force, length, temperature and angle.
Dimension = tuple[int, int, int, int]
Kind = Literal[
    "force", "length", "displacement", "area", "stress", "stiffness", "flexibility", "energy",
    "temperature", "expansion", "rotation", "ratio",
]  # fmt: skip

LENGTHS = ("m", "cm", "mm", "ft", "in")
FORCES = ("N", "kN", "lbf", "kip")
TEMPERATURES = ("C", "F")

_FORCE, _LENGTH, _STRESS, _ENERGY = (1, 0, 0, 0), (0, 1, 0, 0), (1, -2, 0, 0), (1, 1, 0, 0)
_TEMPERATURE, _ANGLE, _NONE = (0, 0, 1, 0), (0, 0, 0, 1), (0, 0, 0, 0)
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
_DESCRIBED = {
    _FORCE: "a force", _LENGTH: "a length", _STRESS: "a stress or modulus", _ENERGY: "an energy",
    _TEMPERATURE: "a temperature", _ANGLE: "an angle", _NONE: "a plain number",
    (0, 2, 0, 0): "an area", (1, -1, 0, 0): "a stiffness (force per length)",
    (0, 0, -1, 0): "an expansion per degree",
}  # fmt: skip


@dataclass(frozen=True)
class Unit:
    """`size` is in newtons, metres, kelvins and radians. `name` is as printed."""

    name: str = field(compare=False)
    size: Fraction
    dimension: Dimension

    @property
    def measures(self) -> str:
        return _DESCRIBED.get(self.dimension, "another kind of quantity")

    def __str__(self) -> str:
        return self.name


PLAIN = Unit("", Fraction(1), _NONE)
_SPELLINGS = {
    spelling.casefold(): Unit(name, Fraction(size), dimension)
    for name, size, dimension, others in _SIMPLE
    for spelling in (name, *others.split())
}
_PART = re.compile(r"\s*([/*·⋅.-]?)\s*([^\s\d/*·⋅.^-]+)(?:\s*(?:\^|\*\*)\s*(-?[1-4])|(-?[1-4]))?")


@lru_cache(maxsize=1024)
def find_unit(text: str) -> Unit | None:
    """The unit spelled so ("KN", "cm^2", "N/mm²", "kip-in", "/°C"), or None."""
    rest = unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-").casefold()
    rest = re.sub(r"(°|\bdeg(?:rees?)?)\s*([cf])\b", r"°\2", rest.strip().rstrip("."))
    rest = re.sub(r"^1\s*/", "/", re.sub(r"\bper\b", "/", rest))
    rest = re.sub(r"^(?:sq\.?|square) *([a-z]+)$", r"\1^2", rest)
    if rest in _SPELLINGS:
        return _SPELLINGS[rest]
    if not rest or len(rest) > 40:
        return None
    size, dimension, position = Fraction(1), _NONE, 0
    while position < len(rest):
        part = _PART.match(rest, position)
        if part is None or part[2] not in _SPELLINGS or (position == 0 and part[1] not in "/"):
            return None
        simple = _SPELLINGS[part[2]]
        power = int(part[3] or part[4] or 1) * (-1 if part[1] == "/" else 1)
        f, x, t, a = (d + power * s for d, s in zip(dimension, simple.dimension, strict=True))
        size, dimension, position = size * simple.size**power, (f, x, t, a), part.end()
    return Unit(text.strip(), size, dimension)


def unit(text: str) -> Unit:
    found = find_unit(text) if text else PLAIN
    if found is None:
        raise InputError(f'unknown unit "{text}". Write one such as kN, mm^2, GPa, kip or in.')
    return found


def convert(value: Number, given: Unit, wanted: Unit) -> Number:
    if given.dimension != wanted.dimension:
        mend = f"Use a unit such as {wanted}." if wanted.name else "Leave the unit out."
        raise InputError(f"{given} is a unit of {given.measures}, not {wanted.measures}. {mend}")
    return value if given.size == wanted.size else value * number(given.size / wanted.size)


@dataclass(frozen=True)
class Units:
    """The units of one truss. Mechanics works in `length` and `force` throughout."""

    length: str = "m"
    force: str = "kN"
    displacement: str = "m"
    temperature: str = "C"

    @property
    def customary(self) -> bool:
        return self.length in ("ft", "in")

    def of(self, kind: Kind) -> Unit:
        """The unit that a file's bare number, or an answer, of this kind is in."""
        return _unit_of(kind, self.length, self.force, self.displacement, self.temperature)

    def as_displacement(self, length: Number) -> Number:
        """A length, or a force times a length, in the unit for results."""
        return convert(length, self.of("length"), self.of("displacement"))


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
}
