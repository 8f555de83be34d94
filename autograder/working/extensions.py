"""Why members change length, as columns of a table; and the work of a force system through that.

This one table serves the unit-load method, the energy theorems and least work.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from autograder.mechanics.truss import Cause, Law, Member, Truss
from autograder.quantities import display
from autograder.quantities.formula import (
    Brackets,
    Digits,
    Formula,
    Name,
    Power,
    Product,
    Ratio,
    with_unit,
)
from autograder.quantities.number import ONE, ZERO, Number
from autograder.quantities.units import convert, unit
from autograder.working.case import Values
from autograder.working.notation import (
    amount,
    clean_total,
    equation,
    reached,
    reaction_name,
    rounded,
    say,
    scaled,
    shown,
    sigma,
    summed,
    times,
    words,
)
from autograder.working.steps import Line, Say, Step, StepColumn
from autograder.working.tables import Rows

N, L, STRETCH = Name("N"), Name("L"), Name("λ")
AE = Product((Name("A"), Name("E")))
_HEAT = (Name("α"), Name("ΔT"), L)
_MOST_LAWS = 3


@dataclass(frozen=True)
class ExtensionCause:
    """One reason for extension: force (the cause "loads"), temperature or misfit.

    Its formula is `above` over `below`, and `data` are the columns that it is worked out from.
    """

    cause: Cause
    above: tuple[Formula, ...]
    below: Formula | None
    data: tuple[StepColumn, ...]
    extensions: Values

    def times(self, factor: Formula) -> Formula:
        """The heading of its product column, such as nNL/AE."""
        if isinstance(factor, Ratio):
            return Product((factor, self.formula), "·")
        top = Product((factor, *self.above))
        return Ratio(top, self.below) if self.below else top

    @property
    def formula(self) -> Formula:
        top = Product(self.above) if self.above[1:] else self.above[0]
        return Ratio(top, self.below) if self.below else top


@dataclass(frozen=True)
class Share:
    """One term of a movement, such as ΣnNL/AE. A settlement's share is subtracted."""

    cause: Cause
    formula: Formula
    value: Number


