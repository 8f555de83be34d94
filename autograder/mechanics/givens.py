"""The values that a sheet gives, and the truss that another value of one would make."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from autograder.mechanics import vectors
from autograder.mechanics.data.placings import Placing, is_given, placed
from autograder.mechanics.truss import Allowable, Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.quantities.number import Number
from autograder.quantities.units import Kind, convert

_Change = Callable[[Number], Truss]


@dataclass(frozen=True)
class StatedValue:
    """`value`, and what `changed` takes, are in the `unit` that the sheet prints.

    `what` is its kind, with any detail after a colon, as in "load:y" or "member:E".
    `names` are the joints or members that it belongs to. `changed` raises InputError for an angle
    whose ray leads nowhere.
    """

    what: str
    names: tuple[str, ...]
    value: Number
    unit: str
    changed: _Change


def stated_angles(truss: Truss) -> Iterator[StatedValue]:
    """The angles and lengths that place joints. The other dimensions are in dimensions.py."""
    for joint, placing in truss.placings.items():
        yield from _of_placing(truss, joint, placing)


def stated_loads(truss: Truss) -> Iterator[StatedValue]:
    yield from _of_components(truss)
    yield from _of_loads(truss)


def stated_properties(truss: Truss) -> Iterator[StatedValue]:
    """Of the members and the supports."""
    yield from _of_members(truss)
    for held in truss.restraints:
        if held.stiffness:
            change = partial(_with_spring, truss, held.joint, held.axis)
            yield _measured(truss, "spring", (held.joint,), held.stiffness, "stiffness", change)
    for joint, support in truss.supports.items():
        for axis, part in enumerate(support.settlement or ()):
            if part:
                change = partial(_with_settlement, truss, joint, axis)
                yield _measured(truss, "settlement", (joint,), part, "displacement", change)


def with_coordinates(truss: Truss, joints: Mapping[str, Vector]) -> Truss:
    """With the dimensioned coordinates taken from `joints`. Placed joints and weight follow."""
    placings = {j: _following(j, own, truss, joints) for j, own in truss.placings.items()}
    return replace(truss, joints=placed(joints, placings), placings=placings).weighed()


def with_point_load(truss: Truss, joint: str, load: Vector) -> Truss:
    return replace(truss, loads={**truss.point_loads, joint: load}, applied=None).weighed()


def _following(joint: str, placing: Placing, truss: Truss, joints: Mapping[str, Vector]) -> Placing:
    (x, y), ray = joints[joint], placing.rays[0]
    if placing.x is not None or placing.y is not None:
        return replace(placing, y=y) if placing.x is None else replace(placing, x=x)
    if placing.length is not None and _is_dimensioned(truss, joint):
        step = vectors.minus(joints[joint], joints[ray.origin])
        return replace(placing, length=vectors.dot(step, ray.heading))
    return placing


def _is_dimensioned(truss: Truss, joint: str) -> bool:
    """Whether a placed joint's length is a step of the figure's dimension chains."""
    return is_given(joint, 0 if truss.placings[joint].rays[0].heading[0] else 1, truss.placings)


def _measured(
    truss: Truss, what: str, names: tuple[str, ...], value: Number, kind: Kind, change: _Change
) -> StatedValue:
    """A sheet gives a value's size, and says its sense in words."""
    sense = value.sign() or 1
    own = truss.units.of("length" if kind == "displacement" else kind)
    shown = display.natural_unit([value], kind, truss.units)

    def changed(size: Number) -> Truss:
        return change(convert(size, shown, own) * sense)

    return StatedValue(what, names, convert(value, own, shown) * sense, shown.name, changed)


def _angle(what: str, names: tuple[str, ...], angle: Number, change: _Change) -> StatedValue:
    """A sheet gives the angle to the horizontal."""
    level = 180 * round(float(angle) / 180)
    sense = 1 if angle > level else -1
    return StatedValue(what, names, abs(angle - level), "°", lambda v: change(level + sense * v))


def _of_placing(truss: Truss, joint: str, placing: Placing) -> Iterator[StatedValue]:
    def moved(**changes: Any) -> Truss:
        placings = {**truss.placings, joint: replace(placing, **changes)}
        return replace(truss, joints=placed(truss.joints, placings), placings=placings).weighed()

    def turned(index: int, angle: Number) -> Truss:
        rays = list(placing.rays)
        rays[index] = replace(rays[index], angle=angle)
        return moved(rays=tuple(rays))

    for index, ray in enumerate(placing.rays):
        if all(ray.heading):
            yield _angle("angle", (ray.origin, joint), ray.angle, partial(turned, index))
    if placing.length is not None and not _is_dimensioned(truss, joint):
        ends = (placing.rays[0].origin, joint)
        yield _measured(truss, "length", ends, placing.length, "length", lambda v: moved(length=v))


