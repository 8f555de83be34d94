"""Pins, rollers, links and springs, each turned to face free space, and how far they settle."""

from collections.abc import Collection, Sequence

from autograder.documents.figures.drawing import Pen, Shape
from autograder.documents.figures.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    clearance,
    dot,
    turned,
    unit,
)
from autograder.documents.figures.layout.room import block
from autograder.documents.figures.layout.scene import Scene, spot
from autograder.documents.figures.layout.sketch import Rank
from autograder.documents.figures.layout.spots import COMPASS, around, either
from autograder.documents.figures.parts.slopes import mark_slope
from autograder.mechanics.truss import Restraint, Truss
from autograder.quantities import display
from autograder.quantities.formula import Equation, Formula, Name
from autograder.quantities.number import Number
from autograder.wording import phrase

_BODY, _GROUND, _HATCH = Pen(0.7, 0.0, (), 0.93), Pen(0.9), Pen(0.4)
_LINK = Pen(1.1)
_WHEEL = (Pen(4.4), Pen(3.2, 1.0))
_SPREAD = turned(32)
_ENOUGH = 44.0  # Degrees between a support and the nearest member.
_ARROWS = {("x", 1): "→", ("x", -1): "←", ("y", 1): "↑", ("y", -1): "↓"}


def _ground(depth: float, half: int) -> tuple[Shape, ...]:
    hatching = [
        (complex(x, -depth), complex(x - 3, -depth - 3.5)) for x in range(3 - half, half + 1, 3)
    ]
    line = Shape((complex(-half, -depth), complex(half, -depth)), _GROUND)
    return (*(Shape(ends, _HATCH) for ends in hatching), line)


# Each symbol as it stands under a joint at the origin.
_PIN = (Shape((0j, -6.5 - 12j, 6.5 - 12j), _BODY), *_ground(12, 9))
_ROLLER = (
    Shape((0j, -6 - 8.4j, 6 - 8.4j), _BODY),
    *(Shape(spot(complex(x, -10.7)), pen) for pen in _WHEEL for x in (-3.2, 3.2)),
    *_ground(13.2, 9),
)
_SHORT_LINK = (
    Shape((0j, -13j), _LINK),
    *(Shape(spot(-13j), pen) for pen in _WHEEL),
    *_ground(15.4, 6),
)
_COIL = tuple(complex(4 * (-1) ** turn, -8.5 - 2.6 * turn) for turn in range(6))
_SPRING = (Shape((0j, -7j, *_COIL, -23j, -27j), Pen(0.9)), *_ground(27, 9))


def supports(scene: Scene, released: Collection[str] = (), stated: bool = False) -> None:
    """`stated` adds what a problem must give: slopes and settlements."""
    held: dict[str, list[Restraint]] = {}
    for restraint in scene.truss.restraints:
        if restraint.name not in released:
            held.setdefault(restraint.joint, []).append(restraint)
    for joint, restraints in held.items():
        if firm := [restraint for restraint in restraints if not restraint.stiffness]:
            way = _support(scene, joint, firm)
        for restraint in restraints:
            if restraint.stiffness:
                way = _spring(scene, restraint, stated)
        if stated and restraints[0].axis == "n" and scene.truss.dimensions == 2:
            _state_slope(scene, restraints[0], way)
        if stated and any(restraint.settlement for restraint in restraints):
            _state_settlement(scene, joint, way)


def settlements(truss: Truss, joint: str) -> list[tuple[str, Number]]:
    """The given parts of a support's movement that bear on the truss, by axis."""
    support = truss.supports[joint]
    if support.settlement is None:
        return []
    parts = zip(truss.axes, support.settlement, strict=True)
    return [(axis, part) for axis, part in parts if part and support.bears_on(axis)]


def _support(scene: Scene, joint: str, restraints: Sequence[Restraint]) -> complex:
    """Draws it, and gives the direction in which it stands."""
    if len(restraints) == scene.truss.dimensions:
        return _draw_symbol(scene, joint, _PIN, _pin_ways(scene, joint))
    for restraint in restraints:
        symbol = _ROLLER if scene.truss.dimensions == 2 else _SHORT_LINK
        way = _draw_symbol(scene, joint, symbol, _ways_along(scene, restraint))
    return way


def _ways_along(scene: Scene, restraint: Restraint) -> list[complex]:
    """Both ways along its line, the lower first."""
    line = unit(scene.plan.flat(restraint.direction))
    return sorted((-line, line), key=lambda way: round(way.imag, 6))


def _spring(scene: Scene, restraint: Restraint, stated: bool) -> complex:
    way = _draw_symbol(scene, restraint.joint, _SPRING, _ways_along(scene, restraint))
    if stated and restraint.stiffness and not scene.thin_lines:
        label = display.given(restraint.stiffness, "stiffness", scene.truss.units)
        middle, foot = (scene.at[restraint.joint] + reach * way for reach in (15, 31))
        sides = sorted((way * 1j, way * -1j), key=lambda side: -dot(side, scene.outward(middle)))
        spots = either(around(middle, sides, (7, 11, 14)), around(foot, (way, *COMPASS), (3, 12)))
        scene.sketch.label(scene.sketch.maths(label, 0.5), Rank.SLOPE, spots, middle)
    return way


