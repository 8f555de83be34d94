"""Zero-force members by inspection: the one force at a joint that nothing else could balance."""

from collections.abc import Collection

from autograder.mechanics import vectors
from autograder.mechanics.floats.rows import Echelon
from autograder.mechanics.free_bodies.bodies import Assembly, Move, Stage
from autograder.mechanics.truss import Truss
from autograder.quantities.number import ONE


def zero_force_stages(
    assembly: Assembly, absent: Collection[str], known: Collection[str]
) -> list[Stage]:
    """Each find may uncover another. `absent` forces are already known to be zero."""
    idle, stages = set(absent), list[Stage]()
    while True:
        before = len(stages)
        for joint in assembly.truss.joints:
            if joint in assembly.pieces and (stage := _inspect(assembly, joint, idle, known)):
                idle.update(stage.unknowns)
                stages.append(stage)
        if len(stages) == before:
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

    def unopposed(member: str) -> bool:
        echelon = Echelon(range(truss.dimensions))
        for way in (way for key, way in ways.items() if key != member):
            echelon.is_new(dict(enumerate(way)))
        return echelon.is_new(dict(enumerate(ways[member])))

    found = tuple(member for member in members if member not in known and unopposed(member))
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
