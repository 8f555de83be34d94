"""The shapes that a member can have across its length."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from autograder.quantities.number import ZERO, Number


@dataclass(frozen=True)
class Round:
    """A solid rod, or a pipe with this outside diameter and wall thickness."""

    diameter: Number
    wall: Number | None = None

    @property
    def sizes(self) -> Mapping[str, Number]:
        return {"diameter": self.diameter} | ({"wall": self.wall} if self.wall else {})

    @property
    def shape(self) -> str:
        return "pipe" if self.wall else "rod"

    @property
    def bore(self) -> Number:
        return self.diameter - 2 * self.wall if self.wall else ZERO

    @property
    def area(self) -> Number:
        return (self.diameter**2 - self.bore**2) / 4 * math.pi

    @property
    def least_I(self) -> Number:
        return (self.diameter**4 - self.bore**4) / 64 * math.pi

    @property
    def greatest_I(self) -> Number:
        return self.least_I


@dataclass(frozen=True)
class Rectangle:
    """Its second moments are None where symbols leave it open which side is the shorter."""

    width: Number
    depth: Number

    @property
    def shape(self) -> str:
        return "rectangle"

    @property
    def sizes(self) -> Mapping[str, Number]:
        return {"width": self.width, "depth": self.depth}

    @property
    def area(self) -> Number:
        return self.width * self.depth

    @property
    def sides(self) -> tuple[Number, Number] | None:
        """The shorter, then the longer."""
        excess = (self.depth - self.width).sign()
        if excess is None:
            return None
        return (self.width, self.depth) if excess > 0 else (self.depth, self.width)

    @property
    def least_I(self) -> Number | None:
        return self.area * self.sides[0] ** 2 / 12 if self.sides else None

    @property
    def greatest_I(self) -> Number | None:
        return self.area * self.sides[1] ** 2 / 12 if self.sides else None


CrossSection = Round | Rectangle
