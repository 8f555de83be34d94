"""What follows from a truss's shape alone. A class shares few shapes, so each is studied once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from autograder.mechanics.floats.by_hand import Equations
from autograder.mechanics.floats.rows import Row
from autograder.mechanics.free_bodies.bodies import Assembly, Stage
from autograder.mechanics.free_bodies.order import by_sections, joint_order
from autograder.mechanics.truss import Member, Support, Truss
from autograder.mechanics.vectors import Vector
from autograder.problems.variants import layout
from autograder.problems.variants.rules import Rule
from autograder.quantities.number import ONE


@dataclass(frozen=True)
class Skeleton:
    """Joints, members, supports and the lines of the loads. `key` spells all that `truss` has."""

    key: str
    truss: Truss = field(compare=False)


@dataclass(frozen=True)
class Route:
    """The equations that a student solves, in turn. `stuck`: the method named is not enough."""

    steps: tuple[Equations, ...]
    stuck: bool


def skeleton_of(truss: Truss) -> Skeleton:
    ends = {name: member.ends for name, member in truss.members.items()}
    holds = {joint: Support((*s.holds, *s.sprung), s.normal) for joint, s in truss.supports.items()}
    loads = {joint: _line_of(load) for joint, load in truss.loads.items()}
    members = {name: Member(pair) for name, pair in ends.items()}
    bare = Truss(truss.joints, members, holds, loads, truss.rigid, symbols=truss.symbols)
    return Skeleton(repr((truss.joints, ends, holds, loads, truss.rigid)), bare)


@lru_cache(maxsize=512)
def drawing_faults(skeleton: Skeleton, sharpest: float) -> tuple[Rule, ...]:
    truss, places = skeleton.truss, layout.places_of(skeleton.truss)
    sliver, crossing = (
        layout.has_sliver(truss, places, sharpest),
        layout.has_crossing(truss, places),
    )
    return tuple(
        rule for rule, broken in ((Rule.SLIVER, sliver), (Rule.CROSSING, crossing)) if broken
    )


@lru_cache(maxsize=512)
def route(skeleton: Skeleton, by_joints: bool, cut: tuple[str, ...]) -> Route:
    """Through a determinate truss: joint by joint, and by sections to the `cut` members."""
    truss, stages, stuck = skeleton.truss, list[Stage](), False
    assembly = Assembly(truss)
    if by_joints:
        order = joint_order(assembly)
        stages, stuck = list(order.stages), order.stuck and not truss.rigid
    if cut:
        cuts = by_sections(assembly, cut, cut)
        # One joint on the way is fair in a section problem. More is the method of joints.
        detours = [s for s in cuts if s.kind == "piece" and set(s.unknowns).isdisjoint(cut)]
        stuck = stuck or len(detours) > 1 or any(stage.kind == "together" for stage in cuts)
        stages += cuts
    return Route(tuple(_equations(assembly, stages)), stuck)


def _equations(assembly: Assembly, stages: Sequence[Stage]) -> Iterator[Equations]:
    for move in (move for stage in stages if stage.kind != "zero" for move in stage.moves):
        rows = tuple(
            Row({key: x for key, pull in assembly.acting(part).items() if (x := axis.share(pull))})
            for part, axis in move.balances
        )
        yield Equations(move.unknowns, rows)


def _line_of(load: Vector) -> Vector:
    """A load along an axis loses its size, which is all that differs between most students."""
    return tuple(part and ONE for part in load) if sum(map(bool, load)) == 1 else load
