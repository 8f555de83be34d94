"""Figures of the whole truss: as set, as a free body, released, and with its free movements."""

from autograder.documents.figures.geometry import unit
from autograder.documents.figures.layout.sketch import Rank
from autograder.documents.figures.layout.spots import beside
from autograder.documents.figures.layout.stage import Scene
from autograder.documents.figures.parts import members
from autograder.documents.figures.parts.arrows import MOVE, arrow, draw_arrows, draw_loads
from autograder.documents.figures.parts.dimensions import dimensions
from autograder.documents.figures.parts.ground import ground
from autograder.documents.figures.parts.legend import axes, key, orient
from autograder.documents.figures.parts.marks import marked_members, note_members
from autograder.documents.figures.parts.supports import supports
from autograder.quantities.formula import Formula
from autograder.working.views import Arrow, FreeBody, Freedoms, Released, Setup

_HALF_GAP = 28.0


def setup(stage: Scene, view: Setup) -> None:
    truss = view.truss
    members.rigid_bodies(stage, truss.joints, named=True)
    marked_members(stage)
    ground(stage)
    supports(stage, stated=True)
    draw_loads(stage)
    members.name_members(stage, truss.members)
    _finish(stage)
    unexplained = note_members(stage)
    _measure(stage)
    key(stage, unexplained)


def free_body(stage: Scene, view: FreeBody) -> None:
    members.rigid_bodies(stage, view.truss.joints)
    members.plain_members(stage, stage.plan.lines)
    draw_arrows(stage, view.reactions)
    draw_loads(stage)
    _finish(stage)
    _measure(stage)
    key(stage)


def released(stage: Scene, view: Released) -> None:
    truss = view.truss
    members.rigid_bodies(stage, truss.joints)
    members.plain_members(stage, (name for name in stage.plan.lines if name not in view.redundants))
    for name, label in view.redundants.items():
        if name in truss.members:
            _cut_redundant(stage, name, label)
    supports(stage, view.redundants)
    freed = [r for r in truss.restraints if r.name in view.redundants]
    draw_arrows(stage, [Arrow(r.joint, r.direction, view.redundants[r.name]) for r in freed])
    draw_loads(stage)
    _finish(stage)
    orient(stage)
    key(stage)


def freedoms(stage: Scene, view: Freedoms) -> None:
    members.rigid_bodies(stage, view.truss.joints)
    members.plain_members(stage, stage.plan.lines)
    supports(stage)
    draw_arrows(stage, view.arrows, MOVE)
    _finish(stage)
    orient(stage)
    key(stage)


def _measure(stage: Scene) -> None:
    """Dimensions where they can fix every joint, and otherwise axes for a table's coordinates."""
    if stage.plan.chains is None:
        axes(stage.sketch, stage.plan.projection)
    else:
        dimensions(stage, stage.plan.chains, list(stage.at.values()))


def _finish(stage: Scene) -> None:
    stage.joints(stage.at)
    stage.sketch.settle()


def _cut_redundant(stage: Scene, name: str, label: Formula) -> None:
    """The two halves, each pulled toward the cut as by a tension."""
    pens = members.THIN if stage.fine else members.BAR
    route = members.route(stage, name)
    start, end = members.straight_part(route)
    share = max(0.16, 0.5 - _HALF_GAP / (abs(end - start) or 1))
    first, second = start + share * (end - start), end + share * (start - end)
    members.broken(stage, route, first, second, pens)
    step = unit(second - first) * max(8.0, 0.72 * abs(second - first) / 2)
    arrow(stage.sketch, first, first + step)
    arrow(stage.sketch, second, second - step)
    box = stage.sketch.maths(label)
    stage.sketch.label(box, Rank.FORCE, beside(first, first + step, 1j), first + step / 2)
    stage.sketch.label(box, Rank.EXTRA, beside(second, second - step, -1j), second)
