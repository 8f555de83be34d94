"""Which unknowns a teacher would keep in the released truss, and which to let go first."""

from itertools import combinations

from autograder.mechanics import vectors
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Rough, rough_dot, step


def keeping_order(equilibrium: Equilibrium) -> list[int]:
    """Columns from the first to keep to the last. Whatever is not needed by then is redundant.

    Let go first the instructor's choice, then the second diagonal of a crossed pair, then inner
    supports and the sideways hold of a second pin, and only then other members.
    """
    truss = equilibrium.truss.without(equilibrium.slack)
    crossing, outer = _second_diagonals(truss), _outermost_first(truss)
    anchors = {joint for joint in truss.supports if len(truss.members_at[joint]) == 1}

    def rank(column: int) -> tuple[int, float, int]:
        kind, name, _, _ = equilibrium.unknowns[column]
        if kind == "tie":
            return 0, 0, 0
        if name in truss.redundants:
            return 5, 0, 0
        if kind == "reaction":
            joint, _, axis = name.partition(":")
            return (1, 0, 0) if joint in anchors else (3, outer.index(joint), axis != "y")
        if name in crossing:
            return 4, 0, 0
        # Of several hangers, cut the shortest: it is the middle one, which keeps the symmetry.
        hanger = not anchors.isdisjoint(truss.members[name].ends)
        return 2, round(1 / truss.lengths[name].sample(), 9) if hanger else 0, 0

    taut = (c for c in range(len(equilibrium.unknowns)) if c not in equilibrium.slack_columns)
    return sorted(taut, key=rank)


def _outermost_first(truss: Truss) -> list[str]:
    places = {joint: vectors.sample(truss.joints[joint]) for joint in truss.supports}
    ordered = sorted(places, key=places.__getitem__)
    return [*ordered[:1], *ordered[1:][-1:], *ordered[1:-1]]


def crossed_cables(truss: Truss) -> list[str]:
    """The tension-only members that cross another, as counters do."""
    ends = {
        name: [vectors.sample(truss.joints[end]) for end in truss.members[name].ends]
        for name in truss.cables
    }
    pairs = (pair for pair in combinations(ends, 2) if _cross(*ends[pair[0]], *ends[pair[1]]))
    return list(dict.fromkeys(name for pair in pairs for name in pair))


def _second_diagonals(truss: Truss) -> set[str]:
    places = {joint: vectors.sample(place) for joint, place in truss.joints.items()}
    lines = [(name, places[m.ends[0]], places[m.ends[1]]) for name, m in truss.members.items()]
    later: set[str] = set()
    for i, (name, a, b) in enumerate(lines):
        if any(other not in later and _cross(a, b, c, d) for other, c, d in lines[:i]):
            later.add(name)
    return later


def _cross(a: Rough, b: Rough, c: Rough, d: Rough) -> bool:
    """Whether ab and cd meet at a point that is inside both."""
    u, v, w = step(a, b), step(c, d), step(a, c)
    uu, uv, vv, uw, vw = map(rough_dot, (u, u, v, u, v), (u, v, v, w, w))
    skew = uu * vv - uv * uv
    if skew < 1e-9 * uu * vv:
        return False
    s, t = (vv * uw - uv * vw) / skew, (uv * uw - uu * vw) / skew
    gap = tuple(s * x - t * y - z for x, y, z in zip(u, v, w, strict=True))
    return 1e-6 < s < 1 - 1e-6 and 1e-6 < t < 1 - 1e-6 and rough_dot(gap, gap) < 1e-12 * uu
