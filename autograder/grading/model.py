"""A solved problem in floats, for redoing a student's steps. Symbols take one point's values."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from autograder.grading.rows import Echelon, Row
from autograder.grading.stand_ins import Point
from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.solution import ForceSystem
from autograder.mechanics.truss import Cause, Loads, Truss
from autograder.mechanics.vectors import Vector
from autograder.problems.answers import Field, Solved, probe_of
from autograder.problems.problem import Ask
from autograder.quantities.number import ONE, Number, number

_ROUND_OFF = 1e-10


class Force(NamedTuple):
    """A member's force, or one component of a reaction, a load or a pin between rigid bodies."""

    kind: Literal["member", "reaction", "load", "pin", "redundant"]
    name: str
    axis: str = ""


Forces = Mapping[Force, float]


def force_of(field: Field) -> Force:
    if field.kind == "reaction":
        return Force("reaction", field.joint, field.axis)
    return Force("member", field.member)


@dataclass(frozen=True)
class Material:
    """What turns forces into the distances that they work through. A member with none is rigid.

    A force N stretches its member by flexibility × |N|^power.
    """

    flexibility: Forces
    power: Forces
    heat: Forces
    misfit: Forces
    settlement: Forces

    def stretch(self, force: Force, size: float) -> float:
        amount = self.flexibility.get(force, 0.0) * float(abs(size) ** self.power.get(force, 1))
        return amount if size > 0 else -amount

    def free(self, force: Force) -> float:
        """The distance that needs no force: heat and misfit, or minus a settlement."""
        grown = self.heat.get(force, 0.0) + self.misfit.get(force, 0.0)
        return grown - self.settlement.get(force, 0.0)

    def under(self, cause: Cause) -> "Material":
        return replace(
            self,
            heat=self.heat if cause in ("all", "temperature") else {},
            misfit=self.misfit if cause in ("all", "misfit") else {},
            settlement=self.settlement if cause in ("all", "settlement") else {},
        )


