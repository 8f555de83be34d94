"""A problem, and its results, as plain JSON. `read_problem` reads the former back unchanged."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from autograder.asks.ask import Ask, Field
from autograder.mechanics.truss import Member, Support, Truss
from autograder.problems.answers import Solved
from autograder.problems.problem import TrussProblem
from autograder.problems.read_members import MEASURED_IN
from autograder.quantities.number import Number, number


def problem_to_tables(problem: TrussProblem, *, as_given: bool = False) -> dict[str, Any]:
    """A valid truss file. `as_given` keeps a load's magnitude and angle, for printing it again."""
    truss = problem.truss
    loads: dict[str, Any] = {joint: _values(load) for joint, load in truss.loads.items()}
    for joint, slant in truss.slants.items() if as_given else ():
        loads[joint] = {"magnitude": _value(slant.magnitude), "angle": _value(slant.angle)}
    tables = {
        "title": problem.title,
        "statement": problem.statement,
        "units": _units(truss),
        "symbols": list(truss.symbols),
        "redundants": list(truss.redundants),
        "joints": {joint: _values(place) for joint, place in truss.joints.items()},
        "supports": {joint: _support(support) for joint, support in truss.supports.items()},
        "members": {name: _member(member) for name, member in truss.members.items()},
        "rigid": {name: list(body) for name, body in truss.rigid.items()},
    }
    given = {key: table for key, table in tables.items() if table}
    return given | {"loads": loads, "ask": [_ask(ask) for ask in problem.asks]}


def solved_to_json(solved: Solved) -> dict[str, Any]:
    """What `solve --json` prints."""
    solution, units = solved.solution, solved.truss.units
    rough = bool(solution.numeric)
    return {
        "units": _units(solved.truss),
        "redundants": solution.degree,
        "forces": {name: _result(force, rough) for name, force in solution.forces.items()},
        "reactions": {
            joint: [_result(part, rough) for part in reaction]
            for joint, reaction in solution.reactions.items()
        },
        "displacements": {
            joint: [_result(units.as_displacement(part), rough) for part in move]
            for joint, move in solution.displacements.items()
        },
        "answers": {id: answer_to_json(solved, field) for id, field in solved.fields.items()},
        "numeric": solution.numeric or None,
        "warnings": list(solution.warnings),
    }


def answer_to_json(solved: Solved, field: Field) -> dict[str, Any]:
    if field.words:
        return {"value": None, "exact": None, "unit": ""}
    return _result(field.value, bool(solved.solution.numeric)) | {"unit": field.unit.name}


def _result(value: Number, rough: bool) -> dict[str, Any]:
    if value.symbols:
        return {"value": None, "exact": str(value)}
    return {"value": float(value), "exact": str(value) if value.exact and not rough else None}


def _units(truss: Truss) -> dict[str, str]:
    return dict(vars(truss.units))


def _value(value: Number) -> int | float | str:
    """A JSON number only where that loses nothing."""
    fraction = value.fraction
    if fraction is None:
        return str(value) if value.exact or value.symbols else float(value)
    if fraction.denominator == 1:
        return fraction.numerator
    return float(fraction) if Fraction(f"{float(fraction):.14g}") == fraction else str(value)


def _values(vector: Iterable[Number]) -> list[int | float | str]:
    return [_value(part) for part in vector]


def _support(support: Support) -> dict[str, Any]:
    held = {"normal": _values(support.normal)} if support.normal else {"holds": [*support.holds]}
    return held | ({"settlement": _values(support.settlement)} if support.settlement else {})


def _member(member: Member) -> dict[str, Any]:
    table: dict[str, Any] = {"ends": list(member.ends)}
    table |= {key: _value(getattr(member, key)) for key in MEASURED_IN if getattr(member, key)}
    if member.temperature:
        table["alpha"] = _value(member.alpha)
    if member.law:
        table["law"] = {"b": _value(member.law.b), "n": _value(member.law.n)}
    return table


def _ask(ask: Ask) -> dict[str, Any]:
    own = {"find": ask.find, "id": ask.id, **ask.as_table()}
    table = {key: _plain(value) for key, value in own.items() if value not in ("", None)}
    if ask.weight != 1:
        table["weight"] = _value(number(ask.weight))
    bands = {"tolerance": ask.tolerance, "near": ask.near}
    return table | {key: band.spelled() for key, band in bands.items() if band}


def _plain(value: object) -> Any:
    if isinstance(value, tuple):
        return [_plain(part) for part in value]
    return _value(value) if isinstance(value, Number) else value
