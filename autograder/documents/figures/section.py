"""The method of sections: the part kept, the forces across the cut, and the moment centres."""

from collections.abc import Iterable, Mapping
from itertools import combinations

from autograder.documents.figures import members
from autograder.documents.figures.arrows import arrow, draw_arrows, end_spots
from autograder.documents.figures.chains import chains
from autograder.documents.figures.dimensions import dimensions
from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import RIGHT, UP, cross, dot, extent, unit
from autograder.documents.figures.legend import key, orient
from autograder.documents.figures.plan import Plan
from autograder.documents.figures.sketch import Rank
from autograder.documents.figures.spots import beside, either
from autograder.documents.figures.stage import Stage, spot
from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.quantities.formula import Formula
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
    stage.present = [stage.plan.lines[name] for name in (*whole, *view.members)]
    routes = {name: _outward_route(stage, view, name) for name in view.members}
    faces = _faces([members.straight_part(route) for route in routes.values()])
    for (name, route), face in zip(routes.items(), faces, strict=True):
        _cut_member(stage, route, face, view.members[name])
        _line_of_action(stage, route, marks.values())
    _cut_line(stage, faces)
    draw_arrows(stage, view.arrows)
    near = {*view.kept, *_far_ends(view)}
    shown = [joint for joint in truss.joints if joint in near]
    stage.joints(shown)
    for name, point in marks.items():
        if not any(abs(point - stage.at[joint]) < 0.01 for joint in shown):
            stage.sketch.line(spot(point), _DOT)
            stage.name(name, point, [unit(stage.plan.middle * stage.scale - point)])
    stage.sketch.settle()
    places = [*(truss.joints[joint] for joint in shown), *centres.values()]
    _measure(stage, places, len(shown))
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


def _measure(stage: Stage, places: list[Vector], joints: int) -> None:
    """The lever arms: to the centres too, if those can be written."""
    for fixed in (places, places[:joints]) if stage.plan.chains else ():
        if found := chains(fixed, stage.scale):
            dimensions(stage, found, [stage.plan.flat(place) * stage.scale for place in fixed])
            return


def _far_ends(view: Cut) -> list[str]:
    return [e for n in view.members for e in view.truss.members[n].ends if e not in view.kept]


def _outward_route(stage: Stage, view: Cut, name: str) -> tuple[complex, ...]:
    points = members.route(stage, name)
    return points if view.truss.members[name].ends[0] in view.kept else points[::-1]


def _faces(lines: list[tuple[complex, complex]]) -> list[complex]:
    """Where each member is cut: along one straight line if there is one that leaves fair stubs."""
    thirds = [start + _STUB * (end - start) for start, end in lines]
    slants = [unit(b - a) for a, b in combinations(thirds[:6], 2)]
    for way in (UP, RIGHT, *slants):
        if any(abs(cross(way, unit(end - start))) < 0.3 for start, end in lines):
            continue
        for point in thirds:
            shares = [cross(way, point - start) / cross(way, end - start) for start, end in lines]
            if all(0.18 < share < 0.56 for share in shares):
                return [a + share * (b - a) for (a, b), share in zip(lines, shares, strict=True)]
    return thirds


def _cut_member(stage: Stage, route: tuple[complex, ...], face: complex, label: Formula) -> None:
    """The stub, its force, and a ghost of the rest."""
    sketch, middle = stage.sketch, len(route) // 2
    tip = face + unit(route[middle] - face) * max(12.0, min(28.0, abs(route[middle] - face) - 9))
    sketch.line((tip, *route[middle:]), *members.GHOST)
    sketch.line((*route[:middle], face), *(members.THIN if stage.fine else members.BAR))
    arrow(sketch, face, tip)
    box, side = sketch.maths(label), stage.outward(face)
    spots = either(beside(face, tip, side, (0.8, 1.0, 0.6, 1.25, 1.5)), end_spots(face, tip, box))
    sketch.label(box, Rank.FORCE, spots, (face + tip) / 2)


def _line_of_action(stage: Stage, route: tuple[complex, ...], centres: Iterable[complex]) -> None:
    """Carries a cut member's line on to any moment centre that it points at."""
    start, end = route[0], route[-1]
    for centre in centres:
        where = (centre - start) / (end - start or 1)
        if abs(where.imag) < 1e-6 and not -0.01 < where.real < 1.01:
            nearer = start if where.real < 0 else end
            stage.sketch.under((nearer, centre), *members.GHOST)


def _cut_line(stage: Stage, faces: list[complex]) -> None:
    """Through the cut ends in order, and a little beyond."""
    if len(faces) < 2 or stage.truss.dimensions == 3:
        return
    first, last = max(combinations(faces, 2), key=lambda pair: abs(pair[0] - pair[1]))
    way = unit(last - first)
    ordered = sorted(faces, key=lambda face: dot(face, way))
    stage.sketch.line((first - 15 * way, *ordered, last + 15 * way), _CUT)