def _of_components(truss: Truss) -> Iterator[StatedValue]:
    """Equal loads together, and then each alone."""

    def loaded(joints: tuple[str, ...], axis: int, part: Number) -> Truss:
        loads = {j: vectors.with_part(truss.point_loads[j], axis, part) for j in joints}
        return replace(truss, loads={**truss.point_loads, **loads}, applied=None).weighed()

    sharing: dict[tuple[int, Number], list[str]] = {}
    for joint, load in truss.point_loads.items():
        for axis, part in enumerate(load):
            if part and joint not in truss.slants and joint not in truss.masses:
                sharing.setdefault((axis, part), []).append(joint)
    for (axis, part), joints in sharing.items():
        for these in dict.fromkeys([tuple(joints), *((joint,) for joint in joints)]):
            change = partial(loaded, these, axis)
            yield _measured(truss, f"load:{truss.axes[axis]}", these, part, "force", change)


def _of_loads(truss: Truss) -> Iterator[StatedValue]:
    def slanted(joint: str, key: str, value: Any) -> Truss:
        slant = replace(truss.slants[joint], **{key: value})
        changed = replace(truss, slants={**truss.slants, joint: slant})
        return with_point_load(changed, joint, slant.components(truss.dimensions))

    def heavier(joint: str, amount: Number) -> Truss:
        mass = truss.masses[joint]
        changed = replace(truss, masses={**truss.masses, joint: replace(mass, amount=amount)})
        load = vectors.scaled(truss.point_loads[joint], amount / mass.amount)
        return with_point_load(changed, joint, load)

    for joint, slant in truss.slants.items():
        larger = partial(slanted, joint, "magnitude")
        yield _measured(truss, "load", (joint,), slant.magnitude, "force", larger)
        if slant.angle is not None:
            yield _angle("load-angle", (joint,), slant.angle, partial(slanted, joint, "angle"))
    for joint, mass in truss.masses.items():
        yield StatedValue("mass", (joint,), mass.amount, mass.unit, partial(heavier, joint))


def _of_members(truss: Truss) -> Iterator[StatedValue]:
    """Members that share a value share one statement of it."""
    sharing: dict[tuple[str, Kind, Number, object], tuple[str, ...]] = {}
    for name, member in truss.members.items():
        own: list[tuple[str, Kind, Number | None, object]] = [
            ("EA", "force", member.EA, None),
            ("weight", "line load", member.weight, None),
            ("E", "stress", member.E, None),
            ("k", "stiffness", member.k, None),
            ("temperature", "temperature", member.temperature, None),
            ("alpha", "expansion", member.alpha if member.temperature else None, None),
            ("misfit", "displacement", member.misfit, None),
        ]
        for key in ("allow_tension", "allow_compression"):
            if limit := getattr(member, key):
                own.append((key, limit.kind, limit.value, None))
        if section := member.section:
            own += [(key, "length", size, section) for key, size in section.sizes.items()]
        else:
            own += [("A", "area", member.A, None), ("I", "second moment", member.I, None)]
        for key, kind, value, shape in own:
            if value:
                sharing[key, kind, value, shape] = (
                    *sharing.get((key, kind, value, shape), ()),
                    name,
                )
    for (key, kind, value, _), names in sharing.items():
        change = partial(_with_property, truss, names, key)
        yield _measured(truss, f"member:{key}", names, value, kind, change)


def _with_property(truss: Truss, names: tuple[str, ...], key: str, value: Any) -> Truss:
    members = dict(truss.members)
    for name in names:
        member = members[name]
        if member.section and key in member.section.sizes:
            section = replace(member.section, **{key: value})
            members[name] = replace(member, section=section, A=section.area, I=section.least_I)
        elif isinstance(limit := getattr(member, key), Allowable):
            members[name] = replace(member, **{key: replace(limit, value=value)})  # type: ignore[arg-type]
        else:
            members[name] = replace(member, **{key: value})
    return replace(truss, members=members).weighed()


def _with_spring(truss: Truss, joint: str, axis: str, stiffness: Number) -> Truss:
    support = truss.supports[joint]
    springs = vectors.with_part(support.springs, truss.axes.index(axis), stiffness)
    return replace(truss, supports={**truss.supports, joint: replace(support, springs=springs)})


def _with_settlement(truss: Truss, joint: str, axis: int, part: Number) -> Truss:
    support = truss.supports[joint]
    moved = replace(support, settlement=vectors.with_part(support.settlement or (), axis, part))
    return replace(truss, supports={**truss.supports, joint: moved})
