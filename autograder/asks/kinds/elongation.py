"""find = "elongation": the change in length of each of some members, from every cause."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from autograder.asks.ask import Ask, Field
from autograder.asks.phrases import words
from autograder.asks.rework import HandSum, Rework
from autograder.asks.signs import LONGER
from autograder.asks.table import AskTable, shared_keys
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.by_hand import rounding_error
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force, Forces
from autograder.mechanics.solve import require_displacements
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Name, added
from autograder.quantities.number import ZERO, Number
from autograder.wording import Phrase
from autograder.working import notation, results
from autograder.working.extensions import Extensions
from autograder.working.real_forces import Wanted
from autograder.working.steps import Line, Section, Step
from autograder.working.writer import SolutionWriter

_CHANGE, _TITLE = Name("ΔL"), notation.words("elongation")
_SENSES = ("longer", "shorter")


@dataclass(frozen=True)
class ElongationAsk(Ask):
    find = "elongation"
    keys = shared_keys("members")
    in_a_grid = True

    members: tuple[str, ...]

    @classmethod
    def read(cls, table: AskTable) -> Self:
        return cls(table.members())

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        require_displacements(analysis.solution)
        units = analysis.truss.units
        for name in self.members:
            yield Field(
                f"elongation:{name}",
                "elongation",
                units.as_displacement(analysis.solution.extensions[name]),
                units.of("displacement"),
                self,
                Name("ΔL", name),
                words("elongation-field", member=name),
                LONGER,
                member=name,
            )

    def peers(self, analysis: Analysis) -> Iterable[Number]:
        return map(analysis.truss.units.as_displacement, analysis.solution.extensions.values())

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        truss, members = analysis.truss, [field.member for field in fields]
        yield words(
            "find-elongation",
            members=members,
            every=len(members) == len(truss.members) > 1,
            together=len(truss.causes) > 1,
            misfit=any(truss.members[name].misfit for name in members),
        )

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted(needed=self.members if "loads" in truss.causes else ())

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: SolutionWriter) -> None:
        members = list(dict.fromkeys(name for ask in asks for name in ask.members))
        writer.sections.append(Section(_TITLE, tuple(_steps(writer, members))))

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        yield _TITLE

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Iterator[Step]:
        for field in fields:
            yield results.answer((field.symbol,), field.value, field.unit.name, _SENSES)

    def rework(self, field: Field, model: Model) -> Rework:
        member = Force("member", field.member)
        return OneExtension(model, "all", model.real, {}, model.material, member)


def _steps(writer: SolutionWriter, members: Sequence[str]) -> Iterator[Step]:
    """A column for each cause, and their sum. A few answers are boxed as well."""
    found = writer.forces_under("all")
    part = replace(writer.truss, members={name: writer.truss.members[name] for name in members})
    extensions = Extensions(part, part.units.displacement)
    rows, unit = extensions.rows, extensions.unit
    forces = {name: found.get(name, ZERO) for name in members}
    sources = [extensions.elastic(forces)] if any(forces.values()) else []
    sources += extensions.free(part.causes)
    changes = {m: notation.clean_total(s.extensions[m] for s in sources) for m in members}
    if sources:
        yield notation.say("elongation-rule", causes=[source.cause for source in sources])
        yield Line(notation.equation(_CHANGE, added(source.formula for source in sources)))
        yield from writer.samples(extensions, [source.cause for source in sources])
        groups = [list(source.data) for source in sources]
        if sources[0].cause == "loads" and sources[1:] and part.linear:
            groups[0].append(rows.column(sources[0].formula, sources[0].extensions, unit))
        groups.append([rows.column(_CHANGE, changes, unit)])
        yield from rows.tables(groups, notation.words("elongation-table"))
    else:
        yield notation.say("no-elongation")
    if len(members) <= results.MOST_BOXES or not any(changes.values()):
        for name, change in changes.items():
            yield results.answer((Name("ΔL", name),), change, unit, _SENSES)


@dataclass(frozen=True)
class OneExtension(Rework):
    member: Force

    @property
    def value(self) -> float:
        return self.terms[self.member]

    @cached_property
    def elastic(self) -> Forces:
        stretch = self.material.stretch(self.member, self.real[self.member])
        return {self.member: stretch * self.model.to_displacement}

    @cached_property
    def free(self) -> Forces:
        return {self.member: self.material.free(self.member) * self.model.to_displacement}

    def uses(self, force: Force, virtual: bool) -> bool:
        return force == self.member and not virtual

    def as_work(self) -> tuple[Forces, float] | None:
        """A member's tension pulls its ends together, against its extension."""
        truss, name = self.model.truss, self.member.name
        pulls = {end: truss.pull(name, end) for end in truss.members[name].ends}
        return self.model.loads(pulls), -self.model.to_displacement

    def by_hand(self) -> HandSum | None:
        model, size = self.model, abs(self.value)
        alone = dict.fromkeys(model.lengths, 0.0) | {self.member: 1.0}
        error = rounding_error(model, alone, self.real, self.material) * model.to_displacement
        sizes = abs(self.elastic[self.member]) + abs(self.free[self.member])
        return HandSum(error / size, sizes / size)


KIND = ElongationAsk
