"""The classic mistakes, each as what it would give on this student's own problem.

To add one, write a function here and its two lines in templates/marks.toml. One that belongs to
a single kind of ask goes in that ask's own module.
"""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from autograder.asks.registry import ASKS
from autograder.grading.diagnosis.case import Case, Guess
from autograder.grading.diagnosis.derivation import Derivation, Place
from autograder.mechanics import probes, vectors
from autograder.mechanics.floats.material import Material
from autograder.mechanics.floats.rows import Row
from autograder.mechanics.floats.statics import Force, Forces
from autograder.quantities.number import ONE, ZERO, like_terms
from autograder.quantities.tolerance import half_step

Guesses = Iterator[Guess]
_Guesser = Callable[[Case], Iterable[Guess]]

_MOST_ROUNDING = 0.06
_IN_THE_SUM = Place("sum")


@dataclass(frozen=True)
class Mistake:
    """Naming a `revealing` mistake all but gives the key away.

    It `yields_to` mistakes that say the same more plainly: a flipped temperature is just a wrong
    sign when temperature is all there is. A `broad` one fits so many numbers that it yields to
    every mistake that is not.
    """

    guesses: _Guesser
    yields_to: tuple[str, ...]
    revealing: bool
    broad: bool

    def yields(self, rivals: Collection[str]) -> bool:
        return any(id in self.yields_to or self.broad > MISTAKES[id].broad for id in rivals)


MISTAKES: dict[str, Mistake] = {}


def _mistake(
    *yields_to: str, revealing: bool = False, broad: bool = False
) -> Callable[[_Guesser], _Guesser]:
    def register(guesses: _Guesser) -> _Guesser:
        id = guesses.__name__.replace("_", "-")
        MISTAKES[id] = Mistake(guesses, yields_to, revealing, broad)
        return guesses

    return register


def _left_to_the_ask(id: str, *yields_to: str, revealing: bool = False) -> None:
    MISTAKES[id] = Mistake(lambda case: case.from_the_ask(id), yields_to, revealing, broad=False)


@_mistake(revealing=True)
def sign(case: Case) -> Guesses:
    return case.multiples(-1)


@_mistake(revealing=True)
def unit_scale(case: Case) -> Guesses:
    sizes = [1e3, 1e6, 1e9, *([12, 144, 12e3] if case.model.truss.units.customary else [])]
    return case.multiples(*sizes, *(1 / size for size in sizes))


@_mistake()
def unit_kind(case: Case) -> Guesses:
    """This one shows in the unit as it was typed, whatever the number."""
    return iter(())


@_mistake(revealing=True)
def power_of_ten(case: Case) -> Guesses:
    return case.multiples(10, 100, 1e4, 0.1, 0.01, 1e-4)


_left_to_the_ask("degrees", revealing=True)
_left_to_the_ask("half", revealing=True)


@_mistake("sign", "unit-scale", revealing=True)
def rounding(case: Case) -> Guesses:
    key = case.given.key
    terms = list((like_terms(case.field.value) or {}).values())
    shown = float(terms[0]) if len(terms) == 1 else key  # With symbols, the number before them.
    cut_short = shown - math.copysign(half_step(shown, 2), shown)
    figures = (_rounded(shown, 1), _rounded(shown, 2), _rounded(cut_short, 2))
    values = [key / shown * figure for figure in figures if shown]
    if found := case.derivation:
        for _, row in found.equations[:2]:
            coarse = _all_rounded({force: found.inputs[0][force] for force in row.terms})
            values += [row.solve(case.force, inputs) for inputs in (coarse, found.inputs[-1])]
    for working in case.sums[:1]:
        virtual = _all_rounded(working.virtual)
        values += [replace(working, virtual=virtual).value, case.sums[-1].value]
        values.append(replace(working, real=_all_rounded(working.real), virtual=virtual).value)
    return (Guess(value) for value in values if abs(value - key) < _MOST_ROUNDING * abs(key))


@_mistake()
def no_temperature(case: Case) -> Guesses:
    return case.with_material(lambda m: replace(m, heat={}) if m.heat else None)


@_mistake()
def no_misfit(case: Case) -> Guesses:
    return case.with_material(lambda m: replace(m, misfit={}) if m.misfit else None)


@_mistake()
def no_settlement(case: Case) -> Guesses:
    return case.with_material(lambda m: replace(m, settlement={}) if m.settlement else None)


@_mistake("sign")
def temperature_sign(case: Case) -> Guesses:
    return case.with_material(lambda m: replace(m, heat=_negated(m.heat)) if m.heat else None)


@_mistake("sign")
def misfit_sign(case: Case) -> Guesses:
    return case.with_material(lambda m: replace(m, misfit=_negated(m.misfit)) if m.misfit else None)


