"""Which rules a solved variant breaks."""

import math
from collections.abc import Iterator
from fractions import Fraction

from autograder.mechanics.floats.statics import Point
from autograder.mechanics.solution import TrussSolution
from autograder.problems.answers import Solved
from autograder.problems.variants import layout
from autograder.problems.variants.rules import Limits, Rule, exceeds
from autograder.problems.variants.skeleton import drawing_faults, skeleton_of
from autograder.problems.variants.workable import working_faults
from autograder.quantities.tolerance import Tolerance

# A file names no material, so its modulus stands for one. Each row is the least modulus, and the
# strength of a common grade, both in MPa: steel, copper alloy, aluminium alloy, timber.
_STRENGTHS = ((150_000, 250), (90_000, 200), (40_000, 240), (5_000, 40))


def breaches(solved: Solved, tolerance: Tolerance, limits: Limits) -> tuple[Rule, ...]:
    return tuple(dict.fromkeys(_faults(solved, tolerance, limits)))


def _faults(solved: Solved, tolerance: Tolerance, limits: Limits) -> Iterator[Rule]:
    truss, solution = solved.truss, solved.solution
    skeleton = skeleton_of(truss.without(solution.slack))
    yield from drawing_faults(skeleton, limits.sharpest)
    if not solved.problem.needs_solution:
        return
    if any(f.words and exceeds(limits.faintest, f.words.margin) for f in solved.fields.values()):
        yield Rule.ROUNDING
    of_shape = (part for part in solved.parts if part[0].ask.geometric and not part[0].words)
    if any(not any(field.value for field in part) for part in of_shape):
        yield Rule.FLAT
    # Wires that were made short are meant to be taut together.
    if solution.taut_counters and "misfit" not in truss.causes:
        yield Rule.COUNTERS
    point = _found_values(solved)
    if point.keys() >= set(truss.symbols):
        if _overstressed(solution, point, limits.stress):
            yield Rule.STRESS
        axes = zip(*layout.places_of(truss).values(), strict=True)
        size = max(max(axis) - min(axis) for axis in axes)
        if exceeds(_largest_movement(solution, point), limits.movement * size):
            yield Rule.MOVEMENT
    yield from working_faults(solved, skeleton, tolerance, limits)


def _found_values(solved: Solved) -> Point:
    """The symbols that are worked back from a stated result, each with the value that it takes."""
    found = (field for field in solved.fields.values() if field.source and not field.value.symbols)
    return {name: float(field.value) for field in found for name in field.ask.sought(solved.truss)}


def _overstressed(solution: TrussSolution, point: Point, share: float) -> bool:
    megapascals = float(solution.truss.units.of("stress").size * Fraction(1, 10**6))
    for name, member in solution.truss.members.items():
        if member.E and member.A:
            modulus = member.E.at(point) * megapascals
            strength = next((s for least, s in _STRENGTHS if not exceeds(least, modulus)), math.inf)
            stress = abs(solution.forces[name].at(point)) / member.A.at(point) * megapascals
            if exceeds(stress, share * strength):
                return True
    return False


def _largest_movement(solution: TrussSolution, point: Point) -> float:
    moves = ([part.at(point) for part in move] for move in solution.displacements.values())
    return math.sqrt(max((math.fsum(x * x for x in move) for move in moves), default=0))
