"""find = "safety": the least factor of safety among some members."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from autograder.asks.ask import Field
from autograder.asks.governing import LIMIT_KEYS, Bound, GoverningAsk, limit_name
from autograder.asks.phrases import words
from autograder.asks.rework import Rework, Slip
from autograder.asks.table import AskTable
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Minus, Name, Ratio
from autograder.quantities.units import PLAIN, Unit
from autograder.working.notation import amount, equation
from autograder.working.steps import Line


@dataclass(frozen=True)
class SafetyAsk(GoverningAsk):
    find = "safety"
    keys = LIMIT_KEYS
    name = Name("FS")
    fails_below = 1

    @classmethod
    def read(cls, table: AskTable) -> Self:
        return cls().with_limits(table)

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        least = self.governing(self.bounds(analysis)).value
        label = words("safety-subject", against=self.against)
        yield Field(self.id, "safety", least, PLAIN, self, self.name, label)

    def worked_lines(self, truss: Truss, bound: Bound, unit: Unit) -> Iterator[Line]:
        limit, force = bound.limit, Name("N", bound.limit.member)
        formula = Ratio(limit_name(limit), force if limit.mode == "tension" else Minus(force))
        sizes = (
            amount(abs(size), truss.units.force) for size in (limit.force, bound.demand.growing)
        )
        yield Line(
            equation(Name("FS", limit.member), formula, Ratio(*sizes), amount(bound.value, ""))
        )

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        yield from super().slips(field, rework)
        if rework.value:
            yield Slip("factor-inverted", 1 / rework.value)


KIND = SafetyAsk
