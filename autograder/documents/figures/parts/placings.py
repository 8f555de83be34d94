"""The angles and lengths that place joints, where the dimension chains do not."""

from collections import Counter

from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import unit
from autograder.documents.figures.layout.scene import Scene
from autograder.documents.figures.layout.sketch import Rank
from autograder.documents.figures.layout.spots import along, beside, either
from autograder.documents.figures.parts import members
from autograder.documents.figures.parts.slopes import acute, mark_angle
from autograder.mechanics.data.placings import Ray
from autograder.quantities import display
from autograder.quantities.number import Number

_CONSTRUCTION = Pen(0.4, 0.3, (4, 2))
_RADIUS, _NEXT_RADIUS = 22.0, 20.0


def mark_placings(scene: Scene) -> None:
    if scene.thin_lines:
        return
    # Angles from the same horizontal go one outside another, the smallest innermost.
    arcs: Counter[tuple[str, bool, bool]] = Counter()
    rays = [(ray, joint) for joint, placing in scene.truss.placings.items() for ray in placing.rays]
    for ray, joint in sorted(rays, key=lambda pair: abs(float(pair[0].heading[1]))):
        start, span = scene.at[ray.origin], scene.at[joint] - scene.at[ray.origin]
        if _needs_line(scene, ray, joint):
            scene.sketch.under((start, start + span), _CONSTRUCTION)
            scene.taken[ray.origin].append(unit(span))
            scene.taken[joint].append(unit(-span))
        if all(ray.heading):
            corner = (ray.origin, span.real > 0, span.imag > 0)
            radius = min(_RADIUS + arcs[corner] * _NEXT_RADIUS, 0.6 * abs(span))
            arcs[corner] += 1
            mark_angle(scene.sketch, start, unit(span), acute(ray.angle), radius)
            level = unit(complex(span.real))
            scene.taken[ray.origin] += (level, unit(level + unit(span)))
        length = scene.truss.placings[joint].length
        if length is not None and not _is_dimensioned(scene, ray, joint):
            _write_length(scene, ray.origin, joint, length)


def _member_between(scene: Scene, first: str, second: str) -> str | None:
    truss = scene.truss
    return next((n for n in truss.members_at[first] if second in truss.members[n].ends), None)


def _is_dimensioned(scene: Scene, ray: Ray, joint: str) -> bool:
    """Whether the chains give the length of this level or upright step."""
    axis = 0 if ray.heading[0] else 1
    on_chain = scene.plan.chains is not None and joint in scene.plan.dimensioned[axis]
    return on_chain and not all(ray.heading)


def _needs_line(scene: Scene, ray: Ray, joint: str) -> bool:
    return not (_member_between(scene, ray.origin, joint) or _is_dimensioned(scene, ray, joint))


def _write_length(scene: Scene, origin: str, joint: str, length: Number) -> None:
    box = scene.sketch.maths(display.given(length, "length", scene.truss.units), 0.5)
    if name := _member_between(scene, origin, joint):
        members.label_member(scene, name, box, Rank.SLOPE)
        return
    start, end = scene.at[origin], scene.at[joint]
    side = scene.outward((start + end) / 2)
    spots = either(along(start, end, side), beside(start, end, side))
    scene.sketch.label(box, Rank.SLOPE, spots, (start + end) / 2)
