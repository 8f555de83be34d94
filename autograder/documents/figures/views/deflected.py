"""The deflected shape over the unloaded one, and how much it has been magnified."""

import math
from collections.abc import Mapping

from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import hull, unit
from autograder.documents.figures.layout.plan import FlatTruss
from autograder.documents.figures.layout.scene import Scene
from autograder.documents.figures.parts import members
from autograder.documents.figures.parts.directions import sense_of
from autograder.documents.figures.parts.legend import key, orient
from autograder.documents.figures.parts.slopes import size_of
from autograder.documents.figures.parts.supports import supports
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.quantities.number import Number
from autograder.quantities.plain import plain
from autograder.wording import Phrase, phrase
from autograder.working.views import Deflected, Mechanism

_MOVED = (Pen(1.3),)
_LONGEST_VALUE = 30
_SWING = 0.25  # Of a typical member.


def deflected(scene: Scene, view: Deflected) -> None:
    scene.remarks.append(magnified(scene.plan, view.solution))
    _before_and_after(scene, view.solution.displacements, _magnification(scene.plan, view.solution))


def mechanism(scene: Scene, view: Mechanism) -> None:
    """Its movements have no true size, so they are drawn as large as is clear."""
    largest = max(abs(scene.plan.flat(move)) for move in view.motion.values())
    _before_and_after(scene, view.motion, _SWING * scene.plan.typical / (largest or 1))


def _before_and_after(scene: Scene, moves: Mapping[str, Vector], factor: float) -> None:
    _unmoved(scene)
    _move(scene, moves, factor * scene.scale)
    members.rigid_bodies(scene, scene.truss.joints)
    pens = members.THIN if scene.thin_lines else _MOVED
    for name in scene.plan.lines:
        members.member(scene, name, pens)
    supports(scene)
    scene.finish(scene.at)
    orient(scene)
    key(scene, [(members.GHOST, phrase("figures.key_before")), (pens, phrase("figures.key_after"))])


def _magnification(plan: FlatTruss, solution: TrussSolution) -> float:
    """A round factor that makes the largest movement easy to see without distorting the truss."""
    largest = max([abs(plan.flat(move)) for move in solution.displacements.values()], default=0)
    if not largest:
        return 1.0
    low, high = plan.box
    wanted = min(0.075 * abs(high - low), max(0.3 * plan.typical, 0.04 * abs(high - low))) / largest
    if _largest_part(solution)[2].symbols or _symbolic(plan):
        return wanted
    ten = 10.0 ** math.floor(math.log10(wanted))
    return max(step * ten for step in (1, 1.5, 2, 3, 5) if step * ten <= wanted * 1.000001)


def magnified(plan: FlatTruss, solution: TrussSolution) -> Phrase:
    """The note on scale. With symbols there is no true factor, so it gives the largest movement."""
    if not solution.displacements:
        return phrase("figures.key_unknown")
    if not any(map(any, solution.displacements.values())):
        return phrase("figures.key_still")
    joint, axis, part = _largest_part(solution)
    if not part.symbols and not _symbolic(plan):
        factor = display.decimal(_magnification(plan, solution))
        return phrase("figures.key_magnified", factor=factor)
    amount = display.decimal(solution.truss.units.as_displacement(size_of(part)))
    if len(plain(amount)) > _LONGEST_VALUE or not part.symbols:
        return phrase("figures.key_exaggerated")
    return phrase("figures.key_to_scale", joint=joint, amount=amount, heading=sense_of(axis, part))


def _unmoved(scene: Scene) -> None:
    for name in scene.plan.lines:
        scene.sketch.line(members.route(scene, name), *members.GHOST)
    for body in scene.truss.rigid.values():
        corners = hull(scene.at[joint] for joint in body)
        closed = (*corners, corners[0]) if len(corners) > 2 else tuple(corners)
        scene.sketch.line(closed, *members.GHOST)


def _move(scene: Scene, moves: Mapping[str, Vector], factor: float) -> None:
    for joint, displacement in moves.items():
        move = scene.plan.flat(displacement) * factor
        scene.at[joint] += move
        if abs(move) > 4:  # Keep the name away from where the joint was.
            scene.taken[joint].append(unit(-move))


def _symbolic(plan: FlatTruss) -> bool:
    return any(part.symbols for place in plan.truss.joints.values() for part in place)


def _largest_part(solution: TrussSolution) -> tuple[str, str, Number]:
    parts = (
        (joint, axis, part)
        for joint, move in solution.displacements.items()
        for axis, part in zip(solution.truss.axes, move, strict=True)
    )
    return max(parts, key=lambda found: abs(found[2].sample()))
