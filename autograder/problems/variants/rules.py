"""The rules that a variant is held to, and how tightly."""

from dataclasses import dataclass
from enum import Enum


class Rule(Enum):
    """Each value is what is wrong with a variant that breaks the rule, and the mend."""

    CROSSING = (
        "members cross or overlap",
        "If that is not meant, check the joints' coordinates",
    )
    SLIVER = (
        "members meet at a very sharp angle, or one is very short",
        "Open out the dimensions",
    )
    STRESS = (
        "a member is stressed beyond a safe share of yield",
        "Use larger areas or smaller loads, and check the units",
    )
    MOVEMENT = (
        "the truss moves too far for small-displacement theory",
        "Use stiffer members or smaller loads, and check the units of E, A and misfit",
    )
    METHOD = (
        "the method named cannot reach an answer one step at a time",
        "Name another method, or ask for other members",
    )
    COUNTERS = (
        "two counters are both taut, so the truss is indeterminate",
        "To make one of them slack, give their panel more shear",
    )
    ZERO = ("an asked movement is zero", "Ask about another joint or direction")
    FLAT = ("an influence line is zero all along the deck", "Ask about another member")
    ROUNDING = (
        "working to three figures misses the tolerance, as an answer is a small difference",
        "Ask for something else, widen the tolerance, or tell students to keep more figures",
    )
    EFFECT = (
        "leaving out one effect (load, heat, misfit, settlement) would hardly change an answer",
        "Make that effect larger, or put it on another member",
    )
    FAILS = ("the factor of safety is below 1", "Use stronger members or smaller loads")
    GOVERNS = (
        "two members' limits are so close that the wrong one gives nearly the right answer",
        "Make the members' areas or allowable values differ more, or check fewer members",
    )

    def __init__(self, fault: str, mend: str) -> None:
        self.fault, self.mend = fault, mend


@dataclass(frozen=True)
class Limits:
    """How near to each fault a variant may come."""

    sharpest: float  # The cosine of the least angle between two members.
    stress: float  # As a share of yield.
    movement: float  # As a share of the truss's size.
    faintest: float  # The least asked force that is not zero, as a share of the largest.
    cancelling: float  # The terms of a sum, without their signs, over the sum.
    rounding: float  # The error from keeping three figures, in tolerances.
    effect: float  # What each effect must add to an answer, in tolerances.


# The bank keeps well inside what is asked of other files: 20° against 15°, and so on.
BANK_LIMITS = Limits(
    sharpest=0.9397,
    stress=0.8,
    movement=1 / 300,
    faintest=0.04,
    cancelling=3,
    rounding=0.8,
    effect=4,
)
OWN_LIMITS = Limits(
    sharpest=0.966,
    stress=1,
    movement=1 / 50,
    faintest=0.002,
    cancelling=50,
    rounding=1,
    effect=3,
)


def exceeds(value: float, limit: float) -> bool:
    """Round data often land exactly on a limit. Those pass, whatever their last bits are."""
    return value > limit + abs(limit) * 1e-9
