"""The orders in which a person may have found the forces, and how an error spreads along one."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from autograder.base.cached import cached_property
from autograder.grading.follow_through.bodies import Bodies
from autograder.mechanics.floats.rows import Echelon, Row, isolating
from autograder.mechanics.floats.statics import Force, Forces
from autograder.mechanics.free_bodies.bodies import Part

_ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Working:
    """The force that each step settles, and its equation. With none, it comes from elsewhere."""

    steps: Sequence[tuple[Force, Row[Force] | None]]
    _spreads: dict[Force, Forces] = field(default_factory=dict)

    @cached_property
    def order(self) -> Mapping[Force, int]:
        return {force: at for at, (force, _) in enumerate(self.steps)}

    def up_to_first_of(self, forces: Collection[Force]) -> list[Force]:
        """Where a slip must be, if it is to reach all of these."""
        first = min(self.order.get(force, -1) for force in forces)
        return [force for force, _ in self.steps[: first + 1]]

    def spread(self, slip: Force) -> Forces:
        """How far each force moves, in the order found, when this one is out by 1."""
        if slip not in self._spreads:
            moved = {slip: 1.0}
            for force, row in self.steps[self.order[slip] + 1 :]:
                total = 0.0
                for other, c in row.terms.items() if row else ():
                    if other in moved:
                        total += c * moved[other]
                if row and abs(total) > _ROUND_OFF:
                    moved[force] = -total / row.terms[force]
            self._spreads[slip] = moved
        return self._spreads[slip]


def joint_orders(bodies: Bodies) -> tuple[Sequence[Part], ...]:
    """From the left, from the right, and inward from both ends."""
    pieces = bodies.pieces
    inward = dict.fromkeys(p for pair in zip(pieces, pieces[::-1], strict=True) for p in pair)
    return pieces, pieces[::-1], [*inward]


# Each is kept for as long as its free bodies are, which classmates may share.
_KNOWN = WeakKeyDictionary[Bodies, dict[tuple[int, bool], Working]]()


def by_joints(bodies: Bodies, order: int, reactions_first: bool) -> Working:
    """Each time at the first joint that can be solved, in this one of the `joint_orders`."""
    known = _KNOWN.setdefault(bodies, {})
    if (order, reactions_first) not in known:
        known[order, reactions_first] = _by_joints(bodies, order, reactions_first)
    return known[order, reactions_first]


def _by_joints(bodies: Bodies, order: int, reactions_first: bool) -> Working:
    steps = list(_reactions(bodies)) if reactions_first else []
    members = bodies.statics.members
    unknown = dict.fromkeys(members.values() if steps else [*bodies.reactions, *members.values()])
    # Which members are slack is decided before any joint is solved.
    for name in bodies.slack:
        steps.append((members[name], None))
        del unknown[members[name]]
    left = {
        part: {force for row in bodies.rows(part) for force in row.terms if force in unknown}
        for part in joint_orders(bodies)[order]
    }
    while unknown:
        # Where joints are stuck, a student gets the next force some other way.
        force, row = _next_step(bodies, left) or (next(iter(unknown)), None)
        steps.append((force, row))
        del unknown[force]
        for part in bodies.holding(force):
            left[part].discard(force)
    return Working(steps)


def by_redundants(stresses: Sequence[Forces], preferred: Iterable[Force]) -> Working:
    """Take as redundants the first forces that can be; all others follow from those."""
    terms: dict[Force, dict[Force, float]] = {}
    amounts = [Force("redundant", str(i)) for i in range(len(stresses))]
    for amount, stress in zip(amounts, stresses, strict=True):
        for force, n in stress.items():
            terms.setdefault(force, {force: -1.0})[amount] = n
    echelon = Echelon(frozenset(amounts))
    ordered = dict.fromkeys(force for force in (*preferred, *terms) if force in terms)
    return Working([(force, row) for force in ordered if (row := echelon.add(Row(terms[force])))])


def _reactions(bodies: Bodies) -> Iterator[tuple[Force, Row[Force] | None]]:
    """By moments, and the last one along each axis by a sum of forces."""
    sums = [row for row in bodies.rows(bodies.assembly.whole) if row.axis]
    last = {force.axis: force for force in bodies.reactions}
    for force in bodies.reactions:
        own = (row for row in sums if force in row.terms and force == last[force.axis])
        yield force, next(own, None)


def _next_step(bodies: Bodies, left: Mapping[Part, set[Force]]) -> tuple[Force, Row[Force]] | None:
    """`left` are the unknown forces on each joint."""
    for part, unknown in left.items():
        if unknown and len(unknown) <= len(rows := bodies.rows(part)):
            open_in = sorted([[f for f in row.terms if f in unknown] for row in rows], key=len)
            forces = [*{force: None for own in open_in for force in own}]
            if row := isolating(rows, forces[0], forces):
                return forces[0], row
    return None
