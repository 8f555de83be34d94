"""What the asks share whose answer is set by the first member to reach a limit."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self

from autograder.asks.ask import Ask, Field, OwnAnswer
from autograder.asks.phrases import end_conditions, words
from autograder.asks.rework import HandSum, Rework, Slip
from autograder.asks.sections import SECTION_MISTAKES, mistaken_trusses
from autograder.asks.table import AskTable, shared_keys
from autograder.base.errors import InputError, at, listed
from autograder.base.keys import VALUE, Key, as_choice
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.by_hand import ROUNDERS, Rounder
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.strength import AGAINST, MemberLimit, limits_of
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Formula, Name, Product
from autograder.quantities.number import ONE, ZERO, Number, number
from autograder.quantities.units import Unit
from autograder.wording import Phrase
from autograder.working import notation
from autograder.working.member_limits import euler_line, euler_name, figures_for, second_moments
from autograder.working.real_forces import Wanted
from autograder.working.results import answer
from autograder.working.steps import Line, Section, Step, StepColumn, StepTable
from autograder.working.tables import Rows, is_empty

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter

_AGAINST = Key(
    'The limits to check: "allowable" (the default), "buckling", or a list of both.',
    {"anyOf": [{"enum": list(AGAINST)}, {"type": "array", "items": {"enum": list(AGAINST)}}]},
)
LIMIT_KEYS = shared_keys("id", "members") | {"against": _AGAINST}
FACTOR = Key("The factor of safety to design with; 1 by default.", VALUE)
_ALIKE = 1e-9


class Demand(NamedTuple):
    """A member's force: a `fixed` part, and a part that is `growing` toward its limit."""

    fixed: Number
    growing: Number


class Bound(NamedTuple):
    """The answer, if this limit were the only one."""

    limit: MemberLimit
    demand: Demand
    value: Number


