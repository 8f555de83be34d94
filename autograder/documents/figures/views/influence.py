"""An influence line, plotted under its truss so that each ordinate hangs from its own joint."""

from collections.abc import Iterator
from itertools import pairwise

from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import DOWN, UP
from autograder.documents.figures.layout.scene import Scene, joint_label, spot
from autograder.documents.figures.layout.sketch import Rank, half_of
from autograder.documents.figures.layout.spots import around
from autograder.documents.figures.parts import members
from autograder.documents.figures.parts.legend import key, orient
from autograder.documents.figures.parts.supports import supports
from autograder.documents.figures.views.forces import force_text
from autograder.mechanics.influence import InfluenceLine
from autograder.wording import phrase
from autograder.working.views import Influence

_CHOSEN, _OTHERS = (Pen(3.0),), (Pen(0.7),)
_LINE, _AXIS, _DOT = Pen(1.4), Pen(0.6), Pen(3.6)
_SHADE = Pen(0.1, 0.88, (), 0.88)
_HEIGHT, _CLEAR = 62.0, 16.0


def influence(scene: Scene, view: Influence) -> None:
    line = view.line
    members.rigid_bodies(scene, scene.truss.joints)
    for name in scene.plan.lines:
        members.member(scene, name, _CHOSEN if name == line.member else _OTHERS)
    supports(scene)
    scene.finish(scene.at)
    orient(scene)
    _plot(scene, line)
    scene.remarks.append(phrase("figures.key_influence"))
    key(scene, [(_CHOSEN, phrase("figures.key_member", name=line.member))])


def _plot(scene: Scene, line: InfluenceLine) -> None:
    sketch, values = scene.sketch, {j: n.sample() for j, n in line.ordinates.items()}
    top, bottom = max(0, *values.values()), min(0, *values.values())
    scale = _HEIGHT / ((top - bottom) or 1)
    level = sketch.bounds()[0].imag - _CLEAR - top * scale
    feet = {joint: complex(x, level) for joint, x in _across(scene, line).items()}
    tips = {joint: foot + values[joint] * scale * UP for joint, foot in feet.items()}
    for support in _abutments(line):
        feet[support] = tips[support] = complex(scene.at[support].real, level)
    tips = dict(sorted(tips.items(), key=lambda tip: tip[1].real))
    across = [feet[joint] for joint in tips]
    ends = (across[0], across[-1])
    sketch.line(ends, _AXIS)
    for joint in line.deck:
        sketch.line((feet[joint], tips[joint]), _AXIS)
    for first, second in pairwise(tips.values()):
        sketch.line((first, second), _LINE)
    sketch.under((ends[0], *tips.values(), ends[1]), _SHADE)
    names = level + bottom * scale - _CLEAR - 6
    for joint, tip in tips.items():
        sketch.line(spot(tip), _DOT)
        name = joint_label(joint, sketch)
        sketch.put(name, complex(tip.real, names + half_of(name).imag - name.descent))
        if joint not in values:
            continue
        way = DOWN if values[joint] < 0 else UP
        ways = (way, way * (0.8 + 0.6j), way * (0.8 - 0.6j), -way)
        value = sketch.maths(force_text(line.ordinates[joint]), 1)
        sketch.label(value, Rank.VALUE, around(tip, ways, (4.0, 7.0)), tip)
    sketch.place_labels()


def _abutments(line: InfluenceLine) -> Iterator[str]:
    """Firm supports that are level with the deck, one member beyond its ends. The line is zero."""
    truss = line.truss
    xs = [truss.joints[joint][0].sample() for joint in line.deck]
    firm = {held.joint for held in truss.restraints if held.axis == "y" and not held.stiffness}
    for end in (line.deck[0], line.deck[-1]) if truss.dimensions == 2 else ():
        for name in truss.members_at[end]:
            joint = truss.members[name].other_end(end)
            beyond = not min(xs) <= truss.joints[joint][0].sample() <= max(xs)
            if joint in firm and beyond and not truss.spans[name][1]:
                yield joint


def _across(scene: Scene, line: InfluenceLine) -> dict[str, float]:
    """In space the deck is laid out straight, across the width of the figure."""
    if scene.truss.dimensions == 2:
        return {joint: scene.at[joint].real for joint in line.deck}
    low, high = scene.sketch.bounds()
    scale = (high.real - low.real) / line.stations[line.deck[-1]]
    return {joint: low.real + station * scale for joint, station in line.stations.items()}
