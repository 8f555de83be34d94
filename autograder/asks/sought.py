"""A symbol whose value is asked for: which one, and what it is measured in."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from autograder.asks.table import AskTable
from autograder.asks.values import known_name
from autograder.base.errors import InputError, listed
from autograder.base.keys import NAME, Key
from autograder.mechanics.truss import Truss
from autograder.quantities.display import written_unit
from autograder.quantities.number import Number
from autograder.quantities.units import Kind, Unit, unit

SYMBOL = Key('The symbol whose value is asked for, such as "P".', NAME)
_OF_A_MEMBER: Mapping[str, Kind] = {
    "temperature": "temperature",
    "misfit": "length",
    "weight": "line load",
    "E": "stress",
    "EA": "force",
    "k": "stiffness",
    "alpha": "expansion",
}
# A student's answer is otherwise never a temperature or a mass: there, C and T are directions.
_ENDINGS = {
    "°C": ("°c", "° c", "ºc", "℃", "deg c", "degc", "degrees c", "celsius", "c", "k"),
    "°F": ("°f", "° f", "ºf", "℉", "deg f", "degf", "degrees f", "fahrenheit", "f"),
    "kg": ("kg", "kgs", "kilograms"),
    "t": ("t", "mg", "tonne", "tonnes"),
    "lbm": ("lb", "lbs", "lbm"),
    "slug": ("slug", "slugs"),
}


def read_symbol(table: AskTable) -> str:
    written = table.entries.need("symbol")
    if not table.truss.symbols:
        raise InputError(
            f'the file has no symbols. Add symbols = ["{written}"] at its top, and use '
            f'{written} in a value, such as the load [0, "-{written}"].'
        )
    return known_name(written, "symbol", table.truss.symbols)


def unit_of(truss: Truss, symbol: str) -> Unit:
    """That of the data that it stands in. In "e mm" it is millimetres, whatever the file's unit."""
    uses = [(value, own) for value, own in _data(truss) if value and symbol in value.symbols]
    if not uses:
        raise InputError(f"{symbol} is in no load or other value of the truss. Use it in one.")
    if len(units := dict.fromkeys(own for _, own in uses)) > 1:
        raise InputError(
            f"{symbol} stands in values in {listed(own.name for own in units)}, so it has no one "
            "unit. Use it for one kind of value, such as the loads."
        )
    written = (written_unit(value, own, truss.units) for value, own in uses)
    return next(filter(None, written), uses[0][1])


def endings_for(own: Unit) -> dict[str, Fraction]:
    """How a temperature or a mass may be typed, each with its size in this unit."""
    like = {name: unit(name) for name in _ENDINGS}
    found = {
        ending: other.size / own.size
        for name, other in like.items()
        for ending in _ENDINGS[name]
        if other.dimension == own.dimension
    }
    degrees = dict.fromkeys(("°", "º", "deg", "degrees"), Fraction(1))
    return found | degrees if own.dimension == like["°C"].dimension else found


def _data(truss: Truss) -> Iterator[tuple[Number | None, Unit]]:
    of = truss.units.of
    for joint, load in truss.point_loads.items():
        if mass := truss.masses.get(joint):
            yield mass.amount, unit("lbm" if mass.unit == "lb" else mass.unit)
        elif slant := truss.slants.get(joint):
            yield slant.magnitude, of("force")
        else:
            yield from ((part, of("force")) for part in load)
    for member in truss.members.values():
        yield from ((getattr(member, key), of(kind)) for key, kind in _OF_A_MEMBER.items())
        if member.section:
            yield from ((size, of("length")) for size in member.section.sizes.values())
        else:
            yield member.A, of("area")
    for held in truss.restraints:
        yield from ((held.settlement, of("length")), (held.stiffness, of("stiffness")))
    yield from ((part, of("length")) for place in truss.joints.values() for part in place)