@_mistake("sign")
def settlement_sign(case: Case) -> Guesses:
    return case.with_material(
        lambda m: replace(m, settlement=_negated(m.settlement)) if m.settlement else None
    )


@_mistake("sign", "wrong-joint", "member-left-out")
def no_loads(case: Case) -> Guesses:
    return (Guess(sum(working.free.values())) for working in case.sums[:1])


@_mistake()
def extra_cause(case: Case) -> Guesses:
    for working in case.sums[:1]:
        yield Guess(replace(working, real=case.model.real, material=case.model.material).value)


@_mistake(broad=True)
def mixed_units(case: Case) -> Guesses:
    for working in case.sums:
        elastic, free = sum(working.elastic.values()), sum(working.free.values())
        for size in (12,) if case.model.truss.units.customary else (1e3,):
            pairs = ((size, 1), (1 / size, 1), (1, size), (1, 1 / size)) if elastic and free else ()
            yield from (Guess(a * elastic + b * free) for a, b in pairs)


_left_to_the_ask("wrong-axis", "sign")
_left_to_the_ask("wrong-joint", "sign")


@_mistake("sign")
def signs_dropped(case: Case) -> Guesses:
    for working in (working for working in case.sums if working.virtual):
        elastic, free = sum(map(abs, working.elastic.values())), working.free.values()
        yield from (Guess(elastic + sum(free)), Guess(elastic + sum(map(abs, free))))
        yield Guess(sum(map(abs, working.terms.values())))
        yield Guess(replace(working, real={f: abs(n) for f, n in working.real.items()}).value)


@_mistake()
def no_length(case: Case) -> Guesses:
    if not case.depends_on_material:
        return
    members, lengths = case.model.truss.members, case.model.lengths
    bars = {f for f in lengths if members[f.name].A or members[f.name].EA}

    def per_length(values: Forces) -> Forces:
        return {f: x / lengths[f] if f in bars else x for f, x in values.items()}

    if any(member.rigidity for member in members.values()):
        yield from case.with_material(lambda m: replace(m, flexibility=per_length(m.flexibility)))
    for working in case.sums if case.model.material.heat else ():
        short = replace(working.material, heat=per_length(working.material.heat))
        yield Guess(replace(working, material=short).value)
        both = replace(short, flexibility=per_length(short.flexibility))
        yield Guess(replace(working, material=both).value)


@_mistake()
def one_area(case: Case) -> Guesses:
    if not case.depends_on_material:
        return
    members = case.model.truss.members.items()
    areas = {Force("member", name): case.model.rough(m.A) for name, m in members if m.A and m.E}

    def all_of(area: float) -> Callable[[Material], Material]:
        return lambda m: replace(
            m, flexibility={f: x * areas.get(f, area) / area for f, x in m.flexibility.items()}
        )

    sizes = sorted(set(areas.values()))
    for area in sizes if len(sizes) > 1 else ():
        yield from case.with_material(all_of(area))


_left_to_the_ask("wrong-energy")


@_mistake()
def no_redundant(case: Case) -> Guesses:
    if case.model.self_stresses and not case.field.virtual:
        released = case.model.carry(case.model.truss.loads)
        if not case.sums:
            yield Guess(released[case.force])
        elif case.field.ask.cause in ("all", "loads"):
            yield Guess(replace(case.sums[0], real=released).value)


@_mistake()
def no_weight(case: Case) -> Guesses:
    truss = case.model.truss
    if truss.self_weight:
        yield from case.with_loads(truss.point_loads)


@_mistake()
def no_gravity(case: Case) -> Guesses:
    """Each mass is taken for a force of as many newtons."""
    truss, loads = case.model.truss, dict(case.model.truss.point_loads)
    for joint, mass in truss.masses.items():
        loads[joint] = vectors.scaled(loads[joint], 1 / (mass.g or ONE))
    if loads != truss.point_loads:
        yield from case.with_loads(replace(truss, loads=loads, applied=None).weighed().loads)


@_mistake()
def no_spring(case: Case) -> Guesses:
    def firm(material: Material) -> Material | None:
        members = {f: x for f, x in material.flexibility.items() if f.kind == "member"}
        return replace(material, flexibility=members) if case.model.truss.springs else None

    return case.with_material(firm)


@_mistake()
def wrong_counter(case: Case) -> Guesses:
    """A slack member is taken to act, in compression, in place of the one that crosses it."""
    model, truss, slack = case.model, case.model.truss, case.model.solution.slack
    for name in () if model.redundants or model.solution.free_motions else slack:
        pushed = model.carry(probes.apart(truss, *truss.members[name].ends).loads)
        for other in (cable for cable in truss.cables if pushed[Force("member", cable)]):
            swapped = model.with_slack(tuple(other if m == name else m for m in slack))
            yield Guess(case.field.in_floats(swapped))


