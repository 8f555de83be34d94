"""Bars, springs and rigid bodies, and the labels that go beside them."""

from collections.abc import Collection, Iterable
from functools import lru_cache

from autograder.documents.figures.drawing import Pen, Shape
from autograder.documents.figures.geometry import DOWN, LEFT, RIGHT, UP, arc, hull, unit
from autograder.documents.figures.layout.room import block
from autograder.documents.figures.layout.scene import Scene
from autograder.documents.figures.layout.sketch import Rank
from autograder.documents.figures.layout.spots import Spots, along, beside, either
from autograder.documents.typesetting.boxes import Box, Stroke
from autograder.documents.typesetting.maths import layout_text
from autograder.wording import phrase

Pens = tuple[Pen, ...]
BAR: Pens = (Pen(3.3), Pen(1.8, 0.78))
_FAR_BAR: Pens = (Pen(2.3, 0.4), Pen(1.2, 0.92))
THIN: Pens = (Pen(0.45),)
CABLE: Pens = (Pen(0.9),)
GHOST: Pens = (Pen(0.6, 0.55, (2.5, 2)),)
_SPRING = Pen(0.9)
_RIGID = (Pen(9.0), Pen(7.4, 0.8))
_PLATE = Pen(7.4, 0.8, (), 0.8)
_LANE = 33.0
_ZIGZAG = (1, -1, 1, -1, 1, -1, 1, -1)


def route(scene: Scene, name: str) -> tuple[complex, ...]:
    """The member's line on the page. Its middle stretch is the straight part."""
    first, second = scene.truss.members[name].ends
    start, end = scene.at[first], scene.at[second]
    lane = scene.plan.lanes[name]
    if not lane:
        return start, end
    span = end - start
    swing = unit(span) * 1j * lane * min(_LANE, abs(span) / 3)
    return start, start + 0.15 * span + swing, end - 0.15 * span + swing, end