def _pin_ways(scene: Scene, joint: str) -> tuple[complex, ...]:
    """Directions for a pin's base, best first: down, unless it is on a wall or a ceiling."""
    point, (low, high) = scene.plan.points[joint], scene.plan.box
    if (axis := scene.plan.footing) is not None:
        places = [place[axis].sample() for place in scene.truss.joints.values()]
        outward = scene.truss.joints[joint][axis].sample() - sum(places) / len(places)
        behind = outward * scene.plan.projection.axes[axis]
        if axis != 1 and behind:
            return LEFT if behind.real < 0 else RIGHT, DOWN, UP
    others = [scene.plan.points[other] for other in scene.truss.supports if other != joint]
    if high.real > low.real and others and all(abs(o.real - point.real) < 1e-9 for o in others):
        for edge, way in ((low.real, LEFT), (high.real, RIGHT)):
            if abs(point.real - edge) < 1e-9:
                return way, DOWN, UP
    pulls = scene.plan.ways[joint]
    hanging = all(way.imag < 1e-9 for way in pulls) and any(way.imag < -0.4 for way in pulls)
    if hanging and all(way.imag < -0.4 for way in pulls):
        return UP, LEFT, RIGHT, DOWN
    return (DOWN, UP, LEFT, RIGHT) if hanging else (DOWN, LEFT, RIGHT, UP)


def _draw_symbol(
    scene: Scene, joint: str, symbol: Sequence[Shape], ways: Sequence[complex]
) -> complex:
    """It stands in the first direction that has room enough, or else in the one with most."""

    def room(way: complex) -> float:
        free = min(_ENOUGH, clearance(way, scene.taken[joint]))
        return free - (10 if scene.clear_distance(joint, way) < 150 else 0)

    way = ways[0] if room(ways[0]) == _ENOUGH else max(ways, key=room)
    point, turn = scene.at[joint], way / DOWN * (0.6 if scene.thin_lines else 1)
    size = abs(turn)
    shapes = [(tuple([point + turn * p for p in points]), pen) for points, pen in symbol]
    if symbol is _SHORT_LINK:
        scene.sketch.symbol(shapes, block(point - 15.2j * turn, way, 4.4 * size, 6.5 * size))
        scene.sketch.symbol((), block(point - 6j * turn, way, 6 * size, 0.6))
        scene.taken[joint].append(way)
    elif symbol is _SPRING:
        scene.sketch.symbol(shapes, block(point - 28.7j * turn, way, 2.2 * size, 9.5 * size))
        scene.sketch.symbol((), block(point - 15j * turn, way, 12 * size, 4.5 * size))
        scene.taken[joint].append(way)
    else:
        scene.sketch.symbol(shapes, block(point - 12.3j * turn, way, 4.9 * size, 9.5 * size))
        scene.sketch.symbol((), block(point - 4j * turn, way, 4 * size, 5.6 * size))
        scene.taken[joint] += (way, way * _SPREAD, way / _SPREAD)
    return way


def _state_slope(scene: Scene, restraint: Restraint, way: complex) -> None:
    """Carries the ground on past the roller, and marks its slope there."""
    normal = scene.truss.supports[restraint.joint].normal
    assert normal is not None
    foot = scene.at[restraint.joint] + 13.2 * way
    members = scene.plan.ways[restraint.joint]
    surface = max((way * 1j, way * -1j), key=lambda s: clearance(unit(way + 2 * s), members))
    scene.taken[restraint.joint] += (unit(way + 1.3 * surface), unit(way + 3 * surface))
    scene.sketch.line((foot, foot + 38 * surface), _GROUND)
    mark_slope(scene.sketch, foot + 13 * surface, surface, (normal[1], -normal[0]), way)


def _state_settlement(scene: Scene, joint: str, way: complex) -> None:
    parts: list[str | Formula] = []
    for axis, part in settlements(scene.truss, joint):
        arrow = _ARROWS.get((axis, part.sign() or 0)) if scene.truss.dimensions == 2 else None
        amount = display.given(abs(part) if arrow else part, "displacement", scene.truss.units)
        stated: list[str | Formula]
        stated = [amount, f" {arrow}"] if arrow else [Equation((Name("Δ", axis), amount))]
        parts += [", ", *stated]
    word = "settles" if parts[2:] == [" ↓"] else "moves"
    parts[0] = scene.sketch.wording.text(phrase(f"figures.{word}")) + " "
    foot = scene.at[joint] + 12 * way
    spots = around(foot, (way, *COMPASS[::-1]), (8, 10, 13, 20))
    scene.sketch.label(scene.sketch.joined(parts, 1), Rank.SLOPE, spots, foot)