@_mistake("sign", "unit-scale")
def sin_cos(case: Case) -> Guesses:
    if case.model.truss.dimensions == 2:
        yield from _slanted_loads_swapped(case)
        if case.derivation and case.force.kind == "member":
            yield from _slopes_swapped(case.derivation)
            run, rise = (abs(case.model.rough(x)) for x in case.model.truss.spans[case.force.name])
            yield from case.multiples(run / rise, rise / run) if run and rise else ()


@_mistake(broad=True)
def not_resolved(case: Case) -> Guesses:
    for place, row, value, parts in case.failed:
        if place.axis and case.force.kind == "member":
            yield Guess(value * abs(row.terms[case.force]), case.force.name, place)
            for force in (force for force in parts if force.kind == "member"):
                whole = parts[force] / abs(row.terms[force])
                yield Guess(value - parts[force] + whole, force.name, place)


@_mistake("sign", "unit-scale")
def member_left_out(case: Case) -> Guesses:
    for working in case.sums:
        terms = ((f, term) for f, term in working.terms.items() if f.kind == "member")
        yield from (Guess(working.value - term, f.name, _IN_THE_SUM) for f, term in terms)
    for place, _, value, parts in case.failed:
        yield from (Guess(value - x, f.name, place) for f, x in parts.items() if f.kind == "member")


@_mistake(broad=True)
def load_left_out(case: Case) -> Guesses:
    for place, _, value, parts in case.failed:
        yield from (Guess(value - x, f.name, place) for f, x in parts.items() if f.kind != "member")


@_mistake("load-left-out", "not-resolved", broad=True)
def term_sign(case: Case) -> Guesses:
    for working in (working for working in case.sums if working.virtual):
        for force, term in working.elastic.items():
            yield Guess(working.value - 2 * term, force.name, _IN_THE_SUM)
    for place, _, value, parts in case.failed:
        for force, part in parts.items():
            yield Guess(value - 2 * part, force.name if force.kind == "member" else "", place)


for _kind in ASKS.values():
    for _id in _kind.own_mistakes:
        _left_to_the_ask(_id, "sign", "unit-scale", revealing=_id in _kind.wrong_factors)


def _negated(values: Forces) -> Forces:
    return {force: -value for force, value in values.items()}


def _rounded(value: float, figures: int) -> float:
    """Halves go up, as people round."""
    return float(f"{value * (1 + 1e-12):.{figures}g}")


def _all_rounded(values: Forces) -> Forces:
    return {force: _rounded(value, 2) for force, value in values.items()}


def _slanted_loads_swapped(case: Case) -> Guesses:
    model, truss = case.model, case.model.truss
    if not truss.slants or case.field.virtual or case.field.ask.cause not in ("all", "loads"):
        return
    swapped = {}
    for joint in truss.slants if truss.dimensions == 2 else ():
        x, y = truss.point_loads[joint]
        turn = 1 if model.rough(x) * model.rough(y) > 0 else -1
        swapped[joint] = (y * turn, x * turn - truss.self_weight.get(joint, ZERO))
    for changed in (swapped, *({j: load} for j, load in swapped.items() if len(swapped) > 1)):
        forces = model.carry({**truss.loads, **changed})
        joint = "" if len(changed) > 1 else min(changed)
        for working in case.sums[:1]:
            yield Guess(replace(working, real=forces).with_material(working.material).value, joint)
        if not case.sums:
            yield Guess(model.compatible(forces, model.material)[case.force], joint)


def _slopes_swapped(found: Derivation) -> Guesses:
    """In the two sums of forces on a free body: for every sloping member, or for this one."""
    for part, place in found.bodies.items():
        if found.balances(part):
            continue
        sums = {row.axis: row.terms for row in found.system.bodies.rows(part) if row.axis}
        x, y = sums.get("x", {}), sums.get("y", {})
        sloping = [force for force in x if force in y and abs(abs(x[force]) - abs(y[force])) > 1e-6]
        alone = [found.force] if found.force in sloping and len(sloping) > 1 else []
        for chosen in filter(None, (sloping, alone)):
            turns = {force: abs(y[force] / x[force]) for force in chosen}
            rows = [
                Row({force: c * turns.get(force, 1.0) for force, c in x.items()}),
                Row({force: c / turns.get(force, 1.0) for force, c in y.items()}),
            ]
            for row in (*found.usable(place, rows), *found.paired(rows)):
                yield from (Guess(row.solve(found.force, v), place.joint) for v in found.inputs)
