"""A document's blocks as one column of slices."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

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
from autograder.documents.pdf.equations import equations
from autograder.documents.pdf.slices import Item, Keep, Slice, abreast, spaced, stacked
from autograder.documents.pdf.style import INDENT, MEASURE, NOTE
from autograder.documents.pdf.tables import table
from autograder.wording import Wording
from autograder.working.views import Setup

_FIGURE_HEIGHT, _LARGE_FIGURE_HEIGHT, _MANY_MEMBERS = 240.0, 330.0, 24
_SIDE_WIDTH, _SIDE_HEIGHT, _SIDE_GAP = 140.0, 140.0, 8.0
_TALLEST_BESIDE = 320.0
_MOST_SHRINKING = 0.18

_Group = Block | list[Maths]


def column(blocks: Sequence[Block], wording: Wording) -> Iterator[Slice | NewPage]:
    for section in _sections(blocks):
        yield from (block for block in section if isinstance(block, NewPage))
        slices = list(_section(section, wording))
        if any(isinstance(block, Figure) and isinstance(block.view, Setup) for block in section):
            # Nobody should have to turn the page between a figure and its question.
            slices[:-1] = [_held(part, Keep.RATHER) for part in slices[:-1]]
        yield from slices


def _sections(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    starts = [i for i, block in enumerate(blocks) if not i or isinstance(block, Heading | NewPage)]
    return (list(blocks[start:end]) for start, end in pairwise([*starts, len(blocks)]))


def _section(blocks: Sequence[Block], wording: Wording) -> Iterator[Slice]:
    groups = _grouped(blocks)
    for group, following in zip(groups, [*groups[1:], None], strict=False):
        if slices := _slices(group, wording):
            yield from slices[:-1]
            yield _held(slices[-1], _bond(group, following))


def _grouped(blocks: Sequence[Block]) -> list[_Group]:
    """Neighbouring equations are set together."""
    groups: list[_Group] = []
    for block in blocks:
        if isinstance(block, Maths) and groups and isinstance(groups[-1], list):
            groups[-1].append(block)
        else:
            groups.append([block] if isinstance(block, Maths) else block)
    return groups


def _held(part: Slice, keep: Keep) -> Slice:
    return part._replace(keep=keep) if keep > part.keep else part


def _bond(block: _Group, following: _Group | None) -> Keep:
    """A sentence stays with what it introduces."""
    if isinstance(block, Paragraph):
        uncaptioned = isinstance(following, Figure) and not following.caption
        if uncaptioned or isinstance(following, list | AnswerBoxes):
            return Keep.ALWAYS
        if isinstance(following, Paragraph) and following.label:
            return Keep.RATHER
    return Keep.FREE


def _slices(block: _Group, wording: Wording) -> list[Slice]:
    match block:
        case Heading():
            return text.heading(block, MEASURE)
        case Paragraph():
            return text.paragraph(block, MEASURE)
        case list():
            return equations(block, MEASURE, INDENT)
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
    lines = [part for step in _grouped(block.blocks) for part in _step(step, MEASURE - left)]
    working = stacked(lines, left)
    if working.height > _TALLEST_BESIDE:
        picture = _centred(drawing, MEASURE)._replace(before=8, after=6, keep=Keep.ALWAYS)
        return [picture, *_section(block.blocks, wording)]
    caption = spaced(text.centred(block.figure.caption, _SIDE_WIDTH, NOTE), 4, 0)
    picture = stacked((_centred(drawing, _SIDE_WIDTH), *caption))
    return [abreast(picture, working)._replace(before=11, after=11)]


def _step(step: _Group, width: float) -> list[Slice]:
    if isinstance(step, list):
        return equations(step, width, 0)
    return text.paragraph(step, width) if isinstance(step, Paragraph) else []
