"""What a member can carry: its allowable force, and the load at which it buckles."""

import math
from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from autograder.base.errors import InputError
from autograder.mechanics.truss import Truss
from autograder.quantities.number import Number

AGAINST = ("allowable", "buckling")


class MemberLimit(NamedTuple):
    """One way for a member to fail. `force` is negative for compression and buckling."""

    member: str
    mode: Literal["tension", "compression", "buckling"]
    force: Number


def area_of(truss: Truss, name: str) -> Number:
    if not (area := truss.members[name].A):
        raise InputError(
            f'member {name} has no area. Give it one, such as A = "500 mm^2", or a section; '
            "or leave it out of this ask's `members`."
        )
    return area


def euler_load(truss: Truss, name: str) -> Number:
    """π²EI/(KL)², with the least second moment."""
    member = truss.members[name]
    if member.section and not member.I:
        raise InputError(
            f"the symbols leave it open which side of member {name} is the shorter. "
            'Write one as a multiple of the other, such as width = "b", depth = "2*b".'
        )
    if not member.modulus or not member.I:
        missing = (
            "I or a section" if member.modulus else "E" if member.I else "E, and I or a section,"
        )
        raise InputError(
            f"member {name} needs {missing} for its buckling load. Add that, "
            "or leave the member out of this ask's `members`."
        )
    length = member.effective_length * truss.lengths[name]
    return member.modulus * member.I / length**2 * math.pi**2


def limits_of(
    truss: Truss, name: str, tension: bool, against: Collection[str]
) -> Iterator[MemberLimit]:
    """Those that a growing tension, or a growing compression, would reach."""
    member = truss.members[name]
    if member.tension_only and not tension:
        return
    allowed = member.allow_tension if tension else member.allow_compression
    if allowed and "allowable" in against:
        size = allowed.value * area_of(truss, name) if allowed.kind == "stress" else allowed.value
        yield (
            MemberLimit(name, "tension", size)
            if tension
            else MemberLimit(name, "compression", -size)
        )
    if "buckling" in against and not tension:
        yield MemberLimit(name, "buckling", -euler_load(truss, name))
