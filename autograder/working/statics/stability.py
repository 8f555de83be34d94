"""Classifying a truss: the count, the reason why it stands or moves, and a check."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from autograder.base.errors import InputError
from autograder.mechanics import vectors
from autograder.mechanics.classification import Classification
from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.motions import moving_joints
from autograder.mechanics.release import release
from autograder.quantities.formula import Digits, Equation, Minus, Sum, Words
from autograder.quantities.number import number
from autograder.working.case import real_case
from autograder.working.notation import amount, say, shown, words
from autograder.working.statics.determinacy import count_steps
from autograder.working.steps import BoxedResult, Line, Section, Step, StepFigure
from autograder.working.views import Mechanism

_MOST_NAMED = 12


def stability_section(found: Classification, verdict: str) -> Section:
    steps = [*count_steps(Assembly(found.truss)), say("count-means", excess=found.excess)]
    steps += _unstable(found) if found.motions else _stable(found)
    return Section(words("stability"), (*steps, BoxedResult(Equation((Words(verdict),)))))


def stability_check(found: Classification) -> list[Step]:
    """Maxwell's rule, in full."""
    spare, loose = found.redundants, len(found.motions)
    difference = Sum((Digits(str(spare)), Minus(Digits(str(loose)))))
    return [
        say("check-rank", redundants=spare, motions=loose),
        Line(Equation((difference, shown(number(found.excess))))),
    ]


def _unstable(found: Classification) -> Iterator[Step]:
    truss, (cause, motion, joints, centre) = found.truss, found.weakness
    origin = next(iter(truss.supports), "")
    offset = vectors.minus(centre, truss.joints[origin]) if centre else ()
    yield say(
        f"unstable-{cause}",
        joints=joints,
        members=truss.members_at[joints[0]] if cause == "joint" else (),
        held=cause == "joint" and joints[0] in truss.supports,
        reactions=len(truss.restraints),
        least=found.least_reactions,
        point=origin,
        place=[amount(part, truss.units.length) for part in offset],
        space=truss.dimensions == 3,
    )
    moving = moving_joints([motion])
    named = moving if len(moving) < min(len(truss.joints), _MOST_NAMED) else ()
    yield say("unstable-so", joints=named, more=len(found.motions) - 1)
    if found.excess >= 0:
        yield say("count-misleads", redundants=found.redundants)
    yield StepFigure(Mechanism(truss, motion), words("mechanism-figure"))


def _stable(found: Classification) -> Iterator[Step]:
    truss, degree = found.truss, found.excess
    outside = len(truss.restraints) - found.least_reactions
    yield say("stable-because", alone=found.rigid_by_itself, space=truss.dimensions == 3)
    if not degree:
        yield say("stable-determinate")
        return
    yield say("stable-indeterminate", degree=degree)
    if found.rigid_by_itself and 0 <= outside <= degree:
        least = found.least_reactions
        yield say("degree-split", outside=outside, inside=degree - outside, least=least)
    # A rigid body that is held twice over has no released form.
    with suppress(InputError):
        spare = release(replace(truss, loads={}, redundants=())).redundants
        if len(spare) <= _MOST_NAMED:
            yield say("could-release", forces=[*map(real_case(truss).name, spare)])
