"""A truss flattened onto the page. It is worked out once, and serves all of the truss's figures."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, pairwise
from statistics import median

from autograder.base.cached import cached_property
from autograder.documents.figures.geometry import crossings, distance, extent, scale_within, unit
from autograder.documents.figures.layout.chains import Chain, chains
from autograder.documents.figures.layout.projection import PLANE, Projection, clearest
from autograder.mechanics.data.placings import is_given
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Vector, sample

SHORTEST_BAR = 20.0  # Points: shorter members are drawn as thin lines, and take no labels.
_USUAL_ROOM = 360 + 185j  # What the truss itself gets in a handout's figure.
_MOST_MEMBERS = 64
_MOST_JOINTS = 36
_MOST_OPEN_IN_SPACE = 15


@dataclass(frozen=True, eq=False)
class FlatTruss:
    """Points are in the truss's own length unit, with any symbols at their stand-in sizes.

    Only the shape of `truss` may be relied on: its loads and members' data may be another copy's.
    """

    truss: Truss

    @cached_property
    def crowded(self) -> bool:
        """Whether there is too much for every part to be named and drawn in full."""
        return len(self.truss.members) > _MOST_MEMBERS or len(self.truss.joints) > _MOST_JOINTS

    @property
    def dense(self) -> bool:
        """Whether it is a space truss whose far side shows through its near one."""
        return self.truss.dimensions == 3 and len(self.truss.members) > _MOST_OPEN_IN_SPACE

    @cached_property
    def footing(self) -> int | None:
        """The axis square to a floor, ceiling or wall that has all the supports: three or more."""
        held = [sample(self.truss.joints[joint]) for joint in self.truss.supports]
        if self.truss.dimensions == 2 or len(held) < 3:
            return None
        return next((i for i in (1, 2, 0) if len({place[i] for place in held}) == 1), None)

    @cached_property
    def projection(self) -> Projection:
        if self.truss.dimensions == 2:
            return PLANE
        index = {joint: i for i, joint in enumerate(self.truss.joints)}
        bars = [(index[m.ends[0]], index[m.ends[1]]) for m in self.truss.members.values()]
        return clearest([sample(place) for place in self.truss.joints.values()], bars)

    def flat(self, vector: Vector) -> complex:
        return self.projection.flat(sample(vector))

    @cached_property
    def points(self) -> Mapping[str, complex]:
        return {joint: self.flat(place) for joint, place in self.truss.joints.items()}

    @cached_property
    def box(self) -> tuple[complex, complex]:
        return extent(self.points.values())

    @cached_property
    def middle(self) -> complex:
        return sum(self.points.values()) / len(self.points)

    @cached_property
    def lines(self) -> Mapping[str, tuple[complex, complex]]:
        """Each member's ends, the furthest from the reader first."""
        members, points = list(self.truss.members.items()), self.points
        if self.truss.dimensions == 3:
            depth = {j: self.projection.depth(sample(p)) for j, p in self.truss.joints.items()}
            members.sort(key=lambda item: depth[item[1].ends[0]] + depth[item[1].ends[1]])
        return {name: (points[m.ends[0]], points[m.ends[1]]) for name, m in members}

    @cached_property
    def far_side(self) -> frozenset[str]:
        """The members of a dense space truss that pass behind others more often than in front."""
        if not self.dense or self.crowded:
            return frozenset()
        depth = {j: self.projection.depth(sample(p)) for j, p in self.truss.joints.items()}

        def depth_at(name: str, other: str) -> float | None:
            """Where it crosses the other, if it does."""
            (start, end), (a, b) = self.lines[name], self.truss.members[name].ends
            shares = crossings(start, end - start, [self.lines[other]]) if start != end else []
            inside = shares and shares[0] < 0.999
            return depth[a] + shares[0] * (depth[b] - depth[a]) if inside else None

        hidden = Counter[str]()
        for one, two in combinations(self.lines, 2):
            first, second = depth_at(one, two), depth_at(two, one)
            if first is None or second is None or abs(first - second) < 1e-6 * self.typical:
                continue
            far, near = (one, two) if first < second else (two, one)
            hidden[far] += 1
            hidden[near] -= 1
        return frozenset(name for name, count in hidden.items() if count > 0)

    @cached_property
    def typical(self) -> float:
        """The length of a typical member."""
        return median([abs(b - a) for a, b in self.lines.values() if a != b] or [1.0])

    @cached_property
    def shortest(self) -> float:
        return min([abs(b - a) for a, b in self.lines.values() if a != b] or [1.0])

    @cached_property
    def ways(self) -> Mapping[str, tuple[complex, ...]]:
        """The directions in which members and rigid bodies leave each joint."""
        ways: dict[str, tuple[complex, ...]] = dict.fromkeys(self.points, ())
        pairs = [member.ends for member in self.truss.members.values()]
        for body in self.truss.rigid.values():
            pairs += [(a, b) for i, a in enumerate(body) for b in body[i + 1 : i + 8]]
        for a, b in pairs:
            way = unit(self.points[b] - self.points[a])
            ways[a] += (way,)
            ways[b] += (-way,)
        return ways

    @cached_property
    def lanes(self) -> Mapping[str, float]:
        """How many lanes to its left a member swings out, to clear its twins or a joint."""
        twins: dict[frozenset[str], list[str]] = {}
        for name, member in self.truss.members.items():
            twins.setdefault(frozenset(member.ends), []).append(name)
        lanes = {}
        for ends, names in twins.items():
            first = -(len(names) - 1) / 2
            if self._passes_a_joint(names[0]) or self._in_a_rigid_bar(ends):
                first = 0.6
            for i, name in enumerate(names):
                same = self.truss.members[name].ends == self.truss.members[names[0]].ends
                lanes[name] = (first + i) * (1 if same else -1)
        return lanes

    @cached_property
    def chains(self) -> tuple[Chain, Chain] | None:
        """The dimensions across and up, if they can fix every joint legibly."""
        if self.crowded or self.truss.dimensions == 3:
            return None
        low, high = self.box
        scale = scale_within(high - low, _USUAL_ROOM)
        if self.typical * scale < SHORTEST_BAR:
            return None
        across, up = ([self.truss.joints[j][a] for j in self.dimensioned[a]] for a in (0, 1))
        return chains(across, up, scale, self.truss.units)

    @cached_property
    def dimensioned(self) -> tuple[list[str], list[str]]:
        """The joints whose x is given, and those whose y is. Angles fix the others."""
        truss = self.truss
        across, up = ([j for j in truss.joints if is_given(j, a, truss.placings)] for a in (0, 1))
        return across, up

    @cached_property
    def uncrossed(self) -> Mapping[str, tuple[float, float]]:
        """The longest stretch of each member that no other crosses, as shares of its length."""
        stretches = {}
        for name, (start, end) in self.lines.items():
            others = () if self.crowded or start == end else self.lines.values()
            inside = [share for share in crossings(start, end - start, others) if share < 0.999]
            cuts = pairwise([0.0, *sorted(inside), 1.0])
            stretches[name] = max(cuts, key=lambda cut: round(cut[1] - cut[0], 6))
        return stretches

    def _passes_a_joint(self, name: str) -> bool:
        if self.crowded or self.truss.dimensions == 3:
            return False
        a, b = self.lines[name]
        span = b - a
        # A division each rules out the joints that are well off the member's line.
        close = [p for p in self.points.values() if span and abs(((p - a) / span).imag) < 2e-3]
        return any(distance(p, a, b) < abs(span) * 1e-3 for p in close if p != a and p != b)

    def _in_a_rigid_bar(self, ends: frozenset[str]) -> bool:
        return any(ends.issubset(body) for body in self.truss.rigid.values())


class _ShapeKey:
    """A truss as a cache key. Copies that differ only in loads or heat share their joints."""

    def __init__(self, truss: Truss) -> None:
        self.truss = truss

    def __hash__(self) -> int:
        return id(self.truss.joints)

    def __eq__(self, other: object) -> bool:
        assert isinstance(other, _ShapeKey)
        one, two = self.truss, other.truss
        return one is two or (one.joints is two.joints and _links(one) == _links(two))


def _links(truss: Truss) -> object:
    return [(name, member.ends) for name, member in truss.members.items()], truss.rigid


def plan_of(truss: Truss) -> FlatTruss:
    return _cached_plan(_ShapeKey(truss))


@lru_cache(maxsize=32)
def _cached_plan(key: _ShapeKey) -> FlatTruss:
    return FlatTruss(key.truss)


def needs_coordinates(truss: Truss) -> bool:
    """Whether dimensions cannot fix every joint, so that the statement must give tables."""
    return plan_of(truss).chains is None
