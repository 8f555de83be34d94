"""Figures of the whole truss: as set, as a free body, released, and with its free movements."""

from autograder.documents.figures.geometry import unit
from autograder.documents.figures.layout.scene import Scene
from autograder.documents.figures.layout.sketch import Rank
from autograder.documents.figures.layout.spots import beside
from autograder.documents.figures.parts import members
from autograder.documents.figures.parts.arrows import MOVE, arrow, draw_arrows, draw_loads
from autograder.documents.figures.parts.dimensions import dimensions
from autograder.documents.figures.parts.ground import ground
from autograder.documents.figures.parts.legend import axes, key, orient
from autograder.documents.figures.parts.marks import marked_members, member_key, note_members
from autograder.documents.figures.parts.placings import mark_placings
from autograder.documents.figures.parts.supports import supports
from autograder.quantities.formula import Formula
from autograder.working.views import Arrow, FreeBody, Freedoms, Released, Setup

_HALF_GAP = 28.0


def setup(scene: Scene, view: Setup) -> None:
    truss = view.truss
    members.rigid_bodies(scene, truss.joints, named=True)
    marked_members(scene)
    ground(scene)
    mark_placings(scene)
    supports(scene, stated=True)
    draw_loads(scene, as_set=True)
    members.name_members(scene, truss.members)
    scene.finish(scene.at)
    unexplained = note_members(scene)
    _measure(scene)
    key(scene, [*unexplained, *member_key(scene)])


def free_body(scene: Scene, view: FreeBody) -> None:
    members.rigid_bodies(scene, view.truss.joints)
    members.plain_members(scene, scene.plan.lines)
    mark_placings(scene)
    draw_arrows(scene, view.reactions)
    draw_loads(scene)
    scene.finish(scene.at)
    _measure(scene)
    key(scene)


def released(scene: Scene, view: Released) -> None:
    truss = view.truss
    members.rigid_bodies(scene, truss.joints)
    members.plain_members(scene, (name for name in scene.plan.lines if name not in view.redundants))
    for name, label in view.redundants.items():
        if name in truss.members:
            _cut_redundant(scene, name, label)
    supports(scene, view.redundants)
    freed = [r for r in truss.restraints if r.name in view.redundants]
    draw_arrows(scene, [Arrow(r.joint, r.direction, view.redundants[r.name]) for r in freed])
    draw_loads(scene)
    scene.finish(scene.at)
    orient(scene)
    key(scene)


def freedoms(scene: Scene, view: Freedoms) -> None:
    members.rigid_bodies(scene, view.truss.joints)
    members.plain_members(scene, scene.plan.lines)
    supports(scene)
    draw_arrows(scene, view.arrows, MOVE)
    scene.finish(scene.at)
    orient(scene)
    key(scene)


def _measure(scene: Scene) -> None:
    """Dimensions where they can fix every joint, and otherwise axes for a table's coordinates."""
    if scene.plan.chains is None:
        axes(scene.sketch, scene.plan.projection)
    else:
        points = [[scene.at[joint] for joint in joints] for joints in scene.plan.dimensioned]
        dimensions(scene, scene.plan.chains, points)


def _cut_redundant(scene: Scene, name: str, label: Formula) -> None:
    """The two halves, each pulled toward the cut as by a tension."""
    pens = members.THIN if scene.thin_lines else members.BAR
    route = members.route(scene, name)
    start, end = members.straight_part(route)
    share = max(0.16, 0.5 - _HALF_GAP / (abs(end - start) or 1))
    first, second = start + share * (end - start), end + share * (start - end)
    members.broken(scene, route, first, second, pens)
    step = unit(second - first) * max(8.0, 0.72 * abs(second - first) / 2)
    arrow(scene.sketch, first, first + step)
    arrow(scene.sketch, second, second - step)
    box = scene.sketch.maths(label)
    scene.sketch.label(box, Rank.FORCE, beside(first, first + step, 1j), first + step / 2)
    scene.sketch.label(box, Rank.EXTRA, beside(second, second - step, -1j), second)
