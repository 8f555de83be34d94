"""The equilibrium equations of any free body, under one set of loads."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.rows import Row, without
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.free_bodies.bodies import Assembly, Part
from autograder.mechanics.free_bodies.sections import Cutter


@dataclass(frozen=True)
class Bodies:
    """`loads` are the load components that act. They are terms of the equations like any force."""

    model: Model
    loads: Collection[Force]
    _rows: dict[Part, Sequence[Row[Force]]] = field(default_factory=dict, compare=False)

    @property
    def assembly(self) -> Assembly:
        return self.model.statics.assembly

    @cached_property
    def pieces(self) -> tuple[Part, ...]:
        """Each joint or rigid body, from left to right."""
        places, on = self.model.statics.places, self.assembly.pieces
        ordered = sorted(on, key=lambda piece: places[on[piece][0]])
        return tuple(frozenset([piece]) for piece in ordered)

    @property
    def in_order(self) -> list[Part]:
        """The whole truss, and then the pieces with the fewest members first."""
        pieces = sorted(self.pieces, key=lambda part: len(self.assembly.acting(part)))
        return [self.assembly.whole, *pieces]

    @property
    def span(self) -> Part:
        """All but the supported joints: a slip in an unasked reaction shows at both ends of it."""
        return self.assembly.whole.difference(self.model.truss.supports)

    def holding(self, force: Force) -> list[Part]:
        """The joints or rigid bodies that this force acts on, from left to right."""
        pieces = {self.assembly.piece_of[joint] for joint in self._ends(force)}
        return [part for part in self.pieces if part <= pieces]

    def acts_on(self, force: Force, part: Part) -> bool:
        """Whether it acts on this part from outside."""
        piece_of = self.assembly.piece_of
        return [piece_of[joint] in part for joint in self._ends(force)].count(True) == 1

    def _ends(self, force: Force) -> Sequence[str]:
        return self.model.truss.members[force.name].ends if force.kind == "member" else [force.name]

    def sections(self, force: Force) -> list[Part]:
        """Both sides of each short cut through this member."""
        if force.kind != "member":
            return []
        if force.name not in self._cuts:
            self._cuts[force.name] = self._cutter.sides(force.name)
        return self._cuts[force.name]

    def joint_name(self, part: Part) -> str:
        return min(part) if self.assembly.is_joint(part) else ""

    def rows(self, part: Part) -> Sequence[Row[Force]]:
        if part not in self._rows:
            rows = self.model.statics.rows(part, self.loads)
            pins = dict.fromkeys(f for row in rows for f in row.terms if f.kind == "pin")
            self._rows[part] = without(rows, pins)
        return self._rows[part]

    @property
    def reactions(self) -> Collection[Force]:
        return self.model.statics.reactions

    @cached_property
    def _cutter(self) -> Cutter:
        return Cutter(self.assembly)

    @cached_property
    def _cuts(self) -> dict[str, list[Part]]:
        truss = self.model.truss
        members = tuple((name, member.ends) for name, member in truss.members.items())
        joints = (tuple(truss.joints), tuple(truss.supports), tuple(truss.loads))
        return _known_cuts((truss.dimensions, members, joints, tuple(truss.rigid.items())))


@lru_cache(maxsize=256)
def _known_cuts(layout: Hashable) -> dict[str, list[Part]]:
    """Cuts depend on what is joined to what and on no size, so a whole class shares a few."""
    return {}
