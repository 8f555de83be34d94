"""Figures and their captions as slices."""

from collections.abc import Sequence

from autograder.documents.figures.draw import draw
from autograder.documents.figures.drawing import Drawing
from autograder.documents.figures.layout.plan import plan_of
from autograder.documents.model import Figure
from autograder.documents.pdf.content.text import centred
from autograder.documents.pdf.insets import Inset
from autograder.documents.pdf.slices import Item, Keep, Slice, abreast, spaced, stacked
from autograder.documents.pdf.style import MEASURE, NOTE
from autograder.wording import Inline, Wording
from autograder.working.views import Cut, Deflected, FreeBody, Freedoms, JointBody, Released, Setup

# The most members for each greatest height: of a problem's own figure, and of those that follow.
_HEIGHTS = ((10, 230.0, 200.0), (24, 250.0, 240.0))
_TALLEST, _WIDEST = 340.0, 468.0
_UNLABELLED = 0.85  # The deflected shape has no values or dimensions to find room for.
_NARROWEST_CAPTION, _BETWEEN = 150.0, 10.0
# Equations are written from these, so a reader must meet the figure first.
_FREE_BODIES = (FreeBody, Cut, JointBody, Released, Freedoms)


def figure_rows(
    blocks: Sequence[Figure], keep: Keep, wording: Wording, *, may_float: bool
) -> list[Inset]:
    """Neighbouring figures, as many to a row as fit. `keep` is for the last row."""
    rows: list[Inset] = []
    for inset in (_inset(block, wording, may_float) for block in blocks):
        if rows and rows[-1].width + _BETWEEN + inset.width <= MEASURE:
            inset = _paired(rows.pop(), inset)
        rows.append(inset)
    return [*rows[:-1], rows[-1]._replace(keep=max(keep, rows[-1].keep))]


def leads(figure: Figure) -> bool:
    return isinstance(figure.view, _FREE_BODIES)


def small_figure(figure: Figure, side: float, wording: Wording) -> Slice:
    return _captioned(draw(figure.view, side, side, wording), figure.caption, side)


def _inset(figure: Figure, wording: Wording, may_float: bool) -> Inset:
    """Only a figure with a caption may float: one without is where its sentence says it is."""
    drawing = draw(figure.view, _WIDEST, _height(figure), wording)
    width = max(drawing.width, _NARROWEST_CAPTION if figure.caption else 0)
    free_body = leads(figure)
    picture = _captioned(drawing, figure.caption, width)
    floats = may_float and bool(figure.caption) and not free_body
    return Inset(picture._replace(floats=floats), width, Keep.FREE, free_body)


def _paired(left: Inset, right: Inset) -> Inset:
    """Side by side, with their captions level."""
    height = max(left.picture.height, right.picture.height)
    between = min(3 * _BETWEEN, MEASURE - left.width - right.width)
    picture = abreast(
        stacked([left.picture], 0, height - left.picture.height),
        stacked([right.picture], left.width + between, height - right.picture.height),
    )._replace(floats=left.picture.floats and right.picture.floats)
    width = left.width + between + right.width
    return Inset(picture, width, Keep.FREE, left.leads or right.leads)


def _height(figure: Figure) -> float:
    view = figure.view
    members = len(view.truss.members)
    if plan_of(view.truss).dense:
        return _TALLEST
    own = isinstance(view, Setup)
    tallest = next((a if own else b for most, a, b in _HEIGHTS if members <= most), _TALLEST)
    return _UNLABELLED * tallest if isinstance(view, Deflected) else tallest


def _captioned(drawing: Drawing, caption: Inline, width: float) -> Slice:
    picture = Slice(drawing.height, (Item(drawing, (width - drawing.width) / 2, drawing.height),))
    return stacked((picture, *spaced(centred(caption, width, NOTE), 3, 0)))
