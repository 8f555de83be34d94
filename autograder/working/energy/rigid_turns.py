"""A rigid body in space turns by three small angles θ, and a joint at r gains θ × r."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from autograder.mechanics import vectors
from autograder.mechanics.solver.elimination import factorise
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities.formula import Equation, Formula, Name, Product
from autograder.quantities.number import ONE, ZERO
from autograder.working.energy.rigid_moves import move_name
from autograder.working.notation import NOUGHT, Linear, combined, equation, say, written
from autograder.working.steps import Line, Step

_AXES = range(3)
# An axis, and two joints: the second moves further along it than the first.
_Pair = tuple[int, str, str]


@dataclass
class RigidTurns:
    """`moves` has each displacement in terms of the `free` ones. A sense of −1 puts v downward.

    `steps` find each body's angles, and `tied` has its other displacements in terms of those.
    """

    truss: Truss
    moves: Mapping[Name, Linear]
    free: Collection[Name]
    senses: Sequence[int]
    steps: list[Step] = field(default_factory=list)
    tied: dict[Name, Formula] = field(default_factory=dict)
    _placed: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        for number, body in enumerate(self.truss.rigid, 1):
            suffix = f",{number}" if len(self.truss.rigid) > 1 else ""
            self._add(body, [Name("θ", axis + suffix) for axis in self.truss.axes])

    def _add(self, body: str, angles: Sequence[Name]) -> None:
        """Nothing, unless the displacements that are known already fix how the body turns."""
        joints = self.truss.rigid[body]
        known = [[j for j in joints if self._is_known(j, axis)] for axis in _AXES]
        pairs = [(a, known[a][0], j) for a in _AXES if known[a] for j in joints]
        given = self._independent([pair for pair in pairs if pair[2] in known[pair[0]]])
        wanted = [p for p in pairs if p[2] not in known[p[0]] and self.moves[move_name(p[2], p[0])]]
        every = self._independent([(a, joints[0], j) for a in _AXES for j in joints])
        if len(given) < len(every):
            return
        self._placed.update(joints)
        if not wanted:
            return
        turns = self._turns(given, angles)
        self.steps.append(self._opening(body, angles, turns))

        def turned(pair: _Pair) -> Linear:
            return {a: x for a, x in zip(angles, self._levers(*pair), strict=True) if a in turns}

        for axis, start, end in given:
            apart = written({move_name(end, axis): ONE, move_name(start, axis): -ONE})
            held = [] if self._gain(axis, start, end) else [NOUGHT]
            self.steps.append(Line(Equation((apart, written(turned((axis, start, end))), *held))))
        self.steps.append(say("solve-together", count=len(given)))
        self.steps += [Line(equation(angle, written(turn))) for angle, turn in turns.items()]
        for axis, start, end in wanted:
            moved = {**self._move(start, axis), **turned((axis, start, end))}
            self.tied[move_name(end, axis)] = written(moved)

    def _opening(self, body: str, angles: Sequence[Name], used: Collection[Name]) -> Step:
        moved, length = self.truss.units.displacement, self.truss.units.length
        return say(
            "body-turns",
            body=body if len(self.truss.rigid) > 1 else "",
            angles=angles,
            spin=[angle for angle in angles if angle not in used],
            unit=f"{moved}/{length}" if moved != length else "",
            rule=Product((Name("θ"), Name("r")), "×"),
            r=Name("r"),
        )

    def _turns(self, given: Sequence[_Pair], angles: Sequence[Name]) -> dict[Name, Linear]:
        """Each angle that these pairs fix, in terms of the known displacements."""
        rows = [self._levers(*pair) for pair in given]
        factors = factorise({k: {i: r[k] for i, r in enumerate(rows) if r[k]} for k in _AXES})
        shares = [(factors.solve({i: ONE}), self._gain(*pair)) for i, pair in enumerate(given)]
        return {
            angles[k]: combined((share.get(k, ZERO), gain) for share, gain in shares)
            for k in sorted(factors.columns)
        }

    def _independent(self, pairs: Sequence[_Pair]) -> list[_Pair]:
        levers = (enumerate(self._levers(*pair)) for pair in pairs)
        columns = {i: {k: x for k, x in own if x} for i, own in enumerate(levers)}
        return [pairs[i] for i in sorted(factorise(columns, in_order=True).columns)]

    def _is_known(self, joint: str, axis: int) -> bool:
        """Free, fixed by a support, or found from another body."""
        firm = (held.name for held in self.truss.restraints if not held.stiffness)
        supported = f"{joint}:{self.truss.axes[axis]}" in firm
        return supported or joint in self._placed or move_name(joint, axis) in self.free

    def _levers(self, axis: int, start: str, end: str) -> Vector:
        """How much further `end` moves along this axis than `start`, for each angle of 1."""
        r = vectors.minus(self.truss.joints[end], self.truss.joints[start])
        return vectors.scaled(vectors.cross(r, vectors.along(axis, 3)), self.senses[axis])

    def _gain(self, axis: int, start: str, end: str) -> Linear:
        return combined([(ONE, self._move(end, axis)), (-ONE, self._move(start, axis))])

    def _move(self, joint: str, axis: int) -> Linear:
        """Nothing for a displacement that is held at zero."""
        return {move_name(joint, axis): ONE} if self.moves[move_name(joint, axis)] else {}
