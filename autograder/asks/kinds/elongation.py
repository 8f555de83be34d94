"""find = "elongation": the change in length of each of some members, from every cause."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from autograder.asks.ask import Field
from autograder.asks.each_member import MemberAsk, OneExtension, values_by_member
from autograder.asks.rework import Rework, conversion
from autograder.asks.signs import LONGER
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Name, added
from autograder.quantities.number import Number
from autograder.quantities.units import Unit
from autograder.working.extensions import Extensions
from autograder.working.notation import equation, say, words
from autograder.working.steps import Line, Step

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter


@dataclass(frozen=True)
class ElongationAsk(MemberAsk):
    find = "elongation"
    letter = Name("ΔL")
    sign = LONGER
    senses = ("longer", "shorter")
    own_mistakes = ("radius-for-diameter",)

    def value_in(self, analysis: Analysis, member: str) -> Number:
        return analysis.stretch(member) + analysis.truss.free_extension(member)

    def units(self, truss: Truss, symbolic: bool) -> tuple[Unit, Unit]:
        return truss.units.of("length"), truss.units.of("displacement")

    def peers(self, analysis: Analysis) -> Iterable[Number]:
        return map(analysis.truss.units.as_displacement, analysis.solution.extensions.values())

    def steps(self, writer: "SolutionWriter", fields: Sequence[Field]) -> Iterator[Step]:
        """A column for each cause, and their sum."""
        part, forces, unit = (
            self.part_of(writer.analysis.truss),
            self.forces(writer),
            fields[0].unit,
        )
        extensions = Extensions(part, unit.name)
        sources = [extensions.elastic(forces)] if any(forces.values()) else []
        sources += extensions.free(part.causes)
        if not sources:
            yield say("no-elongation")
            return
        causes, rows = [source.cause for source in sources], extensions.rows
        yield say("elongation-rule", causes=causes)
        yield Line(equation(self.letter, added(source.formula for source in sources)))
        yield from writer.samples(extensions, causes)
        groups = [list(source.data) for source in sources]
        if causes[0] == "loads" and causes[1:] and part.linear:
            groups[0].append(rows.column(sources[0].formula, sources[0].extensions, unit.name))
        groups.append([rows.column(self.letter, values_by_member(fields), unit.name)])
        yield from rows.tables(groups, words("elongation-table"))

    def rework(self, field: Field, model: Model) -> Rework:
        member, scale = Force("member", field.member), conversion(model, "length", field.unit)
        return OneExtension(model, "all", model.real, {}, model.material, member, scale)


KIND = ElongationAsk
