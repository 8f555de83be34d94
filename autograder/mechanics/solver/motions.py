"""Free motions: ways in which joints can move, a little, without stretching any member.

A load on a hanging link does no work as the link starts to swing, so statics can still solve it.
"""

from collections.abc import Iterator, Mapping, Sequence

from autograder.base.errors import InputError, listed
from autograder.mechanics import vectors
from autograder.mechanics.truss import Loads, Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities.number import total

Motion = Mapping[str, Vector]

_ROUND_OFF = 1e-10  # Of the largest load times the largest move.


def does_work(loads: Loads, motions: Sequence[Motion]) -> bool:
    for motion in motions:
        work = total(vectors.dot(load, motion[joint]) for joint, load in loads.items())
        noise = 0 if work.exact else _ROUND_OFF * _largest(loads) * _largest(motion)
        if work and abs(work.sample()) >= noise:
            return True
    return False


def require_no_work(unit_loads: Loads, motions: Sequence[Motion], slack: Sequence[str]) -> None:
    """Raises InputError if the movement that these loads measure changes with a free motion."""
    if guilty := [motion for motion in motions if does_work(unit_loads, [motion])]:
        raise InputError(
            f"this movement has no one value, because {_what_moves(guilty, slack)}. "
            "Add a member or a support there, or ask for another movement."
        )


def looseness(motions: Sequence[Motion], slack: Sequence[str]) -> Iterator[str]:
    """A forgotten member or support may be the cause, so the author is always warned."""
    if motions:
        yield (
            f"{_what_moves(motions, slack)}. These loads do no work on that motion, so it is "
            "solved as drawn. If that is not meant, add a member or a support."
        )


def _what_moves(motions: Sequence[Motion], slack: Sequence[str]) -> str:
    moving = moving_joints(motions)
    cause = f"with {listed(slack)} slack, " if slack else ""
    return (
        f"{cause}the truss is a mechanism: {'joints' if moving[1:] else 'joint'} "
        f"{listed(moving)} can move without stretching any member"
    )


def moving_joints(motions: Sequence[Motion]) -> list[str]:
    joints = motions[0] if motions else ()
    return [joint for joint in joints if any(any(motion[joint]) for motion in motions)]


def may_stand(truss: Truss) -> bool:
    """With nothing acting, or with a joint that belongs to nothing, a mechanism is a slip."""
    joined = {end for member in truss.members.values() for end in member.ends}
    joined.update(*truss.rigid.values())
    loaded = any(map(any, truss.loads.values()))
    return joined.issuperset(truss.joints) and (loaded or bool(truss.causes))


def _largest(vectors_at: Mapping[str, Vector]) -> float:
    return max(abs(part.sample()) for vector in vectors_at.values() for part in vector)
