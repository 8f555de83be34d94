"""An influence line: one member's force as a downward unit load moves along a deck."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from autograder.mechanics import vectors
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solve import solve
from autograder.mechanics.truss import Loads, Truss
from autograder.quantities.number import ZERO, Number

_ROUND_OFF = 1e-10


@dataclass(frozen=True)
class InfluenceLine:
    """The problem's own loads, heat and misfit play no part. It is straight between joints."""

    truss: Truss
    member: str
    deck: tuple[str, ...]

    def unit_loads(self, *joints: str) -> Loads:
        return dict.fromkeys(joints, vectors.scaled(vectors.along(1, self.truss.dimensions), -1))

    def loaded_at(self, *joints: str) -> Truss:
        return self.truss.under("loads").with_loads(self.unit_loads(*joints))

    @cached_property
    def solutions(self) -> Mapping[str, TrussSolution]:
        return {joint: solve(self.loaded_at(joint)) for joint in self.deck}

    @cached_property
    def ordinates(self) -> Mapping[str, Number]:
        forces = {joint: own.forces[self.member] for joint, own in self.solutions.items()}
        return {
            j: n if n.exact or abs(n.sample()) > _ROUND_OFF else ZERO for j, n in forces.items()
        }

    @cached_property
    def stations(self) -> Mapping[str, float]:
        """How far along the deck each joint is, measured level."""
        places = [vectors.sample(self.truss.joints[joint]) for joint in self.deck]
        found = [0.0]
        for start, end in pairwise(places):
            x, _, *z = vectors.step(start, end)
            found.append(found[-1] + abs(complex(x, *z)))
        return dict(zip(self.deck, found, strict=True))

    @property
    def peak(self) -> str:
        """The joint with the largest ordinate, of either sign."""
        return max(self.deck, key=lambda joint: round(abs(self.ordinates[joint].sample()), 9))
