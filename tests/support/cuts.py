"""The cut that the working would choose for one member."""

from dataclasses import dataclass

from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.free_bodies.reactions import reaction_stage
from autograder.mechanics.free_bodies.sections import Cutter
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Vector


@dataclass(frozen=True)
class FoundCut:
    """The `members` cut and the joints `kept`. With no moment `centre`, forces are resolved."""

    members: tuple[str, ...]
    kept: tuple[str, ...]
    centre: Vector | None


def find_cut(truss: Truss, member: str) -> FoundCut | None:
    """A cut that gives this member's force in one equation, once the reactions are known."""
    assembly = Assembly(truss)
    reactions = reaction_stage(assembly, assembly.forces)
    unknown = set(assembly.forces).difference(reactions.unknowns if reactions else ())
    stage = Cutter(assembly).direct(member, unknown)
    if stage is None:
        return None
    cut = tuple(key for key in assembly.acting(stage.part) if key in truss.members)
    return FoundCut(cut, assembly.joints_of(stage.part), stage.moves[0].balances[0].axis.centre)
