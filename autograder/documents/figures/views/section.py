"""The method of sections: the part kept, the forces across the cut, and the moment centres."""

from collections.abc import Collection, Iterable, Mapping
from itertools import pairwise

from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import extent, turned, unit
from autograder.documents.figures.layout.chains import chains
from autograder.documents.figures.layout.cut_line import cut_through
from autograder.documents.figures.layout.plan import FlatTruss
from autograder.documents.figures.layout.scene import Scene, spot
from autograder.documents.figures.layout.sketch import Rank
from autograder.documents.figures.layout.spots import beside, either
from autograder.documents.figures.parts import members
from autograder.documents.figures.parts.arrows import arrow, draw_arrows, end_spots
from autograder.documents.figures.parts.dimensions import dimensions
from autograder.documents.figures.parts.directions import steps_of
from autograder.documents.figures.parts.legend import key, orient
from autograder.mechanics import vectors
from autograder.mechanics.vectors import Vector
from autograder.quantities.formula import Formula
from autograder.wording import Phrase, phrase
from autograder.working.views import Cut

_CUT = Pen(0.8, 0.0, (6, 2, 1.2, 2))
_RING = Pen(0.7)
_CIRCLE = tuple(turned(angle) for angle in range(0, 361, 20))
_DOT = Pen(2.6)
_FURTHEST = 1.2  # In sizes of the truss: a centre beyond this would shrink the figure too much.


def section(scene: Scene, view: Cut) -> None:
    truss, centres = view.truss, _near_centres(scene.plan, view)
    marks = {name: scene.plan.flat(place) * scene.scale for name, place in centres.items()}
    _kept_part(scene, view, marks.values())
    draw_arrows(scene, view.arrows)
    near = {*view.kept, *_far_ends(view)}
    shown = [joint for joint in truss.joints if joint in near]
    scene.joints(shown)
    for name, point in marks.items():
        scene.sketch.line(tuple(point + 5.5 * way for way in _CIRCLE), _RING)
        if not any(abs(point - scene.at[joint]) < 0.01 for joint in shown):
            scene.sketch.line(spot(point), _DOT)
            scene.name(name, point, [-scene.outward(point)])
    scene.sketch.place_labels()
    _measure(scene, [*(truss.joints[joint] for joint in shown), *centres.values()], len(shown))
    orient(scene)
    scene.remarks += [
        _remote(scene.plan, view, name) for name in view.centres if name not in centres
    ]
    key(scene)


def section_box(plan: FlatTruss, view: Cut) -> tuple[complex, complex]:
    joints = [plan.points[joint] for joint in (*view.kept, *_far_ends(view))]
    return extent([*joints, *map(plan.flat, _near_centres(plan, view).values())])


def _near_centres(plan: FlatTruss, view: Cut) -> Mapping[str, Vector]:
    low, high = plan.box
    reach = _FURTHEST * abs(high - low)
    return {n: p for n, p in view.centres.items() if abs(plan.flat(p) - (low + high) / 2) < reach}


def _remote(plan: FlatTruss, view: Cut, name: str) -> Phrase:
    """Say where a far moment centre is, measured from the nearest joint."""
    centre, truss = view.centres[name], view.truss
    joint = min(view.kept, key=lambda joint: abs(plan.points[joint] - plan.flat(centre)))
    steps = steps_of(vectors.minus(centre, truss.joints[joint]), truss.units.length)
    return phrase("figures.key_centre", name=name, joint=joint, steps=steps)


def _kept_part(scene: Scene, view: Cut, centres: Collection[complex]) -> None:
    kept = set(view.kept)
    whole = [name for name in scene.plan.lines if kept.issuperset(view.truss.members[name].ends)]
    if scene.present:
        scene.present = [scene.plan.lines[name] for name in (*whole, *view.members)]
    members.rigid_bodies(scene, kept)
    members.plain_members(scene, whole)
    routes = {name: _outward_route(scene, view, name) for name in view.members}
    uncut = [members.straight_part(members.route(scene, name)) for name in whole]
    for body in view.truss.rigid.values():
        uncut += pairwise([scene.at[joint] for joint in (*body, body[0]) if joint in kept])
    faces, marks = cut_through([members.straight_part(route) for route in routes.values()], uncut)
    for (name, route), face in zip(routes.items(), faces, strict=True):
        _cut_member(scene, route, face, view.members[name])
        _line_of_action(scene, route, centres)
    for mark in marks if view.truss.dimensions == 2 else ():
        scene.sketch.line(mark, _CUT)


def _measure(scene: Scene, places: list[Vector], joints: int) -> None:
    """The lever arms: to the centres too, if those can be written."""
    for fixed in (places, places[:joints]) if scene.plan.chains else ():
        across, up = zip(*fixed, strict=True)
        if found := chains(across, up, scene.scale, scene.truss.units):
            points = [scene.plan.flat(place) * scene.scale for place in fixed]
            dimensions(scene, found, (points, points))
            return


def _far_ends(view: Cut) -> list[str]:
    return [e for n in view.members for e in view.truss.members[n].ends if e not in view.kept]


def _outward_route(scene: Scene, view: Cut, name: str) -> tuple[complex, ...]:
    points = members.route(scene, name)
    return points if view.truss.members[name].ends[0] in view.kept else points[::-1]


def _cut_member(scene: Scene, route: tuple[complex, ...], face: complex, label: Formula) -> None:
    """The stub, its force, and a ghost of the rest."""
    sketch, middle = scene.sketch, len(route) // 2
    tip = face + unit(route[middle] - face) * max(12.0, min(28.0, abs(route[middle] - face) - 9))
    sketch.line((tip, *route[middle:]), *members.GHOST)
    sketch.line((*route[:middle], face), *(members.THIN if scene.thin_lines else members.BAR))
    arrow(sketch, face, tip)
    box, side = sketch.maths(label), scene.outward(face)
    alongside = beside(face, tip, side, (0.8, 1.0, 0.6, 1.25, 1.5))
    spots = either(alongside, end_spots(sketch, face, tip))
    sketch.label(box, Rank.FORCE, spots, (face + tip) / 2)


def _line_of_action(scene: Scene, route: tuple[complex, ...], centres: Iterable[complex]) -> None:
    """Carries a cut member's line on to any moment centre that it points at."""
    start, end = route[0], route[-1]
    for centre in centres:
        where = (centre - start) / (end - start or 1)
        if abs(where.imag) < 1e-6 and not -0.01 < where.real < 1.01:
            nearer = start if where.real < 0 else end
            scene.sketch.under((nearer, centre), *members.GHOST)
