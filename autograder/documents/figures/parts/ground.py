"""Depth for a small space truss: the plane that it stands on, and plumb lines down to it."""

from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.layout.scene import Scene, spot
from autograder.documents.figures.parts import members
from autograder.mechanics.vectors import sample

_PLANE = Pen(0.4, 0.7, (), 0.955)
_FOOT = Pen(2.0, 0.45)
_MARGIN = 26.0
_MOST_PLUMBED = 2


def ground(scene: Scene) -> None:
    """Only where three or more supports lie in one floor, ceiling or wall."""
    truss, normal = scene.truss, scene.plan.footing
    if normal is None or scene.thin_lines:
        return
    places = {joint: sample(place) for joint, place in truss.joints.items()}
    held = [places[joint] for joint in truss.supports]
    level = held[0][normal]
    clear = [joint for joint, place in places.items() if place[normal] != level]
    if len(clear) <= _MOST_PLUMBED:
        for joint in clear:
            drop = (level - places[joint][normal]) * scene.plan.projection.axes[normal]
            foot = scene.at[joint] + drop * scene.scale
            scene.sketch.under((scene.at[joint], foot), *members.GHOST)
            scene.sketch.under(spot(foot), _FOOT)
            held.append(places[joint])
    _plane(scene, held, normal)


def _plane(scene: Scene, places: list[tuple[float, ...]], normal: int) -> None:
    axes, margin = scene.plan.projection.axes, _MARGIN / scene.scale
    (a, b), (c, d) = (
        ((min(parts) - margin) * axes[i], (max(parts) + margin) * axes[i])
        for i, parts in enumerate(zip(*places, strict=True))
        if i != normal
    )
    base = places[0][normal] * axes[normal]
    corners = (a + c, b + c, b + d, a + d, a + c)
    scene.sketch.under(tuple((base + corner) * scene.scale for corner in corners), _PLANE)