@dataclass(frozen=True, kw_only=True)
class GoverningAsk(Ask):
    """`factor` is a factor of safety, by which every limit is divided."""

    own_mistakes: ClassVar[tuple[str, ...]] = (
        *SECTION_MISTAKES,
        "wrong-member",
        "factor-inverted",
        "no-factor",
    )
    largest_governs: ClassVar[bool] = False
    fails_below: ClassVar[float] = 0  # A smaller answer means that a member fails.

    members: tuple[str, ...] = ()
    against: tuple[str, ...] = ()
    factor: Number = ONE

    @property
    @abstractmethod
    def name(self) -> Name:
        """The answer's symbol."""

    @abstractmethod
    def worked_lines(self, truss: Truss, bound: Bound, unit: Unit) -> Iterator[Line]:
        """How one row of the table is worked out."""

    def with_limits(self, table: AskTable) -> Self:
        """With the keys that all of these asks have."""
        named = table.entries.names("against") or AGAINST[:1]
        against = {as_choice(word, "limit", AGAINST) for word in named}
        with at("factor"):
            factor = table.values.positive(table.entries.get("factor", 1), "ratio")
            if factor.symbols or factor < 1:
                raise InputError("a factor of safety is a number, 1 or more. Write one such as 2.")
        return replace(self, members=table.members(), against=tuple(sorted(against)), factor=factor)

    def member_data(self, truss: Truss) -> Truss:
        """The truss whose members' limits count."""
        return truss

    def demands(self, analysis: Analysis) -> Mapping[str, Demand]:
        return {name: Demand(ZERO, analysis.solution.forces[name]) for name in self.members}

    def rough_demands(self, rework: Rework) -> Mapping[str, tuple[float, float]]:
        return {name: (0.0, rework.real[Force("member", name)]) for name in self.members}

    def bound(self, truss: Truss, limit: MemberLimit, demand: Demand) -> Number:
        """How many times the growing part fits into what the limit leaves."""
        return (limit.force / self.factor - demand.fixed) / demand.growing

    def bounds(self, analysis: Analysis) -> list[Bound]:
        truss = self.member_data(analysis.truss)
        found = [
            Bound(limit, demand, self.bound(truss, limit, demand))
            for name, demand in self.demands(analysis).items()
            if demand.growing
            for limit in limits_of(truss, name, demand.growing > 0, self.against)
        ]
        if not found:
            raise InputError(
                f"no limit applies to the forces in {listed(self.members)}. Give allow_tension or "
                'allow_compression, or check members in compression with against = ["buckling"].'
            )
        return found

    def governing(self, bounds: Sequence[Bound]) -> Bound:
        best = bounds[0]
        for bound in bounds[1:]:
            if (sign := (bound.value - best.value).sign()) is None:
                raise InputError(
                    f"the symbols leave it open whether {best.limit.mode} in {best.limit.member} "
                    f"or {bound.limit.mode} in {bound.limit.member} governs. Give them numbers, "
                    "or narrow `members` or `against`."
                )
            if sign == (1 if self.largest_governs else -1):
                best = bound
        return best

    def sentence_values(self, truss: Truss) -> dict[str, object]:
        every = len(self.members) == len(truss.members) > 1
        return {
            "these": words("checked-members", members=self.members, every=every),
            "members": self.members,
            "every": every,
            "several": len(self.members) > 1,
            "against": self.against,
            "factor": notation.shown(self.factor) if self.factor != 1 else "",
            "symbol": self.name,
        }

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        unit = "" if fields[0].value.symbols else fields[0].unit.name
        values = self.sentence_values(analysis.truss)
        yield words(f"find-{self.find}", subject=fields[0].label, unit=unit, **values)

    def assumptions(self, truss: Truss) -> Iterator[Phrase]:
        if "buckling" in self.against:
            yield end_conditions(truss, named=False)

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted(needed=self.members, areas="allowable" in self.against)

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: "SolutionWriter") -> None:
        writer.forces_under("all")
        for ask in asks:
            [title] = ask.section_titles(writer.truss, asks)
            writer.sections.append(Section(title, tuple(ask.steps(writer))))

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        yield notation.words(self.find, id=self.id, **self.sentence_values(truss))

    def steps(self, writer: "SolutionWriter") -> Iterator[Step]:
        """The worst row of each kind of limit in full, then every row in a table."""
        analysis = writer.analysis
        truss, bounds, [field] = analysis.truss, self.bounds(analysis), self.fields(analysis)
        yield notation.say(f"{self.find}-rule", **self.sentence_values(truss))
        yield from writer.unless_shown(self.preliminaries(truss, bounds))
        for buckles in (False, True):
            if own := [bound for bound in bounds if buckles == (bound.limit.mode == "buckling")]:
                worst = self.governing(own)
                yield notation.say("limit-of", member=worst.limit.member, mode=worst.limit.mode)
                yield from writer.unless_shown(self.limit_lines(truss, worst.limit))
                yield from self.worked_lines(truss, worst, field.unit)
        best = self.governing(bounds).value
        governing = [bound for bound in bounds if _alike(bound.value, best)]
        if len(bounds) > 1:
            yield self._table(truss, bounds, governing, field.unit)
        limited = {bound.limit.member for bound in bounds}
        if idle := [name for name in self.members if name not in limited]:
            yield notation.say("no-limit", members=idle)
        if len(bounds) > 1:
            names = list(dict.fromkeys(bound.limit.member for bound in governing))
            yield notation.say("governs", members=names, largest=self.largest_governs)
        yield from self.results(analysis, [field])

    def preliminaries(self, truss: Truss, bounds: Sequence[Bound]) -> Iterator[Step]:
        return second_moments(truss, (b.limit.member for b in bounds if b.limit.mode == "buckling"))

    def limit_lines(self, truss: Truss, limit: MemberLimit) -> Iterator[Step]:
        """The force that the member can carry, where the data do not give it outright."""
        name, member, size = limit.member, truss.members[limit.member], abs(limit.force)
        allowed = member.allow_tension if limit.mode == "tension" else member.allow_compression
        if limit.mode == "buckling":
            yield euler_line(truss, name, size)
        elif allowed and allowed.kind == "stress" and member.A:
            figures = figures_for(truss.units, (allowed.value, member.A))
            formula = Product((Name("σ", "allow"), Name("A", name)))
            put_in = Product((figures.factor(allowed.value, 1, -2), figures.factor(member.A, 0, 2)))
            result = notation.amount(size, truss.units.force)
            yield Line(notation.equation(limit_name(limit), formula, put_in, result))

    def columns(self, truss: Truss, bounds: Sequence[Bound], unit: Unit) -> list[StepColumn]:
        """Those after the member and the kind of limit."""
        force = truss.units.force
        return [
            column(truss, Name("N"), [bound.demand.growing for bound in bounds], force),
            column(truss, Name("N", "lim"), [bound.limit.force for bound in bounds], force),
            column(truss, self.name, [bound.value for bound in bounds], unit.name),
        ]

    def _table(
        self, truss: Truss, bounds: Sequence[Bound], governing: Sequence[Bound], unit: Unit
    ) -> StepTable:
        said = notation.words
        members = StepColumn(said("member"), "", tuple(b.limit.member for b in bounds))
        modes = tuple(said("limit-mode", mode=bound.limit.mode) for bound in bounds)
        marks = tuple(said("governs-mark") if bound in governing else "" for bound in bounds)
        figures = (c for c in self.columns(truss, bounds, unit) if not is_empty(c.cells))
        limits, last = (
            StepColumn(said("limit"), "", modes),
            StepColumn(said("governs-heading"), "", marks),
        )
        return StepTable((members, limits, *figures, last), said("limits-table"))

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Iterator[Step]:
        yield answer((self.name,), fields[0].value, fields[0].unit.name)

    def rework(self, field: Field, model: Model) -> "Governed":
        data = self.member_data(model.truss)
        return Governed(model, "all", model.real, {}, model.material, self, data, {}, {})

    def following(self, field: Field, rework: Rework, answers: Sequence[OwnAnswer]) -> Rework:
        """With the student's own buckling loads."""
        assert isinstance(rework, Governed)
        own = {answer.field.symbol: answer.at(rework.model.statics.point) for answer in answers}
        loads = {
            name: abs(own[euler_name(name)]) for name in self.members if euler_name(name) in own
        }
        return replace(rework, euler_loads=loads) if loads else rework

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        assert isinstance(rework, Governed)
        for mistake, truss in mistaken_trusses(rework.data):
            yield Slip(mistake, replace(rework, data=truss).value)
        for mistake, factor in (("factor-inverted", 1 / self.factor), ("no-factor", ONE)):
            yield Slip(mistake, replace(rework, ask=replace(self, factor=factor)).value)
        for bound in rework.bounds:
            yield Slip("wrong-member", float(bound.value) * rework.scale, bound.limit.member)


