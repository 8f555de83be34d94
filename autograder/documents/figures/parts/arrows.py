"""Forces and displacements at joints: which side each arrow takes, and what is written on it."""

import cmath
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from autograder.documents.figures.drawing import Pen, Shape
from autograder.documents.figures.geometry import clearance, turned, unit
from autograder.documents.figures.layout.room import block, line_block
from autograder.documents.figures.layout.scene import Scene
from autograder.documents.figures.layout.sketch import Rank, Sketch
from autograder.documents.figures.layout.spots import Spot, Spots, along, around, beside, either
from autograder.documents.figures.parts.slopes import mark_angle, mark_slope, size_of
from autograder.mechanics import vectors
from autograder.mechanics.truss import Slant, Truss
from autograder.quantities import display
from autograder.quantities.formula import Formula, WithUnit, with_unit
from autograder.quantities.number import Number
from autograder.wording import phrase
from autograder.working.views import Arrow


class ArrowStyle(NamedTuple):
    """How an arrow is drawn: its shaft, and its head's pen, length and half-width."""

    shaft: Pen
    head: Pen
    long: float
    broad: float


FORCE = ArrowStyle(Pen(1.2), Pen(0.3, 0.0, (), 0.0), 7.5, 2.4)
MOVE = ArrowStyle(Pen(0.8), Pen(0.7, 0.0, (), 1.0), 7.0, 2.7)
SLIGHT = ArrowStyle(Pen(0.5), Pen(0.2, 0.0, (), 0.0), 4.5, 1.4)

_SHORT, _LONG = 28.0, 42.0
_CLEAR_OF_PIN = 3.6
_LEAST_ANGLE = 16.0
_MOST_ARROWS = 30
_NARROW = 300.0
_ASIDE = turned(28)
_SWING = turned(40)


def arrow(sketch: Sketch, tail: complex, tip: complex, style: ArrowStyle = FORCE) -> None:
    way = unit(tip - tail)
    neck, wing = tip - style.long * way, style.broad * 1j * way
    sketch.symbol((Shape((tail, neck), style.shaft),), line_block(tail, neck, style.shaft.weight))
    head = Shape((tip, neck + wing, neck - wing), style.head)
    sketch.symbol((head,), block((tip + neck) / 2, way, style.long / 2 + 0.3, style.broad + 0.3))


def end_spots(sketch: Sketch, near: complex, far: complex) -> Spots:
    """At an arrow's free end. In a narrow frame, a long label goes over a level arrow."""

    def spots(half: complex) -> Iterator[Spot]:
        out = unit(far - near)
        if abs(out.imag) < 0.1 and half.real > 8.5 and sketch.width < _NARROW:
            reach = far - out * max(0.0, min(half.real, abs(far - near) - half.real - 6))
            yield from beside(reach, reach + out, 1j, (0.0,))(half)
        if abs(out.real) < 0.1 and half.real < 2.5:  # In line with the shaft, a 1 is part of it.
            yield from beside(near, far, 1, (0.85,))(half)
        yield from around(far, (out, out * _SWING, out / _SWING), (3.0,))(half)
        yield from beside(near, far, 1j, (0.85, 0.6, 1.1, 1.3))(half)
        yield from around(far, (out,), (7.0,))(half)
        yield from along(near, far, 1j, (0.7, 1.0))(half)

    return spots


def draw_arrows(scene: Scene, arrows: Iterable[Arrow], style: ArrowStyle = FORCE) -> None:
    _draw_all(scene, [(given, None) for given in arrows if any(given.direction)], style)


def draw_loads(scene: Scene) -> None:
    _draw_all(scene, list(loads_of(scene.truss)), FORCE)


def loads_of(truss: Truss) -> Iterator[tuple[Arrow, Slant | None]]:
    """The loads as they were given: by size and angle, or else one arrow for each component."""
    for joint, load in truss.loads.items():
        slant = truss.slants.get(joint)
        if slant is not None and truss.dimensions == 2:
            yield Arrow(joint, load, _force(slant.magnitude, truss)), slant
            continue
        for axis, part in enumerate(load):
            if part:
                sense = -1 if part.sample() < 0 else 1
                direction = vectors.scaled(vectors.along(axis, len(load)), sense)
                yield Arrow(joint, direction, _force(part * sense, truss)), None


def acute(slant: Slant) -> Formula:
    """A load's angle to the horizontal."""
    angle = slant.angle - 180 * round(slant.angle.sample() / 180)
    return WithUnit(display.stated(size_of(angle)), "°")


