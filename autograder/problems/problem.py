"""A problem as one student gets it: a truss with nothing random left, and what to find."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from autograder.mechanics.truss import Cause, Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities.number import Number
from autograder.quantities.tolerance import Tolerance

Find = Literal["reactions", "forces", "deflection", "separation", "rotation", "energy", "camber"]


@dataclass(frozen=True)
class Ask:
    """One `[[ask]]` table, with its defaults filled in. Keys that its `find` lacks stay empty.

    `direction` is a unit vector, and `heading` its word (up, down, left, right) if it has one.
    `method` is joints or sections for forces; unit-load, castigliano, engesser or
    potential-energy for a movement. `rise` is in the truss's length unit; None cancels the sag.
    `near` is the wider band that earns part credit.
    """

    find: Find
    id: str = ""
    method: str = ""
    members: tuple[str, ...] = ()
    member: str = ""
    joint: str = ""
    joints: tuple[str, ...] = ()
    direction: Vector = ()
    heading: str = ""
    cause: Cause = "all"
    working: bool = False
    kind: str = ""
    rise: Number | None = None
    weight: Fraction = Fraction(1)
    tolerance: Tolerance | None = None
    near: Tolerance | None = None


@dataclass(frozen=True)
class TrussProblem:
    """`statement` is the author's opening words, as plain text; data and asks are added to it."""

    truss: Truss
    asks: tuple[Ask, ...] = ()
    title: str = ""
    statement: str = ""
