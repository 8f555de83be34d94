"""find = "unknown": the value of a symbol that gives another answer a stated value."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Self

from autograder.asks.ask import Ask, Field, OwnAnswer
from autograder.asks.phrases import words
from autograder.asks.rework import HandSum, Rework, Slip, at_point
from autograder.asks.sought import SYMBOL, as_typed, read_symbol, unit_of
from autograder.asks.table import AskTable, shared_keys
from autograder.base.errors import InputError, at
from autograder.base.keys import VALUE, Key, as_table
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.truss import Truss
from autograder.quantities import display
from autograder.quantities.expression import read_measure
from autograder.quantities.formula import Brackets, Formula, Power, Ratio, with_unit
from autograder.quantities.number import ONE, ZERO, Number
from autograder.quantities.powers import by_power
from autograder.quantities.units import Measure, Unit, Units, convert, typeset
from autograder.wording import Phrase
from autograder.working import notation
from autograder.working.real_forces import Wanted
from autograder.working.results import answer
from autograder.working.steps import Line, Section, Step

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter

_ROUND_OFF = 1e-9
# What keeping three figures does to a value, as a rule.
_THREE_FIGURES = 0.003
_SO_THAT = Key(
    'An ask with one answer, and the value that it `equals`, such as { find = "forces", '
    'members = ["AB"], equals = "20 kN" }.',
    {"type": "object", "properties": {"equals": VALUE}, "required": ["find", "equals"]},
)


@dataclass(frozen=True)
class UnknownAsk(Ask):
    """The answer to `so_that` must come out as a + b·xⁿ in the symbol x. Mostly n is 1."""

    find = "unknown"
    keys = shared_keys("id") | {"symbol": SYMBOL, "so_that": _SO_THAT}
    own_mistakes = ("no-fixed-part",)
    worked_last = True

    symbol: str
    so_that: Ask
    equals: Measure
    file_units: Units  # For a bare `equals`. Those of the analysis may differ.

    @classmethod
    def read(cls, table: AskTable) -> Self:
        symbol, written = read_symbol(table), table.entries.need("so_that")
        with at("so_that"):
            own = dict(as_table(written))
            if "equals" not in own:
                raise InputError('"equals" is missing. Add the value, such as equals = "2 mm".')
            with at("equals"):
                amount, unit = read_measure(own.pop("equals"), names=table.values.names)
            inner: Ask = table.read_ask(own)
            if inner.sought(table.truss):
                raise InputError("it must ask for a result of the truss, such as a deflection.")
        equals = Measure(amount, unit and typeset(unit))
        return cls(symbol, inner, equals, table.values.units, cause=inner.cause)

    def as_table(self) -> dict[str, object]:
        amount, unit = self.equals
        inner = {"find": self.so_that.find, **self.so_that.as_table()}
        equals = f"({amount}) {unit}" if unit else amount
        return super().as_table() | {"so_that": inner | {"equals": equals}}

    def sought(self, truss: Truss) -> frozenset[str]:
        return frozenset([self.symbol])

    @property
    def builds_on(self) -> tuple[Ask, ...]:
        return (self.so_that,)

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        truss = analysis.truss
        with at("so_that"):
            source = self._source(analysis)
            fixed, growing, power = self._parts(source)
            share = (self._target(source) - fixed) / growing
        unit, name = unit_of(truss, self.symbol), display.name_of(self.symbol)
        if share.sign() in (0, -1) and not (power == 1 and self._may_be_negative(truss)):
            raise InputError(
                f"no positive value of {self.symbol} gives that result. Check the sign and the "
                "unit of `equals`, and the direction."
            )
        label, value = words("unknown-subject", symbol=name), share ** (1 / power)
        field = Field(self.id, "unknown", value, unit, self, name, label, source=source)
        yield as_typed(field, truss, self.symbol)

    def _source(self, analysis: Analysis) -> Field:
        source, *others = (field for field in self.so_that.fields(analysis) if not field.bearing)
        if others or source.words:
            raise InputError(
                "it must have just one answer, and that a number. Name one member, as in "
                'members = ["AB"], one reaction, as in supports = ["C"] and axis = "y", or one '
                "movement without `working`."
            )
        return source

    def _parts(self, source: Field) -> tuple[Number, Number, Fraction]:
        """a, b and n."""
        parts = by_power(source.value, self.symbol) or {}
        fixed = parts.pop(Fraction(0), ZERO)
        if self.symbol not in source.value.symbols:
            raise InputError(f"that result does not depend on {self.symbol}. Choose one that does.")
        if len(parts) != 1:
            raise InputError(
                f"that result is not of the form a + b·{self.symbol}ⁿ, so it cannot be worked "
                "back. Ask about a force or a movement that grows in step with the symbol."
            )
        [(power, growing)] = parts.items()
        return fixed, growing, power

    def _may_be_negative(self, truss: Truss) -> bool:
        """A load, temperature, misfit or settlement may be reversed, if nothing goes slack."""
        sizes = [*truss.lengths.values(), *(mass.amount for mass in truss.masses.values())]
        sizes += truss.springs.values()
        for m in truss.members.values():
            sizes += filter(None, (m.E, m.EA, m.A, m.I, m.k, m.weight, m.effective_length))
            sizes += (limit.value for limit in (m.allow_tension, m.allow_compression) if limit)
        return (
            truss.linear and not truss.cables and all(self.symbol not in x.symbols for x in sizes)
        )

    def _stated(self, source: Field) -> tuple[Number, Unit]:
        """A bare number is in the unit that such answers are usually in."""
        units = self.file_units
        usual = (units.of("displacement"), units.of("energy"), units.of_stresses, source.unit)
        bare = next(unit for unit in usual if unit.dimension == source.unit.dimension)
        amount, unit = self.equals
        return amount, unit or (source.unit if amount.symbols else bare)

    def _target(self, source: Field) -> Number:
        if self.symbol in self.equals.amount.symbols:
            raise InputError(f"`equals` cannot have {self.symbol} in it. Give it a number.")
        with at("equals"):
            return convert(*self._stated(source), source.unit)

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        [field], source = fields, _source_of(fields[0])
        amount, unit = self._stated(source)
        has_unit = unit.name and (self.equals.unit or not amount.symbols)
        yield words(
            "find-unknown",
            symbol=field.symbol,
            unit="" if field.value.symbols else field.unit.name,
            subject=source.label,
            equals=with_unit(display.stated(amount), unit.name)
            if has_unit
            else display.stated(amount),
            sense=source.sign.positive if source.sign and amount else "",
            negative=field.value.sign() == -1,
            # A cable that has gone slack stays so for every larger value too.
            least=source.member in analysis.truss.cables and not amount,
        )

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted()

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: "SolutionWriter") -> None:
        for ask in asks:
            [title] = ask.section_titles(writer.truss, asks)
            steps = ask.results(writer.analysis, list(ask.fields(writer.analysis)))
            writer.sections.append(Section(title, tuple(steps)))

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        yield notation.words("unknown", symbol=display.name_of(self.symbol), id=self.id)

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Iterator[Step]:
        [field], source = fields, _source_of(fields[0])
        target, (fixed, growing, power) = self._target(source), self._parts(source)
        goal = notation.amount(target, source.unit.name)
        yield notation.say("unknown-rule", result=source.symbol, goal=goal, symbol=field.symbol)
        yield Line(notation.equation(display.decimal(source.value), notation.rounded(target)))
        less = [notation.scaled(notation.shown(-ONE), notation.rounded(fixed))] if fixed else []
        left = notation.summed([notation.rounded(target), *less])
        sides = (left, notation.rounded(growing))
        put_in: Formula = Ratio(*sides) if power > 0 else Ratio(*reversed(sides))
        if abs(power) != 1:
            put_in = Power(Brackets(put_in), display.exact(ONE / abs(power)))
        yield answer((field.symbol, put_in), field.value, field.unit.name)

    def rework(self, field: Field, model: Model) -> Rework:
        source = _source_of(field)
        power, target = float(self._parts(source)[2]), model.rough(self._target(source))
        inner = self.so_that.rework(source, model)
        doubled = self.so_that.rework(source, at_point(model, self._doubled(model))).value
        return WorkedBack(
            model,
            inner.cause,
            inner.real,
            inner.virtual,
            inner.material,
            inner,
            size=model.statics.point[self.symbol],
            power=power,
            target=target,
            fixed=_fixed_part(inner.value, doubled, power),
        )

    def _doubled(self, model: Model) -> Mapping[str, float]:
        return {**model.statics.point, self.symbol: 2 * model.statics.point[self.symbol]}

    def following(self, field: Field, rework: Rework, answers: Sequence[OwnAnswer]) -> Rework:
        """From the student's own formula for the result, if an earlier part asked for it."""
        assert isinstance(rework, WorkedBack)
        source, model = _source_of(field), rework.model
        for own in answers:
            if (own.field.label, own.field.sign) == (source.label, source.sign):
                result = own.at(model.statics.point)
                fixed = _fixed_part(result, own.at(self._doubled(model)), rework.power)
                return replace(rework, own_result=result, fixed=fixed)
        return rework

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        assert isinstance(rework, WorkedBack)
        yield Slip("no-fixed-part", replace(rework, target=rework.target + rework.fixed).value)
        if abs(rework.fixed) < _ROUND_OFF * abs(rework.result):
            for slip in self.so_that.slips(_source_of(field), rework.source):
                yield slip._replace(value=replace(rework, own_result=slip.value).value)


