"""What the asks with a result in each member share, such as a stress or a change in length."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Self

from autograder.asks.ask import Ask, Field
from autograder.asks.phrases import words
from autograder.asks.rework import HandSum, Rework, Slip
from autograder.asks.sections import mistaken_trusses
from autograder.asks.signs import SignRule
from autograder.asks.table import AskTable, shared_keys
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.by_hand import rounding_error
from autograder.mechanics.floats.statics import Force, Forces
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Name
from autograder.quantities.number import ZERO, Number
from autograder.quantities.units import Unit, convert
from autograder.wording import Phrase
from autograder.working import notation
from autograder.working.case import Values
from autograder.working.real_forces import Wanted
from autograder.working.results import MOST_BOXES, Senses, answer
from autograder.working.steps import Section, Step

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter


@dataclass(frozen=True)
class MemberAsk(Ask):
    keys = shared_keys("members")
    in_a_grid = True
    letter: ClassVar[Name]
    sign: ClassVar[SignRule | None]
    senses: ClassVar[Senses | None]

    members: tuple[str, ...]

    @abstractmethod
    def value_in(self, analysis: Analysis, member: str) -> Number:
        """In the first of its `units`."""

    @abstractmethod
    def units(self, truss: Truss, symbolic: bool) -> tuple[Unit, Unit]:
        """The truss's own unit for it, and the unit of the answers."""

    @abstractmethod
    def steps(self, writer: "SolutionWriter", fields: Sequence[Field]) -> Iterable[Step]:
        """The rule, and the table that holds every answer."""

    @classmethod
    def read(cls, table: AskTable) -> Self:
        return cls(table.members())

    def name_of(self, member: str) -> Name:
        return replace(self.letter, sub=f"{self.letter.sub},{member}".removeprefix(","))

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        values = {name: self.value_in(analysis, name) for name in self.members}
        own, unit = self.units(analysis.truss, any(value.symbols for value in values.values()))
        for name, value in values.items():
            yield Field(
                f"{self.find}:{name}",
                self.find,
                convert(value, own, unit),
                unit,
                self,
                self.name_of(name),
                words(f"{self.find}-field", member=name),
                self.sign,
                member=name,
            )

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        truss, members = analysis.truss, [field.member for field in fields]
        yield words(
            f"find-{self.find}",
            members=members,
            every=len(members) == len(truss.members) > 1,
            together=len(truss.causes) > 1,
            heated=any(truss.members[name].temperature for name in members),
            misfit=any(truss.members[name].misfit for name in members),
        )

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted(needed=self.members if "loads" in truss.causes else (), areas=True)

    def forces(self, writer: "SolutionWriter") -> Values:
        found = writer.forces_under("all")
        return {name: found.get(name, ZERO) for name in self.members}

    def part_of(self, truss: Truss) -> Truss:
        """Only its own members, for the rows of a table."""
        return replace(truss, members={name: truss.members[name] for name in self.members})

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: "SolutionWriter") -> None:
        joint_ask = cls(tuple(dict.fromkeys(name for ask in asks for name in ask.members)))
        fields = list(joint_ask.fields(writer.analysis))
        steps = list(joint_ask.steps(writer, fields))
        if len(fields) <= MOST_BOXES or not any(field.value for field in fields):
            steps += joint_ask.results(writer.analysis, fields)
        writer.sections.append(Section(notation.words(cls.find), tuple(steps)))

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        yield notation.words(self.find)

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Iterator[Step]:
        return (answer((f.symbol,), f.value, f.unit.name, self.senses) for f in fields)

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        """The member's own section mistaken, with the same force in it."""
        for mistake, truss in mistaken_trusses(rework.model.truss):
            mistaken = self.rework(field, rework.model.with_truss(truss))
            yield Slip(mistake, replace(mistaken, real=rework.real).value)


def values_by_member(fields: Sequence[Field]) -> Mapping[str, Number]:
    return {field.member: field.value for field in fields}


@dataclass(frozen=True)
class OneExtension(Rework):
    """An answer that is `scale` times one member's change in length."""

    member: Force
    scale: float

    @property
    def value(self) -> float:
        return self.terms[self.member]

    @cached_property
    def elastic(self) -> Forces:
        stretch = self.material.stretch(self.member, self.real[self.member])
        return {self.member: stretch * self.scale}

    @cached_property
    def free(self) -> Forces:
        return {self.member: self.material.free(self.member) * self.scale}

    def uses(self, force: Force, virtual: bool) -> bool:
        return force == self.member and not virtual

    def as_force(self) -> tuple[Force, float] | None:
        slope = self.material.stretch(self.member, 1.0) * self.scale
        return (self.member, slope) if slope and self.model.truss.linear else None

    def as_work(self) -> tuple[Forces, float] | None:
        """A member's tension pulls its ends together, against its extension."""
        truss, name = self.model.truss, self.member.name
        pulls = {end: truss.pull(name, end) for end in truss.members[name].ends}
        return None if name in self.model.solution.slack else (self.model.loads(pulls), -self.scale)

    def by_hand(self) -> HandSum | None:
        model, size = self.model, abs(self.value)
        alone = dict.fromkeys(self.real, 0.0) | {self.member: 1.0}
        error = rounding_error(model, alone, self.real, self.material) * self.scale
        sizes = abs(self.elastic[self.member]) + abs(self.free[self.member])
        return HandSum(error / size, sizes / size)
