"""Depth for a small space truss: the plane that it stands on, and plumb lines down to it."""

from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.layout.stage import Scene, spot
from autograder.documents.figures.parts import members
from autograder.mechanics.vectors import sample

_PLANE = Pen(0.4, 0.7, (), 0.955)
_FOOT = Pen(2.0, 0.45)
_MARGIN = 26.0
_MOST_PLUMBED = 2


def ground(stage: Scene) -> None:
    """Only where three or more supports lie in one floor, ceiling or wall."""
    truss = stage.truss
    if truss.dimensions == 2 or len(truss.supports) < 3 or stage.fine:
        return
    places = {joint: sample(place) for joint, place in truss.joints.items()}
    held = [places[joint] for joint in truss.supports]
    normal = next((i for i in (1, 2, 0) if len({place[i] for place in held}) == 1), None)
    if normal is None:
        return
    level = held[0][normal]
    clear = [joint for joint, place in places.items() if place[normal] != level]
    if len(clear) <= _MOST_PLUMBED:
        for joint in clear:
            drop = (level - places[joint][normal]) * stage.plan.projection.axes[normal]
            foot = stage.at[joint] + drop * stage.scale
            stage.sketch.under((stage.at[joint], foot), *members.GHOST)
            stage.sketch.under(spot(foot), _FOOT)
            held.append(places[joint])
    _plane(stage, held, normal)


def _plane(stage: Scene, places: list[tuple[float, ...]], normal: int) -> None:
    axes, margin = stage.plan.projection.axes, _MARGIN / stage.scale
    (a, b), (c, d) = (
        ((min(parts) - margin) * axes[i], (max(parts) + margin) * axes[i])
        for i, parts in enumerate(zip(*places, strict=True))
        if i != normal
    )
    base = places[0][normal] * axes[normal]
    corners = (a + c, b + c, b + d, a + d, a + c)
    stage.sketch.under(tuple((base + corner) * stage.scale for corner in corners), _PLANE)
