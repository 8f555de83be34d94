"""Where to look: a free body that fails with the student's own values, and by how much."""

import math
from collections.abc import Iterable
from dataclasses import replace

from autograder.grading.follow_through.system import System
from autograder.grading.marks import Imbalance
from autograder.mechanics.floats.rows import Row
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.free_bodies.bodies import Part
from autograder.quantities import display
from autograder.quantities.formula import with_unit
from autograder.quantities.number import number, symbol
from autograder.quantities.units import Units
from autograder.wording import Phrase, phrase

# Rounding along the way may leave this share of the largest term over.
_ROUNDED_STEPS = 0.004


def first_imbalance(system: System, parts: Iterable[Part]) -> Imbalance | None:
    """Of these parts, one with nothing on it but loads and the student's answers, if there is one.

    Failing that, one that needs the true reactions too.
    """
    name = _common_symbol(system)
    if name is None:
        return None
    fallback = None
    for found in filter(None, (_imbalance(system, part) for part in parts)):
        if system.model.truss.symbols:
            if found.body != "joint":
                continue  # A moment would need the symbol for a length too.
            found = _in_terms_of(name, system.model.statics.point.get(name, 1.0), found)
        if not found.assumed:
            return found
        fallback = fallback or found
    return fallback


def _common_symbol(system: System) -> str | None:
    """The one symbol that every force and answer is a multiple of: "" if they are plain numbers."""
    truss, point = system.model.truss, system.model.statics.point
    if not truss.symbols:
        return ""
    answers = system.given.values()
    values = [given.field.value for given in answers]
    if not any(given.field.virtual for given in answers):
        values += [part for load in truss.loads.values() for part in load]
    symbols = {name for value in values for name in value.symbols}
    name = min(symbols, default="")
    size, ones = point.get(name, 1.0), dict.fromkeys(point, 1.0)
    pairs = [(value.at(point), value.at(ones)) for value in values]
    pairs += [(given.value, given.at(ones)) for given in answers if given.at]
    in_step = all(math.isclose(here, size * at_one) for here, at_one in pairs)
    return name if len(symbols) < 2 and in_step else None


def _in_terms_of(name: str, size: float, imbalance: Imbalance) -> Imbalance:
    forces = {force: value / size for force, value in imbalance.forces.items()}
    net = tuple(part / size for part in imbalance.net)
    return replace(imbalance, forces=forces, net=net, symbol=name)


def in_words(imbalance: Imbalance, axes: tuple[str, ...], units: Units) -> tuple[Phrase, Phrase]:
    """The equation that fails by the most, and the amount with its unit."""
    size, axis = max((abs(part), axis) for part, axis in zip(imbalance.net, axes, strict=True))
    unit = "" if imbalance.unit_load else units.force
    if not size:
        size, axis, unit = abs(imbalance.moment), "", f"{unit}·{units.length}".lstrip("·")
    place = phrase(
        "marks.place",
        body=imbalance.body,
        joint=imbalance.joints[0],
        axis=axis,
        cut=[force.name for force in imbalance.forces if force.kind == "member"],
    )
    if imbalance.symbol:
        amount = display.decimal(number(float(f"{size:.3g}")) * symbol(imbalance.symbol), 3)
    else:
        amount = with_unit(display.decimal(size, 3), unit)
    return place, phrase("marks.amount", size=amount, moment=not axis, bare=not unit)


def _imbalance(system: System, part: Part) -> Imbalance | None:
    statics, assembly = system.model.statics, system.bodies.assembly
    rows = system.bodies.as_written(part)
    acting = dict.fromkeys(force for row in rows for force in row.terms)
    assumed = system.hidden.intersection(acting)
    if any(force.kind == "pin" for force in acting) or any(f.kind == "member" for f in assumed):
        return None
    if assumed and not system.reactions_first and part != assembly.whole:
        # Such a reaction is found last, from these very forces, so the student never balanced it.
        return None
    sums = {row.axis: _left_over(system, row) for row in reversed(rows)}
    joint, plane = assembly.is_joint(part), statics.truss.dimensions == 2
    net = tuple(sums.get(axis, 0.0) for axis in statics.truss.axes)
    moment = sums.get("", 0.0) * statics.reach if plane and not joint else 0.0
    if not any(net) and not moment:
        return None
    asks = [given.field.ask.id for given in system.given.values() if given.field.virtual]
    return Imbalance(
        "joint" if joint else "whole" if part == assembly.whole else "section",
        assembly.joints_of(part),
        {force: system.values[force] for force in acting},
        assumed,
        net,
        moment,
        next(iter(asks), ""),
    )


def _left_over(system: System, row: Row[Force]) -> float:
    """An equation with no wrong answer in it is out by no more than the tolerance allows."""
    if row.terms.keys().isdisjoint(system.wrong):
        return 0.0
    terms = [c * system.values[force] for force, c in row.terms.items()]
    slack = sum(abs(c) * system.given[f].slack for f, c in row.terms.items() if f in system.given)
    return sum(terms) if abs(sum(terms)) > slack + _ROUNDED_STEPS * max(map(abs, terms)) else 0.0
