"""Signs that a solved truss is not the one that its author meant."""

import math
from collections.abc import Iterator

from autograder.mechanics.solution import Solution
from autograder.mechanics.vectors import Vector
from autograder.quantities import display

_LARGE_MOVEMENT = 1 / 20  # Of the truss's size.
_LARGE_FORCE = 200  # Times all the loads together.


def cautions(solution: Solution) -> tuple[str, ...]:
    if solution.truss.symbols:
        return ()
    return (*_near_mechanism(solution), *_large_movement(solution), *_thick_members(solution))


def _size(vector: Vector) -> float:
    return math.hypot(*map(float, vector))


def _near_mechanism(solution: Solution) -> Iterator[str]:
    loads = sum(map(_size, solution.loads.values()))
    # Locked-in forces owe nothing to the loads, so they say nothing about the geometry.
    if not loads or (solution.degree and solution.truss.causes != ("loads",)):
        return
    force, name = max((abs(float(n)), name) for name, n in solution.forces.items())
    if force > _LARGE_FORCE * loads:
        yield (
            f"member {name} carries {display.text(force / loads, figures=2)} times the loads, so "
            "the truss is nearly a mechanism and small-displacement theory does not hold. Check "
            "for members that are almost in one straight line."
        )


def _large_movement(solution: Solution) -> Iterator[str]:
    truss = solution.truss
    moves = ((_size(move), joint) for joint, move in solution.displacements.items())
    movement, joint = max(moves, default=(0.0, ""))
    axes = [list(map(float, axis)) for axis in zip(*truss.joints.values(), strict=True)]
    extent = max(max(axis) - min(axis) for axis in axes)
    if movement > _LARGE_MOVEMENT * extent:
        unit = truss.units.length
        yield (
            f"joint {joint} moves {display.text(movement, unit, 3)}, which is large beside a truss "
            f"{display.text(extent, unit, 3)} across. A unit slip is likely: a bare E is read in "
            f"{truss.units.of('stress')}, A in {truss.units.of('area')} and a misfit in {unit}. "
            'Write the unit with the value, as in E = "200 GPa".'
        )


def _thick_members(solution: Solution) -> Iterator[str]:
    truss = solution.truss
    for name, member in truss.members.items():
        if member.A is not None and float(member.A) > 4 * float(truss.lengths[name]) ** 2:
            yield (
                f"member {name} has an area of {display.text(member.A, truss.units.of('area'))}, "
                "so it is far thicker than it is long. A unit slip is likely: write the unit "
                'with the value, as in A = "1000 mm^2".'
            )
            return
