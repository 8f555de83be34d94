"""The equations from which a student may have found one force."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from autograder.base.cached import cached_property
from autograder.base.quick import quick_dataclass
from autograder.grading.follow_through.system import System
from autograder.mechanics.floats.rows import Row, combinations, isolating
from autograder.mechanics.floats.statics import Force, Forces
from autograder.mechanics.free_bodies.bodies import Part


class Place(NamedTuple):
    """Where an equation is written. `body` is joint, whole, section, or sum for a table."""

    body: str = ""
    joint: str = ""
    axis: str = ""


class Step(NamedTuple):
    """One equation solved for the force: `value` is the sum of the other forces' `parts`."""

    place: Place
    row: Row[Force]
    value: float
    parts: Mapping[Force, float]


@quick_dataclass
class Derivation:
    """`later` are the ids of wrong answers that came after this one, and cannot be its inputs."""

    system: System
    force: Force
    later: Collection[str]

    @cached_property
    def inputs(self) -> tuple[Forces, ...]:
        """The values it may have been found from: before rounding, and as they were typed."""
        system = self.system
        unrounded = {**system.true, **{force: system.values[force] for force in system.wrong}}
        return (unrounded,) if system.values == unrounded else (unrounded, system.values)

    @cached_property
    def bodies(self) -> Mapping[Part, Place]:
        """The free bodies that it is usually found from, the likeliest first."""
        bodies = self.system.bodies
        ends = {
            part: Place("joint", joint) if (joint := bodies.joint_name(part)) else Place("section")
            for part in bodies.holding(self.force)
        }
        if self.force.kind == "reaction":
            whole = {bodies.assembly.whole: Place("whole")}
            return whole if self.system.reactions_first else ends | whole
        if self.system.given[self.force].field.ask.method == "sections":
            sides = sorted(bodies.sections(self.force), key=self._unseen_members)[:2]
            # A joint with a member that was never found is none that this student used.
            seen = {part: at for part, at in ends.items() if not self._unseen_members(part)}
            return dict.fromkeys(sides, Place("section")) | (seen if sides else ends)
        return ends

    def _unseen_members(self, part: Part) -> int:
        return len(self.system.bodies.acting(self.system.hidden_members, part))

    @cached_property
    def equations(self) -> Sequence[tuple[Place, Row[Force]]]:
        return [
            (Place(place.body, place.joint, row.axis), row)
            for part, place in self.bodies.items()
            for row in self.usable(place, self.system.bodies.rows(part))
        ]

    @cached_property
    def failed(self) -> Sequence[Step]:
        """The equations that the student's value does not satisfy, with each set of inputs."""
        found = []
        for place, row in (equation for equation in self.equations if self._fails(equation[1])):
            weights = row.weights(self.force)
            for values in self.inputs:
                parts = {force: w * values[force] for force, w in weights.items() if values[force]}
                found.append(Step(place, row, sum(parts.values()), parts))
        return found

    def usable(self, place: Place, rows: Sequence[Row[Force]]) -> list[Row[Force]]:
        """The ways to get this force from these equations, without anything found after it."""
        unknown = self.system.hidden if place.joint else self.system.true
        others = self._after.union(f for f in unknown if f.kind == self.force.kind)
        options = combinations(rows, others - {self.force})
        return [r for r in options if self.force in r.terms and self._after.isdisjoint(r.terms)]

    def paired(self, rows: Sequence[Row[Force]]) -> list[Row[Force]]:
        """Likewise, for a force found together with another wrong one, and not from it."""
        mates = (force for force in self.system.wrong if force != self.force)
        here = (mate for mate in mates if any(mate in row.terms for row in rows))
        found = (isolating(rows, self.force, [mate]) for mate in here)
        return [row for row in found if row and self._after.isdisjoint(row.terms)]

    def needs_unseen(self, place: Place) -> bool:
        """Whether it takes a force that the student did not give to show that this place fails."""
        if not place.body:
            return False
        hidden = self.system.hidden
        here = [step for step in self.failed if step.place == place]
        return bool(here) and not any(hidden.isdisjoint(step.parts) for step in here)

    def balances(self, part: Part) -> bool:
        """Whether the student's values satisfy every equation here that has this force."""
        rows = self.system.bodies.rows(part)
        return not any(self._fails(row) for row in rows if self.force in row.terms)

    @cached_property
    def _after(self) -> frozenset[Force]:
        system = self.system
        after = {force for force, given in system.given.items() if given.id in self.later}
        if self.force.kind == "member" and not system.reactions_first:
            own = system.order[self.force]
            after.update(force for force in system.bodies.reactions if system.order[force] > own)
        return frozenset(after - {self.force})

    def _fails(self, row: Row[Force]) -> bool:
        given, expected = self.system.given[self.force], row.solve(self.force, self.system.values)
        return abs(given.value - expected) > given.band(expected)
