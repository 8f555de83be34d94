"""find = "strain": the axial strain in each of some members, with any thermal strain.

A member that was made too long is not strained by that, so a misfit counts only through its force.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from autograder.asks.ask import Field
from autograder.asks.each_member import MemberAsk, OneExtension, values_by_member
from autograder.asks.rework import Rework, Slip
from autograder.asks.signs import LONGER, TENSION, SignRule
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Formula, Name, Product, Ratio, added
from autograder.quantities.number import Number
from autograder.quantities.units import PLAIN, Unit
from autograder.working.case import Values
from autograder.working.extensions import AE, STRETCH, Extensions, L, N
from autograder.working.member_limits import figures_for
from autograder.working.notation import amount, equation, say, words
from autograder.working.steps import Line, Step, StepColumn
from autograder.working.tables import Rows

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter

_MICRO = (
    *(mu + rest for mu in "μµ" for rest in ("ε", "strain", "m/m", "in/in", "")),
    *("ue", "microstrain", "microstrains"),
)
_ENDINGS = {"%": Fraction(1, 100), **dict.fromkeys(_MICRO, Fraction(1, 10**6))}
_THERMAL = Product((Name("α"), Name("ΔT")))


@dataclass(frozen=True)
class StrainAsk(MemberAsk):
    find = "strain"
    letter = Name("ε")
    sign = SignRule(LONGER.positive, {**LONGER.senses, **TENSION.senses})
    senses = ("longer", "shorter")
    own_mistakes = ("radius-for-diameter", "elongation-for-strain")

    def value_in(self, analysis: Analysis, member: str) -> Number:
        truss = analysis.truss
        return (analysis.stretch(member) + truss.thermal_extension(member)) / truss.lengths[member]

    def units(self, truss: Truss, symbolic: bool) -> tuple[Unit, Unit]:
        return PLAIN, PLAIN

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        return (replace(field, endings=_ENDINGS) for field in super().fields(analysis))

    def steps(self, writer: "SolutionWriter", fields: Sequence[Field]) -> Iterator[Step]:
        part, forces = self.part_of(writer.analysis.truss), self.forces(writer)
        rows = Rows(self.members, bool(part.symbols))
        heat = {name: member.alpha * member.temperature for name, member in part.members.items()}
        loaded, heated = any(forces.values()), any(heat.values())
        if not loaded and not heated:
            yield say("no-strain")
            return
        bars = all(member.rigidity for member in part.members.values())
        elastic: Formula = Ratio(N, AE) if bars else Ratio(STRETCH, L)
        terms = [term for term, acts in ((elastic, loaded), (_THERMAL, heated)) if acts]
        yield say("strain-rule", loaded=loaded, heated=heated, bars=bars, stretch=STRETCH)
        yield Line(equation(self.letter, added(terms)))
        columns: list[StepColumn] = []
        if loaded:
            yield from _sample(part, forces) if bars else ()
            columns += _elastic_columns(part, forces, rows, bars)
        if loaded and heated:
            strains = {m: part.stretch(m, forces[m]) / part.lengths[m] for m in self.members}
            columns += [rows.column(elastic, strains), rows.column(_THERMAL, heat)]
        elif heated:
            columns.append(Extensions(part, part.units.length).heating_data[-1])
        strain = rows.column(self.letter, values_by_member(fields))
        yield from rows.tables([columns, [strain]], words("strain-table"))

    def rework(self, field: Field, model: Model) -> Rework:
        member, material = Force("member", field.member), replace(model.material, misfit={})
        return OneExtension(
            model, "all", model.real, {}, material, member, 1 / model.lengths[member]
        )

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        yield from super().slips(field, rework)
        change = rework.value * rework.model.lengths[Force("member", field.member)]
        for scale in (1, rework.model.to_displacement):
            yield Slip("elongation-for-strain", change * scale)


def _sample(truss: Truss, forces: Values) -> Iterator[Step]:
    name = next(name for name, force in forces.items() if force)
    member, force = truss.members[name], forces[name]
    figures = figures_for(truss.units, (force, member.rigidity))
    if member.A and member.E and figures.force:
        below = Product((figures.factor(member.A, 0, 2), figures.factor(member.E, 1, -2)))
        strain = amount(force / (member.A * member.E), "")
        yield say("sample-strain", member=name)
        yield Line(
            equation(Ratio(Name("N", name), AE), Ratio(figures.of(force, 1, 0), below), strain)
        )


def _elastic_columns(truss: Truss, forces: Values, rows: Rows, bars: bool) -> list[StepColumn]:
    units = truss.units
    force = rows.column(N, forces, units.force)
    if bars:
        rigidities = {name: member.rigidity for name, member in truss.members.items()}
        return [force, rows.column(AE, rigidities, units.force)]
    stretches = {name: truss.stretch(name, forces[name]) for name in truss.members}
    lengths = rows.column(L, truss.lengths, units.length)
    return [force, rows.column(STRETCH, stretches, units.length), lengths]


KIND = StrainAsk
