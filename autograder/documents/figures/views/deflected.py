"""The deflected shape over the unloaded one, and how much it has been magnified."""

import math

from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import hull, unit
from autograder.documents.figures.layout.plan import FlatTruss
from autograder.documents.figures.layout.stage import Scene
from autograder.documents.figures.parts import members
from autograder.documents.figures.parts.directions import sense_of
from autograder.documents.figures.parts.legend import key, orient
from autograder.documents.figures.parts.slopes import size_of
from autograder.documents.figures.parts.supports import supports
from autograder.mechanics.solution import TrussSolution
from autograder.quantities import display
from autograder.quantities.number import Number
from autograder.quantities.plain import plain
from autograder.wording import Phrase, phrase
from autograder.working.views import Deflected

_MOVED = (Pen(1.3),)
_LONGEST_VALUE = 30


def deflected(stage: Scene, view: Deflected) -> None:
    _unmoved(stage)
    _move(stage, view.solution)
    members.rigid_bodies(stage, stage.truss.joints)
    pens = members.THIN if stage.fine else _MOVED
    for name in stage.plan.lines:
        members.member(stage, name, pens)
    supports(stage)
    stage.joints(stage.at)
    stage.sketch.settle()
    orient(stage)
    stage.remarks.append(magnified(stage.plan, view.solution))
    key(stage, [(members.GHOST, phrase("figures.key_before")), (pens, phrase("figures.key_after"))])


def _magnification(plan: FlatTruss, solution: TrussSolution) -> float:
    """A round factor that makes the largest movement plain but not grotesque."""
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
    """With symbols no factor is true, so the largest movement is given to judge the rest by."""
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


def _unmoved(stage: Scene) -> None:
    for name in stage.plan.lines:
        stage.sketch.line(members.route(stage, name), *members.GHOST)
    for body in stage.truss.rigid.values():
        corners = hull(stage.at[joint] for joint in body)
        closed = (*corners, corners[0]) if len(corners) > 2 else tuple(corners)
        stage.sketch.line(closed, *members.GHOST)


def _move(stage: Scene, solution: TrussSolution) -> None:
    factor = _magnification(stage.plan, solution) * stage.scale
    for joint, displacement in solution.displacements.items():
        move = stage.plan.flat(displacement) * factor
        stage.at[joint] += move
        if abs(move) > 4:  # Keep the name away from where the joint was.
            stage.taken[joint].append(unit(-move))


def _symbolic(plan: FlatTruss) -> bool:
    return any(part.symbols for place in plan.truss.joints.values() for part in place)


def _largest_part(solution: TrussSolution) -> tuple[str, str, Number]:
    parts = (
        (joint, axis, part)
        for joint, move in solution.displacements.items()
        for axis, part in zip(solution.truss.axes, move, strict=True)
    )
    return max(parts, key=lambda found: abs(found[2].sample()))
