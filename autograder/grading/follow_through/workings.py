"""The orders in which a person may have found the forces, and how an error spreads along one."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from autograder.grading.follow_through.bodies import Bodies
from autograder.mechanics.floats.rows import Echelon, Row, isolating
from autograder.mechanics.floats.statics import Force, Forces
from autograder.mechanics.free_bodies.bodies import Part

# The force that each step settles, and its equation. With none, it comes from elsewhere.
Working = Sequence[tuple[Force, Row[Force] | None]]

_ROUND_OFF = 1e-9


def joint_orders(bodies: Bodies) -> tuple[Sequence[Part], ...]:
    """From the left, from the right, and inward from both ends."""
    pieces = bodies.pieces
    inward = dict.fromkeys(p for pair in zip(pieces, pieces[::-1], strict=True) for p in pair)
    return pieces, pieces[::-1], [*inward]


def by_joints(bodies: Bodies, pieces: Sequence[Part], reactions_first: bool) -> Working:
    """Each time at the first of these joints that can be solved."""
    steps = list(_reactions(bodies)) if reactions_first else []
    members = [Force("member", name) for name in bodies.model.truss.members]
    unknown = dict.fromkeys(members if steps else [*bodies.reactions, *members])
    # Which members are slack is decided before any joint is solved.
    for name in bodies.model.solution.slack:
        steps.append((Force("member", name), None))
        del unknown[Force("member", name)]
    while unknown:
        # Where joints are stuck, a student gets the next force some other way.
        step = _next_step(bodies, pieces, unknown) or (next(iter(unknown)), None)
        del unknown[step[0]]
        steps.append(step)
    return steps


def by_redundants(stresses: Sequence[Forces], preferred: Iterable[Force]) -> Working:
    """Take as redundants the first forces that can be; all others follow from those."""
    terms: dict[Force, dict[Force, float]] = {}
    amounts = [Force("redundant", str(i)) for i in range(len(stresses))]
    for amount, stress in zip(amounts, stresses, strict=True):
        for force, n in stress.items():
            terms.setdefault(force, {force: -1.0})[amount] = n
    echelon = Echelon(frozenset(amounts))
    ordered = dict.fromkeys(force for force in (*preferred, *terms) if force in terms)
    return [(force, row) for force in ordered if (row := echelon.add(Row(terms[force])))]


def spread(steps: Working) -> dict[Force, float]:
    """How far each force moves, in the order found, when the first is out by 1."""
    moved = {steps[0][0]: 1.0}
    for force, row in steps[1:]:
        if row is not None:
            total = sum(c * moved[f] for f, c in row.terms.items() if f in moved)
            if abs(total) > _ROUND_OFF:
                moved[force] = -total / row.terms[force]
    return moved


def _reactions(bodies: Bodies) -> Iterator[tuple[Force, Row[Force] | None]]:
    """By moments, and the last one along each axis by a sum of forces."""
    sums = [row for row in bodies.rows(bodies.assembly.whole) if row.axis]
    last = {force.axis: force for force in bodies.reactions}
    for force in bodies.reactions:
        own = (row for row in sums if force in row.terms and force == last[force.axis])
        yield force, next(own, None)


def _next_step(
    bodies: Bodies, pieces: Sequence[Part], unknown: Mapping[Force, None]
) -> tuple[Force, Row[Force]] | None:
    for part in pieces:
        rows = bodies.rows(part)
        if all(unknown.keys().isdisjoint(row.terms) for row in rows):
            continue
        open_in = [[force for force in row.terms if force in unknown] for row in rows]
        left = list(dict.fromkeys(force for forces in sorted(open_in, key=len) for force in forces))
        if 0 < len(left) <= len(rows) and (row := isolating(rows, left[0], left)):
            return left[0], row
    return None
