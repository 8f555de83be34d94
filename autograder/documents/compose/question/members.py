"""What a statement says of the members: ends, stiffness, temperature and fabrication errors."""

from collections.abc import Hashable, Iterator, Mapping
from typing import NamedTuple

from autograder.asks.phrases import named, size_and_sign, words
from autograder.documents.compose.question.data import (
    MOST_IN_A_SENTENCE,
    data_column,
    grouped,
    name_column,
    stated_alike,
)
from autograder.documents.model import Table
from autograder.mechanics.data.cross_sections import CrossSection
from autograder.mechanics.truss import Law, Truss
from autograder.quantities import display
from autograder.quantities.formula import Equation, Formula, Name, Power, WithUnit, multiplied
from autograder.quantities.number import ONE, Number
from autograder.quantities.units import Kind
from autograder.wording import Phrase, Wording

_MOST_NAMES, _MOST_ENDS = 14, 4  # In a sentence; more go in the table.
_OF_BARS = ("modulus", "area")
_OWN_SENTENCE = (*_OF_BARS, "spring", "expansion")
_ALLOWED: Mapping[Kind, str] = {"stress": "σ", "force": "F"}
_SIZES = {"diameter": "d", "wall": "t", "width": "b", "depth": "h"}


class Datum(NamedTuple):
    """One property, for the members that it bears on. `key` names its phrase."""

    key: str
    symbol: Name
    kind: Kind
    values: Mapping[str, Number]

    @property
    def tabulated(self) -> bool:
        return self.key in _SIZES or _needs_table(self.values)


def _needs_table(values: Mapping[str, Hashable]) -> bool:
    sizes = sorted(map(len, grouped(values).values()))
    return len(sizes) > MOST_IN_A_SENTENCE or sum(sizes[:-1]) > _MOST_NAMES


def member_sentences(truss: Truss, data: list[Datum], name_all: bool) -> Iterator[Phrase]:
    """`name_all` is for a figure that cannot be trusted to show every member."""
    if _ends_in_table(truss, data):
        yield words("ends-tabulated")
    elif odd := _oddly_named(truss):
        sharing = grouped({name: truss.members[name].ends for name in odd})
        ends = [words("end", members=names, joints=joints) for joints, names in sharing.items()]
        yield words("ends", ends=ends)
    if name_all and not _ends_in_table(truss, data) and _oddly_named(truss) != list(truss.members):
        yield words("members", names=list(truss.members))
    laws = {name: member.law for name, member in truss.members.items() if member.law}
    for i, (law, names) in enumerate(grouped(laws).items()):
        yield _law(truss, law, names, again=i > 0)
    yield from _sections(truss)
    alike = [d for d in data if d.key in _OF_BARS and _is_uniform(truss, d)]
    for datum in data:
        if len(alike) == 2 and datum is alike[0]:
            values = {d.key: _equal(d.symbol, _first(truss, d)) for d in alike}
            yield words("uniform", other=len(datum.values) < len(truss.members), **values)
        elif not datum.tabulated and (len(alike) < 2 or datum is not alike[1]):
            yield from _sentences(truss, datum)
    if tabulated := [words(f"{datum.key}-name") for datum in data if datum.tabulated]:
        yield words("tabulated", data=tabulated)
    yield from _ways_of_acting(truss)


def _ways_of_acting(truss: Truss) -> Iterator[Phrase]:
    if truss.self_weight:
        yield words("half-to-each-end")
    if cables := truss.cables:
        yield words("cables", names=cables, every=len(cables) == len(truss.members) > 1)


def member_tables(truss: Truss, data: list[Datum], wording: Wording) -> Iterator[Table]:
    tabulated, with_ends = [d for d in data if d.tabulated], _ends_in_table(truss, data)
    names = [n for n in truss.members if with_ends or any(n in d.values for d in tabulated)]
    if not names:
        return
    columns = [name_column(wording.inline(words("member")), names)]
    if with_ends:
        ends = ("–".join(truss.members[name].ends) for name in names)
        columns.append(name_column(wording.inline(words("joins")), ends))
    for _, symbol, kind, values in tabulated:
        columns.append(data_column((symbol,), [values.get(n) for n in names], kind, truss.units))
    caption = words("member-table", keys=[datum.key for datum in tabulated])
    yield Table(tuple(columns), wording.inline(caption))


def member_data(truss: Truss) -> list[Datum]:
    """Only what the solver uses: a law outranks a spring's k, which outranks E and A."""
    everyone = truss.members.items()
    linear = [(name, m) for name, m in everyone if m.law is None]
    bars = [(name, m) for name, m in linear if m.k is None]
    unshaped = [(name, m) for name, m in bars if m.section is None]
    heated = [(name, m) for name, m in everyone if m.temperature]
    data = (
        Datum("spring", Name("k"), "stiffness", {n: m.k for n, m in linear if m.k}),
        Datum("modulus", Name("E"), "stress", {n: m.E for n, m in bars if m.E}),
        Datum("area", Name("A"), "area", {n: m.A for n, m in unshaped if m.A}),
        Datum("rigidity", Name("EA"), "force", {n: m.EA for n, m in bars if m.EA}),
        Datum("second-moment", Name("I"), "second moment", {n: m.I for n, m in unshaped if m.I}),
        *_section_sizes(truss),
        Datum("effective-length", Name("K"), "ratio", _length_factors(truss)),
        *_allowables(truss),
        Datum("weight", Name("w"), "line load", {n: m.weight for n, m in everyone if m.weight}),
        Datum("temperature", Name("ΔT"), "temperature", {n: m.temperature for n, m in heated}),
        Datum("expansion", Name("α"), "expansion", {n: m.alpha for n, m in heated}),
        Datum("misfit", Name("e"), "displacement", {n: m.misfit for n, m in everyone if m.misfit}),
    )
    return [datum for datum in data if datum.values]


