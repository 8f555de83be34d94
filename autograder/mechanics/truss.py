"""A truss and what acts on it. x is right, y is up, z is toward the reader.

Every value is in the truss's own length, force and temperature units.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from operator import sub
from typing import Literal, NamedTuple

from autograder.base.cached import cached_property
from autograder.mechanics import vectors
from autograder.mechanics.data.cross_sections import CrossSection
from autograder.mechanics.data.loads import Mass, Slant
from autograder.mechanics.data.placings import Placing
from autograder.mechanics.vectors import AXES, Vector
from autograder.quantities.number import ONE, ZERO, Number
from autograder.quantities.numerators import Whole, whole_size, whole_vectors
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
class Allowable:
    """The most that a member may carry, as a positive force or stress."""

    value: Number
    kind: Literal["force", "stress"]


@dataclass(frozen=True)
class Member:
    """Stiffness comes from `E` and `A`, `EA`, a spring's `k`, or a `law`; statics needs none.

    `temperature` is a rise, and a positive `misfit` means made too long. With a `section`, `A` and
    the least second moment `I` are that section's. `weight` is for each unit of length.
    """

    ends: tuple[str, str]
    E: Number | None = None
    A: Number | None = None
    k: Number | None = None
    law: Law | None = None
    alpha: Number = ZERO
    temperature: Number = ZERO
    misfit: Number = ZERO
    EA: Number | None = None
    section: CrossSection | None = None
    I: Number | None = None  # noqa: E741
    effective_length: Number = ONE
    allow_tension: Allowable | None = None
    allow_compression: Allowable | None = None
    weight: Number = ZERO
    tension_only: bool = False

    @cached_property
    def rigidity(self) -> Number | None:
        """EA, however it was given."""
        return self.E * self.A if self.E and self.A else self.EA

    @property
    def modulus(self) -> Number | None:
        """E, however it was given."""
        return self.EA / self.A if self.EA and self.A else self.E

    @property
    def linear(self) -> bool:
        return self.law is None or self.law.n == 1

    @cached_property
    def stiff(self) -> bool:
        """Whether it has been given a stiffness."""
        return bool(self.law or self.k or self.rigidity)

    @cached_property
    def strained(self) -> bool:
        """Whether it has a misfit or a change of temperature."""
        return bool(self.misfit or self.temperature)

    def between(self, ends: tuple[str, str]) -> "Member":
        """A member like this one, with other ends: as `replace` gives, but EA is found once."""
        member, fields = object.__new__(Member), self.__dict__.copy()
        fields["ends"], fields["rigidity"] = ends, self.rigidity
        fields["stiff"], fields["strained"] = self.stiff, self.strained
        object.__setattr__(member, "__dict__", fields)
        return member

    def other_end(self, joint: str) -> str:
        return self.ends[1] if joint == self.ends[0] else self.ends[0]


@dataclass(frozen=True)
class Support:
    """Holds some axes, or is an inclined roller with a `normal` (of any length).

    `springs` has a stiffness for each axis, which is zero where there is no spring.
    """

    holds: tuple[str, ...] = ()
    normal: Vector | None = None
    settlement: Vector | None = None
    springs: Vector = ()

    @property
    def sprung(self) -> Mapping[str, Number]:
        """The stiffness along each axis that has a spring."""
        return {axis: k for axis, k in zip(AXES, self.springs, strict=False) if k}

    def bears_on(self, axis: str) -> bool:
        """Whether its settlement along this axis can reach the truss."""
        return self.normal is not None or axis in self.holds or axis in self.sprung


class Restraint(NamedTuple):
    """One unknown reaction, along a unit `direction`. `axis` is x, y, z, or n for a normal.

    A spring has a `stiffness`, and its `settlement` is that of the ground under it.
    """

    joint: str
    axis: str
    direction: Vector
    settlement: Number
    stiffness: Number | None = None
    normal: Vector | None = None

    @property
    def line(self) -> Vector:
        """Its direction at the length that it was given, which keeps roots out of the equations."""
        return self.normal or self.direction

    @property
    def flexibility(self) -> Number:
        """How far it gives under a unit reaction."""
        return 1 / self.stiffness if self.stiffness else ZERO

    @property
    def name(self) -> str:
        return f"{self.joint}:{self.axis}"


@dataclass(frozen=True)
class Truss:
    """`redundants` holds the instructor's choice, if any: member names, or reactions as "C:y".

    `loads` is all that acts at each joint, with masses and the members' weight. `slants`, `masses`
    and `placings` say how some loads and joints were given. Where members have weight, `applied`
    holds the loads without it.
    """

    joints: Mapping[str, Vector]
    members: Mapping[str, Member]
    supports: Mapping[str, Support]
    loads: Loads = field(default_factory=dict)
    rigid: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    units: Units = field(default_factory=Units)
    symbols: tuple[str, ...] = ()
    slants: Mapping[str, Slant] = field(default_factory=dict)
    redundants: tuple[str, ...] = ()
    masses: Mapping[str, Mass] = field(default_factory=dict)
    placings: Mapping[str, Placing] = field(default_factory=dict)
    applied: Loads | None = None

    @property
    def point_loads(self) -> Loads:
        """The loads that are put on the joints, without the members' own weight."""
        return self.loads if self.applied is None else self.applied

    @cached_property
    def dimensions(self) -> int:
        return len(next(iter(self.joints.values())))

    @cached_property
    def axes(self) -> tuple[str, ...]:
        return AXES[: self.dimensions]

    @property
    def linear(self) -> bool:
        return all(member.linear for member in self.members.values() if member.law)

    @cached_property
    def spans(self) -> Mapping[str, Vector]:
        """From each member's first end to its second."""
        return {
            name: vectors.minus(self.joints[member.ends[1]], self.joints[member.ends[0]])
            for name, member in self.members.items()
        }

    @cached_property
    def whole_spans(self) -> tuple[list[Whole], int] | None:
        """The spans' numerators and their one denominator, if all coordinates are fractions."""
        if (whole := whole_vectors(self.joints.values())) is None:
            return None
        places, below = dict(zip(self.joints, whole[0], strict=True)), whole[1]
        ends = [member.ends for member in self.members.values()]
        return [tuple(map(sub, places[second], places[first])) for first, second in ends], below

    @cached_property
    def lengths(self) -> Mapping[str, Number]:
        if self.whole_spans is None:
            return {name: vectors.size(span) for name, span in self.spans.items()}
        spans, below = self.whole_spans
        sizes = {span: whole_size(span, below) for span in set(spans)}
        return {name: sizes[span] for name, span in zip(self.members, spans, strict=True)}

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
            sprung = support.sprung if support.springs else {}
            axes = sorted([*support.holds, *sprung])
            held = {axis: vectors.along(AXES.index(axis), self.dimensions) for axis in axes}
            if support.normal is not None:
                held["n"] = vectors.normalised(support.normal)
            for axis, direction in held.items():
                moved = vectors.dot(support.settlement, direction) if support.settlement else ZERO
                normal = support.normal if axis == "n" else None
                found.append(Restraint(joint, axis, direction, moved, sprung.get(axis), normal))
        return tuple(found)

    @cached_property
    def springs(self) -> Mapping[str, Number]:
        """The stiffness of each spring support, by its reaction's name."""
        return {held.name: held.stiffness for held in self.restraints if held.stiffness}

    @property
    def cables(self) -> list[str]:
        """The members that take tension only."""
        return [name for name, member in self.members.items() if member.tension_only]

    @cached_property
    def self_weight(self) -> Mapping[str, Number]:
        """What each joint takes of the members' weight: half of each member that ends there."""
        shares: dict[str, Number] = {}
        for name, member in self.members.items():
            for end in member.ends if member.weight else ():
                shares[end] = shares.get(end, ZERO) + member.weight * self.lengths[name] / 2
        return {joint: shares[joint] for joint in self.joints if joint in shares}

    def is_as_given(self, joint: str) -> bool:
        """Whether this joint's load is the one in the data, with no weight added to it."""
        return self.loads.get(joint) == self.point_loads.get(joint)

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
        rigidity = member.rigidity
        return self.lengths[name] / rigidity if rigidity else None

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
        return truss if cause == "loads" else truss.with_loads({})

    def with_loads(self, loads: Loads) -> "Truss":
        """The same truss under these loads alone, with weightless members."""
        members = self.members
        if self.applied is not None:
            members = {name: replace(member, weight=ZERO) for name, member in members.items()}
        return replace(self, members=members, loads=loads, slants={}, masses={}, applied=None)

    def weighed(self) -> "Truss":
        """The same truss, with `loads` made up of its point loads and its members' weight."""
        if not self.self_weight:
            return self
        down = vectors.scaled(vectors.along(1, self.dimensions), -1)
        loads = dict(self.point_loads)
        for joint, share in self.self_weight.items():
            own = loads.get(joint, vectors.zero(self.dimensions))
            loads[joint] = vectors.plus(own, vectors.scaled(down, share))
        acting = {joint: loads[joint] for joint in self.joints if any(loads.get(joint, ()))}
        return replace(self, loads=acting, applied=self.point_loads)

    def without(self, names: Collection[str]) -> "Truss":
        """The same loads on a truss that lacks these members."""
        if not names:
            return self
        members = {name: member for name, member in self.members.items() if name not in names}
        chosen = tuple(name for name in self.redundants if name not in names)
        return replace(self, members=members, redundants=chosen)
