"""Free bodies: the pieces of a truss, the forces between them, and their balance equations.

A piece is a joint or a whole rigid body, and a part is a set of pieces. A force's key is its
member's name, "C:y" for a reaction, or "C:y:bar" for the pin between two rigid bodies.
"""

import math
import operator
from collections.abc import Collection, Iterator, Mapping
from dataclasses import field
from typing import Literal, NamedTuple

from autograder.base.cached import cached_property
from autograder.base.quick import quick_dataclass
from autograder.mechanics import vectors
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Rough, Vector, rough_cross, rough_unit, sample
from autograder.quantities.number import ONE, Number

Part = frozenset[str]

# Equations are chosen in floats, where a share below this is a force that drops out.
NEGLIGIBLE = 1e-10


class Pull(NamedTuple):
    """Where a force acts on a piece. It acts along `line`, whose length is `size`.

    `wrench` is its unit force and then its moment about the truss's first joint, in floats.
    """

    piece: str
    joint: str
    line: Vector
    size: Number
    wrench: Rough


class Axis(NamedTuple):
    """What is summed: forces along `way`, or moments about `way` through `centre`.

    `name` is the subscript in ΣF or ΣM. A force's share is its wrench times `weights`.
    `point` names the centre, or the force that this axis is at right angles to.
    """

    name: str
    way: Vector
    centre: Vector | None
    weights: Rough
    point: str = ""

    def share(self, pull: Pull) -> float:
        share: float = sum(map(operator.mul, self.weights, pull.wrench))
        return share if abs(share) > NEGLIGIBLE else 0.0


class Balance(NamedTuple):
    part: Part
    axis: Axis


@quick_dataclass
class Move:
    """Equations that settle as many unknowns, given the forces that they `need`."""

    balances: tuple[Balance, ...]
    unknowns: tuple[str, ...]
    needs: frozenset[str]


@quick_dataclass
class Stage:
    """One free body of a worked solution, or one joint that shows zero-force members.

    `rule` says why: the zero-force rule, "section" for a step of that method, or "stuck".
    """

    kind: Literal["whole", "zero", "piece", "cut", "together"]
    part: Part
    moves: tuple[Move, ...]
    rule: str = ""

    @cached_property
    def unknowns(self) -> tuple[str, ...]:
        return tuple([key for move in self.moves for key in move.unknowns])

    @property
    def uses_hinges(self) -> bool:
        return any(b.part != self.part for move in self.moves for b in move.balances)


