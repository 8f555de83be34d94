"""A sheet that was worked with angles to whole degrees, or with cosines to two figures."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.bodies import bodies_of
from autograder.grading.follow_through.drafts import Draft
from autograder.grading.follow_through.given import Given
from autograder.grading.follow_through.workings import by_joints
from autograder.grading.whole_sheet.account import (
    Finding,
    SheetAccount,
    Values,
    chance,
    keys_for,
    put_right,
    rounding_allowance,
)
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.rows import isolating
from autograder.mechanics.floats.statics import Forces
from autograder.wording import phrase

# Half a degree moves few answers by more than this share, or by as many rounding allowances.
_MOST_SHIFT, _MOST_ALLOWANCES = 0.04, 20
_MOST_CHANCE = 0.15


def _whole_degrees(cosine: float) -> float:
    return math.sin(math.radians(round(math.degrees(math.asin(max(-1.0, min(cosine, 1.0)))))))


_ROUNDINGS: dict[str, Callable[[float], float]] = {
    "degrees": _whole_degrees,
    "figures": lambda cosine: float(f"{cosine:.2g}"),
    "places": lambda cosine: round(cosine, 2),
}


def rounded_angles(attempts: Sequence[Attempt]) -> Iterator[Finding]:
    first = attempts[0]
    allowed = rounding_allowance(first)
    wrong = [given for given in first.given.values() if given.wrong]
    near = [
        g for g in wrong if _miss(g) < _MOST_SHIFT * abs(g.key) + _MOST_ALLOWANCES * allowed[g.id]
    ]
    if not near or len(wrong) - len(near) > max(1, len(near) // 3):
        return
    # Symbols stand for sizes, and the angles between them are the same at any point.
    cosines = {x for way in first.model.statics.ways.values() for x in map(abs, way)}
    tried = {tuple(map(how, cosines)): name for name, how in reversed(_ROUNDINGS.items())}
    for name in reversed(tried.values()):
        nearest = [_nearest(attempt, _ROUNDINGS[name]) for attempt in attempts]
        yield from _drafts(first, nearest[0], allowed)
        if (luck := _luck(first, nearest[0], allowed)) < _MOST_CHANCE:
            said = phrase("marks.rounded-angles", degrees=name == "degrees")
            unrounded = list(map(_without_shift, attempts, nearest))
            yield SheetAccount("rounded-angles", said, unrounded, luck=luck)


def _drafts(attempt: Attempt, expected: Values, allowed: Values) -> Iterator[Draft]:
    """The one right answer that this rounding would have made wrong, if the others show it."""
    others = dict(attempt.given)
    spared = [
        others.pop(id)
        for id, given in attempt.given.items()
        if _miss(given) <= given.slack and abs(expected[id] - given.key) > given.band(given.key)
    ]
    if len(spared) == 1 and _luck(replace(attempt, given=others), expected, allowed) < _MOST_CHANCE:
        yield Draft(spared[0].id, expected[spared[0].id])


def _miss(given: Given) -> float:
    return abs(given.value - given.key)


def _luck(attempt: Attempt, expected: Values, allowed: Values) -> float:
    """How likely the answers are to fit so well by chance, or 1 if they do not fit.

    Answers that are within tolerance count too: they show the rounding, or they rule it out.
    """
    showing, against = [], 0
    for id, given in attempt.given.items():
        gap = abs(given.value - expected[id])
        if gap < _miss(given) / 2 and gap <= allowed[id]:
            showing.append(given)
        elif gap > 2 * _miss(given) + given.slack:
            against += 1
    explains = any(given.wrong for given in showing)
    return chance(showing, expected) if explains and len(showing) > 3 * against else 1.0


def _without_shift(attempt: Attempt, expected: Values) -> Attempt:
    wrong = (given for given in attempt.given.values() if given.wrong)
    shifted = (g for g in wrong if abs(g.value - expected[g.id]) < _miss(g))
    return put_right(attempt, {g.id: g.value - expected[g.id] + g.key for g in shifted})


def _nearest(attempt: Attempt, rounded: Callable[[float], float]) -> Values:
    """Rounded equations disagree a little, so each order of working gives its own answers."""
    model = attempt.model.with_cosines(rounded)
    options: list[Values] = [keys_for(attempt, model)]
    if attempt.real.reactions_first and not model.redundants and not model.solution.slack:
        options += (_worked(attempt, model, order) for order in range(3))
    nearest = {}
    for id, given in attempt.given.items():
        values = [*(option[id] for option in options), *_by_sections(attempt, model, given)]
        nearest[id] = min((abs(value - given.value), value) for value in values)[1]
    return nearest


def _by_sections(attempt: Attempt, model: Model, given: Given) -> Iterator[float]:
    """From the one equation of a section that has no other member, or from a sum of forces."""
    system, force = attempt.real, given.field.force
    if not force or given.field.ask.method != "sections":
        return
    for side in system.bodies.sections(force)[:2]:
        rows = model.statics.rows(side, system.bodies.loads)
        cut = sorted({other for row in rows for other in row.terms if other.kind == "member"})
        alone = {f: row.solve(f, system.true) for f in cut if (row := isolating(rows, f, cut))}
        yield alone.get(force, given.key)
        for row in (row for row in rows if row.axis and force in row.terms):
            yield from (row.solve(force, own) for own in (system.true, {**system.true, **alone}))


def _worked(attempt: Attempt, model: Model, order: int) -> Values:
    """From the true reactions, which need no angle, and then joint by joint."""
    found: dict[frozenset[object], Forces] = {}

    def redone(true: Forces) -> Forces:
        key = frozenset[object](true.items())
        if key not in found:
            bodies = bodies_of(model, true)
            found[key] = values = dict(true)
            for force, row in by_joints(bodies, order, True).steps:
                if row and force.kind == "member":
                    values[force] = row.solve(force, values)
        return found[key]

    keys = {}
    for id, given in attempt.given.items():
        force, system = given.field.force, attempt.system_of(given.field)
        if force and system:
            keys[id] = redone(system.true)[force]
        else:
            true = attempt.true_sum(given.field)
            virtual = true.virtual and redone(true.virtual)
            keys[id] = replace(true, real=redone(true.real), virtual=virtual).value
    return keys
