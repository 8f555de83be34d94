"""The equilibrium equations of any free body, under one set of loads."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from autograder.base.cached import cached_property
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.rows import Row, combinations, without
from autograder.mechanics.floats.statics import MOST_SHARED_MEMBERS, Balances, Force, Forces
from autograder.mechanics.free_bodies.bodies import Assembly, Part
from autograder.mechanics.free_bodies.sections import Cutter


@dataclass(frozen=True, eq=False)
class Bodies:
    """`loads` are the load components that act. They are terms of the equations like any force.

    So nothing here depends on the size of a load, and classmates can share it. The `slack` members
    and the `loaded` joints are the problem's own, whatever `loads` are.
    """

    statics: Balances
    loads: Collection[Force]
    slack: tuple[str, ...]
    loaded: tuple[str, ...]
    _written: dict[Part, Sequence[Row[Force]]] = field(default_factory=dict)
    _rows: dict[Part, Sequence[Row[Force]]] = field(default_factory=dict)
    _equations: dict[Part, Sequence[Row[Force]]] = field(default_factory=dict)
    _holding: dict[Force, Sequence[Part]] = field(default_factory=dict)

    @property
    def assembly(self) -> Assembly:
        return self.statics.assembly

    @cached_property
    def pieces(self) -> tuple[Part, ...]:
        """Each joint or rigid body, from left to right."""
        places, on = self.statics.places, self.assembly.pieces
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
        return self.assembly.whole.difference(self.statics.truss.supports)

    def holding(self, force: Force) -> Sequence[Part]:
        """The joints or rigid bodies that this force acts on, from left to right."""
        if force not in self._holding:
            pieces = set(self._ends[force])
            self._holding[force] = [part for part in self.pieces if part <= pieces]
        return self._holding[force]

    def acting(self, forces: Iterable[Force], part: Part) -> list[Force]:
        """Those of these members and reactions that act on this part from outside."""
        ends = self._ends
        return [force for force in forces if (ends[force][0] in part) != (ends[force][1] in part)]

    @cached_property
    def _ends(self) -> dict[Force, tuple[str, str]]:
        """The pieces that each member or reaction acts between. The ground has no name."""
        piece_of, members, found = self.assembly.piece_of, self.statics.truss.members, {}
        for force in self.statics.forces:
            start, end = members[force.name].ends if force.kind == "member" else (force.name, "")
            found[force] = piece_of[start], piece_of.get(end, "")
        return found

    def sections(self, force: Force) -> list[Part]:
        """Both sides of each short cut through this member."""
        if force.kind != "member":
            return []
        if force.name not in self._cuts:
            self._cuts[force.name] = self._cutter.sides(force.name)
        return self._cuts[force.name]

    def joint_name(self, part: Part) -> str:
        return min(part) if self.assembly.is_joint(part) else ""

    def as_written(self, part: Part) -> Sequence[Row[Force]]:
        """This part's own equations, with the force in any pin between rigid bodies."""
        if part not in self._written:
            self._written[part] = self.statics.rows(part, self.loads)
        return self._written[part]

    def rows(self, part: Part) -> Sequence[Row[Force]]:
        """The same, with the pins' forces eliminated."""
        if not self.assembly.hinges:
            return self.as_written(part)
        if part not in self._rows:
            rows = self.as_written(part)
            pins = dict.fromkeys(f for row in rows for f in row.terms if f.kind == "pin")
            self._rows[part] = without(rows, pins)
        return self._rows[part]

    def equations(self, part: Part) -> Sequence[Row[Force]]:
        """This part's own, and each that comes of resolving across or turning about some forces."""
        if part not in self._equations:
            rows = self.rows(part)
            unknowns = {f for row in rows for f in row.terms if f.kind != "load"}
            self._equations[part] = combinations(rows, unknowns)
        return self._equations[part]

    @property
    def reactions(self) -> Collection[Force]:
        return self.statics.reactions

    @cached_property
    def _cutter(self) -> Cutter:
        # It prefers a side with few loaded joints, whatever their loads.
        return Cutter(Assembly(replace(self.statics.truss, loads=dict.fromkeys(self.loaded, ()))))

    @cached_property
    def _cuts(self) -> dict[str, list[Part]]:
        truss = self.statics.truss
        members = tuple((name, member.ends) for name, member in truss.members.items())
        joints = (tuple(truss.joints), tuple(truss.supports), self.loaded)
        return _known_cuts((truss.dimensions, members, joints, tuple(truss.rigid.items())))


def bodies_of(model: Model, forces: Forces) -> Bodies:
    """Under the loads that are among these forces."""
    loads = tuple(force for force in forces if force.kind == "load")
    make = _shared_bodies if len(model.truss.members) <= MOST_SHARED_MEMBERS else Bodies
    return make(model.statics, loads, model.solution.slack, tuple(model.truss.loads))


_shared_bodies = lru_cache(maxsize=256)(Bodies)


@lru_cache(maxsize=256)
def _known_cuts(layout: Hashable) -> dict[str, list[Part]]:
    """Cuts depend on what is joined to what and on no size, so a whole class shares a few."""
    return {}
