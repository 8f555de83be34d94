"""Dimension chains. They go on last, outside all else, with lines that stop short of labels."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import DOWN, LEFT, RIGHT, UP, dot
from autograder.documents.figures.layout.chains import Chain
from autograder.documents.figures.layout.scene import Scene
from autograder.documents.figures.layout.sketch import Rank, Sketch
from autograder.documents.figures.layout.spots import Spot, Spots, off

_LINE, _WITNESS, _TICK = Pen(0.45), Pen(0.35, 0.45), Pen(0.8)
# A solid line that ran through the truss from a far joint could be taken for a member.
_FAR_WITNESS, _FAR = Pen(0.35, 0.45, (1, 2)), 25.0
_STAND_OFF, _ON_A_STATION = 7.0, 1e-6
_OVERRUN = 3.5
# Books put the spans underneath unless the top saves this many points a witness line.
_TOP_HANDICAP = 60.0
_ARROW_HANDICAP = 80.0


class _Side(NamedTuple):
    """A chain runs along `way`, `level` points toward `out`. Each station has a joint's reach."""

    way: complex
    out: complex
    level: float
    stations: list[tuple[float, float]]

    def at(self, station: float, reach: float) -> complex:
        return station * self.way + reach * self.out

    @property
    def ink(self) -> float:
        """The length of all its witness lines."""
        return sum(self.level - reach for _, reach in self.stations)


def dimensions(
    scene: Scene, chains: tuple[Chain, Chain], points: Sequence[Sequence[complex]]
) -> None:
    """`points` has, for each chain, the places on the page that its stations stand for."""
    low, high = scene.sketch.bounds()

    def side(chain: Chain, way: complex, out: complex) -> _Side:
        reaches: dict[float, float] = {}
        for point in points[0 if way == RIGHT else 1]:
            place, reach = dot(point, way) / scene.scale, dot(point, out)
            for station in chain.stations:
                if abs(station - place) * scene.scale < _ON_A_STATION:
                    reaches[station] = max(reach, reaches.get(station, reach))
        stations = [(station * scene.scale, reaches[station]) for station in sorted(reaches)]
        return _Side(way, out, max(dot(low, out), dot(high, out)) + _STAND_OFF, stations)

    across, up = chains
    under, over = side(across, RIGHT, DOWN), side(across, RIGHT, UP)
    tidier = over.ink + _TOP_HANDICAP * len(over.stations) < under.ink
    sides = (side(up, UP, RIGHT), side(up, UP, LEFT))
    upright = min(sides, key=lambda s: s.ink + _ARROW_HANDICAP * _arrows_on(scene, s))
    for chain, own in ((across, over if tidier else under), (up, upright)):
        _chain(scene, chain, own)
        if chain.second:
            _chain(scene, chain.second, side(chain.second, own.way, -own.out))
    scene.sketch.place_labels()


def _arrows_on(scene: Scene, side: _Side) -> int:
    """A witness line that ran on from a level load would look like part of it."""
    added = (scene.taken[joint][len(ways) :] for joint, ways in scene.plan.ways.items())
    return sum(ways.count(side.out) for ways in added if len(ways) < 3)


def _chain(scene: Scene, chain: Chain, side: _Side) -> None:
    if not chain.steps:
        return
    sketch = scene.sketch
    marks = [side.at(station, side.level) for station, _ in side.stations]
    outermost = max(reach for _, reach in side.stations)
    for mark, (station, reach) in zip(marks, side.stations, strict=True):
        pen = _FAR_WITNESS if outermost - reach > _FAR else _WITNESS
        for start, end in _clear_parts(sketch, side, station, reach + 5):
            sketch.under((side.at(station, start), side.at(station, end)), pen)
        sketch.line((mark - 2 - 2j, mark + 2 + 2j), _TICK)
    sketch.line((marks[0], marks[-1]), _LINE)
    for ends, step in zip(pairwise(marks), chain.steps, strict=True):
        middle = sum(ends) / 2
        sketch.label(sketch.maths(step, 0.5), Rank.JOINT, _figure_spots(side, middle), middle)


def _figure_spots(side: _Side, middle: complex) -> Spots:
    """Outside the line or inside it; for a short step, slid along it or in a second row."""

    def spots(half: complex) -> Iterator[Spot]:
        out = side.out
        for way, gap in ((out, 2.8), (-out, 2.8), (out, 5.2)):
            yield off(middle, way, gap, half), RIGHT
        for slide in (4j, -4j, 7j, -7j) if side.way == UP else ():
            yield off(middle + slide, out, 4.4, half), RIGHT
        yield off(middle, out, 14, half), RIGHT

    return spots


def _clear_parts(
    sketch: Sketch, side: _Side, station: float, start: float
) -> Iterator[tuple[float, float]]:
    """The stretches of a witness line that meet no label, support or arrow."""
    first, near = (0, 2) if side.way == RIGHT else (2, 0)
    sense, end = side.out.real + side.out.imag, side.level + _OVERRUN
    solids: list[Any] = sketch.solids
    met = [b for b in solids if b[first] - 0.6 < station < b[first + 1] + 0.6]
    for enters, leaves in sorted([sorted((sense * b[near], sense * b[near + 1])) for b in met]):
        if min(enters, end) - 1.5 - start > 6:
            yield start, min(enters, end) - 1.5
        start = max(start, leaves + 1.5)
    if end > start:
        yield start, end