def straight_part(points: tuple[complex, ...]) -> tuple[complex, complex]:
    return points[len(points) // 2 - 1], points[len(points) // 2]


def member(scene: Scene, name: str, pens: Pens) -> None:
    points = route(scene, name)
    own = scene.truss.members[name]
    if own.k is None or scene.thin_lines:
        scene.sketch.line(points, *(CABLE if own.tension_only and pens is BAR else pens))
    else:
        _spring(scene, points, (_SPRING,) if pens is BAR else pens)


def plain_members(scene: Scene, names: Iterable[str]) -> None:
    for name in names:
        member(scene, name, THIN if scene.thin_lines else _bar(scene, name))


def _bar(scene: Scene, name: str) -> Pens:
    """In a dense space truss the far members are slimmer and paler, so the near ones stand out."""
    own = scene.truss.members[name]
    is_bar = own.k is None and not own.tension_only
    return _FAR_BAR if is_bar and name in scene.plan.far_side else BAR


def broken(
    scene: Scene, points: tuple[complex, ...], first: complex, last: complex, pens: Pens
) -> None:
    """Draws a member's route but for the stretch from `first` to `last`."""
    middle = len(points) // 2
    scene.sketch.line((*points[:middle], first), *pens)
    scene.sketch.line((last, *points[middle:]), *pens)


def rigid_bodies(scene: Scene, joints: Collection[str], named: bool = False) -> None:
    """Those of the bodies that lie among these joints."""
    for body in scene.truss.rigid.values():
        corners = hull(scene.at[joint] for joint in body if joint in joints)
        if len(corners) < 2:
            continue
        scene.sketch.line((*corners, corners[0]), *_RIGID)
        if len(corners) > 2:
            scene.sketch.lines.append((tuple(corners), (_PLATE,)))
        if named:
            word = scene.sketch.text(scene.sketch.wording.text(phrase("figures.rigid")), 1)
            start, end, aside = corners[0], corners[1], -3.5j * unit(corners[1] - corners[0])
            spots = beside(start + aside, end + aside, aside, (0.25, 0.4, 0.5, 0.6, 0.85))
            scene.sketch.label(word, Rank.EXTRA, spots, start)


def label_member(scene: Scene, name: str, box: Box, rank: Rank) -> None:
    start, end = _open_part(scene, name)
    scene.sketch.label(box, rank, member_spots(scene, name, box), (start + end) / 2)


def member_spots(scene: Scene, name: str, box: Box) -> Spots:
    """Short labels stay level. Long ones read along a sloping member, to show whose they are."""
    start, end = _open_part(scene, name)
    side, way = scene.outward((start + end) / 2) + 0.02j, unit(end - start)
    if scene.truss.members[name].k is not None:
        aside = 3.2j * way
        one_side = beside(start + aside, end + aside, aside)
        return either(one_side, beside(start - aside, end - aside, -aside))
    level, turned = beside(start, end, side), along(start, end, side)
    tall = box.ascent + box.descent > 1.5 * scene.sketch.size
    upright = abs(way.real) < 0.05 and not scene.plan.lanes[name]
    if box.width < 13 or tall or (upright and box.width < 0.4 * abs(end - start)):
        return either(level, turned)
    return either(turned, level)


def name_members(scene: Scene, names: Iterable[str]) -> None:
    """Names each member that is not simply called after its ends."""
    # With a table of coordinates comes one of the members' ends, so a name may then be left out.
    rank = Rank.VALUE if scene.plan.chains is None else Rank.MEMBER
    for name in names:
        first, second = scene.truss.members[name].ends
        if name in (first + second, second + first, f"{first}-{second}", f"{second}-{first}"):
            continue
        if scene.thin_lines and scene.plan.chains is None:
            scene.sketch.left_out += 1
        else:
            label_member(scene, name, _name_box(name, scene.sketch.size - 1.5), rank)


def _open_part(scene: Scene, name: str) -> tuple[complex, complex]:
    """Away from any crossing, where a label could be taken for the other member's."""
    start, end = straight_part(route(scene, name))
    if scene.plan.lanes[name] or scene.truss.members[name].k is not None:
        return start, end
    first, last = scene.plan.uncrossed[name]
    return start + first * (end - start), start + last * (end - start)


@lru_cache(maxsize=512)
def _name_box(name: str, size: float) -> Box:
    """A number goes in a ring, so that it is not taken for a joint or a load."""
    box = layout_text(name, size)
    if not name.isdigit():
        return box
    radius = 0.68 * size
    width = max(2 * radius, box.width + 0.55 * size)
    left, right = complex(radius, 0.33 * size), complex(width - radius, 0.33 * size)
    ring = arc(right, radius, DOWN, RIGHT) + arc(right, radius, RIGHT, UP)
    ring += arc(left, radius, UP, LEFT) + arc(left, radius, LEFT, DOWN) + ring[:1]
    runs = tuple(run._replace(x=run.x + (width - box.width) / 2) for run in box.runs)
    outline = Stroke(tuple((p.real, p.imag) for p in ring), 0.4)
    return Box(width, left.imag + radius, radius - left.imag, runs, (outline,))


def _spring(scene: Scene, points: tuple[complex, ...], pens: Pens) -> None:
    start, end = straight_part(points)
    way, centre, half = unit(end - start), (start + end) / 2, min(16.0, 0.3 * abs(end - start))
    step = 2 * half / len(_ZIGZAG)
    first, last = centre - half * way, centre + half * way
    coil = (first + way * complex((i + 0.5) * step, 4 * side) for i, side in enumerate(_ZIGZAG))
    # A heavy pen would fill the coil in.
    wire = Shape((first, *coil, last), Pen(min(pens[0].weight, 1.2), pens[0].grey))
    broken(scene, points, first, last, pens)
    scene.sketch.symbol((wire,), block(centre, way, half, 4.6))
