"""A plane rigid body turns as one piece, so its joints move in proportion to their distances."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Formula, Name, Ratio, negated
from autograder.quantities.number import Number
from autograder.working.notation import Linear, shown, summed, times

_LETTERS = "uvw"


@dataclass(frozen=True)
class RigidMoves:
    """`moves` has each displacement in terms of the `free` ones. A sense of −1 puts v downward."""

    truss: Truss
    moves: Mapping[Name, Linear]
    free: Collection[Name]
    senses: Sequence[int]

    def proportions(self) -> dict[Name, Formula]:
        """Each displacement that a body ties to others, by similar triangles."""
        found: dict[Name, Formula] = {}
        for joints in self.truss.rigid.values():
            found |= dict(self._of_body(joints, found))
        return found

    def _of_body(
        self, joints: Sequence[str], earlier: Collection[Name]
    ) -> Iterator[tuple[Name, Formula]]:
        """Two known displacements along one axis give the turn, and the turn gives the rest."""
        known = [[j for j in joints if self._is_known(move_name(j, a), earlier)] for a in (0, 1)]
        pairs = ((a, p, q) for a in (1, 0) for p, q in combinations(known[a], 2))
        basis = next((pair for pair in pairs if self._lever(*pair)), None)
        if basis is None:
            return
        axis, first, second = basis
        parted = summed([*self._term(second, axis), *map(negated, self._term(first, axis))])
        for own, given in enumerate(known):
            for joint in (j for j in joints if given and j not in given):
                start = first if own == axis else given[0]
                lever = self._lever(own, start, joint)
                turn = [times(_ratio(lever, self._lever(*basis)), parted)] if lever else []
                yield move_name(joint, own), summed([*self._term(start, own), *turn])

    def _is_known(self, name: Name, earlier: Collection[Name]) -> bool:
        """Free, fixed by a support, or found from another body."""
        return name in self.free or name in earlier or not any(self.moves[name])

    def _lever(self, axis: int, start: str, end: str) -> Number:
        """How much further `end` moves along this axis than `start`, as the body turns by 1."""
        step = self.truss.joints[end][1 - axis] - self.truss.joints[start][1 - axis]
        return step * self.senses[axis] * (1 if axis else -1)

    def _term(self, joint: str, axis: int) -> list[Formula]:
        """Nothing for a displacement that is held at zero."""
        return [move_name(joint, axis)] if self.moves[move_name(joint, axis)] else []


def move_name(joint: str, axis: int) -> Name:
    return Name(_LETTERS[axis], joint)


def _ratio(top: Number, bottom: Number) -> Formula:
    """Left uncancelled, so that both distances can be found on the figure."""
    size = Ratio(*(shown(-part if part.sample() < 0 else part) for part in (top, bottom)))
    return negated(size) if top.sample() * bottom.sample() < 0 else size
