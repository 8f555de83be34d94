"""The equilibrium equations of any free body, under one set of loads."""

from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from autograder.grading.model import Force, Model
from autograder.grading.rows import Row, without
from autograder.mechanics import vectors
from autograder.mechanics.free_bodies.bodies import Assembly, Part, Pull
from autograder.mechanics.free_bodies.sections import Cutter
from autograder.quantities.number import ONE


@dataclass(frozen=True)
class Bodies:
    """`loads` are the load components that act. They are terms of the equations like any force."""

    model: Model
    loads: Collection[Force]
    _rows: dict[Part, Sequence[Row[Force]]] = field(default_factory=dict, compare=False)

    @property
    def assembly(self) -> Assembly:
        return self.model.assembly

    @cached_property
    def pieces(self) -> tuple[Part, ...]:
        """Each joint or rigid body, from left to right."""
        joints, on = self.assembly.truss.joints, self.assembly.pieces
        ordered = sorted(on, key=lambda piece: vectors.sample(joints[on[piece][0]]))
        return tuple(frozenset([piece]) for piece in ordered)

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
        return sum(self.assembly.piece_of[joint] in part for joint in self._ends(force)) == 1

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
            pulls = dict(self._pulls(part))
            rows = [
                Row(
                    {f: share for f, pull in pulls.items() if (share := axis.share(pull))},
                    axis.name if axis.centre is None else "",
                )
                for axis in self.assembly.basic_axes(part)
            ]
            rows += [row for joint, row in self._roller_rows if self._inside(joint, part)]
            pins = (force for force in pulls if force.kind == "pin")
            self._rows[part] = without([row for row in rows if row.terms], pins)
        return self._rows[part]

    def _pulls(self, part: Part) -> Iterator[tuple[Force, Pull]]:
        members = self.model.truss.members
        for key, pull in self.assembly.acting(part).items():
            if key in members:
                yield Force("member", key), pull
            elif key not in self.assembly.reactions:
                yield Force("pin", key), pull
        yield from ((f, pull) for f, pull in self._outside.items() if pull.piece in part)

    def _inside(self, joint: str, part: Part) -> bool:
        return self.assembly.piece_of[joint] in part

    @cached_property
    def reactions(self) -> tuple[Force, ...]:
        """Each component that can act, a roller's before a pin's as they are usually found."""
        truss = self.assembly.truss
        held = [restraint.joint for restraint in truss.restraints]
        components = (
            Force("reaction", restraint.joint, axis)
            for restraint in sorted(truss.restraints, key=lambda r: held.count(r.joint))
            for axis, part in zip(truss.axes, restraint.direction, strict=True)
            if part
        )
        return tuple(components)

    @cached_property
    def _outside(self) -> Mapping[Force, Pull]:
        ways = {axis.name: axis.way for axis in self.assembly.force_axes}
        outside = (*self.reactions, *self.loads)
        return {f: self.assembly.pull(f.name, ways[f.axis], ONE) for f in outside}

    @cached_property
    def _roller_rows(self) -> list[tuple[str, Row[Force]]]:
        """An inclined roller's reaction is asked as components, which must keep its direction."""
        truss, rows = self.assembly.truss, []
        for joint, support in truss.supports.items():
            normal = dict(zip(truss.axes, vectors.sample(support.normal or ()), strict=False))
            parts = [force for force in self.reactions if force.name == joint and normal]
            for other in parts[1:]:
                terms = {parts[0]: normal[other.axis], other: -normal[parts[0].axis]}
                rows.append((joint, Row(terms)))
        return rows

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
