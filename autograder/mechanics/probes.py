"""Unit loads that measure a movement: their work through the displacements is that movement."""

from dataclasses import dataclass

from autograder.mechanics import vectors
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.truss import Loads, Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities.number import Number, total


@dataclass(frozen=True)
class Probe:
    loads: Loads

    def measure(self, solution: TrussSolution) -> Number:
        solution.require_fixed(self.loads)
        return work(self.loads, solution)


def work(loads: Loads, solution: TrussSolution) -> Number:
    return total(vectors.dot(load, solution.displacements[joint]) for joint, load in loads.items())


def push(joint: str, direction: Vector) -> Probe:
    """A joint's deflection along a unit vector."""
    return Probe({joint: direction})


def apart(truss: Truss, first: str, second: str) -> Probe:
    """How far two joints move away from each other."""
    outward = vectors.normalised(vectors.minus(truss.joints[second], truss.joints[first]))
    return Probe({first: vectors.scaled(outward, -1), second: outward})


def couple(truss: Truss, first: str, second: str) -> Probe:
    """The anticlockwise rotation of a line in a plane: forces of 1/L across its two ends."""
    span = vectors.minus(truss.joints[second], truss.joints[first])
    across = vectors.scaled((-span[1], span[0]), 1 / vectors.dot(span, span))
    return Probe({first: vectors.scaled(across, -1), second: across})
