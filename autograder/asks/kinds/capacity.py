"""find = "capacity": the largest value of a symbol that keeps every member within its limits."""

from collections.abc import Iterator, Mapping, Sequence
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
    limit_name,
)
from autograder.asks.phrases import words
from autograder.asks.rework import Rework, Slip, at_point
from autograder.asks.sought import SYMBOL, as_typed, read_symbol, unit_of
from autograder.asks.table import AskTable
from autograder.base.errors import InputError
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.strength import limits_of
from autograder.mechanics.truss import Truss
from autograder.quantities import display
from autograder.quantities.formula import Name, Ratio
from autograder.quantities.number import ONE, ZERO, symbol
from autograder.quantities.powers import by_power
from autograder.quantities.units import Unit
from autograder.working.notation import amount, equation, rounded, scaled, shown, summed
from autograder.working.steps import Line, StepColumn

_ROUND_OFF = 1e-9
_AT_MOST = {"≤": "=", "<=": "="}


@dataclass(frozen=True)
class CapacityAsk(GoverningAsk):
    find = "capacity"
    keys = LIMIT_KEYS | {"symbol": SYMBOL, "factor": FACTOR}
    own_mistakes = (*GoverningAsk.own_mistakes, "no-fixed-part")

    symbol: str

    @classmethod
    def read(cls, table: AskTable) -> Self:
        return cls(read_symbol(table)).with_limits(table)

    @property
    def name(self) -> Name:
        return self._subscripted("max")

    def _subscripted(self, note: str) -> Name:
        own = display.name_of(self.symbol)
        return replace(own, sub=f"{own.sub},{note}".removeprefix(","))

    def sought(self, truss: Truss) -> frozenset[str]:
        return frozenset([self.symbol])

    def demands(self, analysis: Analysis) -> Mapping[str, Demand]:
        found = {}
        for name in self.members:
            parts = by_power(analysis.solution.forces[name], self.symbol)
            if parts is None or not parts.keys() <= {0, 1}:
                raise InputError(
                    f"the force in {name} does not grow in step with {self.symbol}. "
                    f"Use {self.symbol} only as a load, a temperature, a misfit or a settlement."
                )
            found[name] = Demand(parts.get(Fraction(0), ZERO), parts.get(Fraction(1), ZERO))
        if not any(demand.growing for demand in found.values()):
            raise InputError(
                f"no force in these members depends on {self.symbol}, so it has no largest value. "
                f'Use {self.symbol} in a load, such as [0, "-{self.symbol}"].'
            )
        return found

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        unit, most = unit_of(analysis.truss, self.symbol), self.governing(self.bounds(analysis))
        if self.symbol in most.value.symbols:
            raise InputError(f"{self.symbol} is in a member's limit too. Use another symbol there.")
        if most.value.sign() in (0, -1):
            raise self._overloaded(most.limit.member)
        # A fixed force may be too much for a member, and the symbol do too little to relieve it.
        for name, demand in self.demands(analysis).items():
            force = demand.fixed + demand.growing * most.value
            sign = force.sign()
            for limit in limits_of(analysis.truss, name, sign > 0, self.against) if sign else ():
                if (
                    not (share := force / limit.force).symbols
                    and share * self.factor > 1 + _ROUND_OFF
                ):
                    raise self._overloaded(name)
        label = words("capacity-subject", symbol=display.name_of(self.symbol))
        field = Field(self.id, "capacity", most.value, unit, self, self.name, label)
        yield as_typed(replace(field, synonyms=_AT_MOST), analysis.truss, self.symbol)

    def _overloaded(self, member: str) -> InputError:
        return InputError(
            f"no value of {self.symbol} is safe: the rest of the loading takes member {member} "
            "past its limit. Use a stronger member or smaller fixed loads."
        )

    def sentence_values(self, truss: Truss) -> dict[str, object]:
        return super().sentence_values(truss) | {"load": display.name_of(self.symbol)}

    def worked_lines(self, truss: Truss, bound: Bound, unit: Unit) -> Iterator[Line]:
        """(limit/factor − fixed)/growing, with a compression's signs turned."""
        way = ONE if bound.limit.mode == "tension" else -ONE
        limit, (fixed, growing) = way * bound.limit.force, bound.demand
        if self.factor != 1:
            sides = (
                Ratio(top, shown(self.factor)) for top in (limit_name(bound.limit), rounded(limit))
            )
            yield Line(equation(*sides, amount(limit / self.factor, truss.units.force)))
        less = [scaled(shown(-ONE), rounded(way * fixed))] if fixed else []
        left = summed([rounded(limit / self.factor), *less])
        put_in = left if way * growing == 1 else Ratio(left, rounded(way * growing))
        name = self._subscripted(bound.limit.member)
        yield Line(equation(name, put_in, amount(bound.value, unit.name)))

    def columns(self, truss: Truss, bounds: Sequence[Bound], unit: Unit) -> list[StepColumn]:
        load = symbol(self.symbol)
        forces = [bound.demand.fixed + bound.demand.growing * load for bound in bounds]
        _, limits, values = super().columns(truss, bounds, unit)
        own = [StepColumn(Name("N"), "", tuple(map(display.decimal, forces))), limits]
        if self.factor != 1:
            allowed = [bound.limit.force / self.factor for bound in bounds]
            heading = Ratio(Name("N", "lim"), shown(self.factor))
            own.append(column(truss, heading, allowed, truss.units.force))
        return [*own, values]

    def rough_demands(self, rework: Rework) -> Mapping[str, tuple[float, float]]:
        """Any error in `real` is taken to be in the part that grows."""
        point = rework.model.statics.point
        fixed = at_point(rework.model, {**point, self.symbol: 0.0}).real
        found = {}
        for force in (Force("member", name) for name in self.members):
            growth = rework.real[force] - fixed[force]
            grows = abs(growth) > _ROUND_OFF * abs(fixed[force])
            found[force.name] = fixed[force], growth / point[self.symbol] if grows else 0.0
        return found

    def following(self, field: Field, rework: Rework, answers: Sequence[OwnAnswer]) -> Rework:
        """With both parts of the student's own forces, as well as their buckling loads."""
        rework = super().following(field, rework, answers)
        assert isinstance(rework, Governed)
        zero, one = ({**rework.model.statics.point, self.symbol: size} for size in (0.0, 1.0))
        forces = (
            own for own in answers if own.field.real_force and own.field.member in self.members
        )
        demands = {own.field.member: (own.at(zero), own.at(one) - own.at(zero)) for own in forces}
        finite = {name: parts for name, parts in demands.items() if abs(sum(parts)) < float("inf")}
        return replace(rework, own_demands=finite) if finite else rework

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        yield from super().slips(field, rework)
        assert isinstance(rework, Governed)
        alone = {name: (0.0, growing) for name, (_, growing) in self.rough_demands(rework).items()}
        yield Slip("no-fixed-part", replace(rework, own_demands=alone).value)


KIND = CapacityAsk
