"""Whether a truss is stable and determinate, from its shape and supports alone, and if not, why."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Literal, NamedTuple

from autograder.mechanics import vectors
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.solver.motions import Motion, moving_joints
from autograder.mechanics.solver.release import free_motions
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities.number import ZERO

_ROUND_OFF = 1e-9


class Weakness(NamedTuple):
    """One way to move, and its cause.

    `joints` are those that the cause names: the loose joint, a panel's corners in order, or two
    that move apart. The whole truss turns about `centre` if its reactions are concurrent.
    """

    cause: Literal["reactions", "parallel", "concurrent", "whole", "joint", "panel", "parts"]
    motion: Motion
    joints: tuple[str, ...] = ()
    centre: Vector = ()


@dataclass(frozen=True)
class Classification:
    truss: Truss

    @cached_property
    def excess(self) -> int:
        """Unknowns less equations: m + r − 2j in a plane truss."""
        return Equilibrium(self.truss).degree

    @cached_property
    def motions(self) -> tuple[Motion, ...]:
        return _motions_of(self.truss)

    @property
    def redundants(self) -> int:
        """Each free motion is an equation that no force can satisfy, and so frees one more."""
        return self.excess + len(self.motions)

    @property
    def least_reactions(self) -> int:
        return 3 * (self.truss.dimensions - 1)

    @cached_property
    def rigid_by_itself(self) -> bool:
        """Whether it keeps its shape when it is taken off its supports."""
        bare = replace(self.truss, supports={})
        return len(_motions_of(bare)) == len(_motions_of(_as_one_body(bare)))

    @cached_property
    def weakness(self) -> Weakness:
        """The plainest cause that makes an unstable truss move."""
        found = (*self._in_the_supports(), *self._at_one_joint())
        return found[0] if found else self._in_the_framing()

    def _in_the_supports(self) -> Iterator[Weakness]:
        truss = self.truss
        for motion in _motions_of(_as_one_body(truss)):
            if len(truss.restraints) < self.least_reactions:
                yield Weakness("reactions", motion)
            elif truss.dimensions == 3:
                yield Weakness("whole", motion)
            elif centre := _centre_of(truss, motion):
                still = tuple(joint for joint, move in motion.items() if not any(move))
                yield Weakness("concurrent", motion, still[:1], centre)
            else:
                yield Weakness("parallel", motion)

    def _at_one_joint(self) -> Iterator[Weakness]:
        """A joint whose members and reactions are all in one line, or in space in one plane."""
        truss = self.truss
        on_bodies = {joint for body in truss.rigid.values() for joint in body}
        for joint in (joint for joint in moving_joints(self.motions) if joint not in on_bodies):
            lines = [truss.spans[name] for name in truss.members_at[joint]]
            lines += [held.direction for held in truss.restraints if held.joint == joint]
            if way := _across_all(lines, truss.dimensions):
                still = dict.fromkeys(truss.joints, vectors.zero(truss.dimensions))
                yield Weakness("joint", still | {joint: way}, (joint,))

    def _in_the_framing(self) -> Weakness:
        """An open panel that shears, or else the nearest two joints that move apart."""
        truss, motion = self.truss, self.motions[0]
        places = {joint: vectors.sample(place) for joint, place in truss.joints.items()}
        moves = {joint: vectors.sample(move) for joint, move in motion.items()}
        largest = max(math.hypot(*move) for move in moves.values())

        def parting(a: str, b: str) -> bool:
            span = vectors.step(places[a], places[b])
            growth = vectors.rough_dot(span, vectors.step(moves[a], moves[b]))
            return abs(growth) > _ROUND_OFF * largest * math.hypot(*span)

        near = {j: [truss.members[m].other_end(j) for m in truss.members_at[j]] for j in places}
        pairs = sorted(combinations(places, 2), key=lambda p: math.dist(places[p[0]], places[p[1]]))
        pairs = [pair for pair in pairs if parting(*pair)]
        for a, c in pairs:
            for b, d in combinations([joint for joint in near[a] if joint in near[c]], 2):
                if parting(b, d):
                    return Weakness("panel", motion, (a, b, c, d))
        return Weakness("parts", motion, pairs[0] if pairs else ())


def _as_one_body(truss: Truss) -> Truss:
    return replace(truss, members={}, rigid={"whole": tuple(truss.joints)})


def _motions_of(truss: Truss) -> tuple[Motion, ...]:
    return tuple(map(_without_round_off, free_motions(Equilibrium(truss))))


def _without_round_off(motion: Motion) -> Motion:
    least = _ROUND_OFF * max(abs(part.sample()) for move in motion.values() for part in move)
    return {
        joint: tuple(part if abs(part.sample()) > least else ZERO for part in move)
        for joint, move in motion.items()
    }


def _centre_of(truss: Truss, motion: Motion) -> Vector:
    """The point that a plane rigid motion turns about. There is none if it only slides."""
    first, *others = truss.joints
    arms = {joint: vectors.minus(truss.joints[joint], truss.joints[first]) for joint in others}
    far = max(others, key=lambda joint: math.hypot(*vectors.sample(arms[joint])))
    swing = vectors.minus(motion[far], motion[first])
    if math.hypot(*vectors.sample(swing)) <= _ROUND_OFF * math.hypot(*vectors.sample(motion[far])):
        return ()
    turn = vectors.cross(arms[far], swing)[0] / vectors.dot(arms[far], arms[far])
    across, up = motion[first]
    return vectors.plus(truss.joints[first], (-up / turn, across / turn))


def _across_all(lines: list[Vector], dimensions: int) -> Vector:
    """A direction at right angles to all of these, if there is one."""
    options = [*lines, *(vectors.along(axis, dimensions) for axis in range(dimensions))]
    ways: list[Vector]
    if dimensions == 2:
        ways = [(-y, x) for x, y in options]
    else:
        ways = [vectors.cross(a, b) for a, b in combinations(options, 2)]
    units = [vectors.rough_unit(vectors.sample(line)) for line in lines]
    for way in (way for way in ways if any(way)):
        unit = vectors.rough_unit(vectors.sample(way))
        if all(abs(vectors.rough_dot(unit, line)) < _ROUND_OFF for line in units):
            return way
    return ()
