"""One wrong answer, with all that is needed to work out what each mistake would have given."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from autograder.grading.attempt import Attempt
from autograder.grading.given import Given
from autograder.grading.model import Force, Forces, Material, Model, force_of
from autograder.grading.rows import Row, combinations
from autograder.grading.sums import Sum
from autograder.grading.system import System
from autograder.problems.answers import Field
from autograder.working.bodies import Part


class Guess(NamedTuple):
    """What a mistake would give, and the names that its sentence may use."""

    value: float
    member: str = ""
    joint: str = ""
    axis: str = ""
    body: str = ""


class Balance(NamedTuple):
    """An equation that the student may have used. `body` is joint, whole or section."""

    row: Row[Force]
    part: Part
    body: str
    joint: str


@dataclass(frozen=True)
class Case:
    """`later` are the ids of wrong answers that came after this one, and cannot be its inputs."""

    attempt: Attempt
    given: Given
    later: Collection[str]

    @property
    def model(self) -> Model:
        return self.attempt.model

    @property
    def field(self) -> Field:
        return self.given.field

    @cached_property
    def force(self) -> Force:
        return force_of(self.field)

    @cached_property
    def system(self) -> System | None:
        return self.attempt.system_of(self.field)

    @cached_property
    def sums(self) -> tuple[Sum, ...]:
        """For a movement or an energy: the true sum, then the student's own if it differs."""
        if self.system is not None:
            return ()
        true, own = self.attempt.true_sum(self.field), self.attempt.own_sum(self.field)
        return (true,) if (own.real, own.virtual) == (true.real, true.virtual) else (true, own)

    def with_material(self, change: Callable[[Material], Material | None]) -> Iterator[Guess]:
        """The answer for other member data, for which `change` gives None if nothing differs.

        Forces depend on the data only through the redundants.
        """
        for working in self.sums:
            if material := change(working.material):
                yield Guess(replace(working, material=material).value)
                if self.model.self_stresses:
                    yield Guess(working.with_material(material).value)
        shared = self.field.kind in ("reaction", "force") and self.model.self_stresses
        if shared and (material := change(self.model.material)):
            yield Guess(self.model.real_with(material)[self.force])

    @cached_property
    def inputs(self) -> tuple[Forces, ...]:
        """For a force: the values it may have been found from, as typed and before rounding."""
        if self.system is None:
            return ()
        given = self.system.given.items()
        typed = {**self.system.true, **{force: g.value for force, g in given}}
        unrounded = {**self.system.true, **{force: g.value for force, g in given if g.wrong}}
        return (unrounded,) if typed == unrounded else (unrounded, typed)

    @cached_property
    def balances(self) -> Sequence[Balance]:
        """For a force: the equations that give it, at its first joint first."""
        if self.system is None:
            return ()
        return [
            balance._replace(row=row)
            for balance in self.bodies
            for row in self.usable(balance.part, self.system.bodies.rows(balance.part))
        ]

    @cached_property
    def failed(self) -> Sequence[Balance]:
        return [balance for balance in self.balances if self._fails(balance.row)]

    @cached_property
    def bodies(self) -> Sequence[Balance]:
        """The free bodies that this force is found from, each as yet with no equation."""
        if self.system is None:
            return ()
        bodies, none = self.system.bodies, Row[Force]({})
        found = [
            Balance(none, part, "joint" if (joint := bodies.joint_name(part)) else "section", joint)
            for part in bodies.holding(self.force)
        ]
        if self.force.kind == "reaction":
            whole = Balance(none, bodies.assembly.whole, "whole", "")
            return [whole] if self.system.reactions_first else [*found, whole]
        if self.field.ask.method == "sections":
            cuts = [Balance(none, side, "section", "") for side in bodies.sections(self.force)[:2]]
            return [*cuts, *found]
        return found

    def usable(self, part: Part, rows: Sequence[Row[Force]]) -> list[Row[Force]]:
        """The ways to get this force from these equations, without any answer that came later."""
        assert self.system is not None
        at_joint = self.system.bodies.joint_name(part)
        unknown = self._later.union(self.system.hidden if at_joint else self.system.true)
        others = {f for f in unknown if f.kind == self.force.kind or f in self._later}
        options = combinations(rows, others - {self.force})
        return [r for r in options if self.force in r.terms and self._later.isdisjoint(r.terms)]

    @cached_property
    def terms(self) -> Sequence[tuple[Balance, float, Mapping[Force, float]]]:
        """For each failed equation: the force that it gives, and each other force's part in it."""
        found = []
        for balance in self.failed:
            weights = balance.row.weights(self.force)
            for values in self.inputs:
                parts = {force: w * values[force] for force, w in weights.items() if values[force]}
                found.append((balance, sum(parts.values()), parts))
        return found

    @cached_property
    def _later(self) -> frozenset[Force]:
        system = self.system
        assert system is not None
        later = {force for force, answer in system.given.items() if answer.id in self.later}
        if self.force.kind == "member" and not system.reactions_first:
            later.update(
                r for r in system.bodies.reactions if system.order[r] > system.order[self.force]
            )
        return frozenset(later - {self.force})

    def _fails(self, row: Row[Force]) -> bool:
        expected = row.solve(self.force, self.inputs[-1])
        return abs(self.given.value - expected) > self.given.band(expected)


def at(balance: Balance, value: float, member: str = "") -> Guess:
    return Guess(value, member, balance.joint, balance.row.axis, balance.body)
