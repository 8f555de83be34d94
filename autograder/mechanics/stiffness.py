"""The direct stiffness method: K d = F at the free movements, in force and length units."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from autograder.base.errors import InputError, listed
from autograder.mechanics import vectors
from autograder.mechanics.solver.cautions import require_stiffness
from autograder.mechanics.solver.elimination import factorise
from autograder.mechanics.solver.motions import Motion, moving_joints
from autograder.mechanics.truss import Loads, Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities.number import ONE, ZERO, Number, number, total

_ROUND_OFF = 1e-11
_MOST_EXACT = 6  # More equations than this are solved in floats, unless they have symbols.


class Freedom(NamedTuple):
    """A joint's movement along a unit `direction`. On an inclined roller, `axis` is t or n."""

    joint: str
    axis: str
    direction: Vector

    @property
    def label(self) -> str:
        return self.joint + self.axis

    @property
    def key(self) -> str:
        return f"{self.joint}:{self.axis}"


class Element(NamedTuple):
    """A member or a spring support. Its force is k × (Σ share × movement − free extension)."""

    name: str
    k: Number
    shares: Mapping[Freedom, Number]
    free_extension: Number

    def entry(self, row: Freedom, column: Freedom) -> Number:
        return self.k * self.shares.get(row, ZERO) * self.shares.get(column, ZERO)


def require_matrix(truss: Truss) -> None:
    """Raises InputError unless the truss has one stiffness matrix at its joints."""
    if truss.rigid:
        raise InputError(
            "a rigid body has no stiffness matrix. Build it of members, or find its movements "
            'with method = "potential-energy".'
        )
    if curved := [name for name, member in truss.members.items() if not member.linear]:
        raise InputError(
            f"the stiffness method needs linear members, and the law of {listed(curved)} is not. "
            'Give E and A instead, or find movements with method = "engesser".'
        )
    if truss.dimensions == 3 and any(support.normal for support in truss.supports.values()):
        raise InputError(
            "the stiffness method takes an inclined roller only in a plane truss. Hold that joint "
            "along the axes, or with a member."
        )
    require_stiffness(truss, truss.members, "for the stiffness matrix")


def require_solvable(motions: Sequence[Motion]) -> None:
    """Raises InputError if the truss has these free motions, and so K d = F has no one answer."""
    if motions:
        raise InputError(
            f"{listed(moving_joints(motions))} can move without stretching any member, so the "
            "stiffness matrix is singular. Stop that motion with a roller, as bars in one line "
            "need at each joint between them, or use another method."
        )


