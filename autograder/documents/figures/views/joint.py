"""The free body of one joint, with the slope of every member that is not level or upright."""

import math

from autograder.documents.figures.geometry import unit
from autograder.documents.figures.layout.scene import Scene
from autograder.documents.figures.layout.sketch import Rank
from autograder.documents.figures.parts import members
from autograder.documents.figures.parts.arrows import arrow, draw_arrows, end_spots, open_side
from autograder.documents.figures.parts.legend import orient
from autograder.documents.figures.parts.slopes import mark_slope
from autograder.working.views import JointBody

_STUB = 11.0
_LEVEL_ARM, _SLOPING_ARM = 42.0, 54.0
_FIRST_SLOPE = 22.0
_TWIN_GAP = 11.0
_NARROWEST = 17.0  # Degrees between two members: in less than this no slope can be written.
_SLANT_ROOM = 52.0  # And in less than this, a hypotenuse could be taken for the neighbour's.


def joint_body(scene: Scene, view: JointBody) -> None:
    truss, points = view.truss, scene.plan.points
    ways = {
        name: unit(points[truss.members[name].other_end(view.joint)] - points[view.joint])
        for name in view.members
    }
    scene.thin_lines, scene.present = False, ()
    scene.taken[view.joint] = list(ways.values())
    draw_arrows(scene, view.arrows)
    waiting = list(ways.values())
    for name, way in ways.items():
        alike = sum(abs(way - other) < 1e-6 for other in ways.values())
        lane = sum(abs(way - other) < 1e-6 for other in waiting) - (alike + 1) / 2
        _pull(scene, view, name, way, lane, alike == 1)
        waiting.remove(way)
    scene.finish((view.joint,))
    orient(scene)


def _pull(scene: Scene, view: JointBody, name: str, way: complex, lane: float, alone: bool) -> None:
    """A stub of the member, and its force. Members that share both ends go in lanes."""
    sketch, point, span = scene.sketch, scene.at[view.joint], view.truss.spans[name]
    arm = _LEVEL_ARM if len(span) == 2 and not all(span) else _SLOPING_ARM
    if len(span) == 2 and all(span) and alone:
        side, room, behind = open_side(way, scene.taken[view.joint])
        if room >= _NARROWEST:
            # The narrower the opening, the further out a triangle must go to fit in it.
            start = max(_FIRST_SLOPE, 15 / math.tan(math.radians(min(room, 60))))
            arm += min(10.0, start - _FIRST_SLOPE)
            start = min(start, arm - 27)
            mark_slope(sketch, point + start * way, way, span, side, behind >= _SLANT_ROOM)
    near = point + way * complex(_STUB, lane * _TWIN_GAP)
    far = near + way * (arm - _STUB + (12 if not alone and lane == 0 else 0))
    sketch.line((point, near), *members.BAR)
    arrow(sketch, near, far)
    sketch.label(sketch.maths(view.members[name]), Rank.FORCE, end_spots(sketch, near, far), far)
