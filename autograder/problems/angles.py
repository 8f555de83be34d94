"""The angles that values such as "4*tan(30)" stand for, so that the sheet can show those."""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from autograder.base.keys import as_list
from autograder.mechanics import vectors
from autograder.mechanics.data.loads import Slant
from autograder.mechanics.data.placings import Placing, Ray
from autograder.mechanics.vectors import Vector
from autograder.quantities.number import Number, number

_TRIGONOMETRY = re.compile(r"(?<![^\W\d])(?:sin|cos|tan)\s*\(")
_ROOT = re.compile(r"sqrt|√|\*\*|\^")
_MOST_JOINTS = 40  # A larger truss gets a table of coordinates in any case.


def slant_behind(written: object, load: Vector) -> Slant | None:
    """A plane load's size and angle, if its components were worked out from round ones."""
    if len(load) != 2 or not all(load) or not all(map(_is_derived, as_list(written), load)):
        return None
    if (angle := _round_angle(load)) is None:
        return None
    size = _round_size(vectors.dot(load, Ray("", angle).heading))
    return Slant(size, angle, load) if size else None


def placings_behind(
    joints: Mapping[str, Vector],
    written: Mapping[str, Any],
    members: Collection[str],
    supports: Collection[str],
) -> dict[str, Placing]:
    """For a plane truss. A joint that no round angle explains keeps its coordinates."""
    texts = [part for joint in joints for part in written[joint] if isinstance(part, str)]
    if len(joints) > _MOST_JOINTS or not texts:
        return {}
    derived = {j: list(map(_is_derived, written[j], at)) for j, at in joints.items()}
    waiting = [joint for joint in joints if any(derived[joint])]
    # Books mark a roof's pitch at its supports.
    fixed = sorted((j for j in joints if j not in waiting), key=lambda j: j not in supports)
    placings: dict[str, Placing] = {}

    def next_placing() -> Iterator[tuple[str, Placing]]:
        # An angle is best drawn on a member, so those between joints that name one come first.
        for on_members in (True, False):
            for joint in (joint for joint in waiting if joint not in placings):
                named = [j for j in fixed if j + joint in members or joint + j in members]
                ways = _ways(joint, named if on_members else fixed, joints, derived[joint])
                yield from ((joint, way) for way in ways)

    while found := next(next_placing(), None):
        placings[found[0]] = found[1]
        fixed.append(found[0])
    return {joint: placings[joint] for joint in joints if joint in placings}


def _is_derived(written: object, value: Number) -> bool:
    """Whether a value comes from an angle, here or in a formula under [random]."""
    if not isinstance(written, str):
        return False
    plain = value.rational or bool(value.symbols)
    return bool(_TRIGONOMETRY.search(written)) or not (plain or _ROOT.search(written))


def _ways(
    name: str, origins: Sequence[str], joints: Mapping[str, Vector], derived: Sequence[bool]
) -> Iterator[Placing]:
    """The ways to place a joint by round values, the likeliest first."""
    place = joints[name]
    spans = {origin: vectors.minus(place, joints[origin]) for origin in origins}
    angles = {origin: _round_angle(span) for origin, span in spans.items()}
    rays = [Ray(origin, angle) for origin, angle in angles.items() if angle is not None]
    sloping = [ray for ray in rays if all(ray.heading)]
    for ray in sloping:
        if not derived[0]:
            yield Placing((ray,), x=place[0])
        if not derived[1]:
            yield Placing((ray,), y=place[1])
    for ray in (*sloping, *rays):
        if length := _round_size(vectors.dot(spans[ray.origin], ray.heading)):
            yield Placing((ray,), length)
    for first in sloping:
        for second in rays:
            if abs(vectors.cross(first.heading, second.heading)[0].sample()) > 1e-6:
                yield Placing((first, second))


def _round_angle(span: Vector) -> Number | None:
    """Its direction, if that is a whole number of tenths of a degree."""
    x, y = span
    if not any(span) or (x and (y / x).symbols):
        return None
    tenths = 10 * math.degrees(math.atan2(y.sample(), x.sample()))
    return number(Fraction(round(tenths), 10)) if abs(tenths - round(tenths)) < 1e-9 else None


def _round_size(size: Number) -> Number | None:
    if size.symbols:
        return size if size.exact and "sqrt" not in str(size) else None
    short = Fraction(f"{float(size):.5g}")
    return number(short) if math.isclose(short, float(size), rel_tol=1e-11) else None
