"""A document's blocks as one column of slices."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeGuard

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
from autograder.documents.pdf.equations import equations, is_unsolved
from autograder.documents.pdf.pictures import figures, small_figure
from autograder.documents.pdf.slices import Keep, Slice, abreast, stacked
from autograder.documents.pdf.style import INDENT, MEASURE
from autograder.documents.pdf.tables import natural_width, table
from autograder.wording import Wording
from autograder.working.views import Deflected, Setup

_SIDE_WIDTH, _SIDE_GAP, _TALLEST_BESIDE = 140.0, 8.0, 320.0
_LIST_COLUMNS, _LIST_ROWS = 4, 11  # A table within these may stand beside a figure.

_Group = Block | list[Maths] | tuple[Figure | Table, Figure]


def column(blocks: Sequence[Block], wording: Wording) -> Iterator[Slice | NewPage]:
    for section in _sections(blocks):
        yield from (block for block in section if isinstance(block, NewPage))
        slices = list(_section(section, wording))
        if any(map(_stays_on_one_page, section)):
            slices[:-1] = [_kept(part, Keep.RATHER) for part in slices[:-1]]
        yield from slices


def _stays_on_one_page(block: Block) -> bool:
    """Whether this block's section is a question or answer boxes, which a page must not split."""
    is_question = isinstance(block, Figure) and isinstance(block.view, Setup)
    return is_question or isinstance(block, AnswerBoxes)


def _sections(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    starts = [i for i, block in enumerate(blocks) if not i or isinstance(block, Heading | NewPage)]
    return (list(blocks[start:end]) for start, end in pairwise([*starts, len(blocks)]))


def _section(blocks: Sequence[Block], wording: Wording) -> Iterator[Slice]:
    groups = _grouped(blocks)
    for group, following in zip(groups, [*groups[1:], None], strict=False):
        if slices := _slices(group, wording):
            yield from slices[:-1]
            closing = following is groups[-1] and isinstance(following, Paragraph)
            least = Keep.RATHER if closing else Keep.FREE
            yield _kept(slices[-1], max(_keep_with_next(group, following), least))


def _grouped(blocks: Sequence[Block]) -> list[_Group]:
    """Neighbouring equations are set together, and a figure with a figure or list before it."""
    groups: list[_Group] = []
    for block in blocks:
        if isinstance(block, Maths) and groups and isinstance(groups[-1], list):
            groups[-1].append(block)
        elif isinstance(block, Figure) and groups and _takes_a_figure(groups[-1]):
            groups[-1] = (groups[-1], block)
        else:
            groups.append([block] if isinstance(block, Maths) else block)
    return groups


def _takes_a_figure(group: _Group) -> TypeGuard[Figure | Table]:
    if isinstance(group, Table):
        return len(group.columns) <= _LIST_COLUMNS and len(group.columns[0].cells) <= _LIST_ROWS
    return isinstance(group, Figure)


def _kept(part: Slice, keep: Keep) -> Slice:
    return part._replace(keep=keep) if keep > part.keep else part


def _keep_with_next(block: _Group, following: _Group | None) -> Keep:
    """Keep a sentence with what it introduces, and a table with the result that it gives."""
    if isinstance(block, Paragraph):
        uncaptioned = isinstance(following, Figure | Table) and not following.caption
        if uncaptioned or isinstance(following, list | AnswerBoxes | Beside):
            return Keep.ALWAYS
        if isinstance(following, Figure) or (isinstance(following, Paragraph) and following.label):
            return Keep.RATHER
    if isinstance(following, Figure) and isinstance(following.view, Deflected):
        return Keep.ALWAYS  # It closes a solution, and must not have the last page to itself.
    if isinstance(block, AnswerBoxes) and isinstance(following, AnswerBoxes):
        return Keep.FREE if following.label else Keep.ALWAYS
    if isinstance(block, Table) and isinstance(following, list):
        return Keep.ALWAYS
    if isinstance(block, list) and isinstance(following, Paragraph) and is_unsolved(block[-1]):
        return Keep.RATHER  # Or a figure could float in between equations and their solution.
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
            return figures([block], wording)
        case (Table() as listing, Figure() as figure):
            return _table_and_figure(listing, figure, wording)
        case (Figure() as first, Figure() as second):
            return figures([first, second], wording)
        case Beside():
            return _beside(block, wording)
    return []


def _table_and_figure(listing: Table, figure: Figure, wording: Wording) -> list[Slice]:
    """Side by side if there is room, and otherwise one under the other."""
    [picture] = figures([figure], wording)
    wide, narrow = picture.items[0].thing.width, natural_width(listing)
    spare = (MEASURE - wide - narrow) / 2
    if spare < _SIDE_GAP:
        return [*table(listing, MEASURE), picture]
    rows = stacked(table(listing, narrow + spare))
    down = (picture.height - rows.height) / 2
    left = stacked([rows], down=max(down, 0))
    right = stacked([picture], (narrow + spare) / 2, max(-down, 0))
    return [abreast(left, right)._replace(before=picture.before, after=picture.after)]


def _beside(block: Beside, wording: Wording) -> list[Slice]:
    """Working that is too long to sit beside its figure goes under it."""
    picture = small_figure(block.figure, _SIDE_WIDTH, wording)
    left = _SIDE_WIDTH + _SIDE_GAP
    lines: list[Slice] = []
    for step in _grouped(block.blocks):
        if isinstance(step, list):
            lines += equations(step, MEASURE - left, 0)
        elif isinstance(step, Paragraph):
            lines += text.paragraph(step, MEASURE - left)
    working = stacked(lines, left)
    if working.height > _TALLEST_BESIDE:
        above = stacked([picture], (MEASURE - _SIDE_WIDTH) / 2)
        above = above._replace(before=8, after=6, keep=Keep.ALWAYS)
        return [above, *_section(block.blocks, wording)]
    return [abreast(picture, working)._replace(before=11, after=11)]