def _force(size: Number, truss: Truss) -> Formula:
    amount = display.stated(size)
    return amount if size.symbols else with_unit(amount, truss.units.force)


def _draw_all(scene: Scene, arrows: list[tuple[Arrow, Slant | None]], style: ArrowStyle) -> None:
    """Draw the arrows, unless they would hide a crowded truss, whose loads are in a table."""
    if scene.plan.crowded and len(arrows) > _MOST_ARROWS:
        scene.sketch.left_out += len(arrows)
        scene.remarks.append(phrase("figures.key_no_arrows"))
        return
    for given, slant in arrows:
        _draw(scene, given, style, slant)


def _draw(scene: Scene, given: Arrow, style: ArrowStyle, slant: Slant | None) -> None:
    sketch, point, taken = scene.sketch, scene.at[given.joint], scene.taken[given.joint]
    way = unit(scene.plan.flat(given.direction))
    sloping = len(given.direction) == 2 and all(given.direction)
    length = _LONG if sloping else _SHORT
    out, shift, length = _placement(scene, given.joint, way, style is MOVE, length)
    near = point + _CLEAR_OF_PIN * out + shift
    far = near + length * out
    tail, tip = (near, far) if out == way else (far, near)
    arrow(sketch, tail, tip, SLIGHT if scene.thin_lines else style)
    box = sketch.maths(given.label)
    spots = end_spots(sketch, near, far)
    if shift:
        # Beyond the end of an arrow that lies along a member, a label would seem the next joint's.
        spots = either(beside(near, far, shift, (0.6, 0.8, 1.0)), spots)
    sketch.label(box, Rank.FORCE, spots, far)
    if slant is not None:
        _angle(scene, given.joint, near, out, acute(slant))
    elif sloping:
        mark_slope(sketch, near + 12 * out, out, given.direction, open_side(out, taken)[0])
    taken.append(unit(far - point))


def _angle(scene: Scene, joint: str, near: complex, out: complex, angle: Formula) -> None:
    """At the joint if nothing else is in the way there, and otherwise part way along the arrow."""
    level = unit(complex(out.real))
    between, point = unit(level + out), scene.at[joint]
    room = clearance(between, scene.taken[joint]) - clearance(between, (level,))
    if room > 12 and abs(near - point) < _CLEAR_OF_PIN + 0.1:
        mark_angle(scene.sketch, point, out, angle, 20)
        scene.taken[joint] += (level, between)
    else:
        mark_angle(scene.sketch, near + 17 * out, out, angle)


def open_side(way: complex, taken: Iterable[complex]) -> tuple[complex, float, float]:
    """The side of a line from a joint that is more open, then both openings in degrees."""
    angles = [math.degrees(cmath.phase(other / way)) % 360 for other in taken]
    apart = [angle for angle in angles if 1e-4 < angle < 360 - 1e-4] or [180.0]
    left, right = min(apart), 360 - max(apart)
    return (way * 1j, left, right) if left >= right else (way * -1j, right, left)


def _placement(
    scene: Scene, joint: str, way: complex, pulls: bool, length: float
) -> tuple[complex, complex, float]:
    """The arrow's direction from its joint, its offset from that line, and its length.

    It pushes on the joint from free space if it can, or else pulls, or else lies beside a member.
    """
    taken = scene.taken[joint]
    length *= 0.55 if scene.thin_lines else 1
    options = []
    for out in (way, -way) if pulls else (-way, way):
        free = clearance(out, taken)
        if free >= _LEAST_ANGLE:
            depth = scene.clear_distance(joint, out)
            outside = 30 if depth == math.inf and not pulls else 0
            merit = min(free, 44.0) + outside + (15 if depth > length + 16 else 0)
            options.append((merit, out, 0j, max(16.0, min(length, depth - 8))))
            if merit > 88:
                break
    if options:
        return max(options, key=lambda option: option[0])[1:]
    sides = [(out, side) for out in (way, -way) for side in (_ASIDE, 1 / _ASIDE)]

    def room(option: tuple[complex, complex]) -> float:
        aside = option[0] * option[1]
        outside = 8 if scene.clear_distance(joint, aside) == math.inf else 0
        return round(clearance(aside, taken)) + outside

    out, side = max(sides, key=room)
    return out, out * complex(1.5, 6.5 if side.imag > 0 else -6.5), length
