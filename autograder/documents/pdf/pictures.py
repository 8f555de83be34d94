"""Figures and their captions as slices."""

from collections.abc import Sequence
from dataclasses import replace

from autograder.documents.figures.draw import draw
from autograder.documents.figures.drawing import Drawing
from autograder.documents.model import Figure
from autograder.documents.pdf.slices import Item, Slice, abreast, spaced, stacked
from autograder.documents.pdf.style import MEASURE, NOTE
from autograder.documents.pdf.text import centred
from autograder.wording import Inline, Wording
from autograder.working.views import Deflected, Setup

# The most members for each greatest height: of a problem's own figure, and of those that follow.
_HEIGHTS = ((10, 230.0, 200.0), (24, 250.0, 240.0))
_TALLEST = 340.0
_UNLABELLED = 0.85  # The deflected shape has no values or dimensions to find room for.
_MOST_SHRINKING = 0.15

_Captioned = tuple[Drawing, Inline]


def figures(blocks: Sequence[Figure], wording: Wording) -> list[Slice]:
    """Side by side if they are narrow enough."""
    drawn = [(draw(f.view, MEASURE, _height(f), wording), f.caption) for f in blocks]
    if sum(drawing.width + 8 for drawing, _ in drawn) <= MEASURE:
        return [_band(drawn)]
    return [_band([one]) for one in drawn]


def small_figure(figure: Figure, side: float, wording: Wording) -> Slice:
    drawing = draw(figure.view, side, side, wording)
    return _captioned((drawing, figure.caption), side, drawing.height)


def _height(figure: Figure) -> float:
    view = figure.view
    members = len(view.truss.members)
    own = isinstance(view, Setup)
    tallest = next((a if own else b for most, a, b in _HEIGHTS if members <= most), _TALLEST)
    return _UNLABELLED * tallest if isinstance(view, Deflected) else tallest


def _band(drawn: Sequence[_Captioned]) -> Slice:
    """Only a figure with a caption may float: one without is where its sentence says it is."""
    tallest = max(drawing.height for drawing, _ in drawn)
    spare = (MEASURE - sum(drawing.width for drawing, _ in drawn)) / len(drawn)
    widths = [drawing.width + spare for drawing, _ in drawn]

    def shrunk(by: float) -> Slice:
        small = [(_scaled(drawing, 1 - by / tallest), caption) for drawing, caption in drawn]
        cells = (
            stacked([_captioned(one, widths[i], tallest - by)], sum(widths[:i]))
            for i, one in enumerate(small)
        )
        return abreast(*cells)._replace(before=12, after=10, floats=all(c for _, c in drawn))

    return shrunk(0)._replace(give=_MOST_SHRINKING * tallest, shrunk=shrunk)


def _captioned(drawn: _Captioned, width: float, height: float) -> Slice:
    drawing, caption = drawn
    picture = Slice(height, (Item(drawing, (width - drawing.width) / 2, height),))
    return stacked((picture, *spaced(centred(caption, width, NOTE), 4, 0)))


def _scaled(drawing: Drawing, factor: float) -> Drawing:
    width, height = drawing.width * factor, drawing.height * factor
    return replace(drawing, width=width, height=height, zoom=drawing.zoom * factor)
