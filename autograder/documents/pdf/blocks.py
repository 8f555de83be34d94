"""A document's blocks as one column of slices."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from autograder.documents.figures.draw import draw
from autograder.documents.figures.drawing import Drawing
from autograder.documents.model import (
    AnswerBoxes,
    Beside,
    Block,
    Figure,
    Heading,
    Maths,
    NewPage,
    Paragraph,
    Table,
)
from autograder.documents.pdf import text
from autograder.documents.pdf.answer_boxes import answer_boxes
from autograder.documents.pdf.slices import Item, Keep, Slice, abreast, spaced, stacked
from autograder.documents.pdf.style import MEASURE, NOTE
from autograder.documents.pdf.tables import table
from autograder.wording import Wording
from autograder.working.views import Setup

_FIGURE_HEIGHT, _LARGE_FIGURE_HEIGHT, _MANY_MEMBERS = 240.0, 330.0, 24
_SIDE_WIDTH, _SIDE_HEIGHT, _SIDE_GAP = 158.0, 140.0, 10.0
_TALLEST_BESIDE = 320.0
_MOST_SHRINKING = 0.18


def column(blocks: Sequence[Block], wording: Wording) -> Iterator[Slice | NewPage]:
    for block, following in zip(blocks, [*blocks[1:], None], strict=True):
        if isinstance(block, NewPage):
            yield block
        elif slices := _slices(block, wording):
            yield from slices[:-1]
            yield slices[-1]._replace(keep=max(slices[-1].keep, _bond(block, following)))


def _bond(block: Block, following: Block | None) -> Keep:
    """A sentence stays with what it introduces, and a statement's parts with one another."""
    if isinstance(block, Paragraph):
        if isinstance(following, Maths | AnswerBoxes):
            return Keep.ALWAYS
        if isinstance(following, Figure) and not following.caption:
            return Keep.ALWAYS
        if isinstance(following, Paragraph) and following.label:
            return Keep.RATHER
    if isinstance(block, Maths) and isinstance(following, Maths):
        return Keep.RATHER
    if isinstance(block, Figure) and not block.caption:
        return Keep.RATHER
    return Keep.FREE


def _slices(block: Block, wording: Wording) -> list[Slice]:
    match block:
        case Heading():
            return text.heading(block, MEASURE)
        case Paragraph():
            return text.paragraph(block, MEASURE)
        case Maths():
            return text.equation(block, MEASURE)
        case Table():
            return table(block, MEASURE)
        case AnswerBoxes():
            return answer_boxes(block, MEASURE)
        case Figure():
            return [_figure(block, wording)]
        case Beside():
            return _beside(block, wording)
    return []


def _figure(figure: Figure, wording: Wording) -> Slice:
    view = figure.view
    large = isinstance(view, Setup) and len(view.truss.members) > _MANY_MEMBERS
    drawing = draw(view, MEASURE, _LARGE_FIGURE_HEIGHT if large else _FIGURE_HEIGHT, wording)
    caption = spaced(text.centred(figure.caption, MEASURE, NOTE), 4, 0)

    def shrunk(by: float) -> Slice:
        picture = _centred(_scaled(drawing, 1 - by / drawing.height), MEASURE)
        return stacked((picture, *caption))._replace(before=8, after=9, floats=bool(caption))

    return shrunk(0)._replace(give=_MOST_SHRINKING * drawing.height, shrunk=shrunk)


def _scaled(drawing: Drawing, factor: float) -> Drawing:
    width, height = drawing.width * factor, drawing.height * factor
    return replace(drawing, width=width, height=height, zoom=drawing.zoom * factor)


def _centred(drawing: Drawing, width: float) -> Slice:
    return Slice(drawing.height, (Item(drawing, (width - drawing.width) / 2, drawing.height),))


def _beside(block: Beside, wording: Wording) -> list[Slice]:
    """Working that is too long to sit beside its figure goes under it."""
    drawing = draw(block.figure.view, _SIDE_WIDTH, _SIDE_HEIGHT, wording)
    left = _SIDE_WIDTH + _SIDE_GAP
    lines = [part for step in block.blocks for part in _step(step, MEASURE - left)]
    working = stacked(lines, left)
    if working.height > _TALLEST_BESIDE:
        picture = _centred(drawing, MEASURE)._replace(before=8, after=6, keep=Keep.ALWAYS)
        return [picture, *(part for step in block.blocks for part in _slices(step, wording))]
    caption = spaced(text.centred(block.figure.caption, _SIDE_WIDTH, NOTE), 4, 0)
    picture = stacked((_centred(drawing, _SIDE_WIDTH), *caption))
    return [abreast(picture, working)._replace(before=11, after=11)]


def _step(step: Paragraph | Maths, width: float) -> list[Slice]:
    if isinstance(step, Paragraph):
        return text.paragraph(step, width)
    return text.equation(step, width, indent=0)
