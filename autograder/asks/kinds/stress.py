"""find = "stress": the axial stress N/A in each of some members."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from autograder.asks.ask import Field
from autograder.asks.each_member import MemberAsk, values_by_member
from autograder.asks.rework import OneForce, Rework, conversion
from autograder.asks.signs import TENSION
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.strength import area_of
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Name, Ratio
from autograder.quantities.number import Number
from autograder.quantities.units import STRESSES, Unit
from autograder.working.member_limits import Figures, figures_for
from autograder.working.notation import amount, equation, say, words
from autograder.working.results import SENSES
from autograder.working.steps import Line, Step
from autograder.working.tables import Rows

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter


@dataclass(frozen=True)
class StressAsk(MemberAsk):
    find = "stress"
    letter = Name("σ")
    sign = TENSION
    senses = SENSES["member"]
    own_mistakes = ("radius-for-diameter",)

    def value_in(self, analysis: Analysis, member: str) -> Number:
        return analysis.solution.forces[member] / area_of(analysis.truss, member)

    def units(self, truss: Truss, symbolic: bool) -> tuple[Unit, Unit]:
        own = truss.units.of("stress")
        return own, own if symbolic else truss.units.of_stresses

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        """A formula is in the truss's own units, but one in megapascals, say, passes too."""
        usual = analysis.truss.units.of_stresses
        for field in super().fields(analysis):
            yield field if field.unit == usual else replace(field, file_unit=usual)

    def steps(self, writer: "SolutionWriter", fields: Sequence[Field]) -> Iterator[Step]:
        truss, forces, unit = writer.analysis.truss, self.forces(writer), fields[0].unit.name
        areas = {name: area_of(truss, name) for name in self.members}
        if not (example := next((field for field in fields if field.value), None)):
            yield say("no-stress")
            return
        name, small = example.member, figures_for(truss.units, (*forces.values(), *areas.values()))
        # In newtons and millimetres, say, the quotient is in megapascals with no more ado.
        figures = Figures(truss.units, *STRESSES.get(unit, ()))
        put_in = Ratio(figures.of(forces[name], 1, 0), figures.of(areas[name], 0, 2))
        formula = Ratio(Name("N", name), Name("A", name))
        yield say("stress-rule", member=name, several=len(fields) > 1)
        yield Line(equation(example.symbol, formula, put_in, amount(example.value, unit)))
        rows = Rows(self.members, bool(truss.symbols))
        sizes = {name: small.size(area, 0, 2) for name, area in areas.items()}
        columns = [
            rows.column(Name("N"), forces, truss.units.force),
            rows.column(Name("A"), sizes, small.unit(0, 2) or truss.units.of("area").name),
            rows.column(self.letter, values_by_member(fields), unit),
        ]
        yield from rows.tables([columns], words("stress-table")) if len(fields) > 1 else ()

    def rework(self, field: Field, model: Model) -> Rework:
        factor = conversion(model, "stress", field.unit) / model.rough(
            area_of(model.truss, field.member)
        )
        member = Force("member", field.member)
        return OneForce(model, "all", model.real, {}, model.material, member, factor)


KIND = StressAsk
