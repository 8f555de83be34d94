"""What solving a truss gives. Tension is positive, and a reaction is the force on the truss."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from autograder.mechanics.cautions import cautions
from autograder.mechanics.equilibrium import ForceSystem
from autograder.mechanics.release import Release
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities.number import Number


@dataclass(frozen=True)
class TrussSolution(ForceSystem):
    """The real force system, and how the truss moves, in its length unit.

    `extensions` and `displacements` are empty where a member that carries force has no
    stiffness. `degree` is the number of redundants. `numeric` says why floats were used, and is
    empty for an exact solve, which keeps its `release` for further load cases.
    """

    truss: Truss
    extensions: Mapping[str, Number]
    displacements: Mapping[str, Vector]
    degree: int
    numeric: str = ""
    release: Release | None = field(default=None, compare=False, repr=False)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return cautions(self.truss, self.forces, self.displacements, self.degree)
