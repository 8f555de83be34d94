"""What the editor draws and lists for a truss that is being edited, and may not stand yet."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from autograder.base.errors import InputError
from autograder.documents.compose.labels import field_label, key_of
from autograder.documents.text_cells import flat
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.solver.motions import Motion
from autograder.mechanics.solver.release import free_motions
from autograder.mechanics.truss import Support, Truss
from autograder.problems.answers import Solved, solve_problem
from autograder.problems.problem import TrussProblem
from autograder.problems.variants.recipes.dice import Dice, hashed
from autograder.problems.variants.search import option_counts
from autograder.problems.variants.source import recipe_from
from autograder.quantities import display
from autograder.quantities.number import Number
from autograder.quantities.plain import plain
from autograder.quantities.units import Unit
from autograder.web.instructor.problem_view import figure
from autograder.web.instructor.toml_files import Tables, exact

NAME = "this truss"
_AXES = {"x": (1, 0), "y": (0, 1)}
_Rows = list[tuple[str, str]]


def truss_view(tables: Tables, variant: int) -> dict[str, Any]:
    """Variant 0 has the middle of each range, so that making a number a range moves nothing."""
    try:
        return _solved_view(solve_problem(_problem(tables, variant)))
    except InputError as error:
        fault = {"error": str(error).removeprefix(f"{NAME}: ")}
    # A faulty question leaves the forces to show, and a mechanism leaves its shape.
    with suppress(InputError):
        problem = _problem({key: tables[key] for key in tables if key != "ask"}, variant)
        try:
            return _solved_view(solve_problem(problem)) | fault
        except InputError:
            moving = _together(free_motions(Equilibrium(problem.truss)))
            return _drawn(problem.truss) | {"mechanism": moving} | fault
    return fault


def _problem(tables: Tables, variant: int) -> TrussProblem:
    recipe = recipe_from(exact(tables), NAME)
    if variant:
        return recipe.problem(Dice(hashed("editor", variant)))
    return recipe.problem(Dice(script=tuple(n // 2 for n in option_counts(recipe).values())))


def _solved_view(solved: Solved) -> dict[str, Any]:
    solution, truss, asks = solved.solution, solved.truss, solved.problem.asks
    forces = {
        name: {"value": force.sample(), "label": display.text(force, figures=3)}
        for name, force in solution.forces.items()
    }
    moves = {joint: _floats(move) for joint, move in solution.displacements.items()}
    return _drawn(truss) | {
        "forces": forces,
        "moves": moves if any(map(any, moves.values())) else None,
        "mechanism": _together(solution.free_motions),
        "verdict": _verdict(solution),
        "unloaded": not truss.causes and not (asks and all(ask.geometric for ask in asks)),
        "warnings": solved.warnings,
        "tables": [table for table in _tables(solved) if table[1]],
    }


def _together(motions: Iterable[Motion]) -> dict[str, list[float]] | None:
    """All the ways that a mechanism can move, at once, so that every loose part is seen to."""
    moves: dict[str, list[float]] = {}
    for motion in motions:
        largest = max(abs(part) for move in motion.values() for part in _floats(move))
        for joint, move in motion.items():
            parts = zip(moves.get(joint, [0.0] * len(move)), _floats(move), strict=True)
            moves[joint] = [before + part / largest for before, part in parts]
    return moves or None


def _verdict(solution: TrussSolution) -> str:
    if solution.free_motions:
        return "Unstable."
    if solution.degree:
        return f"Stable, and statically indeterminate to degree {solution.degree}."
    return "Stable, and statically determinate."


def _tables(solved: Solved) -> Iterator[tuple[str, _Rows]]:
    solution, truss = solved.solution, solved.truss
    unit = truss.units.of("force")
    asked = [(flat(field_label(field)), plain(key_of(field))) for field in solved.fields.values()]
    yield "What students are asked", asked
    forces = [(name, _exactly(force, unit)) for name, force in solution.forces.items()]
    yield "Member forces, tension positive", forces
    reactions = [
        (f"At {joint}, along {axis}", _exactly(part, unit))
        for joint, reaction in solution.reactions.items()
        for axis, part in zip(truss.axes, reaction, strict=True)
    ]
    yield "Reactions", reactions


def _exactly(value: Number, unit: Unit) -> str:
    return " = ".join(map(plain, display.result(value, unit)))


def _drawn(truss: Truss) -> dict[str, Any]:
    if truss.dimensions == 3:
        return {"figure": figure(truss, 520, 330)}
    shape = {
        "joints": {joint: _floats(place) for joint, place in truss.joints.items()},
        "members": {name: member.ends for name, member in truss.members.items()},
        "supports": {joint: _support(support) for joint, support in truss.supports.items()},
        "loads": {joint: _load(truss, joint) for joint in truss.point_loads},
        "rigid": list(truss.rigid.values()),
    }
    return {"truss": shape}


def _support(support: Support) -> dict[str, Any]:
    drawn: dict[str, Any] = {"springs": [_AXES[axis] for axis in support.sprung]}
    if support.normal:
        return drawn | {"kind": "roller", "direction": _floats(support.normal)}
    if len(support.holds) == 1:
        return drawn | {"kind": "roller", "direction": _AXES[support.holds[0]]}
    return drawn | {"kind": "pin" if support.holds else None}


def _load(truss: Truss, joint: str) -> dict[str, Any]:
    def size(value: Number) -> str:
        unit = "" if value.symbols else truss.units.force
        return display.text(-value if value.sample() < 0 else value, unit)

    load, slant = truss.point_loads[joint], truss.slants.get(joint)
    whole = size(slant.magnitude) if slant else None
    if mass := truss.masses.get(joint):
        whole = display.text(mass.amount, mass.unit)
    return {"vector": _floats(load), "parts": [size(part) for part in load], "whole": whole}


def _floats(vector: Iterable[Number]) -> list[float]:
    return [part.sample() for part in vector]
