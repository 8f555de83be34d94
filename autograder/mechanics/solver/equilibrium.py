"""The joint equations B x + p = 0, with a row for each joint and axis.

A member's unknown is its tension coefficient N/L, so rational coordinates give a rational B and
roots enter only through L.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from autograder.base.cached import cached_property
from autograder.mechanics import vectors
from autograder.mechanics.solver.elimination import Sparse, factorise
from autograder.mechanics.truss import Loads, Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities.number import ONE, ZERO, Number
from autograder.quantities.numerators import Whole, whole_vectors


@dataclass(frozen=True)
class ForceSystem:
    """Loads, and the member forces and reactions in equilibrium with them."""

    loads: Loads
    forces: Mapping[str, Number]
    reactions: Mapping[str, Vector]


class Unknown(NamedTuple):
    """A column of B. The force it stands for is x times `scale`. A tie holds a rigid body."""

    kind: Literal["member", "reaction", "tie"]
    name: str
    entries: Sparse
    scale: Number


@dataclass(frozen=True)
class Equilibrium:
    """A `slack` member keeps its column, but its force is zero, and so is not unknown."""

    truss: Truss
    slack: tuple[str, ...] = ()

    @cached_property
    def first_row(self) -> Mapping[str, int]:
        return {joint: i * self.truss.dimensions for i, joint in enumerate(self.truss.joints)}

    @cached_property
    def unknowns(self) -> tuple[Unknown, ...]:
        return (*self._members(), *self._reactions(), *self._ties)

    @cached_property
    def scales(self) -> list[Number]:
        """Each unknown's scale. A solve in whole numbers needs no more of them than this."""
        truss = self.truss
        normals = [vectors.size(held.normal) if held.normal else ONE for held in truss.restraints]
        return [*truss.lengths.values(), *normals, *[tie.scale for tie in self._ties]]

    @cached_property
    def whole_directions(self) -> list[Whole] | None:
        """Each member's and reaction's, if the coordinates and normals are all fractions."""
        spans = self.truss.whole_spans
        lines = whole_vectors([restraint.line for restraint in self.truss.restraints])
        return spans and lines and spans[0] + lines[0]

    @cached_property
    def equations(self) -> int:
        return len(self.truss.joints) * self.truss.dimensions

    @cached_property
    def degree(self) -> int:
        """The number of redundants, if the truss is stable."""
        return len(self.scales) - len(self.slack) - self.equations

    @cached_property
    def slack_columns(self) -> tuple[int, ...]:
        return tuple([i for i, name in enumerate(self.truss.members) if name in self.slack])

    def stretches(self, sizes: Sparse) -> dict[int, Number]:
        """How far each member and each spring support gives under these forces, by column."""
        truss = self.truss
        members = enumerate(truss.members)
        found = {c: truss.stretch(name, sizes[c]) for c, name in members if c in sizes}
        for column, restraint in enumerate(truss.restraints, len(truss.members)):
            if restraint.stiffness and column in sizes:
                found[column] = sizes[column] * restraint.flexibility
        return found

    def gaps(self, sizes: Sparse) -> dict[int, Number]:
        """What each force does work through: an extension, or minus a support's movement."""
        truss = self.truss
        gaps = dict.fromkeys(range(len(truss.members) + len(truss.restraints)), ZERO)
        gaps |= self.stretches(sizes)
        for column, (name, member) in enumerate(truss.members.items()):
            if member.strained:
                gaps[column] += truss.free_extension(name)
        for column, restraint in enumerate(truss.restraints, len(truss.members)):
            if restraint.settlement:
                gaps[column] -= restraint.settlement
        return gaps

    def rows(self, at_joints: Loads) -> dict[int, Number]:
        return {
            self.first_row[joint] + axis: part
            for joint, vector in at_joints.items()
            for axis, part in enumerate(vector)
            if part
        }

    def at_joints(self, rows: Sparse) -> dict[str, Vector]:
        count, parts = self.truss.dimensions, [rows.get(r, ZERO) for r in range(self.equations)]
        return {joint: tuple(parts[row : row + count]) for joint, row in self.first_row.items()}

    def system(self, loads: Loads, sizes: Sparse) -> ForceSystem:
        """Name the forces, given the size of each by column."""
        truss = self.truss
        forces = {name: sizes.get(column, ZERO) for column, name in enumerate(truss.members)}
        reactions = {joint: [ZERO] * truss.dimensions for joint in truss.supports}
        for column, restraint in enumerate(truss.restraints, len(forces)):
            for axis, part in enumerate(restraint.direction if column in sizes else ()):
                if part:
                    reactions[restraint.joint][axis] += part * sizes[column]
        return ForceSystem(loads, forces, {joint: tuple(on) for joint, on in reactions.items()})

    def _members(self) -> Iterator[Unknown]:
        first_row, spans, lengths = self.first_row, self.truss.spans, self.truss.lengths
        for name, member in self.truss.members.items():
            start, end, entries = first_row[member.ends[0]], first_row[member.ends[1]], {}
            for axis, part in enumerate(spans[name]):
                if part:
                    entries[start + axis], entries[end + axis] = part, -part
            yield Unknown("member", name, entries, lengths[name])

    def _reactions(self) -> Iterator[Unknown]:
        for column, restraint in enumerate(self.truss.restraints, len(self.truss.members)):
            entries = self.rows({restraint.joint: restraint.line})
            yield Unknown("reaction", restraint.name, entries, self.scales[column])

    @cached_property
    def _ties(self) -> list[Unknown]:
        """Each rigid body's self-balanced sets of joint forces: they do no work as it moves."""
        ties = []
        for name, joints in self.truss.rigid.items():
            resultants = self._resultants(joints)
            factors = factorise(resultants, in_order=True)
            for row in sorted(resultants.keys() - factors.columns):
                others = {r: -x for r, x in factors.solve(resultants[row]).items()}
                ties.append(Unknown("tie", name, {row: ONE, **others}, ONE))
        return ties

    def _resultants(self, joints: tuple[str, ...]) -> dict[int, Sparse]:
        """The force and moment of a unit force along each axis at each joint."""
        truss, found = self.truss, {}
        for joint in joints:
            arm = vectors.minus(truss.joints[joint], truss.joints[joints[0]])
            for axis in range(truss.dimensions):
                force = vectors.along(axis, truss.dimensions)
                parts = enumerate((*force, *vectors.cross(arm, force)))
                found[self.first_row[joint] + axis] = {i: part for i, part in parts if part}
        return dict(found)
