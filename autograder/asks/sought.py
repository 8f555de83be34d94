"""A symbol whose value is asked for: which one, and what it is measured in."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from autograder.asks.ask import Field
from autograder.asks.signs import LONGER, SignRule, positive_along
from autograder.asks.table import AskTable
from autograder.asks.values import known_name
from autograder.base.errors import InputError, listed
from autograder.base.keys import NAME, Key
from autograder.mechanics.truss import Truss
from autograder.quantities.display import written_unit
from autograder.quantities.number import ZERO, Number
from autograder.quantities.powers import by_power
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
    "effective_length": "ratio",
}
_WARMER = {"warmer": 1, "cooler": -1}
_OF_A_TEMPERATURE = {
    **dict.fromkeys(("rise", "increase", "heating"), "warmer"),
    **dict.fromkeys(("drop", "fall", "decrease", "cooling"), "cooler"),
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


def as_typed(field: Field, truss: Truss, symbol: str) -> Field:
    """With the units and the words in which this symbol's value may be typed."""
    sign = _sign_rule(truss, symbol)
    synonyms = {**(field.synonyms or {}), **(_OF_A_TEMPERATURE if "warmer" in sign.senses else {})}
    return replace(field, sign=sign, endings=_endings(field.unit), synonyms=synonyms)


def _endings(own: Unit) -> dict[str, Fraction]:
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


def _sign_rule(truss: Truss, symbol: str) -> SignRule:
    """The words, such as "down" or "too long", that mean the same wherever the symbol stands."""

    def growth(value: Number) -> Number:
        return (by_power(value, symbol) or {}).get(Fraction(1), ZERO)

    settlements = (support.settlement for support in truss.supports.values())
    arrows = [tuple(map(growth, v)) for v in (*truss.point_loads.values(), *settlements) if v]
    uses = [positive_along(arrow, None).senses for arrow in arrows if any(arrow)]
    for member in truss.members.values():
        for value, senses in ((member.misfit, LONGER.senses), (member.temperature, _WARMER)):
            if sign := growth(value).sign():
                uses.append({word: sign * own for word, own in senses.items()})
    first = uses[0].items() if uses else ()
    return SignRule(None, {word: s for word, s in first if all(u.get(word) == s for u in uses)})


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
        for limit in filter(None, (member.allow_tension, member.allow_compression)):
            yield limit.value, of(limit.kind)
        if member.section:
            yield from ((size, of("length")) for size in member.section.sizes.values())
        else:
            yield from ((member.A, of("area")), (member.I, of("second moment")))
    for held in truss.restraints:
        yield from ((held.settlement, of("length")), (held.stiffness, of("stiffness")))
    yield from ((part, of("length")) for place in truss.joints.values() for part in place)
