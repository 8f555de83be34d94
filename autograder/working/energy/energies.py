"""The strain, complementary and total potential energy of a solved truss."""

from collections.abc import Iterator, Sequence

from autograder.mechanics.truss import Truss
from autograder.quantities import display
from autograder.quantities.formula import (
    Digits,
    Equation,
    Formula,
    Minus,
    Name,
    Power,
    Prefixed,
    Product,
    Ratio,
    added,
)
from autograder.quantities.number import ONE, Number
from autograder.wording import Phrase
from autograder.working.case import Values
from autograder.working.extensions import AE, STRETCH, Extensions, L, N, Share, added_up
from autograder.working.notation import (
    clean_total,
    equation,
    reached,
    say,
    scaled,
    shown,
    sigma,
    squared,
    summed,
    unused_letter,
    words,
)
from autograder.working.results import answer
from autograder.working.steps import Line, Section, Step, StepColumn

ENERGY_NAMES = {"strain": Name("U"), "complementary": Name("U", sup="*"), "potential": Name("Π")}
_TWO, _W = Digits("2"), Name("W")


def energy_section(
    extensions: Extensions, forces: Values, kinds: Sequence[str], samples: Sequence[Step]
) -> Section:
    """One table serves every kind of energy that is asked for."""
    truss = extensions.truss
    unit, source = truss.units.of("energy").name, extensions.elastic(forces)
    listed = [kind for kind in ("strain", "complementary") if {kind, "potential"} & set(kinds)]
    sums = {kind: _stored(extensions, forces, source.extensions, kind) for kind in listed}
    columns = [column for column, _ in sums.values()][: 1 if truss.linear else 2]
    steps: list[Step] = [
        *_rule(truss, kinds),
        *samples,
    ]
    steps += extensions.rows.tables([source.data, *([c] for c in columns)], words("energy-table"))
    sprung, stored = [], []
    if truss.springs:
        line, share = extensions.spring_work(squared(Name("R")), forces, forces, unit, 2)
        steps += [extensions.spring_supports(), line]
        sprung.append(share)
    for kind, (_, share) in sums.items():
        sides, value = added_up([share, *sprung])
        stored.append(Share("loads", ENERGY_NAMES[kind], value))
        if kind in kinds:
            steps.append(answer((ENERGY_NAMES[kind], *sides), value, unit))
        else:
            steps.append(Line(equation(ENERGY_NAMES[kind], *sides, *reached(value, unit))))
    if "potential" in kinds:
        steps += _potential(extensions, forces, stored, unit)
    return Section(energy_title(kinds), tuple(steps))


def energy_title(kinds: Sequence[str]) -> Phrase:
    return words("energy", kinds=[words(f"{kind}-energy") for kind in kinds])


def _rule(truss: Truss, kinds: Sequence[str]) -> Iterator[Step]:
    if truss.linear:
        yield say("energy-linear", complementary=list(kinds) != ["strain"])
        return
    p, c = _exponent(truss), Name(unused_letter(truss, "cCa"))
    powers = {member.law.n if member.law else ONE for member in truss.members.values()}
    yield say("energy-non-linear", n=equation(p, display.exact(*powers)) if len(powers) == 1 else p)
    force, higher = Product((c, Power(STRETCH, p))), added([p, Digits("1")])
    yield say("energy-of-a-law", law=Equation((N, force)))
    stored, rest = Name("U", "m"), Name("U", "m", "*")
    area = Prefixed("∫", Product((*force.factors, Name("dλ"))))
    integral = Ratio(Product((c, Power(STRETCH, higher))), higher)
    yield Line(Equation((stored, area, integral, _under_a_law(p, "strain"))))
    if list(kinds) != ["strain"]:
        whole = added([Product((N, STRETCH)), Minus(stored)])
        yield Line(Equation((rest, whole, _under_a_law(p, "complementary"))))


def _exponent(truss: Truss) -> Name:
    """A truss file calls it n, but in the working n is the force under a unit load."""
    return Name(unused_letter(truss, "pqj"))


def _under_a_law(p: Name, kind: str) -> Formula:
    top = (N, STRETCH) if kind == "strain" else (p, N, STRETCH)
    return Ratio(Product(top), added([p, Digits("1")]))


def _stored(
    extensions: Extensions, forces: Values, stretches: Values, kind: str
) -> tuple[StepColumn, Share]:
    """∫N dλ is Nλ/(p + 1), and ∫λ dN is p times that."""
    energies: dict[str, Number] = {}
    for name, member in extensions.truss.members.items():
        p = member.law.n if member.law else ONE
        energies[name] = forces[name] * stretches[name] * (ONE if kind == "strain" else p) / (p + 1)
    heading, unit = _heading(extensions, kind), extensions.truss.units.of("energy").name
    column = extensions.rows.column(heading, energies, unit, summed=True)
    return column, Share("loads", sigma(heading), clean_total(energies.values()))


def _heading(extensions: Extensions, kind: str) -> Formula:
    if not extensions.truss.linear:
        return _under_a_law(_exponent(extensions.truss), kind)
    if extensions.springs:
        return Ratio(squared(N), Product((_TWO, Name("k"))))
    return Ratio(Product((squared(N), L)), Product((_TWO, *AE.factors)))


def _potential(
    extensions: Extensions, forces: Values, stored: list[Share], unit: str
) -> Iterator[Step]:
    """By virtual work, the loads times their displacements equal ΣN·(extension) − ΣR·s."""
    causes, force, shares = extensions.truss.causes, extensions.truss.units.force, list(stored)
    yield say("load-work", work=_W, settles="settlement" in causes)
    columns: list[StepColumn] = []
    for source in extensions.free(causes):
        column, share = extensions.work(source, N, forces, unit)
        columns += [*source.data, column]
        shares.append(share)
    yield from extensions.rows.brief_table([extensions.rows.column(N, forces, force)], columns)
    if "settlement" in causes:
        line, share = extensions.support_work(Name("R"), forces, unit)
        shares.append(share)
        yield line
    sides, work = added_up(shares)
    yield Line(equation(_W, *sides, *reached(work, unit)))
    strain = stored[0]
    put_in = summed([shown(strain.value), scaled(shown(-ONE), shown(work))])
    formula = added([strain.formula, Minus(_W)])
    yield answer((ENERGY_NAMES["potential"], formula, put_in), strain.value - work, unit)
