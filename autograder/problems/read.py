"""A truss file's tables as a Problem. Anything random has been drawn by now."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from autograder.asks.ask import Ask
from autograder.asks.values import Values, known_name, new_name
from autograder.base import limits
from autograder.base.errors import InputError, at, unknown
from autograder.base.keys import Entries, as_choice, as_list, as_text
from autograder.mechanics.truss import Support, Truss
from autograder.mechanics.vectors import AXES, Vector
from autograder.problems.file_keys import AS_WRITTEN_KEYS, SUPPORT_KEYS, TRUSS_KEYS, UNIT_KEYS
from autograder.problems.problem import TrussProblem
from autograder.problems.read_asks import read_asks
from autograder.problems.read_joints import read_joints
from autograder.problems.read_loads import read_loads
from autograder.problems.read_members import read_members
from autograder.quantities import expression
from autograder.quantities.expression import Names
from autograder.quantities.number import symbol
from autograder.quantities.units import (
    FORCES,
    LENGTHS,
    STRESSES,
    TEMPERATURES,
    Units,
    find_unit,
    unit,
)

_PINS = ("pin", "pinned", "hinge", "fixed")
_DEGREE = re.compile(r"(?:[\d°]|\w |/|deg) ?([CFK])$")


def read_problem(data: Mapping[str, Any], drawn: Names | None = None) -> TrussProblem:
    """`drawn` gives a number to each name that the values may use, besides the symbols."""
    file = Entries(data, TRUSS_KEYS)
    symbols = _symbols(file)
    names = {name: symbol(name) for name in symbols} | dict(drawn or {})
    values = Values(read_units(file), names, _dimensions(file))
    truss = _truss(_as_written(file, values), values, symbols)
    asks = read_asks(file.get("ask", []), truss, values)
    for ask in asks:
        truss = ask.completed(truss)
    return TrussProblem(
        _with_units_of_sought(truss, asks), asks, file.text("title"), file.text("statement")
    )


def _with_units_of_sought(truss: Truss, asks: Iterable[Ask]) -> Truss:
    """A value in symbols is printed with its unit only if those symbols are to be found."""
    sought = {name for ask in asks for name in ask.sought(truss)}
    written = {key: m for key, m in truss.units.written.items() if m.amount.symbols <= sought}
    if len(written) == len(truss.units.written):
        return truss
    return replace(truss, units=replace(truss.units, written=written))


def read_units(file: Entries) -> Units:
    table = file.need("units")
    with at("units"):
        if isinstance(table, str):
            raise InputError(
                'name each unit, as in units = { length = "m", force = "kN" } or '
                '{ length = "ft", force = "kip", displacement = "in" }.'
            )
        entries = Entries(table, UNIT_KEYS)
        length = _unit_name(entries.need("length"), "length", LENGTHS)
        force = _unit_name(entries.need("force"), "force", FORCES)
        displacement = _unit_name(entries.get("displacement", length), "displacement", LENGTHS)
        usual = next(_degrees_written(file), "F" if length in ("ft", "in") else "C")
        degree = _unit_name(entries.get("temperature", usual), "temperature", TEMPERATURES)
        stress = entries.text("stress") and _unit_name(
            entries.get("stress"), "stress", (*STRESSES,)
        )
    return Units(length, force, displacement, degree, stress)


def _unit_name(written: object, key: str, options: tuple[str, ...]) -> str:
    text = as_text(written)
    if text in options:
        return text
    found = find_unit(text)
    for option in options:
        if found == unit(option):
            return option
    if found and len(text) > 1 and found.dimension != unit(options[0]).dimension:
        raise InputError(
            f'{key} = "{text}", but that is a unit of {found.measures}. '
            f"Choose from {', '.join(options)}."
        )
    raise InputError(f'{key} = "{text}" is not a unit for it. Choose from {", ".join(options)}.')


def _degrees_written(file: Entries) -> Iterator[str]:
    """With no unit declared, a bare alpha is per the degree that the temperatures are given in."""
    for table in (file.table("defaults"), *file.table("members").values()):
        for key in ("temperature", "alpha") if isinstance(table, dict) else ():
            degree = key in table and _DEGREE.search(str(table[key]).strip())
            if degree and degree[1] not in file.names("symbols"):
                yield degree[1]


def _symbols(file: Entries) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(file.names("symbols")))
    limits.at_most(len(names), limits.MOST_SYMBOLS, "symbols", "Give some of them numbers.")
    for name in names:
        if not re.fullmatch(r"[^\W\d_]\w{0,19}", name) or name in expression.RESERVED:
            raise InputError(f'symbols: "{name}" cannot be a symbol. Use a name such as P or k1.')
    return names


def _dimensions(file: Entries) -> int:
    file.need("joints")
    joints = file.table("joints")
    limits.at_most(len(joints), limits.MOST_JOINTS, "joints", "Use a smaller truss.")
    if len(joints) < 2:
        raise InputError("[joints]: a truss needs two joints or more. Add a line for each.")
    # Going by the commonest count makes the message name the odd joint out.
    counts = [len(place) for place in joints.values() if isinstance(place, (list, tuple))]
    return 3 if counts.count(3) > counts.count(2) else 2


def _as_written(file: Entries, values: Values) -> Entries:
    """A stored problem holds plain numbers, and beside them the forms that its author used."""
    if "as_written" not in file:
        return file
    with at("as_written"):
        written = Entries(file.get("as_written"), AS_WRITTEN_KEYS)
        for text in written.names("values"):
            values.remember(expression.read_measure(text, names=values.names))
        tables = {key: {**file.table(key), **written.table(key)} for key in ("joints", "loads")}
    return Entries(file.values | tables, TRUSS_KEYS)


def _truss(file: Entries, values: Values, symbols: tuple[str, ...]) -> Truss:
    joints, placings = read_joints(file, values)
    if not file.table("rigid"):
        file.need("members")
        if not file.table("members"):
            raise InputError("[members] is empty. Add a line such as AB = {} for each member.")
    limits.at_most(len(file.table("members")), limits.MOST_MEMBERS, "members", "Use fewer.")
    members = read_members(file, joints, values)
    file.need("supports")
    supports = {}
    for name, written in file.table("supports").items():
        with at(f"[supports] {name}"):
            supports[known_name(name, "joint", joints)] = _support(written, values)
    loads, slants, masses = read_loads(file, joints, values)
    rigid, chosen = _rigid(file, joints), file.names("redundants")
    units = replace(values.units, written=dict(values.written)) if values.written else values.units
    truss = Truss(
        joints, members, supports, loads, rigid, units, symbols, slants, chosen, masses, placings
    ).weighed()
    with at("redundants"):
        for name in chosen:
            known_name(name, "member or reaction", [*members, *(r.name for r in truss.restraints)])
    return truss


def _support(written: object, values: Values) -> Support:
    entries = Entries({"type": written} if isinstance(written, str) else written, SUPPORT_KEYS)
    settlement = None
    if (moved := entries.get("settlement")) is not None:
        with at("settlement"):
            settlement = values.vector(moved, "length")
    if "springs" not in entries:
        return _firm_support(entries, values, settlement)
    with at("springs"):
        springs = values.vector(entries.get("springs"), "stiffness")
        if not any(springs) or any(k.sign() == -1 for k in springs):
            raise InputError('give each spring a stiffness above zero, as in [0, "500 kN/m"].')
    support = Support((), None, settlement, springs)
    if "type" in entries or "normal" in entries or entries.get("holds"):
        support = replace(_firm_support(entries, values, settlement), springs=springs)
    if support.normal is not None:
        raise InputError("an inclined roller cannot have springs. Use a member with a k instead.")
    if both := [axis for axis in support.holds if axis in support.sprung]:
        raise InputError(
            f"it is held rigidly along {both[0]}, so its spring there would do nothing. "
            "Under `holds`, list only the axes that have no spring."
        )
    return support


def _firm_support(entries: Entries, values: Values, settlement: Vector | None) -> Support:
    axes = AXES[: values.dimensions]
    kind = as_choice(entries.get("type", "roller"), "support", (*_PINS, "roller"))
    if ("holds" in entries) + ("normal" in entries) + (kind != "roller") > 1:
        raise InputError("it is described twice. Keep one of: a pin, `holds`, or `normal`.")
    if "normal" in entries:
        with at("normal"):
            normal = values.direction(entries.get("normal"))
        held = tuple(axis for axis, part in zip(axes, normal, strict=True) if part)
        return (
            Support(held, None, settlement) if len(held) == 1 else Support((), normal, settlement)
        )
    if "type" in entries and "holds" not in entries:
        return Support(("y",) if kind == "roller" else axes, None, settlement)
    entries.need("holds")
    named = {letter for axis in entries.names("holds") for letter in axis.lower()}
    if not named or not named <= set(axes):
        raise unknown("axis", "".join(sorted(named - set(axes))), axes)
    return Support(tuple(axis for axis in axes if axis in named), None, settlement)


def _rigid(file: Entries, joints: Mapping[str, Vector]) -> dict[str, tuple[str, ...]]:
    bodies = {}
    for name, written in file.table("rigid").items():
        with at(f"[rigid] {name}"):
            body = tuple(dict.fromkeys(known_name(j, "joint", joints) for j in as_list(written)))
            if len({joints[joint] for joint in body}) < 2:
                raise InputError("a rigid body needs two joints or more. List all that are on it.")
            bodies[new_name(name)] = body
    return bodies
