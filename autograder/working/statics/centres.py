"""Where a moment centre is that is no joint: the point at which two lines of action meet."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from autograder.mechanics import vectors
from autograder.mechanics.free_bodies.bodies import NEGLIGIBLE, Assembly, Balance
from autograder.mechanics.vectors import Vector
from autograder.quantities.formula import Equation, Formula, Name, Ratio, negated
from autograder.quantities.number import Number
from autograder.working.case import LoadCase
from autograder.working.notation import equation, reached, say, shown, summed, times
from autograder.working.steps import Line, Say


class _LineOfAction(NamedTuple):
    """A force's line passes `through` a point, and runs `along` a vector."""

    force: Name
    through: Vector
    along: Vector

    def height(self, x: Formula) -> Formula:
        """Its y at this x. The slope is left as rise over run, as the figure gives it."""
        (start, level), (run, rise) = self.through, self.along
        if not rise:
            return shown(level)
        slope: Formula = Ratio(shown(_size(rise)), shown(_size(run)))
        slope = negated(slope) if rise.sample() * run.sample() < 0 else slope
        climb = times(slope, summed([x, shown(-start)]) if start else x)
        return summed([shown(level), climb]) if level else climb


def centre_steps(case: LoadCase, assembly: Assembly, balance: Balance) -> Iterator[Say | Line]:
    """Nothing for a centre at a joint. Lengths are measured from the part's first joint."""
    truss, axis = case.truss, balance.axis
    if truss.dimensions == 3 or axis.centre is None or axis.point in truss.joints:
        return
    joint = assembly.joints_of(balance.part)[0]
    origin, unit = truss.joints[joint], truss.units.length
    lines = [
        _LineOfAction(case.name(key), vectors.minus(truss.joints[pull.joint], origin), pull.line)
        for key, pull in assembly.acting(balance.part).items()
        if not axis.share(pull)
    ]
    first, second = _crossing_pair(lines)
    across, up = vectors.minus(axis.centre, origin)
    x, y = Name("x", axis.point), Name("y", axis.point)
    forces = [first.force, second.force]
    yield say("centre", point=axis.point, forces=forces, joint=joint, x=Name("x"), y=Name("y"))
    sloping = [line for line in (first, second) if line.along[0]]
    if sloping[1:]:
        alike = Equation((Name("y", first.force.sub), Name("y", second.force.sub)))
        yield Line(Equation((first.height(x), second.height(x))), alike)
    yield Line(equation(x, *reached(across, unit)))
    if all(line.along[1] for line in sloping):
        yield Line(equation(y, sloping[-1].height(shown(across)), *reached(up, unit)))


def _crossing_pair(lines: Sequence[_LineOfAction]) -> tuple[_LineOfAction, _LineOfAction]:
    def cross(a: _LineOfAction, b: _LineOfAction) -> bool:
        ways = (vectors.rough_unit(vectors.sample(line.along)) for line in (a, b))
        return abs(vectors.rough_cross(*ways)[0]) > NEGLIGIBLE

    return next((a, b) for a, b in combinations(lines, 2) if cross(a, b))


def _size(value: Number) -> Number:
    return -value if value.sample() < 0 else value
