"""The free body of one joint, with the slope of every member that is not level or upright."""

from autograder.documents.figures import members
from autograder.documents.figures.arrows import arrow, draw_arrows, end_spots, open_side
from autograder.documents.figures.geometry import unit
from autograder.documents.figures.sketch import Rank
from autograder.documents.figures.slopes import mark_slope
from autograder.documents.figures.stage import Stage
from autograder.documents.figures.whole import orient
from autograder.working.views import JointBody

_STUB = 11.0
_TWIN_GAP = 9.0


def joint_body(stage: Stage, view: JointBody) -> None:
    """The stage is at no scale: its one joint stands alone."""
    truss, points = view.truss, stage.plan.points
    ways = {
        name: unit(points[truss.members[name].other_end(view.joint)] - points[view.joint])
        for name in view.members
    }
    stage.taken[view.joint] = list(ways.values())
    sloping = [name for name in ways if truss.dimensions == 2 and all(truss.spans[name])]
    drawn: list[complex] = []
    reaches = {}
    for name, way in ways.items():
        twins = sum(abs(way - other) < 0.05 for other in drawn)
        reaches[name] = _pull(stage, view, name, way, twins, name in sloping)
        drawn.append(way)
    draw_arrows(stage, view.arrows)
    for name in sloping:
        if reaches[name]:
            way = ways[name]
            side = open_side(way, stage.taken[view.joint])
            mark_slope(stage.sketch, stage.at[view.joint] + 16 * way, way, truss.spans[name], side)
    stage.joints((view.joint,))
    stage.sketch.settle()
    orient(stage)


def _pull(
    stage: Stage, view: JointBody, name: str, way: complex, twins: int, sloping: bool
) -> bool:
    """A stub of the member, and its force. Tells whether it is the first along its line."""
    sketch, point = stage.sketch, stage.at[view.joint]
    shift = 1j * way * _TWIN_GAP * (twins + 1 >> 1) * (-1) ** twins
    near = point + _STUB * way + shift
    far = point + (46 if sloping or view.truss.dimensions == 3 else 38) * way + shift
    sketch.line((point, near), *members.BAR)
    arrow(sketch, near, far)
    box = sketch.maths(view.members[name])
    sketch.label(box, Rank.FORCE, end_spots(near, far, box), far)
    return not twins
