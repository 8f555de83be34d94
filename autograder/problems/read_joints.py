"""The [joints] table: coordinates, or angles from other joints."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

from autograder.asks.values import Values, known_name, new_name
from autograder.base.errors import InputError, at
from autograder.base.keys import Entries, as_list
from autograder.mechanics import vectors
from autograder.mechanics.placings import Placing, Ray
from autograder.mechanics.vectors import Vector
from autograder.problems.file_keys import JOINT_KEYS
from autograder.quantities.number import Number, number

_TRIGONOMETRY = re.compile(r"(?<![^\W\d])(?:sin|cos|tan)\s*\(")
_ROOT = re.compile(r"sqrt|√|\*\*|\^")
_MOST_SEARCHED = 40  # Joints. A larger truss gets a table of coordinates in any case.
_FORMS = (
    'write { from = "A", length = 4, angle = 30 }, or { from = ["A", "C"], angles = [40, 125] } '
    "where two rays meet, or give coordinates as [x, y]."
)


def read_joints(file: Entries, values: Values) -> tuple[dict[str, Vector], dict[str, Placing]]:
    """Where every joint is, and the angles that place some of them."""
    table = {}
    for name, written in file.table("joints").items():
        with at(f"[joints] {name}"):
            table[new_name(name)] = written
    joints, placings = {}, {}
    for name, written in table.items():
        with at(f"[joints] {name}"):
            if isinstance(written, Mapping):
                placings[name] = _placing(Entries(written, JOINT_KEYS), table, values)
            else:
                joints[name] = values.vector(written, "length")
    if not placings and values.dimensions == 2 and len(joints) <= _MOST_SEARCHED:
        return joints, _angles_behind(joints, table, list(file.table("members")))
    for name in _in_order_of_need(placings):
        with at(f"[joints] {name}"):
            joints[name] = placings[name].position(joints)
    return {name: joints[name] for name in table}, placings


def _placing(entries: Entries, table: Mapping[str, object], values: Values) -> Placing:
    if values.dimensions == 3:
        raise InputError("an angle cannot place a joint in space. Give [x, y, z].")
    origins = [known_name(name, "joint", table) for name in entries.names("from")]
    others = entries.values.keys() - {"from"}
    if len(set(origins)) == len(origins) == 2 and others == {"angles"}:
        with at("angles"):
            angles = [values.angle(angle) for angle in as_list(entries.get("angles"))]
            if len(angles) != 2:
                raise InputError("give one angle for each of the two joints, as in [40, 125].")
        return Placing(tuple(map(Ray, origins, angles)))
    if len(origins) != 1 or others not in ({"angle", end} for end in ("length", "x", "y")):
        raise InputError(_FORMS)
    with at("angle"):
        ray = Ray(origins[0], values.angle(entries.get("angle")))
    [end] = others - {"angle"}
    with at(end):
        read = values.positive if end == "length" else values.value
        return Placing((ray,), **{end: read(entries.get(end), "length")})


def _in_order_of_need(placings: Mapping[str, Placing]) -> list[str]:
    needs = {name: [ray.origin for ray in placing.rays] for name, placing in placings.items()}
    try:
        return [name for name in TopologicalSorter(needs).static_order() if name in placings]
    except CycleError as error:
        circle = error.args[1]
        raise InputError(
            f"[joints] {circle[0]}: it is placed from itself ({' → '.join(circle)}). "
            "Give one of these joints its coordinates."
        ) from None


def _angles_behind(
    joints: Mapping[str, Vector], table: Mapping[str, object], members: Sequence[str]
) -> dict[str, Placing]:
    """The angles that coordinates such as "4*tan(30)" stand for, so that they are drawn as angles.

    A joint that no round angle and length explain keeps its coordinates.
    """
    derived = {
        name: [_is_derived(*pair) for pair in zip(as_list(table[name]), place, strict=True)]
        for name, place in joints.items()
    }
    waiting = [name for name in joints if any(derived[name])]
    fixed = [name for name in joints if name not in waiting]
    placings: dict[str, Placing] = {}
    # Angles between joints that a member is named after come first: those can be drawn on it.
    for on_members in (True, False):
        for name in waiting * len(waiting):
            near = [
                j for j in fixed if not on_members or j + name in members or name + j in members
            ]
            if name not in placings and (
                found := next(_ways(name, near, joints, derived[name]), None)
            ):
                placings[name] = found
                fixed.append(name)
    return {name: placings[name] for name in joints if name in placings}


def _is_derived(written: object, value: Number) -> bool:
    """Whether a coordinate comes from an angle, here or in a formula under [random]."""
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
        if length := _round_length(vectors.dot(spans[ray.origin], ray.heading)):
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


def _round_length(length: Number) -> Number | None:
    if length.symbols:
        return length if length.exact and "sqrt" not in str(length) else None
    short = Fraction(f"{float(length):.5g}")
    return number(short) if math.isclose(short, float(length), rel_tol=1e-11) else None
