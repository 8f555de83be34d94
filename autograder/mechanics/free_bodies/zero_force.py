"""Zero-force members by inspection: the one force at a joint that nothing else could balance."""

from collections.abc import Collection
from functools import lru_cache
from itertools import pairwise

from autograder.mechanics import vectors
from autograder.mechanics.floats.rows import Echelon
from autograder.mechanics.free_bodies.bodies import Assembly, Move, Stage
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Rough
from autograder.quantities.number import ONE


def zero_force_stages(
    assembly: Assembly, absent: Collection[str], known: Collection[str]
) -> list[Stage]:
    """Each find may uncover another. `absent` forces are already known to be zero."""
    idle, stages = set(absent), list[Stage]()
    waiting = {joint for joint in assembly.truss.joints if joint in assembly.pieces}
    while waiting:
        for joint in assembly.truss.joints:
            if joint in waiting:
                waiting.remove(joint)
                if stage := _inspect(assembly, joint, idle, known):
                    idle.update(stage.unknowns)
                    stages.append(stage)
                    ends = {pull.piece for key in stage.unknowns for pull in assembly.forces[key]}
                    waiting |= ends & assembly.truss.joints.keys()
    return stages


def at_first_sight(truss: Truss) -> set[str]:
    """The members that a rule finds before any other has been struck out."""
    assembly = Assembly(truss)
    stages = (
        _inspect(assembly, joint, (), ()) for joint in truss.joints if joint in assembly.pieces
    )
    return {name for stage in stages if stage for name in stage.unknowns}


def _inspect(
    assembly: Assembly, joint: str, idle: Collection[str], known: Collection[str]
) -> Stage | None:
    truss, acting = assembly.truss, assembly.on_piece[joint]
    ways = {key: pull.wrench[: truss.dimensions] for key, pull in acting.items() if key not in idle}
    members = [key for key in ways if key in truss.members]
    if any(load := truss.loads.get(joint, vectors.zero(truss.dimensions))):
        ways[":load"] = assembly.pull(joint, load, ONE).wrench[: truss.dimensions]

    apart = zip(ways, _unopposed(tuple(ways.values())), strict=True)
    found = tuple([key for key, alone in apart if alone and key in members and key not in known])
    if not found:
        return None
    if len(found) == len(ways):
        rule = "alone"
    elif truss.dimensions == 3:
        rule = "plane"
    else:
        rule = "line" if len(members) == len(ways) else "load"
    move = Move((), found, frozenset(key for key in acting if key in idle))
    return Stage("zero", frozenset([joint]), (move,), rule)


@lru_cache(maxsize=1024)
def _unopposed(ways: tuple[Rough, ...]) -> tuple[bool, ...]:
    return tuple(_is_apart(way, ways[:i] + ways[i + 1 :]) for i, way in enumerate(ways))


def _is_apart(way: Rough, others: tuple[Rough, ...]) -> bool:
    """Whether no forces along the others could add up to one along this way."""
    if len(way) == 2 and any(abs(a[0] * b[1] - a[1] * b[0]) > 0.1 for a, b in pairwise(others)):
        return False  # Two that are plainly not in line can balance anything in the plane.
    echelon = Echelon(range(len(way)))
    for other in others:
        echelon.is_new(dict(enumerate(other)))
    return echelon.is_new(dict(enumerate(way)))