def _source_of(field: Field) -> Field:
    assert field.source, "an unknown is worked back from another answer"
    return field.source


def _fixed_part(result: float, doubled: float, power: float) -> float:
    """The a of a + b·xⁿ, from its values at x and at 2x."""
    return result - (doubled - result) / (math.exp2(power) - 1)


@dataclass(frozen=True)
class WorkedBack(Rework):
    """`inner` is the result when the symbol has this `size`, and `fixed` is its a."""

    inner: Rework
    size: float
    power: float
    target: float
    fixed: float
    own_result: float | None = None

    @property
    def source(self) -> Rework:
        return replace(self.inner, real=self.real, virtual=self.virtual, material=self.material)

    @property
    def result(self) -> float:
        return self.source.value if self.own_result is None else self.own_result

    @property
    def value(self) -> float:
        """Zero where no value would do."""
        growth = self.result - self.fixed
        share = (self.target - self.fixed) / growth if growth else 0.0
        return self.size * float(share ** (1 / self.power)) if share > 0 or self.power == 1 else 0.0

    def uses(self, force: Force, virtual: bool) -> bool:
        return self.source.uses(force, virtual)

    @property
    def on_released_truss(self) -> bool:
        return self.inner.on_released_truss

    def by_hand(self) -> HandSum | None:
        """Rounding the stated result or its fixed part tells most where the two nearly cancel."""
        growth = abs(self.target - self.fixed)
        sizes = (abs(self.target) + abs(self.fixed)) / growth if growth else 1.0
        return HandSum(_THREE_FIGURES * sizes / abs(self.power), sizes)


KIND = UnknownAsk
