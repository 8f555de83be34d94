"""A problem, and its results, as plain JSON. `read_problem` reads the former back unchanged."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from autograder.asks.ask import Ask, Field
from autograder.mechanics.data.loads import Slant
from autograder.mechanics.data.placings import Placing
from autograder.mechanics.truss import Member, Support, Truss
from autograder.problems.answers import Solved
from autograder.problems.problem import TrussProblem
from autograder.problems.read_members import MEASURED_IN
from autograder.quantities import display
from autograder.quantities.number import Number, like_terms, monomial, number
from autograder.quantities.units import Units

_LONGEST_TYPED = 60


def problem_to_tables(problem: TrussProblem, *, as_given: bool = False) -> dict[str, Any]:
    """A valid truss file. `as_given` keeps angles, masses and units, for printing them again."""
    if as_given:
        written = _as_written(problem.truss)
        return numeric_tables(problem) | ({"as_written": written} if written else {})
    truss = problem.truss
    tables = {
        "title": problem.title,
        "statement": problem.statement,
        "units": truss.units.names,
        "symbols": list(truss.symbols),
        "redundants": list(truss.redundants),
        "joints": {joint: _values(place) for joint, place in truss.joints.items()},
        "supports": {joint: _support(support) for joint, support in truss.supports.items()},
        "members": {name: _member(member, truss.units) for name, member in truss.members.items()},
        "rigid": {name: list(body) for name, body in truss.rigid.items()},
    }
    given = {key: table for key, table in tables.items() if table}
    loads = {joint: _values(load) for joint, load in truss.point_loads.items()}
    return given | {"loads": loads, "ask": [_ask(ask) for ask in problem.asks]}


def numeric_tables(problem: TrussProblem) -> dict[str, Any]:
    """With loads' angles and masses, but without what only changes how the sheet is printed.

    Programs read this form, and signatures and sheet codes come of it, so it must stay as it is.
    """
    tables, truss = problem_to_tables(problem), problem.truss
    for joint, slant in truss.slants.items():
        if not slant.slope:
            tables["loads"][joint] = _slant(slant)
    for joint, mass in truss.masses.items():
        gravity = {"g": _value(mass.g)} if mass.g else {}
        tables["loads"][joint] = {"mass": f"({_value(mass.amount)}) {mass.unit}", **gravity}
    return tables


def solved_to_json(solved: Solved) -> dict[str, Any]:
    """A solved problem, as the commands and the public API give it."""
    solution, units = solved.solution, solved.truss.units
    rough = bool(solution.numeric)
    return {
        "units": units.names,
        "redundants": solution.degree,
        "forces": {name: _result(force, rough) for name, force in solution.forces.items()},
        "reactions": {
            joint: [_result(part, rough) for part in reaction]
            for joint, reaction in solution.reactions.items()
        },
        "displacements": {
            joint: [
                _result(units.as_displacement(part), rough)
                if solution.is_fixed(joint, axis)
                else {"value": None, "exact": None}
                for axis, part in enumerate(move)
            ]
            for joint, move in solution.displacements.items()
        },
        "answers": {id: answer_to_json(solved, field) for id, field in solved.fields.items()},
        "numeric": solution.numeric or None,
        "warnings": list(solved.warnings),
    }


def answer_to_json(solved: Solved, field: Field, decimal_mark: str | None = None) -> dict[str, Any]:
    """`text` earns full marks if it is typed."""
    if field.words:
        return {"value": None, "exact": None, "unit": "", "text": field.words.text}
    text = _as_typed(field.value).replace(".", decimal_mark or ".")
    result = _result(field.value, bool(solved.solution.numeric))
    return result | {"unit": field.box_unit, "text": text}


def _as_typed(value: Number) -> str:
    """A formula is exact, unless that is too long to type."""
    if not value.symbols:
        return display.digits(float(value), 12) if value else "0"
    terms = like_terms(value)
    if len(str(value)) <= _LONGEST_TYPED or terms is None:
        return str(value)
    parts = (f"{float(size):+.8g}*{monomial(powers)}" for powers, size in terms.items())
    return " ".join(parts).replace("*1/", "/").removeprefix("+")


def _result(value: Number, rough: bool) -> dict[str, Any]:
    if value.symbols:
        return {"value": None, "exact": str(value)}
    return {"value": float(value), "exact": str(value) if value.exact and not rough else None}


def _value(value: Number) -> int | float | str:
    """A JSON number only where that loses nothing."""
    fraction = value.fraction
    if fraction is None:
        return str(value) if value.exact or value.symbols else float(value)
    if fraction.denominator == 1:
        return fraction.numerator
    printed = Decimal(f"{float(fraction):.14g}")
    return (
        float(fraction) if printed.as_integer_ratio() == fraction.as_integer_ratio() else str(value)
    )


def _values(vector: Iterable[Number]) -> list[int | float | str]:
    return [_value(part) for part in vector]


def _as_written(truss: Truss) -> dict[str, Any]:
    measures = truss.units.written.values()
    tables = {
        "values": sorted(f"({_value(amount)}) {given}" for amount, given in measures),
        "joints": {joint: _placing(placing) for joint, placing in truss.placings.items()},
        "loads": {joint: _slant(slant) for joint, slant in truss.slants.items() if slant.slope},
    }
    return {key: table for key, table in tables.items() if table}


def _slant(slant: Slant) -> dict[str, Any]:
    if slant.angle is None:
        return {"magnitude": _value(slant.magnitude), "direction": _values(slant.slope)}
    return {"magnitude": _value(slant.magnitude), "angle": _value(slant.angle)}


def _placing(placing: Placing) -> dict[str, Any]:
    origins, angles = [r.origin for r in placing.rays], _values(r.angle for r in placing.rays)
    if len(origins) == 2:
        return {"from": origins, "angles": angles}
    ends = {"length": placing.length, "x": placing.x, "y": placing.y}
    end = {key: _value(value) for key, value in ends.items() if value is not None}
    return {"from": origins[0], "angle": angles[0]} | end


def _support(support: Support) -> dict[str, Any]:
    held = {"normal": _values(support.normal)} if support.normal else {"holds": [*support.holds]}
    others = {"settlement": support.settlement, "springs": support.springs}
    return held | {key: _values(vector) for key, vector in others.items() if vector}


def _member(member: Member, units: Units) -> dict[str, Any]:
    table: dict[str, Any] = {"ends": list(member.ends)}
    table |= {key: _value(getattr(member, key)) for key in MEASURED_IN if getattr(member, key)}
    if member.effective_length == 1:
        del table["effective_length"]
    if member.temperature:
        table["alpha"] = _value(member.alpha)
    if member.law:
        table["law"] = {"b": _value(member.law.b), "n": _value(member.law.n)}
    if member.section:
        table = {key: value for key, value in table.items() if key not in ("A", "I")}
        table["section"] = {key: _value(size) for key, size in member.section.sizes.items()}
    for key in ("allow_tension", "allow_compression"):
        if limit := getattr(member, key):
            table[key] = f"({_value(limit.value)}) {units.of(limit.kind)}"
    return table | ({"only": "tension"} if member.tension_only else {})


def _ask(ask: Ask) -> dict[str, Any]:
    table: dict[str, Any] = _plain({"find": ask.find, "id": ask.id, **ask.as_table()})
    if ask.weight != 1:
        table["weight"] = _value(number(ask.weight))
    bands = {"tolerance": ask.tolerance, "near": ask.near}
    return table | {key: band.spelled() for key, band in bands.items() if band}


def _plain(value: object) -> Any:
    if isinstance(value, dict):
        return {key: _plain(own) for key, own in value.items() if own not in ("", None)}
    if isinstance(value, tuple):
        return [_plain(part) for part in value]
    return _value(value) if isinstance(value, Number) else value
