"""What solving a truss gives. Tension is positive, and a reaction is the force on the truss."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from autograder.base.cached import cached_property
from autograder.mechanics.solver.cautions import cautions
from autograder.mechanics.solver.equilibrium import ForceSystem
from autograder.mechanics.solver.motions import Motion, looseness, require_no_work
from autograder.mechanics.solver.redundants import crossed_cables
from autograder.mechanics.solver.release import Release
from autograder.mechanics.truss import Loads, Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities.number import Number


@dataclass(frozen=True)
class TrussSolution(ForceSystem):
    """The real force system, and how the truss moves, in its length unit.

    `extensions` and `displacements` are empty where a member that carries force has no
    stiffness. `degree` is the number of redundants. `numeric` says why floats were used, and is
    empty for an exact solve, which keeps its `release` for further load cases.

    `slack` names the tension-only members that carry nothing; `degree` and `release` leave them
    out. Any of the `free_motions` could be added to the displacements: the loads do no work on it.

    Only a truss that is to be classified may have no `forces`, if they cannot be found.
    """

    truss: Truss
    extensions: Mapping[str, Number]
    displacements: Mapping[str, Vector]
    degree: int
    numeric: str = ""
    release: Release | None = field(default=None, compare=False, repr=False)
    slack: tuple[str, ...] = ()
    free_motions: tuple[Motion, ...] = ()

    def require_fixed(self, unit_loads: Loads) -> None:
        """Raises InputError if the movement that these loads measure has no one value."""
        require_no_work(unit_loads, self.free_motions, self.slack)

    def is_fixed(self, joint: str, axis: int) -> bool:
        """Whether this part of a joint's displacement has one value."""
        return not any(motion[joint][axis] for motion in self.free_motions)

    @cached_property
    def taut_counters(self) -> list[str]:
        """Crossed cables that are both in tension, though a student would expect one slack."""
        return crossed_cables(self.truss.without(self.slack)) if self.degree else []

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        if not self.forces:
            return ()
        usual = cautions(self.truss, self.forces, self.displacements, self.degree)
        return (*looseness(self.free_motions, self.slack), *usual)
