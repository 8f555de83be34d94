"""The equilibrium equations of any free body, and the forces that satisfy them all."""

import math
import operator
from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple

from autograder.base.cached import cached_property
from autograder.mechanics import vectors
from autograder.mechanics.floats.rows import Factored, Row
from autograder.mechanics.free_bodies.bodies import NEGLIGIBLE, Assembly, Part
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Rough

# A number to put in for each symbol.
Point = Mapping[str, float]


class Force(NamedTuple):
    """A member's force, or one component of a reaction, a load or a pin between rigid bodies."""

    kind: Literal["member", "reaction", "load", "pin", "redundant"]
    name: str
    axis: str = ""

    @property
    def key(self) -> str:
        """As a truss file names it: "AB", or "C:y"."""
        return f"{self.name}:{self.axis}" if self.axis else self.name


Forces = Mapping[Force, float]
# One end of a member or a pin: the piece, the joint, and the way that it pulls.
_End = tuple[str, str, Rough]

# The equations of a larger truss would take too much memory to keep.
MOST_SHARED_MEMBERS = 60


@dataclass(frozen=True, eq=False)
class Balances:
    """Of the truss, only the joints, the supports and what is joined to what are read.

    Each direction cosine of a member goes through `cosine`, which may round it.
    """

    assembly: Assembly
    point: Point
    cosine: Callable[[float], float] = float
    _released: dict[frozenset[Force], Factored[Force]] = field(default_factory=dict, init=False)

    @cached_property
    def truss(self) -> Truss:
        return self.assembly.truss

    @cached_property
    def places(self) -> Mapping[str, Rough]:
        return {j: tuple([x.at(self.point) for x in at]) for j, at in self.truss.joints.items()}

    @cached_property
    def ways(self) -> Mapping[str, Rough]:
        """Each member's direction, from its first end."""
        spans = {m: tuple([x.at(self.point) for x in span]) for m, span in self.truss.spans.items()}
        return {m: tuple(map(self.cosine, vectors.rough_unit(span))) for m, span in spans.items()}

    @cached_property
    def reach(self) -> float:
        """The moments in `rows` are divided by this length, to be of a size with the forces."""
        first = next(iter(self.places.values()))
        return max(math.dist(first, place) for place in self.places.values())

    @cached_property
    def reactions(self) -> Forces:
        """Each component that can act, with its share of the reaction that it is part of.

        A roller's come before a pin's, as they are usually found.
        """
        held = [restraint.joint for restraint in self.truss.restraints]
        return {
            Force("reaction", restraint.joint, axis): part.at(self.point)
            for restraint in sorted(self.truss.restraints, key=lambda r: held.count(r.joint))
            for axis, part in zip(self.truss.axes, restraint.direction, strict=True)
            if part
        }

    @cached_property
    def members(self) -> Mapping[str, Force]:
        return {name: Force("member", name) for name in self.truss.members}

    @cached_property
    def forces(self) -> tuple[Force, ...]:
        """Each member's force, then each support's reaction along every axis."""
        held = (Force("reaction", j, a) for j in self.truss.supports for a in self.truss.axes)
        return (*self.members.values(), *held)

    def rows(self, part: Part, loads: Collection[Force]) -> list[Row[Force]]:
        """A full set of equations for this part. The `loads` are terms like any other force."""
        piece_of, axes = self.assembly.piece_of, list(self.truss.axes)
        if len(part) == 1:
            acting = dict(self._inner_at[min(part)])
        else:
            acting = {
                force: first if first[0] in part else second
                for force, (first, second) in self._inner.items()
                if (first[0] in part) != (second[0] in part)
            }
        for force in (*self.reactions, *loads):
            if (piece := piece_of[force.name]) in part:
                acting[force] = (piece, force.name, self._along[force.axis])
        shares = {force: way for force, (_, _, way) in acting.items()}
        if not self.assembly.is_joint(part):
            centre = self._arms[self.assembly.joints_of(part)[0]]
            for force, (_, joint, way) in acting.items():
                about = vectors.rough_cross(centre, way)
                shares[force] += vectors.step(about, vectors.rough_cross(self._arms[joint], way))
            axes += [""] * (2 * len(axes) - 3)
        rows = [
            Row({f: share[i] for f, share in shares.items() if abs(share[i]) > NEGLIGIBLE}, axis)
            for i, axis in enumerate(axes)
        ]
        for piece, row in self._roller_rows:
            if piece in part:
                rows.append(row)
        return [row for row in rows if row.terms]

    def released(self, redundants: frozenset[Force]) -> Factored[Force]:
        """Every equation, ready to be solved for any loads and any values of these redundants."""
        if redundants not in self._released:
            rows, axes = [], self.truss.axes
            for piece, joints in self.assembly.pieces.items():
                loads = [Force("load", joint, axis) for joint in joints for axis in axes]
                rows += self.rows(frozenset([piece]), loads)
            self._released[redundants] = Factored(
                {*self._inner, *self.reactions} - redundants, rows
            )
        return self._released[redundants]

    @cached_property
    def _inner(self) -> Mapping[Force, tuple[_End, _End]]:
        found, piece_of = {}, self.assembly.piece_of
        for name, way in self.ways.items():
            a, b = self.truss.members[name].ends
            back = tuple(map(operator.neg, way))
            found[self.members[name]] = (piece_of[a], a, way), (piece_of[b], b, back)
        for body, joint in self.assembly.hinges:
            for axis, way in self._along.items():
                ends = (body, joint, way), (piece_of[joint], joint, tuple(map(operator.neg, way)))
                found[Force("pin", body + joint, axis)] = ends
        return found

    @cached_property
    def _inner_at(self) -> Mapping[str, Mapping[Force, _End]]:
        found: dict[str, dict[Force, _End]] = {piece: {} for piece in self.assembly.pieces}
        for force, (first, second) in self._inner.items():
            if first[0] != second[0]:
                found[first[0]][force], found[second[0]][force] = first, second
        return found

    @cached_property
    def _along(self) -> Mapping[str, Rough]:
        return {axis: tuple(float(a == axis) for a in self.truss.axes) for axis in self.truss.axes}

    @cached_property
    def _arms(self) -> Mapping[str, Rough]:
        first, reach = next(iter(self.places.values())), self.reach
        return {j: tuple(x / reach for x in vectors.step(first, p)) for j, p in self.places.items()}

    @cached_property
    def _roller_rows(self) -> list[tuple[str, Row[Force]]]:
        """An inclined roller's reaction is asked as components, which must keep its direction.

        Each equation comes with the piece that its roller is under.
        """
        found = []
        for joint, support in self.truss.supports.items():
            if support.normal:
                normal = dict(zip(self.truss.axes, support.normal, strict=True))
                first, *others = (force for force in self.reactions if force.name == joint)
                for other in others:
                    terms = {first: normal[other.axis], other: -normal[first.axis]}
                    row = Row({force: size.at(self.point) for force, size in terms.items()})
                    found.append((self.assembly.piece_of[joint], row))
        return found


def balances_of(truss: Truss, point: Point) -> Balances:
    """Classmates' trusses often differ only in their loads and sizes, and so share equations."""
    own = Balances(Assembly(truss), point)
    if len(truss.members) > MOST_SHARED_MEMBERS:
        return own
    joined = [(name, member.ends) for name, member in truss.members.items()]
    held = [(joint, s.holds, s.normal, tuple(s.sprung)) for joint, s in truss.supports.items()]
    shape = (truss.joints.items(), joined, held, truss.rigid.items(), point.items())
    return _with_shape(tuple(map(tuple, shape))).setdefault("first", own)


@lru_cache(maxsize=256)
def _with_shape(shape: Hashable) -> dict[str, Balances]:
    """A place to keep the equations of the first truss that has this shape."""
    return {}
