"""A truss with its solutions: under every cause together, and under some alone."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solver.cautions import require_stiffness
from autograder.mechanics.solver.release import Release, release
from autograder.mechanics.truss import Cause, Truss
from autograder.quantities.number import ZERO, Number


@dataclass(frozen=True)
class Analysis:
    """`by_cause` has "all" and each cause that an ask singles out."""

    truss: Truss
    by_cause: Mapping[Cause, TrussSolution]

    @property
    def solution(self) -> TrussSolution:
        return self.by_cause["all"]

    @cached_property
    def release(self) -> Release:
        return self.solution.release or release(self.truss, self.solution.slack)

    def stretch(self, member: str) -> Number:
        """The extension that comes of its force."""
        if force := self.solution.forces[member]:
            require_stiffness(self.truss, [member], "to find a change in length")
        return self.truss.stretch(member, force)

    @property
    def every_force(self) -> list[Number]:
        reactions = (part for reaction in self.solution.reactions.values() for part in reaction)
        return [*self.solution.forces.values(), *reactions]

    @property
    def largest_movement(self) -> Number:
        """Along any axis, in the unit for results."""
        moves = (part for move in self.solution.displacements.values() for part in move)
        return self.truss.units.as_displacement(largest_size([ZERO, *moves]))


def largest_size(values: Iterable[Number]) -> Number:
    """With symbols, it is the largest at their stand-in sizes, and may keep its sign."""
    value = max(values, key=lambda v: abs(v.sample()))
    return -value if value.sign() == -1 else value