def _length_factors(truss: Truss) -> dict[str, Number]:
    """Once one member has a factor of its own, the sheet gives that of each."""
    factors = {name: member.effective_length for name, member in truss.members.items()}
    return factors if set(factors.values()) != {ONE} else {}


def _allowables(truss: Truss) -> Iterator[Datum]:
    for sense in ("tension", "compression"):
        limits = {n: a for n, m in truss.members.items() if (a := getattr(m, f"allow_{sense}"))}
        for kind, letter in _ALLOWED.items() if limits else ():
            values = {name: a.value for name, a in limits.items() if a.kind == kind}
            yield Datum(f"{sense}-{kind}", Name(letter, sense[0]), kind, values)


def _shaped(truss: Truss) -> dict[str, CrossSection]:
    return {name: member.section for name, member in truss.members.items() if member.section}


def _section_sizes(truss: Truss) -> Iterator[Datum]:
    """For the table, where there are too many sections to give each a sentence."""
    shaped = _shaped(truss)
    for key, letter in _SIZES.items() if _needs_table(shaped) else ():
        sizes = {name: s.sizes[key] for name, s in shaped.items() if key in s.sizes}
        yield Datum(key, Name(letter), "length", sizes)


def _sections(truss: Truss) -> Iterator[Phrase]:
    shaped = _shaped(truss)
    for section, names in () if _needs_table(shaped) else grouped(shaped).items():
        sizes = {k: display.given(size, "length", truss.units) for k, size in section.sizes.items()}
        every = len(names) == len(truss.members) > 1
        yield words("section", names=names, every=every, shape=words(section.shape, **sizes))


def _is_uniform(truss: Truss, datum: Datum) -> bool:
    """Whether all the bars, which are the members without a k or a law, have the same value."""
    bars = sum(member.k is None and member.law is None for member in truss.members.values())
    return len(datum.values) == bars and len(set(datum.values.values())) == 1


def _first(truss: Truss, datum: Datum) -> Formula:
    return display.given(next(iter(datum.values.values())), datum.kind, truss.units)


def _oddly_named(truss: Truss) -> list[str]:
    """Members whose names do not say which joints they join."""
    return [
        name
        for name, member in truss.members.items()
        if name != "".join(member.ends)
        and name
        not in (link.join(member.ends[::way]) for link in ("", "-", "_") for way in (1, -1))
    ]


def _ends_in_table(truss: Truss, data: list[Datum]) -> bool:
    odd = len(_oddly_named(truss))
    return odd > _MOST_ENDS or (odd > 0 and any(datum.tabulated for datum in data))


def _sentences(truss: Truss, datum: Datum) -> Iterator[Phrase]:
    groups = sorted(grouped(datum.values).items(), key=lambda group: len(group[1]))
    if datum.key in ("temperature", "misfit"):
        signed = [size_and_sign(value) for value, _ in groups]
        sizes = stated_alike([size for size, _ in signed], datum.kind, truss.units)
        for (_, names), (_, negative), size in zip(groups, signed, sizes, strict=True):
            every = len(names) == len(truss.members) > 1
            yield words(datum.key, names=names, every=every, size=size, negative=negative)
        return
    values = stated_alike([value for value, _ in groups], datum.kind, truss.units)
    everyone = len(datum.values) == len(truss.members) > 1
    shares = []
    for i, (value, (_, names)) in enumerate(zip(values, groups, strict=True)):
        rest = everyone and i == len(groups) - 1 and len(names) > 2
        shown = _equal(datum.symbol, value) if i == 0 else value
        these = named("member", names, with_noun=bool(truss.symbols))  # Never "A for AC".
        shares.append(words("share", value=shown, these=these, rest=rest))
    only = _equal(datum.symbol, values[0]) if len(groups) == 1 else ""
    said = {"only": only, "shares": shares, "everyone": everyone, "names": list(datum.values)}
    if datum.key in _OWN_SENTENCE:
        yield words(datum.key, **said)
    else:
        yield words("property", subject=words(datum.key), **said)


def _equal(symbol: Name, value: Formula) -> Formula:
    """A = 500 mm², but a value in symbols stands alone: never A = A or A = 2A."""
    return Equation((symbol, value)) if isinstance(value, WithUnit) else value


def _law(truss: Truss, law: Law, names: list[str], again: bool) -> Phrase:
    force, stretch = Name("N"), Name("λ")
    power = stretch if law.n == 1 else Power(stretch, display.exact(law.n))
    return words(
        "law",
        these=named("member", names),
        every=len(names) == len(truss.members) > 1,
        law=Equation((force, multiplied([display.stated(law.b), power]))),
        force=force,
        stretch=stretch,
        again=again,
        units=[] if law.b.symbols else [truss.units.force, truss.units.length],
    )
