"""Dimension chains. They go on last, outside all else, with lines that stop short of labels."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from autograder.documents.figures.chains import Chain
from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import DOWN, LEFT, RIGHT, UP, dot
from autograder.documents.figures.sketch import Rank, Sketch
from autograder.documents.figures.spots import Spots, around, either
from autograder.documents.figures.stage import Stage
from autograder.quantities.formula import Brackets, Sum, WithUnit

_LINE, _WITNESS, _TICK = Pen(0.45), Pen(0.35, 0.35), Pen(0.8)
_STAND_OFF = 6.0
_OVERRUN = 3.5


def dimensions(stage: Stage, chains: tuple[Chain, Chain], points: Sequence[complex]) -> None:
    """`points` are the places on the page that the chains' stations stand for."""
    low, high = stage.sketch.bounds()
    edges = {DOWN: -low.imag, UP: high.imag, LEFT: -low.real, RIGHT: high.real}
    for chain, way, sides in zip(chains, (RIGHT, UP), ((DOWN, UP), (RIGHT, LEFT)), strict=True):
        if chain.steps:
            stations = [station * stage.scale for station in chain.stations]
            out, reaches = _side(stations, way, sides, points, edges)
            _chain(
                stage,
                chain,
                way,
                out,
                edges[out] + _STAND_OFF,
                list(zip(stations, reaches, strict=True)),
            )
    stage.sketch.settle()


def _side(
    stations: list[float],
    way: complex,
    sides: tuple[complex, complex],
    points: Sequence[complex],
    edges: dict[complex, float],
) -> tuple[complex, list[float]]:
    """The side whose witness lines are shortest, and how far out each station's joint lies."""
    places = [(dot(point, way), dot(point, sides[0])) for point in points]
    rows = [[out for at, out in places if abs(at - station) < 1e-3] for station in stations]
    usual, other = [max(row) for row in rows], [-min(row) for row in rows]
    longer = sum(edges[sides[0]] - r for r in usual) - sum(edges[sides[1]] - r for r in other)
    # Books put the spans underneath unless the top is much the tidier.
    return (
        (sides[1], other)
        if longer > len(stations) * (45 if way == RIGHT else 2)
        else (sides[0], usual)
    )


def _chain(
    stage: Stage,
    chain: Chain,
    way: complex,
    out: complex,
    level: float,
    stations: list[tuple[float, float]],
) -> None:
    sketch = stage.sketch
    marks = [station * way + level * out for station, _ in stations]
    for mark, (station, reach) in zip(marks, stations, strict=True):
        for start, end in _clear_parts(sketch, way, out, station, reach + 5, level + _OVERRUN):
            sketch.line((station * way + start * out, station * way + end * out), _WITNESS)
        sketch.line((mark - 2 - 2j, mark + 2 + 2j), _TICK)
    sketch.line((marks[0], marks[-1]), _LINE)
    for (start, end), step, symbolic in zip(
        pairwise(marks), chain.steps, chain.symbolic, strict=True
    ):
        amount = Brackets(step) if isinstance(step, Sum) else step
        box = sketch.maths(step if symbolic else WithUnit(amount, stage.truss.units.length), 0.5)
        sketch.label(box, Rank.JOINT, _figure_spots((start + end) / 2, out), (start + end) / 2)


def _figure_spots(middle: complex, out: complex) -> Spots:
    return either(around(middle, (out, -out), (2.0,)), around(middle, (out,), (5.2,)))


def _clear_parts(
    sketch: Sketch, way: complex, out: complex, station: float, start: float, end: float
) -> Iterator[tuple[float, float]]:
    """The stretches of a witness line that meet no label or symbol, and run beside no arrow."""
    sense = out.real + out.imag
    blocked = []
    for block in sketch.solids:
        first, last, near, far = block[:4] if way == RIGHT else (*block[2:4], *block[:2])
        if first - 0.6 < station < last + 0.6:
            blocked.append((near, far) if sense > 0 else (-far, -near))
    for near, far in sorted(blocked):
        if min(near, end) - 1.5 - start > 6:
            yield start, min(near, end) - 1.5
        start = max(start, far + 1.5)
    if end > start:
        yield start, end
