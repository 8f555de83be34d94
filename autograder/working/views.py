"""What a figure must show. These hold mechanics only; `documents.figures` draws them."""

from collections.abc import Mapping
from dataclasses import field

from autograder.base.quick import quick_dataclass
from autograder.mechanics.influence import InfluenceLine
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solver.equilibrium import ForceSystem
from autograder.mechanics.solver.motions import Motion
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities.formula import Formula


@quick_dataclass
class Arrow:
    """A labelled force or displacement at a joint. `direction` may have any length.

    One that is `left_over` is no force, but what a student's forces add up to.
    """

    joint: str
    direction: Vector
    label: Formula
    left_over: bool = False


@quick_dataclass
class Setup:
    """The problem as set: supports, loads, dimensions, and heated or misfit members."""

    truss: Truss


@quick_dataclass
class FreeBody:
    """The whole truss with its loads, and `reactions` in place of its supports."""

    truss: Truss
    reactions: tuple[Arrow, ...]


@quick_dataclass
class JointBody:
    """One joint: each member's label on an arrow pulling away from it, and the other forces."""

    truss: Truss
    joint: str
    members: Mapping[str, Formula]
    arrows: tuple[Arrow, ...]


@quick_dataclass
class Cut:
    """A section: the `kept` joints, the cut `members` in tension, and the forces on that part.

    `centres` are the moment centres by name: joints, or other points that need marking.
    """

    truss: Truss
    kept: tuple[str, ...]
    members: Mapping[str, Formula]
    arrows: tuple[Arrow, ...]
    centres: Mapping[str, Vector] = field(default_factory=dict)


@quick_dataclass
class Forces:
    """A force on every member, tension told from compression, and the `arrows` that cause them.

    It serves the real forces and a unit-load system. `released` members are drawn as cut, and
    released reactions ("C:y") lose their support.
    """

    truss: Truss
    system: ForceSystem
    arrows: tuple[Arrow, ...]
    released: tuple[str, ...] = ()


@quick_dataclass
class Released:
    """The released truss, its loads, and each redundant (member or "C:y") as a labelled force."""

    truss: Truss
    redundants: Mapping[str, Formula]


@quick_dataclass
class Freedoms:
    """The truss with an arrow for each free displacement."""

    truss: Truss
    arrows: tuple[Arrow, ...]


@quick_dataclass
class Deflected:
    """The moved shape over the unloaded one, with its magnification."""

    solution: TrussSolution

    @property
    def truss(self) -> Truss:
        return self.solution.truss


@quick_dataclass
class Mechanism:
    """One way in which an unstable truss can move, over its shape as drawn."""

    truss: Truss
    motion: Motion


@quick_dataclass
class Influence:
    """The truss, and under it the plot of an influence line."""

    line: InfluenceLine

    @property
    def truss(self) -> Truss:
        return self.line.truss


View = (
    Setup | FreeBody | JointBody | Cut | Forces | Released | Freedoms | Deflected | Mechanism
    | Influence
)  # fmt: skip
