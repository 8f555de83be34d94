"""Directions and distances in words."""

from autograder.documents.figures.parts.slopes import Triangle, size_of, slope_of
from autograder.mechanics.vectors import AXES, Vector
from autograder.quantities import display
from autograder.quantities.formula import Formula, WithUnit
from autograder.quantities.number import Number
from autograder.wording import Phrase, phrase


def sense_of(axis: str, part: Number) -> Phrase:
    return phrase(f"figures.{'minus' if part.sample() < 0 else 'plus'}_{axis}")


def heading_of(direction: Vector, angle: Formula | None = None) -> Phrase:
    """`angle` is to the horizontal, for a direction that was given by one."""
    senses = [sense_of(axis, part) for axis, part in zip(AXES, direction, strict=False) if part]
    if len(senses) == 1:
        return senses[0]
    if len(direction) == 3:
        return phrase("figures.along", vector=[display.decimal(part) for part in direction])
    across, up = senses
    slope = angle or slope_of(direction)
    if isinstance(slope, Triangle):
        return phrase("figures.sloping", across=across, up=up, run=slope.run, rise=slope.rise)
    return phrase("figures.angled", across=across, up=up, angle=slope)


def steps_of(vector: Vector, unit: str) -> list[Phrase]:
    """For example, 3 m to the left and 4 m upward."""
    steps = []
    for axis, part in zip(AXES, vector, strict=False):
        if part:
            size = display.decimal(size_of(part))
            amount = size if part.symbols else WithUnit(size, unit)
            steps.append(phrase("figures.step", amount=amount, heading=sense_of(axis, part)))
    return steps