def limit_name(limit: MemberLimit) -> Name:
    member = limit.member
    return euler_name(member) if limit.mode == "buckling" else Name("N", f"allow,{member}")


def column(
    truss: Truss, heading: Formula | Phrase, values: Sequence[Number | None], unit: str
) -> StepColumn:
    """A member may have several rows, one for each limit, so rows go by their numbers."""
    rows = Rows(tuple(map(str, range(len(values)))), bool(truss.symbols))
    return rows.column(heading, dict(zip(rows.names, values, strict=True)), unit)


def _alike(first: Number, second: Number) -> bool:
    return abs(first.sample() - second.sample()) <= _ALIKE * abs(second.sample())


@dataclass(frozen=True)
class Governed(Rework):
    """`data` has the limits. A student's own `euler_loads` and `own_demands` come first."""

    ask: GoverningAsk
    data: Truss
    euler_loads: Mapping[str, float]
    own_demands: Mapping[str, tuple[float, float]]
    scale: float = 1.0  # From a bound to the answer's unit.

    @cached_property
    def bounds(self) -> list[Bound]:
        """The governing one first."""
        return self._bounds(float)

    @property
    def value(self) -> float:
        return float(self.bounds[0].value) * self.scale if self.bounds else 0.0

    def uses(self, force: Force, virtual: bool) -> bool:
        firsts = (*self.bounds[:1], *replace(self, real=self.model.real).bounds[:1])
        return not virtual and force in (Force("member", b.limit.member) for b in firsts)

    def by_hand(self) -> HandSum | None:
        exact = self.bounds[0].value
        error = max(abs(float(self._bounds(kept)[0].value / exact) - 1) for kept in ROUNDERS)
        gaps = (abs(float(bound.value / exact) - 1) for bound in self.bounds)
        margin = min((gap for gap in gaps if gap > _ALIKE), default=1.0)
        return HandSum(error, margin=margin, fails=self.value < self.ask.fails_below)

    def _bounds(self, kept: Rounder) -> list[Bound]:
        found = []
        for name, parts in {**self.ask.rough_demands(self), **self.own_demands}.items():
            demand = Demand(*(number(kept(part)) for part in parts))
            for limit in self._limits(name, demand) if demand.growing else ():
                limit = limit._replace(force=number(kept(float(limit.force))))
                found.append(Bound(limit, demand, self.ask.bound(self.data, limit, demand)))
        return sorted(found, key=lambda b: float(b.value), reverse=self.ask.largest_governs)

    def _limits(self, name: str, demand: Demand) -> list[MemberLimit]:
        try:
            limits = list(limits_of(self.data, name, demand.growing > 0, self.ask.against))
        except InputError:  # A student's sign has put a tie in compression, and it has no I.
            return []
        sizes = {"buckling": -self.euler_loads[name]} if name in self.euler_loads else {}
        return [
            limit._replace(force=number(sizes.get(limit.mode, self.model.rough(limit.force))))
            for limit in limits
        ]