@dataclass(frozen=True)
class StiffnessSystem:
    truss: Truss

    @cached_property
    def freedoms(self) -> Mapping[str, tuple[Freedom, ...]]:
        """Each joint's movements, whether they are held or free."""
        return {joint: tuple(self._freedoms_at(joint)) for joint in self.truss.joints}

    @cached_property
    def held(self) -> Mapping[Freedom, Number]:
        """Those that a support fixes, each with its settlement."""
        return {
            freedom: restraint.settlement * along
            for restraint in self.truss.restraints
            for freedom in self.freedoms[restraint.joint]
            if not restraint.stiffness
            and abs((along := vectors.dot(restraint.direction, freedom.direction)).sample()) > 0.5
        }

    @cached_property
    def free(self) -> tuple[Freedom, ...]:
        return tuple(f for own in self.freedoms.values() for f in own if f not in self.held)

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        truss, found = self.truss, []
        for name, member in truss.members.items():
            outward = {end: vectors.scaled(truss.pull(name, end), -1) for end in member.ends}
            k = 1 / truss.stretch(name, ONE)
            found.append(Element(name, k, self.along(outward), truss.free_extension(name)))
        for held in truss.restraints:
            if held.stiffness:
                shares = {f: x for f, x in self.along({held.joint: held.direction}).items() if x}
                found.append(Element(held.name, held.stiffness, shares, held.settlement))
        return tuple(found)

    def along(self, at_joints: Loads) -> dict[Freedom, Number]:
        """The part of each joint's vector along each of its movements."""
        return {
            freedom: _cleaned([a * b for a, b in zip(vector, freedom.direction, strict=True)])
            for joint, vector in at_joints.items()
            for freedom in self.freedoms[joint]
        }

    def terms(self, row: Freedom, column: Freedom) -> list[Number]:
        """What each element adds to this entry of K."""
        meeting = (e for e in self.elements if row in e.shares and column in e.shares)
        return [term for element in meeting if (term := element.entry(row, column))]

    @cached_property
    def matrix(self) -> Mapping[tuple[Freedom, Freedom], Number]:
        return {(i, j): _cleaned(self.terms(i, j)) for i in self.free for j in self.free}

    @cached_property
    def locked(self) -> Mapping[str, Number]:
        """Each element's force while the free movements are kept at zero."""
        return self._forces_at(self.held)

    @cached_property
    def applied(self) -> Mapping[Freedom, Number]:
        loads = self.along(self.truss.loads)
        return {freedom: loads.get(freedom, ZERO) for freedom in self.free}

    @cached_property
    def equivalent(self) -> Mapping[Freedom, Number]:
        """What the locked forces put on the joints."""
        return {
            f: _cleaned(
                [-self.locked[e.name] * e.shares[f] for e in self.elements if f in e.shares]
            )
            for f in self.free
        }

    @cached_property
    def loads(self) -> Mapping[Freedom, Number]:
        return {f: _cleaned([self.applied[f], self.equivalent[f]]) for f in self.free}

    @cached_property
    def movements(self) -> Mapping[Freedom, Number]:
        """Free and held alike."""
        return {**self.solved_with(self.matrix, self.loads), **self.held}

    def solved_with(
        self, matrix: Mapping[tuple[Freedom, Freedom], Number], loads: Mapping[Freedom, Number]
    ) -> dict[Freedom, Number]:
        """The free movements, were these K and F."""
        free, rough = self.free, len(self.free) > _MOST_EXACT and not self.truss.symbols

        def kept(value: Number) -> Number:
            return number(float(value)) if rough else value

        columns = {
            j: {i: kept(matrix[row, column]) for i, row in enumerate(free) if matrix[row, column]}
            for j, column in enumerate(free)
        }
        right = {i: kept(loads[row]) for i, row in enumerate(free) if loads[row]}
        found = factorise(columns).solve(right)
        noise = _ROUND_OFF * max((abs(move.sample()) for move in found.values()), default=0)
        moves = {j: move for j, move in found.items() if move.exact or abs(move.sample()) > noise}
        return {freedom: moves.get(j, ZERO) for j, freedom in enumerate(free)}

    @cached_property
    def forces(self) -> Mapping[str, Number]:
        return self._forces_at(self.movements)

    def _forces_at(self, moves: Mapping[Freedom, Number]) -> dict[str, Number]:
        found = {}
        for name, k, shares, free_extension in self.elements:
            stretches = [share * moves.get(freedom, ZERO) for freedom, share in shares.items()]
            found[name] = k * _cleaned([*stretches, -free_extension])
        return found

    def _freedoms_at(self, joint: str) -> Iterator[Freedom]:
        truss, support = self.truss, self.truss.supports.get(joint)
        if support and support.normal and all(support.normal):
            x, y = vectors.normalised(support.normal)
            yield Freedom(joint, "t", (y, -x) if y.sample() > 0 else (-y, x))
            yield Freedom(joint, "n", (x, y))
        else:
            for i, axis in enumerate(truss.axes):
                yield Freedom(joint, axis, vectors.along(i, truss.dimensions))


def _cleaned(terms: list[Number]) -> Number:
    """A sum in which what floats leave of a true zero is zero."""
    value = total(terms)
    if value.exact or abs(value.sample()) > _ROUND_OFF * max(abs(t.sample()) for t in terms):
        return value
    return ZERO
