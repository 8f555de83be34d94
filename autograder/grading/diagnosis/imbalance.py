"""Where to look: a free body that fails with the student's own values, and by how much."""

from collections.abc import Iterable

from autograder.grading.follow_through.system import System
from autograder.grading.marks import Imbalance
from autograder.mechanics.floats.rows import Row
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.free_bodies.bodies import Part
from autograder.quantities import display
from autograder.quantities.units import Units
from autograder.wording import Phrase, phrase

# Rounding along the way may leave this share of the largest term over.
_ROUNDED_STEPS = 0.004


def first_imbalance(system: System, parts: Iterable[Part]) -> Imbalance | None:
    """Of these parts, one with nothing on it but loads and the student's answers, if there is one.

    Failing that, one that needs the true reactions too.
    """
    if system.model.truss.symbols:
        return None
    fallback = None
    for found in filter(None, (_imbalance(system, part) for part in parts)):
        if not found.assumed:
            return found
        fallback = fallback or found
    return fallback


def in_words(imbalance: Imbalance, axes: tuple[str, ...], units: Units) -> tuple[Phrase, str]:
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
    return place, display.text(float(f"{size:.3g}"), unit, 3)


def _imbalance(system: System, part: Part) -> Imbalance | None:
    statics, assembly = system.model.statics, system.bodies.assembly
    rows = system.bodies.as_written(part)
    acting = dict.fromkeys(force for row in rows for force in row.terms)
    assumed = system.hidden.intersection(acting)
    if any(force.kind == "pin" for force in acting) or any(f.kind == "member" for f in assumed):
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
    terms = [c * system.values[force] for force, c in row.terms.items()]
    slack = sum(abs(c) * system.given[f].slack for f, c in row.terms.items() if f in system.given)
    return sum(terms) if abs(sum(terms)) > slack + _ROUNDED_STEPS * max(map(abs, terms)) else 0.0
