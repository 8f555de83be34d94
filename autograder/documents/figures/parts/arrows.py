"""Forces and displacements at joints: which side each arrow takes, and what is written on it."""

import cmath
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from autograder.documents.figures.drawing import Pen, Shape
from autograder.documents.figures.geometry import DOWN, RIGHT, clearance, turned, unit
from autograder.documents.figures.layout.room import block, line_block, touches
from autograder.documents.figures.layout.scene import Scene
from autograder.documents.figures.layout.sketch import Rank, Sketch, half_of
from autograder.documents.figures.layout.spots import (
    Spot,
    Spots,
    along,
    around,
    beside,
    either,
    off,
)
from autograder.documents.figures.parts.slopes import acute, mark_angle, mark_slope, size_of
from autograder.mechanics import vectors
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.quantities.formula import Brackets, Formula, Name, Product
from autograder.wording import phrase
from autograder.working.notation import amount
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
_LEFT_OVER = ArrowStyle(Pen(1.2, 0.0, (3, 1.6)), Pen(0.9, 0.0, (), 1.0), 8.5, 3.2)

_BLOCK, _CORDS = Pen(0.7, 0.0, (), 0.93), (20.0, 30.0, 42.0, 56.0)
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
    sketch.symbol([((tail, neck), style.shaft)], line_block(tail, neck, style.shaft.weight))
    head = (tip, neck + wing, neck - wing), style.head
    sketch.symbol([head], block((tip + neck) / 2, way, style.long / 2 + 0.3, style.broad + 0.3))


def end_spots(sketch: Sketch, near: complex, far: complex) -> Spots:
    """At an arrow's free end. In a narrow frame, a long label goes over a level arrow."""

    def spots(half: complex) -> Iterator[Spot]:
        out = unit(far - near)
        if abs(out.imag) < 0.1 and half.real > 8.5 and sketch.width < _NARROW:
            reach = far - out * max(0.0, min(half.real, abs(far - near) - half.real - 6))
            yield from beside(reach, reach + out, 1j, (0.0,))(half)
        if abs(out.real) < 0.1 and half.real < 2.5:  # In line with the shaft, a 1 is part of it.
            yield from beside(near, far, 1, (0.85,))(half)
        yield off(far, out, 3.0, half), RIGHT
        yield from around(far, (out * _SWING, out / _SWING), (3.0,))(half)
        yield from beside(near, far, 1j, (0.85, 0.6, 1.1, 1.3))(half)
        yield from around(far, (out,), (7.0,))(half)
        yield from along(near, far, 1j, (0.7, 1.0))(half)

    return spots


def draw_arrows(scene: Scene, arrows: Iterable[Arrow], style: ArrowStyle = FORCE) -> None:
    _draw_all(scene, [(given, None) for given in arrows if any(given.direction)], style)


def draw_loads(scene: Scene, as_set: bool = False) -> None:
    """`as_set` shows masses as masses, and leaves the members' weight to the student."""
    hung = [j for j in scene.truss.masses if as_set and _hang(scene, j)]
    loads = []
    for load, angle in loads_of(scene.truss, as_set):
        mass = scene.truss.masses.get(load.joint) if as_set else None
        if load.joint not in hung:
            # An arrow is a force, so it is labelled with the weight of a mass that has no room.
            weight = Product((Brackets(load.label), Name("g"))) if mass and mass.g else load.label
            loads.append((Arrow(load.joint, load.direction, weight), angle))
    _draw_all(scene, loads, FORCE)


def loads_of(truss: Truss, as_set: bool = False) -> Iterator[tuple[Arrow, Formula | None]]:
    """The loads as they were given, each with any angle: else one arrow for each component."""
    for joint, load in (truss.point_loads if as_set else truss.loads).items():
        slant = truss.slants.get(joint) if as_set or truss.is_as_given(joint) else None
        if as_set and joint in truss.masses:
            yield Arrow(joint, load, truss.masses[joint].stated), None
        elif slant is not None and (slant.slope or truss.dimensions == 2):
            size = display.given(slant.magnitude, "force", truss.units)
            angle = None if slant.angle is None else acute(slant.angle)
            yield Arrow(joint, slant.slope or load, size), angle
        else:
            derived = not as_set and (joint in truss.masses or not truss.is_as_given(joint))
            yield from ((part, None) for part in _components(truss, joint, load, derived))


def _components(truss: Truss, joint: str, load: Vector, derived: bool) -> Iterator[Arrow]:
    """A `derived` load is a result of the working, and so is rounded as results are."""
    for axis, part in enumerate(load):
        if part:
            sense = -1 if part.sample() < 0 else 1
            direction = vectors.scaled(vectors.along(axis, len(load)), sense)
            if derived:
                yield Arrow(joint, direction, amount(size_of(part), truss.units.force))
            else:
                yield Arrow(joint, direction, display.given(size_of(part), "force", truss.units))


def _hang(scene: Scene, joint: str) -> bool:
    """Draws a mass as a block on a cord, if there is room for one under its joint."""
    sketch, point = scene.sketch, scene.at[joint]
    box = sketch.maths(scene.truss.masses[joint].stated, 0.5)
    half = half_of(box) + 4 + 4j
    if scene.thin_lines or clearance(DOWN, scene.taken[joint]) < _LEAST_ANGLE:
        return False
    for cord in _CORDS:
        centre = point + DOWN * (cord + half.imag)
        if not touches(covers := block(centre, RIGHT, half.real, half.imag), sketch.blocks):
            break
    else:
        return False
    corners = (half, -half.conjugate(), -half, half.conjugate())
    sketch.line((point, point + DOWN * cord), MOVE.shaft)
    sketch.symbol((Shape(tuple(centre + corner for corner in corners), _BLOCK),), covers)
    sketch.put(box, centre)
    scene.taken[joint].append(DOWN)
    return True


def _draw_all(scene: Scene, arrows: list[tuple[Arrow, Formula | None]], style: ArrowStyle) -> None:
    """Draw the arrows, unless they would hide a crowded truss, whose loads are in a table."""
    if scene.plan.crowded and len(arrows) > _MOST_ARROWS:
        scene.sketch.left_out += len(arrows)
        scene.remarks.append(phrase("figures.key_no_arrows"))
        return
    for given, angle in arrows:
        _draw(scene, given, _LEFT_OVER if given.left_over else style, angle)


def _draw(scene: Scene, given: Arrow, style: ArrowStyle, angle: Formula | None) -> None:
    sketch, point, taken = scene.sketch, scene.at[given.joint], scene.taken[given.joint]
    way = unit(scene.plan.flat(given.direction))
    sloping = len(given.direction) == 2 and all(given.direction)
    length = _LONG if sloping else _SHORT
    out, shift, length = _placement(scene, given.joint, way, style in (MOVE, _LEFT_OVER), length)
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
    if angle is not None:
        _angle(scene, given.joint, near, out, angle)
    elif sloping and not given.left_over:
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
