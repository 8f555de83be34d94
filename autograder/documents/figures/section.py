"""The method of sections: the part kept, the forces across the cut, and the moment centres."""

from collections.abc import Mapping
from itertools import combinations

from autograder.documents.figures import members
from autograder.documents.figures.arrows import arrow, draw_arrows, end_spots
from autograder.documents.figures.chains import chains
from autograder.documents.figures.dimensions import dimensions
from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import cross, dot, extent, unit
from autograder.documents.figures.legend import key
from autograder.documents.figures.plan import Plan
from autograder.documents.figures.sketch import Rank
from autograder.documents.figures.spots import beside, either
from autograder.documents.figures.stage import Stage, spot
from autograder.documents.figures.whole import orient
from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.wording import Phrase, phrase
from autograder.working.views import Cut

_CUT = Pen(0.8, 0.0, (6, 2, 1.2, 2))
_RING = (Pen(10.0), Pen(8.8, 1.0))
_DOT = Pen(2.6)
_FURTHEST = 1.2  # In sizes of the truss: a centre beyond this would shrink the figure too much.
_STUB = 0.33


def section(stage: Stage, view: Cut) -> None:
    truss, centres = view.truss, near_centres(stage.plan, view)
    marks = {name: stage.plan.flat(place) * stage.scale for name, place in centres.items()}
    for point in marks.values():
        stage.sketch.line(spot(point), *_RING)
    whole = [n for n in stage.plan.lines if all(end in view.kept for end in truss.members[n].ends)]
    members.rigid_bodies(stage, view.kept)
    members.plain_members(stage, whole)
    _cut_line(stage, [_cut_member(stage, view, name, marks) for name in view.members])
    draw_arrows(stage, view.arrows)
    shown = [joint for joint in truss.joints if joint in view.kept or joint in _far_ends(view)]
    stage.joints(shown)
    for name, point in marks.items():
        if not any(abs(point - stage.at[joint]) < 0.01 for joint in shown):
            stage.sketch.line(spot(point), _DOT)
            stage.name(name, point, [unit(stage.plan.middle * stage.scale - point)])
    stage.sketch.settle()
    places = [*(truss.joints[joint] for joint in shown), *centres.values()]
    if stage.plan.chains and (found := chains(places) or chains(places[: len(shown)])):
        dimensions(stage, found, [*(stage.at[joint] for joint in shown), *marks.values()])
    orient(stage)
    if remote := [name for name in view.centres if name not in centres]:
        key(stage.sketch, [((), remote_centre(view, name)) for name in remote])


def section_box(plan: Plan, view: Cut) -> tuple[complex, complex]:
    joints = [plan.points[joint] for joint in (*view.kept, *_far_ends(view))]
    return extent([*joints, *map(plan.flat, near_centres(plan, view).values())])


def near_centres(plan: Plan, view: Cut) -> Mapping[str, Vector]:
    low, high = plan.box
    reach = _FURTHEST * abs(high - low)
    return {n: p for n, p in view.centres.items() if abs(plan.flat(p) - (low + high) / 2) < reach}


def remote_centre(view: Cut, name: str) -> Phrase:
    place = [display.decimal(part) for part in view.centres[name]]
    return phrase("figures.key_centre", name=name, place=place)


def _far_ends(view: Cut) -> list[str]:
    return [e for n in view.members for e in view.truss.members[n].ends if e not in view.kept]


def _cut_member(stage: Stage, view: Cut, name: str, marks: Mapping[str, complex]) -> complex:
    """Draws the stub, its force, and its line of action on to any centre. Gives the cut end."""
    sketch, points = stage.sketch, members.route(stage, name)
    if view.truss.members[name].ends[0] not in view.kept:
        points = points[::-1]
    middle = len(points) // 2
    start, end = points[middle - 1], points[middle]
    way, face = unit(end - start), start + _STUB * (end - start)
    tip = face + way * max(12.0, min(30.0, abs(end - face) - 9))
    sketch.line((tip, *points[middle:]), *members.GHOST)
    for mark in marks.values():
        beyond = dot(mark - start, way) / abs(end - start)
        if abs(cross(mark - start, way)) < 0.01 and not -0.01 < beyond < 1.01:
            nearer = start if beyond < 0 else end
            sketch.under((nearer, mark - 5 * unit(mark - nearer)), *members.GHOST)
    sketch.line((*points[:middle], face), *(members.THIN if stage.fine else members.BAR))
    arrow(sketch, face, tip)
    box = sketch.maths(view.members[name])
    side = stage.outward(face)
    spots = either(beside(face, tip, side, (0.75, 1.0, 0.55, 1.25)), end_spots(face, tip, box))
    sketch.label(box, Rank.FORCE, spots, (face + tip) / 2)
    return face


def _cut_line(stage: Stage, faces: list[complex]) -> None:
    """Through the cut ends in order, and a little beyond."""
    if len(faces) < 2 or stage.truss.dimensions == 3:
        return
    first, last = max(combinations(faces, 2), key=lambda pair: abs(pair[0] - pair[1]))
    way = unit(last - first)
    faces.sort(key=lambda face: dot(face, way))
    stage.sketch.line((first - 15 * way, *faces, last + 15 * way), _CUT)
