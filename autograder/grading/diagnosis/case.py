"""One wrong answer, with all that is needed to work out what each mistake would have given."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from autograder.asks.ask import Field
from autograder.asks.rework import Rework
from autograder.base.cached import cached_property
from autograder.base.quick import quick_dataclass
from autograder.grading.diagnosis.derivation import Derivation, Place, Step
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.given import Given, force_of
from autograder.mechanics.floats.material import Material
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.truss import Loads


class Guess(NamedTuple):
    """What a mistake would give. Its sentence may name a member or joint, and the place.

    `others` are the names that would do as well.
    """

    value: float
    name: str = ""
    place: Place = Place()
    others: tuple[str, ...] = ()


@quick_dataclass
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
    def derivation(self) -> Derivation | None:
        """For a reaction, or a real or virtual force."""
        system = self.attempt.system_of(self.field)
        return Derivation(system, self.force, self.later) if system else None

    @property
    def failed(self) -> Sequence[Step]:
        return self.derivation.failed if self.derivation else ()

    @cached_property
    def sums(self) -> tuple[Rework, ...]:
        """For a result beyond the forces: the true sum, then the student's own if it differs."""
        if self.derivation:
            return ()
        true, own = self.attempt.true_sum(self.field), self.attempt.own_sum(self.field)
        return (true,) if (own.real, own.virtual) == (true.real, true.virtual) else (true, own)

    @property
    def depends_on_material(self) -> bool:
        """Forces do so only through the redundants."""
        return bool(self.sums or (self.field.real_force and self.model.self_stresses))

    @cached_property
    def reworked(self) -> list[float]:
        """What the step rightly gives from the student's own earlier values."""
        if not (found := self.derivation):
            return [self.sums[-1].value]
        return [row.solve(self.force, own) for _, row in found.equations for own in found.inputs]

    @cached_property
    def _slips(self) -> dict[str, list[Guess]]:
        field, found = self.field, defaultdict(list)
        reworks = self.sums or (() if field.virtual else (self.attempt.true_sum(field),))
        for rework in reworks:
            for slip in field.ask.slips(field, rework):
                found[slip.mistake].append(Guess(slip.value, slip.name))
        return found

    def multiples(self, *factors: float) -> Iterator[Guess]:
        """Of the key, and of what the student's own N and n give."""
        values = [self.given.key, self.sums[1].value] if self.sums[1:] else [self.given.key]
        return iter([Guess(factor * value) for value in values for factor in factors])

    def from_the_ask(self, mistake: str) -> Sequence[Guess]:
        """What this kind of ask says that the mistake would give."""
        field, slips = self.given.field, self._slips.get(mistake, ())
        if field.virtual or mistake not in field.ask.wrong_factors:
            return slips
        return [*self.multiples(*field.ask.wrong_factors[mistake]), *slips]

    def with_loads(self, loads: Loads) -> Iterator[Guess]:
        """The answer, had the truss carried these."""
        yield Guess(self.field.in_floats(self.model.with_truss(self.model.truss.with_loads(loads))))

    def with_material(self, change: Callable[[Material], Material | None]) -> Iterator[Guess]:
        """The answer for other member data, for which `change` gives None if nothing differs.

        Forces depend on the data only through the redundants.
        """
        for working in self.sums:
            if material := change(working.material):
                yield Guess(replace(working, material=material).value)
                if self.model.self_stresses:
                    yield Guess(working.with_material(material).value)
        shared = self.field.real_force and self.model.self_stresses
        if shared and (material := change(self.model.material)):
            yield Guess(self.model.real_with(material)[self.force])