@dataclass(frozen=True)
class Extensions:
    """Changes of length in one `unit`: that of results, or for a rotation the unit of length."""

    truss: Truss
    unit: str

    @cached_property
    def rows(self) -> Rows:
        return Rows(tuple(self.truss.members), bool(self.truss.symbols))

    @cached_property
    def scale(self) -> Number:
        return convert(ONE, self.truss.units.of("length"), unit(self.unit))

    @cached_property
    def flexibilities(self) -> Mapping[str, Number | None]:
        own = {name: self.truss.flexibility(name) for name in self.truss.members}
        return {name: None if f is None else f * self.scale for name, f in own.items()}

    @cached_property
    def springs(self) -> bool:
        """Whether every member is a spring."""
        return all(m.k is not None or m.law is not None for m in self.truss.members.values())

    def over_stiffness(self, *above: Formula) -> ExtensionCause:
        """Something times L/AE, or over k."""
        parts = above if self.springs else (*above, L)
        return ExtensionCause(
            "loads", parts or (Digits("1"),), Name("k") if self.springs else AE, (), {}
        )

    @cached_property
    def member_data(self) -> tuple[StepColumn, ...]:
        """L and L/AE, with the areas where they differ."""
        truss, rows, units = self.truss, self.rows, self.truss.units
        columns = [] if self.springs else [rows.column(L, truss.lengths, units.length)]
        areas = {name: None if m.k or m.law or m.EA else m.A for name, m in truss.members.items()}
        if len(given := {area for area in areas.values() if area is not None}) > 1:
            own, usual = units.of("area"), display.natural_unit(given, "area", units)
            sizes = {name: a and convert(a, own, usual) for name, a in areas.items()}
            columns.append(rows.column(Name("A"), sizes, usual.name))
        rigidities = {name: m.rigidity for name, m in truss.members.items()}
        if any(m.EA for m in truss.members.values()) and len(set(rigidities.values())) > 1:
            columns.append(rows.column(AE, rigidities, units.force))
        heading = self.over_stiffness().formula
        return (*columns, rows.column(heading, self.flexibilities, f"{self.unit}/{units.force}"))

    def elastic(
        self, forces: Values, name: Formula = N, shown_in: str | None = None
    ) -> ExtensionCause:
        truss = self.truss
        stretches = {m: truss.stretch(m, forces[m]) * self.scale for m in truss.members}
        force = self.rows.column(name, forces, truss.units.force if shown_in is None else shown_in)
        if truss.linear:
            form = self.over_stiffness(name)
            return ExtensionCause(
                "loads", form.above, form.below, (*self.member_data, force), stretches
            )
        data = (force, self.rows.column(STRETCH, stretches, self.unit))
        return ExtensionCause("loads", (STRETCH,), None, data, stretches)

    @property
    def heating_data(self) -> tuple[StepColumn, ...]:
        """L and ΔT, for a table that has no other call for the lengths."""
        truss, degrees = self.truss, self.truss.units.of("temperature").name
        rises = {name: member.temperature for name, member in truss.members.items()}
        lengths = self.rows.column(L, truss.lengths, truss.units.length)
        return lengths, self.rows.column(Name("ΔT"), rises, degrees)

    def free(self, causes: Sequence[Cause]) -> Iterator[ExtensionCause]:
        """The extensions that need no force."""
        truss = self.truss
        if "temperature" in causes:
            grown = {name: truss.thermal_extension(name) * self.scale for name in truss.members}
            column = self.rows.column(Product(_HEAT), grown, self.unit)
            yield ExtensionCause("temperature", _HEAT, None, (column,), grown)
        if "misfit" in causes:
            errors = {name: member.misfit * self.scale for name, member in truss.members.items()}
            column = self.rows.column(Name("e"), errors, self.unit)
            yield ExtensionCause("misfit", (Name("e"),), None, (column,), errors)

    def work(
        self, source: ExtensionCause, factor: Formula, virtual: Values, shown_in: str
    ) -> tuple[StepColumn, Share]:
        """The product column of a force system and a source, and its sum."""
        products = {name: virtual[name] * change for name, change in source.extensions.items()}
        heading = source.times(factor)
        column = self.rows.column(heading, products, shown_in, summed=True)
        return column, Share(source.cause, sigma(heading), clean_total(products.values()))

    def support_work(self, reaction: Formula, virtual: Values, shown_in: str) -> tuple[Line, Share]:
        """Σr·s over the supports that settle. It counts against the members' work."""
        moved = [(virtual[r.name], r.settlement * self.scale) for r in self.truss.restraints]
        terms = [(force, s) for force, s in moved if s]
        value = clean_total(force * s for force, s in terms)
        formula = sigma(Product((reaction, Name("s"))))
        put_in = summed(times(shown(force), shown(s)) for force, s in terms)
        line = Line(equation(formula, put_in, *reached(value, shown_in)))
        return line, Share("settlement", formula, value)

    def spring_work(
        self, heading: Formula, first: Values, second: Values, shown_in: str, times_k: int = 1
    ) -> tuple[Line, Share]:
        """A sum such as ΣrR/k over the spring supports. `heading` is what stands over k."""
        springs = {key: k / self.scale for key, k in self.truss.springs.items()}
        terms = [(first[key], second[key], k) for key, k in springs.items()]
        terms = [(a, b, k) for a, b, k in terms if a and b]
        value = clean_total(a * b / (times_k * k) for a, b, k in terms)
        lead = [Digits(str(times_k))] if times_k > 1 else []
        formula = sigma(Ratio(heading, times(*lead, Name("k"))))
        put_in = summed(
            Ratio(times(shown(a), shown(b)), times(*lead, shown(k))) for a, b, k in terms
        )
        line = Line(equation(formula, put_in, *reached(value, shown_in)))
        return line, Share("loads", formula, value)

    def spring_supports(self) -> Say:
        """Each spring's stiffness, in the units of the sums."""
        per_unit = f"{self.truss.units.force}/{self.unit}"
        springs = [
            equation(reaction_name(key, "k"), amount(k / self.scale, per_unit))
            for key, k in self.truss.springs.items()
        ]
        return say("spring-supports", springs=springs, give=Ratio(Name("R"), Name("k")))

    def settlements(self) -> list[Formula]:
        """Each settlement, measured along its reaction."""
        return [
            equation(reaction_name(r.name, "s"), *reached(r.settlement * self.scale, self.unit))
            for r in self.truss.restraints
            if r.settlement
        ]

    def samples(self, causes: Sequence[Cause]) -> Iterator[Step]:
        """How the data columns were worked out, for one member each."""
        members, elastic = self.truss.members, "loads" in causes
        if elastic and not self.truss.linear:
            laws = {m.law: name for name, m in reversed(list(members.items())) if m.law}
            examples = [
                words("law-inverted", member=name, law=_inverted(law))
                for law, name in reversed(laws.items())
            ]
            length = "" if all(law.b.symbols for law in laws) else self.truss.units.length
            yield say("non-linear-stretch", examples=examples[:_MOST_LAWS], unit=length)
        elif elastic and not self.springs:
            if springs := [name for name, m in members.items() if m.k or m.law]:
                yield say("springs-among-bars", members=springs)
            bars = [name for name, m in members.items() if m.stiff and name not in springs]
            yield from self._flexibility(bars[0]) if bars else ()
        heated = [name for name, m in members.items() if m.temperature and m.alpha]
        if "temperature" in causes and not self.truss.thermal_extension(heated[0]).symbols:
            yield from self._expansion(heated[0])
        if "misfit" in causes:
            yield say("misfit-is", e=Name("e"))

    def _flexibility(self, name: str) -> Iterator[Step]:
        member, force, value = (
            self.truss.members[name],
            self.truss.units.force,
            self.flexibilities[name],
        )
        if value and not value.symbols:
            length = with_unit(rounded(self.truss.lengths[name] * self.scale), self.unit)
            last = with_unit(display.decimal(value), f"{self.unit}/{force}")
            yield say("sample-flexibility", member=name)
            yield Line(equation(Ratio(L, AE), Ratio(length, self._rigidity(member)), last))

    def _rigidity(self, member: Member) -> Formula:
        units = self.truss.units
        if not (member.A and member.E):
            return with_unit(shown(member.EA or ZERO), units.force)
        # The unit of area cancels, so it stays the small one even where lengths are in feet.
        small, square = units.displacement, units.as_displacement(ONE) ** 2
        area = with_unit(shown(member.A * square), f"{small}²")
        modulus = with_unit(shown(member.E / square), f"{units.force}/{small}²")
        return Product((Brackets(area), Brackets(modulus)))

    def _expansion(self, name: str) -> Iterator[Step]:
        truss, member = self.truss, self.truss.members[name]
        factors = (
            with_unit(display.stated(member.alpha), truss.units.of("expansion").name),
            with_unit(shown(member.temperature), truss.units.of("temperature").name),
            with_unit(shown(truss.lengths[name] * self.scale), self.unit),
        )
        grown = reached(truss.thermal_extension(name) * self.scale, self.unit)
        yield say("sample-expansion", member=name)
        yield Line(equation(Product(_HEAT), Product(tuple(map(Brackets, factors))), *grown))


def _inverted(law: Law) -> Formula:
    share = Ratio(N, display.stated(law.b))
    return equation(STRETCH, Power(Brackets(share), display.exact(1 / law.n)))


def added_up(shares: Sequence[Share]) -> tuple[tuple[Formula, ...], Number]:
    """The formula and the substitution of a sum of shares, and its value."""
    signs = [-ONE if share.cause == "settlement" else ONE for share in shares]
    pairs = list(zip(signs, shares, strict=True))
    value = clean_total(sign * share.value for sign, share in pairs)
    formula = summed(scaled(shown(sign), share.formula) for sign, share in pairs)
    put_in = summed(scaled(shown(sign), rounded(share.value)) for sign, share in pairs)
    return (formula, put_in) if shares[1:] else (formula,), value
