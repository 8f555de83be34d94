"""Joints that are placed by angles from other joints, in place of coordinates."""

from collections.abc import Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from autograder.base.errors import InputError, at
from autograder.mechanics import vectors
from autograder.mechanics.vectors import Vector
from autograder.quantities.expression import cosine, sine
from autograder.quantities.number import Number


@dataclass(frozen=True)
class Ray:
    """A line that leaves a joint at an angle, in degrees anticlockwise from +x."""

    origin: str
    angle: Number

    @property
    def heading(self) -> Vector:
        return cosine(self.angle), sine(self.angle)


@dataclass(frozen=True)
class Placing:
    """Where two rays meet; or on one ray, at a `length` along it or at a given `x` or `y`."""

    rays: tuple[Ray, ...]
    length: Number | None = None
    x: Number | None = None
    y: Number | None = None

    def reach(self, joints: Mapping[str, Vector]) -> Number:
        """How far the joint lies along the first ray."""
        ray = self.rays[0]
        if self.length is not None:
            return self.length
        if len(self.rays) == 2:
            return _to_meeting(ray, self.rays[1], joints)
        axis, level = (0, self.x) if self.x is not None else (1, self.y)
        assert level is not None, "the reader asks for one of length, x and y"
        if not ray.heading[axis]:
            raise InputError(_never_reaches(ray, "xy"[axis]))
        return (level - joints[ray.origin][axis]) / ray.heading[axis]

    def position(self, joints: Mapping[str, Vector]) -> Vector:
        """Raises InputError where the rays lead to no one point."""
        first, reach = self.rays[0], self.reach(joints)
        if len(self.rays) == 2:
            back = _to_meeting(self.rays[1], first, joints)
            if reach.sign() in (0, -1) or back.sign() in (0, -1):
                raise InputError(
                    f"the rays from {first.origin} and {self.rays[1].origin} do not meet. "
                    "Each angle is anticlockwise from +x, so up and to the left at 55° to the "
                    "horizontal is 125."
                )
        elif reach.sign() in (0, -1):
            raise InputError(_never_reaches(first, "y" if self.x is None else "x"))
        found = vectors.plus(joints[first.origin], vectors.scaled(first.heading, reach))
        # A coordinate that is known outright stays exact, though the other may be a float.
        known = [self.x, self.y]
        for ray in self.rays:
            for axis in (0, 1):
                if not ray.heading[axis]:
                    known[axis] = joints[ray.origin][axis]
        return tuple(f if k is None else k for f, k in zip(found, known, strict=True))


def placed(joints: Mapping[str, Vector], placings: Mapping[str, Placing]) -> dict[str, Vector]:
    """These joints, with each placed one put where its rays lead, after those that they leave."""
    needs = {name: [ray.origin for ray in placing.rays] for name, placing in placings.items()}
    try:
        order = [name for name in TopologicalSorter(needs).static_order() if name in placings]
    except CycleError as error:
        circle = error.args[1]
        raise InputError(
            f"[joints] {circle[0]}: it is placed from itself ({' → '.join(circle)}). "
            "Give one of these joints its coordinates."
        ) from None
    found = dict(joints)
    for name in order:
        with at(f"[joints] {name}"):
            found[name] = placings[name].position(found)
    return found


def is_given(joint: str, axis: int, placings: Mapping[str, Placing]) -> bool:
    """Whether this coordinate of a joint follows from the data with no trigonometry."""
    placing = placings.get(joint)
    if placing is None or (placing.x, placing.y)[axis] is not None:
        return True
    return any(
        is_given(ray.origin, axis, placings)
        for ray in placing.rays
        if not ray.heading[axis] or (placing.length is not None and not all(ray.heading))
    )


def _to_meeting(ray: Ray, other: Ray, joints: Mapping[str, Vector]) -> Number:
    """The sine rule, in the triangle of the two origins and the meeting point."""
    between = sine(other.angle - ray.angle)
    if not between:
        raise InputError(
            f"the rays from {ray.origin} and {other.origin} are parallel, so they never meet. "
            "Change one of the angles."
        )
    base = vectors.minus(joints[other.origin], joints[ray.origin])
    return vectors.cross(base, other.heading)[0] / between


def _never_reaches(ray: Ray, axis: str) -> str:
    return (
        f"the ray from {ray.origin} never reaches that {axis}. "
        "Check the angle, which is in degrees anticlockwise from +x."
    )