@quick_dataclass
class Assembly:
    """A truss taken apart. A joint on two rigid bodies goes with the first."""

    truss: Truss
    _acting: dict[Part, dict[str, Pull]] = field(default_factory=dict, compare=False)

    @cached_property
    def piece_of(self) -> Mapping[str, str]:
        owners = {j: f":{body}" for body, on in reversed([*self.truss.rigid.items()]) for j in on}
        return {joint: owners.get(joint, joint) for joint in self.truss.joints}

    @cached_property
    def pieces(self) -> Mapping[str, tuple[str, ...]]:
        """The joints of each piece. A rigid body's piece is its name after a colon."""
        bodies = {f":{body}": joints for body, joints in self.truss.rigid.items()}
        return {j: (j,) for j, piece in self.piece_of.items() if piece == j} | bodies

    @cached_property
    def hinges(self) -> list[tuple[str, str]]:
        """Each rigid body's piece, with each of its joints that goes with another body."""
        return [(p, j) for p, on in self.pieces.items() for j in on if self.piece_of[j] != p]

    @cached_property
    def whole(self) -> Part:
        return frozenset(self.pieces)

    @cached_property
    def reactions(self) -> tuple[str, ...]:
        return tuple(restraint.name for restraint in self.truss.restraints)

    @cached_property
    def forces(self) -> Mapping[str, tuple[Pull, ...]]:
        truss = self.truss
        found: dict[str, tuple[Pull, ...]] = {}
        for name, member in truss.members.items():
            (start, end), span, length = member.ends, truss.spans[name], truss.lengths[name]
            way, back = rough_unit(sample(span)), tuple(map(operator.neg, span))
            found[name] = (
                self._pull(start, span, length, way),
                self._pull(end, back, length, tuple(map(operator.neg, way))),
            )
        for restraint in truss.restraints:
            line = truss.supports[restraint.joint].normal or restraint.direction
            found[restraint.name] = (self.pull(restraint.joint, line, vectors.size(line)),)
        return found | dict(self._pins())

    @cached_property
    def on_piece(self) -> Mapping[str, Mapping[str, Pull]]:
        found: dict[str, dict[str, Pull]] = {piece: {} for piece in self.pieces}
        for key, pulls in self.forces.items():
            if len(pulls) == 1 or pulls[0].piece != pulls[1].piece:
                for pull in pulls:
                    found[pull.piece][key] = pull
        return found

    @cached_property
    def links(self) -> Mapping[str, list[tuple[str, str]]]:
        """For each piece, the forces that join it to another piece, with that piece."""
        return {
            piece: [(k, p.piece) for k in acting for p in self.forces[k] if p.piece != piece]
            for piece, acting in self.on_piece.items()
        }

    @cached_property
    def force_axes(self) -> tuple[Axis, ...]:
        count = self.truss.dimensions
        return tuple(self.along(a, vectors.along(i, count)) for i, a in enumerate(self.truss.axes))

    @cached_property
    def moment_axes(self) -> Mapping[str, tuple[Axis, ...]]:
        """Through each joint: one axis in the plane, three in space."""
        space = self.truss.dimensions == 3
        ways = [(axis.name, axis.way) for axis in self.force_axes] if space else [("", (ONE,))]
        return {
            joint: tuple(self.about(joint + name, way, place, joint) for name, way in ways)
            for joint, place in self.truss.joints.items()
        }

    def acting(self, part: Part) -> Mapping[str, Pull]:
        """The member forces and reactions that act on this part from outside it."""
        if len(part) == 1:
            return self.on_piece[min(part)]
        if part not in self._acting:
            found = self._acting[part] = {}
            for key, pulls in self.forces.items():
                first, last = pulls[0].piece in part, pulls[-1].piece in part
                if first != last or (first and len(pulls) == 1):
                    found[key] = pulls[0] if first else pulls[-1]
        return self._acting[part]

    def members_on(self, part: Part) -> list[str]:
        """The members that are cut to free this part."""
        return [key for key in self.acting(part) if key in self.truss.members]

    def joints_of(self, part: Part) -> tuple[str, ...]:
        on_it = {joint for piece in part for joint in self.pieces[piece]}
        return tuple([joint for joint in self.truss.joints if joint in on_it])

    def is_joint(self, part: Part) -> bool:
        return len(part) == 1 and min(part) in self.truss.joints

    def basic_axes(self, part: Part) -> tuple[Axis, ...]:
        """A full set of independent equations for this part."""
        if self.is_joint(part):
            return self.force_axes
        return (*self.force_axes, *self.moment_axes[self.joints_of(part)[0]])

    def move(self, balances: Collection[Balance], unknowns: Collection[str]) -> Move:
        used = {k for part, axis in balances for k, p in self.acting(part).items() if axis.share(p)}
        return Move(tuple(balances), tuple(unknowns), frozenset(used.difference(unknowns)))

    def pull(self, joint: str, line: Vector, size: Number) -> Pull:
        return self._pull(joint, line, size, rough_unit(sample(line)))

    def _pull(self, joint: str, line: Vector, size: Number, way: Rough) -> Pull:
        wrench = (*way, *rough_cross(self._arms[joint], way))
        return Pull(self.piece_of[joint], joint, line, size, wrench)

    def along(self, name: str, way: Vector) -> Axis:
        return Axis(name, way, None, (*rough_unit(sample(way)), *[0.0] * (2 * len(way) - 3)))

    def about(self, name: str, way: Vector, centre: Vector, point: str) -> Axis:
        turn, arm = rough_unit(sample(way)), self._arm(sample(centre))
        shift = (arm[1], -arm[0]) if len(way) == 1 else rough_cross(arm, turn)
        return Axis(name, way, centre, (*shift, *turn), point)

    def _arm(self, place: Rough) -> Rough:
        origin, reach = self._frame
        return tuple([(p - o) / reach for p, o in zip(place, origin, strict=True)])

    @cached_property
    def _places(self) -> Mapping[str, Rough]:
        return {joint: sample(place) for joint, place in self.truss.joints.items()}

    @cached_property
    def _arms(self) -> Mapping[str, Rough]:
        return {joint: self._arm(place) for joint, place in self._places.items()}

    @cached_property
    def _frame(self) -> tuple[Rough, float]:
        places = list(self._places.values())
        return places[0], max([math.dist(places[0], place) for place in places])

    def _pins(self) -> Iterator[tuple[str, tuple[Pull, ...]]]:
        for body, joint in self.hinges:
            for axis in self.force_axes:
                on_body = self.pull(joint, axis.way, ONE)._replace(piece=body)
                back = self.pull(joint, vectors.scaled(axis.way, -1), ONE)
                yield f"{joint}:{axis.name}{body}", (on_body, back)
