"""A truss's cross-sections as students mistake them."""

from collections.abc import Iterator
from dataclasses import replace

from autograder.mechanics.data.cross_sections import Rectangle, Round
from autograder.mechanics.truss import Member, Truss
from autograder.quantities.number import ONE

SECTION_MISTAKES = ("radius-for-diameter", "larger-I", "no-effective-length")


def mistaken_trusses(truss: Truss) -> Iterator[tuple[str, Truss]]:
    """Each mistake that this truss allows, made in every member."""
    for mistake, change in zip(
        SECTION_MISTAKES, (_as_radius, _stronger_axis, _pinned), strict=True
    ):
        members = {name: change(member) for name, member in truss.members.items()}
        if members != truss.members:
            yield mistake, replace(truss, members=members)


def _as_radius(member: Member) -> Member:
    """πd² for the area, and πd⁴/4 for the second moment."""
    if not isinstance(member.section, Round):
        return member
    return replace(member, A=4 * member.section.area, I=16 * member.section.least_I)


def _stronger_axis(member: Member) -> Member:
    if not isinstance(member.section, Rectangle):
        return member
    return replace(member, I=member.section.greatest_I)


def _pinned(member: Member) -> Member:
    return replace(member, effective_length=ONE)
