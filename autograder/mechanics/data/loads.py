"""Loads that are given in some other way than by their components."""

from dataclasses import dataclass
from fractions import Fraction

from autograder.mechanics import vectors
from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.quantities.expression import cosine, sine
from autograder.quantities.formula import Formula, with_unit
from autograder.quantities.number import ZERO, Number, number
from autograder.quantities.units import Units, convert, unit

USUAL_GRAVITY = {"m": number(Fraction("9.81")), "ft": number(Fraction("32.2"))}


@dataclass(frozen=True)
class Slant:
    """A load's size, with an `angle` in degrees anticlockwise from +x or else a `slope` vector.

    One whose components were written with a cosine and a sine has both.
    """

    magnitude: Number
    angle: Number | None = None
    slope: Vector = ()

    def components(self, dimensions: int) -> Vector:
        if self.angle is None:
            return vectors.scaled(vectors.normalised(self.slope), self.magnitude)
        heading = (cosine(self.angle), sine(self.angle), ZERO)[:dimensions]
        return vectors.scaled(heading, self.magnitude)


@dataclass(frozen=True)
class Mass:
    """A mass in kg, t, slug or lb. `g` is None for pounds, which weigh their own number."""

    amount: Number
    unit: str
    g: Number | None

    @property
    def customary(self) -> bool:
        return self.unit in ("slug", "lb")

    @property
    def g_unit(self) -> str:
        return "ft/s²" if self.customary else "m/s²"

    @property
    def weight_unit(self) -> str:
        """The unit that the amount times g is in."""
        return {"kg": "N", "t": "kN"}.get(self.unit, "lbf")

    @property
    def stated(self) -> Formula:
        """As it was written. A symbol keeps the unit too, or it might be taken for a force."""
        return with_unit(display.stated(self.amount), self.unit)

    def weight(self, units: Units) -> Number:
        return convert(self.amount * (self.g or 1), unit(self.weight_unit), units.of("force"))
