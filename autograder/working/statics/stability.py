"""Classifying a truss: the count, the reason why it stands or moves, and a check."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from autograder.base.errors import InputError
from autograder.mechanics import vectors
from autograder.mechanics.classification import Classification
from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.solver.motions import Motion, moving_joints
from autograder.mechanics.solver.release import release
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Equation, Words
from autograder.working.case import real_case
from autograder.working.notation import amount, clean_total, say, shown, summed, times, words
from autograder.working.statics.determinacy import count_steps
from autograder.working.steps import BoxedResult, Line, Section, Step, StepFigure
from autograder.working.views import Mechanism

_MOST_NAMED = 12


def stability_section(found: Classification, verdict: str) -> Section:
    steps = [*count_steps(Assembly(found.truss)), say("count-means", excess=found.excess)]
    steps += _unstable(found) if found.motions else _stable(found)
    return Section(words("stability"), (*steps, BoxedResult(Equation((Words(verdict),)))))


def stability_check(found: Classification) -> Iterator[Step]:
    """That a member which swings does not stretch. Stability has no short check by hand."""
    if found.motions:
        yield from _no_stretch(found.truss, found.weakness.motion)


def _no_stretch(truss: Truss, motion: Motion) -> Iterator[Step]:
    """Only a sloping member shows anything."""
    for name, member in truss.members.items():
        apart = vectors.minus(motion[member.ends[1]], motion[member.ends[0]])
        pairs = zip(truss.spans[name], apart, strict=True)
        if sum(bool(span and move) for span, move in pairs) > 1:
            way = vectors.scaled(apart, 1 / max(apart, key=lambda part: abs(part.sample())))
            parts = [*zip(truss.pull(name, member.ends[0]), way, strict=True)]
            put_in = summed(times(shown(cosine), shown(move)) for cosine, move in parts if cosine)
            yield say("check-motion", member=name, way=[*map(shown, way)])
            yield Line(Equation((put_in, shown(clean_total(c * move for c, move in parts)))))
            return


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
