"""The method of sections: where to cut, and which equation then gives a member's force."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import combinations, count, islice

from autograder.mechanics.free_bodies.bodies import Assembly, Part, Stage
from autograder.mechanics.free_bodies.choose import isolate

# A K-truss needs four members cut in the plane; a space section has six equations.
_MOST_CUT = {2: 4, 3: 6}
_MOST_TRIES = 600
# Chains of cuts multiply quickly. After this many equations tried, joints take over.
_MOST_CHAINED = 1500


@dataclass
class Cutter:
    """Searches one truss for cuts, and remembers those that it has met."""

    assembly: Assembly
    _sides: dict[str, list[Part]] = field(default_factory=dict)
    _tried: dict[tuple[Part, str, frozenset[str]], Stage | None] = field(default_factory=dict)
    _chained: Iterator[int] = field(default_factory=count)

    @cached_property
    def _network(self) -> "_Network":
        truss, links = self.assembly.truss, self.assembly.links
        joins = tuple((piece, tuple(own)) for piece, own in links.items())
        return _Network(joins, frozenset(truss.members), _MOST_CUT[truss.dimensions])

    def direct(
        self,
        member: str,
        unknown: Collection[str],
        wanted: Collection[str] = (),
        last: Part | None = None,
    ) -> Stage | None:
        """One cut and one equation: the `last` cut again, or else the one with most `wanted`."""

        def preference(side: Part) -> tuple[bool, int]:
            return side != last, -sum(key in wanted for key in self.assembly.acting(side))

        sides = sorted(self.sides(member), key=preference)
        return next(filter(None, (self._from(side, member, unknown) for side in sides)), None)

    def route(self, member: str, unknown: Collection[str], depth: int) -> list[Stage]:
        """Cuts and joints that end with this member, finding up to two others at each level."""
        short = [side for side in self.sides(member) if not self.too_many_cut(side)]
        parts = list(dict.fromkeys([*short, *self._ends(member), *self.sides(member)]))
        for size in range(3 if depth else 1):
            for part in parts:
                others = [k for k in self.assembly.acting(part) if k in unknown and k != member]
                for helpers in combinations(others, size):
                    if next(self._chained) > _MOST_CHAINED:
                        return []
                    last = self._from(part, member, set(unknown).difference(helpers))
                    if last and (first := self._each(helpers, unknown, depth - 1)) is not None:
                        on_the_way = any(member in stage.unknowns for stage in first)
                        return first if on_the_way else [*first, last]
        return []

    def sides(self, member: str) -> list[Part]:
        """Both sides of every short cut through this member, the easiest to work with first."""
        if member not in self._sides:
            start, goal = (pull.piece for pull in self.assembly.forces[member])
            sides = _short_cuts(self._network, member, start, goal)
            self._sides[member] = sorted(sides, key=self._effort)
        return self._sides[member]

    def at_an_end(self, member: str, unknown: Collection[str]) -> Stage | None:
        """The member's force from one of its own joints."""
        stages = (self._from(end, member, unknown) for end in self._ends(member))
        return next(filter(None, stages), None)

    def too_many_cut(self, side: Part) -> bool:
        """Whether this side has more cut members than it has equations."""
        return len(self.assembly.members_on(side)) > 3 * (self.assembly.truss.dimensions - 1)

    def _ends(self, member: str) -> list[Part]:
        ends = (frozenset([pull.piece]) for pull in self.assembly.forces[member])
        return [end for end in ends if member in self.assembly.acting(end)]

    def _from(self, part: Part, member: str, unknown: Collection[str]) -> Stage | None:
        attempt = part, member, frozenset(k for k in self.assembly.acting(part) if k in unknown)
        if attempt not in self._tried:
            self._tried[attempt] = self._attempt(*attempt)
        return self._tried[attempt]

    def _attempt(self, part: Part, member: str, unknown: Collection[str]) -> Stage | None:
        assembly, acting = self.assembly, self.assembly.acting(part)
        unsolved = [key for key in acting if key in unknown]
        # An equation free of all the other cut members cannot inherit a slip from them.
        cut = [key for key in acting if key in unknown or key in assembly.truss.members]
        move = isolate(assembly, part, member, cut) if len(part) > 1 and cut != unsolved else None
        move = move or isolate(assembly, part, member, unsolved)
        if move is None:
            return None
        return Stage("cut" if len(part) > 1 else "piece", part, (move,), "section")

    def _each(
        self, members: Collection[str], unknown: Collection[str], depth: int
    ) -> list[Stage] | None:
        stages: list[Stage] = []
        for member in members:
            left = set(unknown).difference(key for stage in stages for key in stage.unknowns)
            if member in left:
                if member not in self.assembly.truss.members:
                    return None
                if not (found := self.route(member, left, depth)):
                    return None
                stages += found
        return stages

    def _effort(self, side: Part) -> tuple[int, bool, float, int, int, list[int]]:
        """Few members, no reactions, a straight and short cut, and then few loads."""
        truss, joints = self.assembly.truss, self.assembly.joints_of(side)
        cut = self.assembly.members_on(side)
        held = len(self.assembly.acting(side)) > len(cut)
        length = round(sum(truss.lengths[name].sample() for name in cut), 9)
        outside = sum((joint in truss.loads) + (joint in truss.supports) for joint in joints)
        order = [i for i, joint in enumerate(truss.joints) if joint in joints]
        return len(cut), held, length if self.too_many_cut(side) else 0, outside, len(side), order


@dataclass(frozen=True)
class _Network:
    """Which forces join each piece to which others. Trusses of any size can share one."""

    joins: tuple[tuple[str, tuple[tuple[str, str], ...]], ...]
    members: frozenset[str]
    most_cut: int

    @cached_property
    def links(self) -> Mapping[str, tuple[tuple[str, str], ...]]:
        return dict(self.joins)

    def cuts(
        self, start: str, goal: str, cut: frozenset[str], seen: set[frozenset[str]]
    ) -> Iterator[Part | None]:
        """Any path still joining these two pieces must be cut too. Yields None for each try."""
        paths = self._paths(start, goal, cut)
        yield None if goal in paths else frozenset(paths)
        for other in paths.get(goal, ()) if len(cut) < self.most_cut else ():
            if other in self.members and (wider := cut | {other}) not in seen:
                seen.add(wider)
                yield from self.cuts(start, goal, wider, seen)

    def _paths(self, start: str, goal: str, cut: Collection[str]) -> dict[str, tuple[str, ...]]:
        paths: dict[str, tuple[str, ...]] = {start: ()}
        queue = [start]
        for piece in queue:
            for key, other in self.links[piece]:
                if other not in paths and key not in cut:
                    paths[other] = (*paths[piece], key)
                    queue.append(other)
            if goal in paths:
                break
        return paths


@lru_cache(maxsize=256)
def _short_cuts(network: _Network, member: str, start: str, goal: str) -> tuple[Part, ...]:
    """Both sides of each cut through the member that joins these two pieces."""
    whole = frozenset(network.links)
    tries = islice(network.cuts(start, goal, frozenset([member]), set()), _MOST_TRIES)
    halves = {side for side in tries if side and 1 < len(side) < len(whole) - 1}
    return tuple({*halves, *(whole - side for side in halves)})
