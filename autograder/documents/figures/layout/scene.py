"""A truss drawn at one scale, and the directions that are already taken at each joint."""

import cmath
import math
from collections.abc import Iterable, Iterator
from functools import lru_cache

from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import RIGHT, crossings, dot, gaps, unit
from autograder.documents.figures.layout.plan import SHORTEST_BAR, FlatTruss
from autograder.documents.figures.layout.sketch import Rank, Sketch
from autograder.documents.figures.layout.spots import COMPASS, Spot, around, off
from autograder.documents.typesetting.boxes import Box
from autograder.documents.typesetting.maths import layout_text
from autograder.mechanics.truss import Truss
from autograder.wording import Phrase
from autograder.working.notation import is_italic

_PIN = (Pen(5.2), Pen(3.6, 1.0))
_SMALL_PIN = (Pen(2.2),)
_MOST_NAMED = 80
_NAME_GAPS = (5.0, 8.0, 12.0, 16.0)


class Scene:
    """`thin_lines` says that members are so short or so many that they must be thin lines.

    `present` are the members that arrows must avoid, and `remarks` go under the figure.
    """

    def __init__(self, truss: Truss, plan: FlatTruss, sketch: Sketch, scale: float) -> None:
        self.truss, self.plan, self.sketch, self.scale = truss, plan, sketch, scale
        self.thin_lines = plan.crowded or plan.typical * scale < SHORTEST_BAR
        self.present: Iterable[tuple[complex, complex]]
        self.present = () if plan.crowded else plan.lines.values()
        self.at = {j: point * scale for j, point in plan.points.items()}
        self.remarks: list[Phrase] = []
        self.taken = {joint: list(ways) for joint, ways in plan.ways.items()}

    def clear_distance(self, joint: str, way: complex) -> float:
        """How far it is on the page from a joint to the next member that is present."""
        reaches = crossings(self.plan.points[joint], way, self.present)
        return min(reaches) * self.scale if reaches else math.inf

    def outward(self, point: complex) -> complex:
        return unit(point - self.plan.middle * self.scale + 0.1j)

    def finish(self, joints: Iterable[str]) -> None:
        """Draws the pins, over everything else, and then places every label."""
        self.joints(joints)
        self.sketch.place_labels()

    def joints(self, names: Iterable[str]) -> None:
        """Draws the pins, over everything else, and asks for their names."""
        legible = self.plan.typical * self.scale >= 16 and len(self.at) <= _MOST_NAMED
        for joint in names:
            point = self.at[joint]
            self.sketch.line(spot(point), *(_SMALL_PIN if self.thin_lines else _PIN))
            if legible or not (self.plan.crowded and self.thin_lines):
                self.name(joint, point, self.taken[joint])
            else:
                self.sketch.left_out += 1

    def name(self, name: str, point: complex, taken: list[complex]) -> None:
        """Ask for a joint's label in its widest opening, preferably outside the truss."""

        def spots(half: complex) -> Iterator[Spot]:
            ways = _openings(tuple(map(cmath.phase, taken)), self.outward(point))
            for gap in _NAME_GAPS[:2]:
                for way in ways[:2]:
                    yield off(point, way, gap, half), RIGHT
            yield from around(point, (*ways, *COMPASS), _NAME_GAPS)(half)

        self.sketch.label(joint_label(name, self.sketch), Rank.JOINT, spots, point)


@lru_cache(maxsize=256)
def _openings(angles: tuple[float, ...], out: complex) -> tuple[complex, ...]:
    """The best first. Most joints have the same ones in every figure of a truss."""
    openings = sorted(gaps(angles), key=lambda gap: -gap[0] - 0.5 * dot(gap[1], out))
    return tuple([way for width, way in openings if width > 0.5])


def joint_label(name: str, sketch: Sketch) -> Box:
    return layout_text(name, sketch.size + 0.5, "italic" if is_italic(name) else "regular")


def spot(point: complex) -> tuple[complex, complex]:
    """A line so short that a pen's round ends make a disc of it."""
    return point, point + 0.02
