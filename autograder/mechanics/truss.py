"""A truss and what acts on it. x is right, y is up, z is toward the reader.

Every value is in the truss's own length, force and temperature units.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from autograder.mechanics import vectors
from autograder.mechanics.vectors import AXES, Vector
from autograder.quantities.number import ZERO, Number
from autograder.quantities.units import Units

Cause = Literal["all", "loads", "temperature", "misfit", "settlement"]
CAUSES: tuple[Cause, ...] = ("loads", "temperature", "misfit", "settlement")
Loads = Mapping[str, Vector]


@dataclass(frozen=True)
class Law:
    """F = b·λⁿ for an extension λ, and alike in compression."""

    b: Number
    n: Number


@dataclass(frozen=True)
class Member:
    """Stiffness comes from `E` and `A`, a spring's `k`, or a `law`; statics needs none.

    `temperature` is a rise, and a positive `misfit` means made too long.
    """

    ends: tuple[str, str]
    E: Number | None = None
    A: Number | None = None
    k: Number | None = None
    law: Law | None = None
    alpha: Number = ZERO
    temperature: Number = ZERO
    misfit: Number = ZERO

    @property
    def linear(self) -> bool:
        return self.law is None or self.law.n == 1

    @property
    def stiff(self) -> bool:
        """Whether it has been given a stiffness."""
        return bool(self.law or self.k or (self.E and self.A))

    def other_end(self, joint: str) -> str:
        return self.ends[1] if joint == self.ends[0] else self.ends[0]


@dataclass(frozen=True)
class Support:
    """Holds some axes, or is an inclined roller with a `normal` (of any length)."""

    holds: tuple[str, ...] = ()
    normal: Vector | None = None
    settlement: Vector | None = None


@dataclass(frozen=True)
class Restraint:
    """One unknown reaction, along a unit `direction`. `axis` is x, y, z, or n for a normal."""

    joint: str
    axis: str
    direction: Vector
    settlement: Number

    @property
    def name(self) -> str:
        return f"{self.joint}:{self.axis}"


@dataclass(frozen=True)
class Slant:
    """A load as it was given: its size, and its angle in degrees anticlockwise from +x."""

    magnitude: Number
    angle: Number


@dataclass(frozen=True)
class Truss:
    """`redundants` holds the instructor's choice, if any: member names, or reactions as "C:y"."""

    joints: Mapping[str, Vector]
    members: Mapping[str, Member]
    supports: Mapping[str, Support]
    loads: Loads = field(default_factory=dict)
    rigid: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    units: Units = field(default_factory=Units)
    symbols: tuple[str, ...] = ()
    slants: Mapping[str, Slant] = field(default_factory=dict)
    redundants: tuple[str, ...] = ()

    @property
    def dimensions(self) -> int:
        return len(next(iter(self.joints.values())))

    @property
    def axes(self) -> tuple[str, ...]:
        return AXES[: self.dimensions]

    @property
    def linear(self) -> bool:
        return all(member.linear for member in self.members.values())

    @cached_property
    def spans(self) -> Mapping[str, Vector]:
        """From each member's first end to its second."""
        return {
            name: vectors.minus(self.joints[member.ends[1]], self.joints[member.ends[0]])
            for name, member in self.members.items()
        }

    @cached_property
    def lengths(self) -> Mapping[str, Number]:
        return {name: vectors.size(span) for name, span in self.spans.items()}

    @cached_property
    def members_at(self) -> Mapping[str, tuple[str, ...]]:
        meeting: dict[str, tuple[str, ...]] = dict.fromkeys(self.joints, ())
        for name, member in self.members.items():
            for end in member.ends:
                meeting[end] += (name,)
        return meeting

    @cached_property
    def restraints(self) -> tuple[Restraint, ...]:
        found = []
        for joint, support in self.supports.items():
            held = {a: vectors.along(AXES.index(a), self.dimensions) for a in support.holds}
            if support.normal is not None:
                held["n"] = vectors.normalised(support.normal)
            for axis, direction in held.items():
                moved = vectors.dot(support.settlement, direction) if support.settlement else ZERO
                found.append(Restraint(joint, axis, direction, moved))
        return tuple(found)

    @cached_property
    def causes(self) -> tuple[Cause, ...]:
        """Which of loads, temperature, misfit and settlement act on this truss."""
        acting = (
            any(any(load) for load in self.loads.values()),
            any(member.temperature and member.alpha for member in self.members.values()),
            any(member.misfit for member in self.members.values()),
            any(restraint.settlement for restraint in self.restraints),
        )
        return tuple(cause for cause, acts in zip(CAUSES, acting, strict=True) if acts)

    def pull(self, name: str, joint: str) -> Vector:
        """The unit vector along which this member's tension pulls on one of its ends."""
        sense = 1 if joint == self.members[name].ends[0] else -1
        return vectors.scaled(self.spans[name], sense / self.lengths[name])

    def flexibility(self, name: str) -> Number | None:
        """L/AE or 1/k. None for a non-linear member, or one given no stiffness."""
        member = self.members[name]
        if member.law is not None:
            return 1 / member.law.b if member.linear else None
        if member.k is not None:
            return 1 / member.k
        if member.E is None or member.A is None:
            return None
        return self.lengths[name] / (member.A * member.E)

    def stretch(self, name: str, force: Number) -> Number:
        """The extension that this force causes: NL/AE, N/k or (N/b)^(1/n)."""
        law = self.members[name].law
        if not force:
            return force
        if law is not None and law.n != 1:
            size = (abs(force) / law.b) ** (1 / law.n)
            return size if force > 0 else -size
        flexibility = self.flexibility(name)
        assert flexibility is not None, "callers check Member.stiff"
        return force * flexibility

    def thermal_extension(self, name: str) -> Number:
        """αΔT·L."""
        member = self.members[name]
        return (
            member.alpha * member.temperature * self.lengths[name] if member.temperature else ZERO
        )

    def free_extension(self, name: str) -> Number:
        """How much too long the member is when it carries no force."""
        return self.members[name].misfit + self.thermal_extension(name)

    def under(self, cause: Cause) -> "Truss":
        """The same truss with only this cause acting."""
        if cause == "all" or set(self.causes) <= {cause}:
            return self
        cleared = {key: ZERO for key in ("temperature", "misfit") if key != cause}
        members = {name: replace(m, **cleared) for name, m in self.members.items()}  # type: ignore[arg-type]
        truss = replace(self, members=members)
        if cause != "settlement":
            firm = {joint: replace(s, settlement=None) for joint, s in self.supports.items()}
            truss = replace(truss, supports=firm)
        return truss if cause == "loads" else replace(truss, loads={}, slants={})
