"""find = "buckling": Euler's load for each of some members, as a positive force."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from autograder.asks.ask import Field
from autograder.asks.each_member import MemberAsk, values_by_member
from autograder.asks.phrases import end_conditions
from autograder.asks.rework import FromTheData, Rework
from autograder.asks.sections import SECTION_MISTAKES
from autograder.asks.signs import SignRule
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.model import Model
from autograder.mechanics.strength import euler_load
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Name
from autograder.quantities.number import Number
from autograder.quantities.units import Unit
from autograder.wording import Phrase, phrase
from autograder.working.member_limits import euler_line, figures_for, second_moments
from autograder.working.notation import say, words
from autograder.working.real_forces import Wanted
from autograder.working.steps import Step
from autograder.working.tables import Rows

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter


@dataclass(frozen=True)
class BucklingAsk(MemberAsk):
    find = "buckling"
    letter = Name("P", "cr")
    sign = SignRule(phrase("statement.compression"), {"compression": 1})
    senses = None
    geometric = True
    own_mistakes = SECTION_MISTAKES

    def value_in(self, analysis: Analysis, member: str) -> Number:
        return euler_load(analysis.truss, member)

    def units(self, truss: Truss, symbolic: bool) -> tuple[Unit, Unit]:
        return truss.units.of("force"), truss.units.of("force")

    def assumptions(self, truss: Truss) -> Iterator[Phrase]:
        yield end_conditions(truss, named=True)

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted()

    def steps(self, writer: "SolutionWriter", fields: Sequence[Field]) -> Iterator[Step]:
        truss, first = self.part_of(writer.analysis.truss), fields[0]
        yield from second_moments(truss, self.members)
        yield say("euler-rule", member=first.member, several=len(fields) > 1)
        yield euler_line(truss, first.member, first.value)
        if len(fields) == 1:
            return
        rows, members = Rows(self.members, bool(truss.symbols)), truss.members.items()
        figures = figures_for(truss.units, (member.I for _, member in members))
        seconds = {name: member.I and figures.size(member.I, 0, 4) for name, member in members}
        factors = {name: member.effective_length for name, member in members}
        columns = [rows.column(Name("L"), truss.lengths, truss.units.length)]
        if any(factor != 1 for factor in factors.values()):
            columns.append(rows.column(Name("K"), factors))
        columns.append(rows.column(Name("I"), seconds, figures.unit(0, 4)))
        columns.append(rows.column(self.letter, values_by_member(fields), first.unit.name))
        yield from rows.tables([columns], words("buckling-table"))

    def rework(self, field: Field, model: Model) -> Rework:
        load = model.rough(euler_load(model.truss, field.member))
        return FromTheData(model, "all", model.real, {}, model.material, load)


KIND = BucklingAsk
