"""find = "size": the least area, or diameter of solid rod, that serves all of some members."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self

from autograder.asks.ask import Field, OwnAnswer
from autograder.asks.governing import (
    FACTOR,
    LIMIT_KEYS,
    Bound,
    Demand,
    Governed,
    GoverningAsk,
    column,
)
from autograder.asks.phrases import words
from autograder.asks.rework import Rework
from autograder.asks.table import AskTable
from autograder.base.errors import InputError
from autograder.base.keys import Key
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.data.cross_sections import Round
from autograder.mechanics.floats.model import Model
from autograder.mechanics.solve import solve
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.strength import MemberLimit
from autograder.mechanics.truss import Member, Truss
from autograder.quantities.formula import (
    PI,
    Brackets,
    Digits,
    Formula,
    Minus,
    Name,
    Power,
    Product,
    Ratio,
    Root,
)
from autograder.quantities.number import ONE, Number, symbol
from autograder.quantities.units import Unit, convert, unit
from autograder.working.member_limits import buckling_length, figures_for
from autograder.working.notation import equation, shown, times
from autograder.working.real_forces import Wanted
from autograder.working.steps import Line, Step, StepColumn

_MEASURES = ("area", "diameter")
_OF = Key(
    'Which size to find: "area", or the "diameter" of a solid rod.', {"enum": list(_MEASURES)}
)
_ROD = {
    limit: equation(
        Name(letter), Ratio(Product((PI, Power(Name("d"), Digits(power)))), Digits(below))
    )
    for limit, letter, power, below in (("allowable", "A", "2", "4"), ("buckling", "I", "4", "64"))
}
_AT_LEAST = {"≥": "=", ">=": "="}
_ALLOWED = Name("σ", "allow")


@dataclass(frozen=True)
class SizeAsk(GoverningAsk):
    find = "size"
    keys = LIMIT_KEYS | {"of": _OF, "factor": FACTOR}
    largest_governs = True

    of: str

    @classmethod
    def read(cls, table: AskTable) -> Self:
        ask = cls(table.entries.choice("of", _MEASURES, "area")).with_limits(table)
        if ask.of == "area" and "buckling" in ask.against:
            raise InputError(
                'an area alone does not say when a member buckles. Write of = "diameter".'
            )
        for name in ask.members:
            ask._check(name, table.truss.members[name])
        return ask

    def _check(self, name: str, member: Member) -> None:
        limits = (member.allow_tension, member.allow_compression)
        if "allowable" in self.against and any(x and x.kind == "force" for x in limits):
            raise InputError(
                f"the limit on member {name} is a force, which no size changes. Give a stress, "
                'such as "150 MPa", or leave the member out of `members`.'
            )
        if self.of == "diameter" and member.section and member.section.shape != "rod":
            raise InputError(
                f"member {name} is a {member.section.shape}, and a diameter is found only for a "
                'solid rod. Remove its section, or write of = "area".'
            )

    @property
    def name(self) -> Name:
        return Name("A" if self.of == "area" else "d", "min")

    def completed(self, truss: Truss) -> Truss:
        """An indeterminate truss is solved with the letter A for the area that is to be found."""
        members = truss.members
        bare = all(m.E and not m.A and name in self.members for name, m in members.items())
        counters = 0 < len(truss.cables) < len(members)  # Statics alone decides between those.
        if not bare or counters or "A" in truss.symbols or Equilibrium(truss).degree <= 0:
            return truss
        lettered = {name: replace(member, A=symbol("A")) for name, member in members.items()}
        return replace(truss, members=lettered, symbols=(*truss.symbols, "A"))

    def sought(self, truss: Truss) -> frozenset[str]:
        areas = (truss.members[name].A for name in self.members)
        return frozenset(symbol for area in areas if area for symbol in area.symbols)

    def member_data(self, truss: Truss) -> Truss:
        """Each limit is that of a member of size 1."""
        return self._sized(truss, ONE)

    def _sized(self, truss: Truss, size: Number) -> Truss:
        rod = Round(size) if self.of == "diameter" else None
        area, second = (rod.area, rod.least_I) if rod else (size, None)
        sized = {
            name: replace(member, section=rod, A=area, I=second, E=member.modulus, EA=None)
            for name in self.members
            if (member := truss.members[name])
        }
        return replace(truss, members={**truss.members, **sized})

    def bound(self, truss: Truss, limit: MemberLimit, demand: Demand) -> Number:
        """An allowable force grows with the area, and a buckling load with its square."""
        power = 1 if self.of == "area" else 4 if limit.mode == "buckling" else 2
        return (1 / super().bound(truss, limit, demand)) ** Fraction(1, power)

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        truss = analysis.truss
        if analysis.solution.degree:
            self._require_steady_forces(analysis)
        least = self.governing(self.bounds(analysis)).value
        own, small = self._own_unit(truss), truss.units.small_length
        wanted = own if least.symbols else unit(f"{small}²" if self.of == "area" else small)
        label = words("size-subject", of=self.of)
        value = convert(least, own, wanted)
        yield Field(self.id, "size", value, wanted, self, self.name, label, synonyms=_AT_LEAST)

    def _own_unit(self, truss: Truss) -> Unit:
        return truss.units.of("area" if self.of == "area" else "length")

    def _require_steady_forces(self, analysis: Analysis) -> None:
        for size in (ONE / 16, ONE / 32):
            sized = self._sized(analysis.truss, size)
            stiff = all(sized.members[name].stiff for name in self.members)
            forces = solve(sized).forces if stiff else {}
            for name, force in analysis.solution.forces.items():
                if not stiff or abs((forces[name] - force).sample()) > 1e-9 * abs(force.sample()):
                    raise InputError(
                        "the truss is indeterminate, and its forces change with this size. Size "
                        "all the members together, give them no A, and keep only loads."
                    )

    def sentence_values(self, truss: Truss) -> dict[str, object]:
        rod = [_ROD[limit] for limit in self.against]
        return super().sentence_values(truss) | {"of": self.of, "rod": rod}

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted(needed=self.members)

    def preliminaries(self, truss: Truss, bounds: Sequence[Bound]) -> Iterator[Step]:
        return iter(())

    def limit_lines(self, truss: Truss, limit: MemberLimit) -> Iterator[Step]:
        return iter(())

    def worked_lines(self, truss: Truss, bound: Bound, unit: Unit) -> Iterator[Line]:
        name, size = bound.limit.member, abs(bound.demand.growing)
        buckles, modulus = bound.limit.mode == "buckling", truss.members[name].modulus
        stress = modulus if buckles else _allowed_stress(truss, bound.limit)
        assert stress, "it has this limit"
        figures = figures_for(truss.units, (size, stress, bound.value))
        factor = [shown(self.factor)] if self.factor != 1 else []
        lengths = buckling_length(truss, name, figures)
        formula = self._solved_for_size(
            [
                *factor,
                Name("N", name) if bound.demand.growing > 0 else Brackets(Minus(Name("N", name))),
            ],
            Name("E") if buckles else _ALLOWED,
            lengths[0] if buckles else None,
        )
        put_in = self._solved_for_size(
            [*factor, figures.factor(size, 1, 0)],
            figures.factor(stress, 1, -2),
            lengths[1] if buckles else None,
        )
        least = figures.of(bound.value, 0, 2 if self.of == "area" else 1)
        yield Line(equation(replace(self.name, sub=name), formula, put_in, least))

    def _solved_for_size(
        self, force: list[Formula], stress: Formula, length: Formula | None
    ) -> Formula:
        """`length` is (KL)² where buckling is the limit, and `stress` is then E."""
        if length is not None:
            below = Product((Power(PI, Digits("3")), stress))
            fourth = Ratio(times(Digits("64"), *force, length), below)
            return Power(Brackets(fourth), Ratio(Digits("1"), Digits("4")))
        if self.of == "diameter":
            return Root(Ratio(times(Digits("4"), *force), Product((PI, stress))))
        return Ratio(_bare(times(*force)), _bare(stress))

    def columns(self, truss: Truss, bounds: Sequence[Bound], unit: Unit) -> list[StepColumn]:
        units, limits = truss.units, [bound.limit for bound in bounds]
        stresses = [_allowed_stress(truss, limit) for limit in limits]
        own = units.of("stress")
        usual = own if any(stress and stress.symbols for stress in stresses) else units.of_stresses
        lengths = [
            truss.members[name].effective_length * truss.lengths[name]
            if mode == "buckling"
            else None
            for name, mode, _ in limits
        ]
        sizes = [convert(bound.value, self._own_unit(truss), unit) for bound in bounds]
        return [
            column(truss, Name("N"), [bound.demand.growing for bound in bounds], units.force),
            column(truss, _ALLOWED, [x and convert(x, own, usual) for x in stresses], usual.name),
            column(truss, Product((Name("K"), Name("L"))), lengths, units.length),
            column(truss, self.name, sizes, unit.name),
        ]

    def rework(self, field: Field, model: Model) -> Governed:
        scale = float(self._own_unit(model.truss).size / field.unit.size)
        return replace(super().rework(field, model), scale=scale)

    def following(self, field: Field, rework: Rework, answers: Sequence[OwnAnswer]) -> Rework:
        """A buckling load at the given size is no step to another size."""
        return rework


def _bare(formula: Formula) -> Formula:
    """Alone above or below a fraction's line, a value needs no brackets."""
    return formula.of if isinstance(formula, Brackets) else formula


def _allowed_stress(truss: Truss, limit: MemberLimit) -> Number | None:
    member = truss.members[limit.member]
    allowed = {"tension": member.allow_tension, "compression": member.allow_compression}
    return stress.value if (stress := allowed.get(limit.mode)) else None


KIND = SizeAsk