@dataclass(frozen=True)
class Model:
    solved: Solved
    point: Point
    _virtual: dict[Ask, Forces] = field(default_factory=dict, compare=False)
    _real_with: dict[Hashable, Forces] = field(default_factory=dict, compare=False)

    @property
    def truss(self) -> Truss:
        return self.solved.truss

    def rough(self, value: Number) -> float:
        return value.at(self.point)

    def forces(self, system: ForceSystem) -> dict[Force, float]:
        """Members, reactions and loads together."""
        members = {Force("member", m): self.rough(n) for m, n in system.forces.items()}
        reactions = {
            Force("reaction", joint, axis): self.rough(part)
            for joint, reaction in system.reactions.items()
            for axis, part in zip(self.truss.axes, reaction, strict=True)
        }
        return members | reactions | self.loads(system.loads)

    def loads(self, loads: Loads) -> dict[Force, float]:
        return {
            Force("load", joint, axis): self.rough(part)
            for joint, load in loads.items()
            for axis, part in zip(self.truss.axes, load, strict=True)
            if part
        }

    def carry(self, loads: Loads) -> dict[Force, float]:
        """The forces in the released truss."""
        return self.forces(self.solved.release.carry(loads))

    def virtual(self, ask: Ask) -> Forces:
        if ask not in self._virtual:
            self._virtual[ask] = self.carry(probe_of(self.truss, ask).loads)
        return self._virtual[ask]

    @cached_property
    def real(self) -> Forces:
        return self.forces(self.solved.solution)

    def real_under(self, cause: Cause) -> Forces:
        if self.shows(cause):
            return self.real
        if cause in self.solved.by_cause:
            return self.forces(self.solved.by_cause[cause])
        return self.real_with(self.material.under(cause))  # The loads, for camber.

    def shows(self, cause: Cause) -> bool:
        """Whether the forces that the sheet asks for are also those under this cause alone."""
        if cause == "all" or set(self.truss.causes) <= {cause}:
            return True
        return cause == "loads" and not self.solved.solution.degree

    def movements(self, cause: Cause) -> dict[str, list[float]]:
        """Each joint's movement along each axis, in the answers' displacement unit."""
        moves = self.solved.by_cause[cause].displacements.items()
        return {j: [self.rough(part) * self.to_displacement for part in move] for j, move in moves}

    @cached_property
    def self_stresses(self) -> tuple[Forces, ...]:
        """One set of self-balanced forces for each redundant."""
        if not self.solved.solution.degree:
            return ()
        release = self.solved.release
        stresses = (self.forces(release.unit_redundant(name)) for name in release.redundants)
        return tuple(
            {f: n for f, n in stress.items() if abs(n) > _ROUND_OFF} for stress in stresses
        )

    def real_with(self, material: Material) -> Forces:
        """The real forces, had the members and supports been like this."""
        data = tuple(tuple(table.items()) for table in vars(material).values())
        if data not in self._real_with:
            self._real_with[data] = self.compatible(self.real, material)
        return self._real_with[data]

    @cached_property
    def released(self) -> Forces:
        """The forces under the loads, with every redundant at zero."""
        return self.carry(self.truss.loads)

    def compatible(self, forces: Forces, material: Material) -> Forces:
        """These forces, with the redundants that least work gives for this material."""
        stresses = self.self_stresses
        if not stresses or not self.truss.linear:
            return forces
        gaps = {f: material.stretch(f, n) + material.free(f) for f, n in forces.items()}
        echelon = Echelon(range(len(stresses)))
        for stress in stresses:
            echelon.add(_compatibility(stress, stresses, gaps, material))
        found, redundants = dict(forces), echelon.solved({-1: 1.0})
        for i, stress in enumerate(stresses):
            found |= {f: found[f] + redundants[i] * n for f, n in stress.items()}
        return found

    @cached_property
    def material(self) -> Material:
        truss = self.truss
        flexibility, power, heat, misfit = {}, {}, {}, {}
        for name, member in truss.members.items():
            force = Force("member", name)
            if member.law:
                power[force] = 1 / self.rough(member.law.n)
                flexibility[force] = self.rough(member.law.b) ** -power[force]
            elif member.k:
                flexibility[force] = 1 / self.rough(member.k)
            elif member.A and member.E:
                flexibility[force] = self.lengths[force] / self.rough(member.A * member.E)
            if member.alpha and member.temperature:
                heat[force] = self.rough(member.alpha * member.temperature) * self.lengths[force]
            if member.misfit:
                misfit[force] = self.rough(member.misfit)
        return Material(flexibility, power, heat, misfit, self._settlement())

    @cached_property
    def lengths(self) -> Forces:
        return {Force("member", name): self.rough(x) for name, x in self.truss.lengths.items()}

    @cached_property
    def to_displacement(self) -> float:
        """How many of the answers' displacement unit make one of the truss's length unit."""
        return float(self.truss.units.as_displacement(ONE))

    @cached_property
    def assembly(self) -> Assembly:
        truss = self.truss
        if not truss.symbols:
            return Assembly(truss)
        supports = {
            joint: replace(support, normal=support.normal and self._sized(support.normal))
            for joint, support in truss.supports.items()
        }
        joints = {joint: self._sized(place) for joint, place in truss.joints.items()}
        return Assembly(replace(truss, joints=joints, supports=supports))

    def _sized(self, vector: Vector) -> Vector:
        return tuple(number(self.rough(part)) if part.symbols else part for part in vector)

    def _settlement(self) -> Forces:
        return {
            Force("reaction", held.joint, axis): self.rough(part) * self.rough(held.settlement)
            for held in self.truss.restraints
            for axis, part in zip(self.truss.axes, held.direction, strict=True)
            if part and held.settlement
        }


def _compatibility(
    stress: Forces, stresses: tuple[Forces, ...], gaps: Forces, material: Material
) -> Row[int]:
    """One least-work equation in the redundants 0, 1, …, with −1 for its constant term."""
    stretches = {f: material.stretch(f, n) for f, n in stress.items()}
    terms = {
        j: sum(n * stretches.get(f, 0.0) for f, n in other.items())
        for j, other in enumerate(stresses)
    }
    terms[-1] = sum(n * gaps[f] for f, n in stress.items())
    return Row({j: c for j, c in terms.items() if c})
