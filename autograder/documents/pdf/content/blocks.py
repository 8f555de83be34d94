"""A document's blocks as one column of slices."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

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
from autograder.documents.pdf.content import text
from autograder.documents.pdf.content.answer_boxes import answer_boxes
from autograder.documents.pdf.content.equations import equations, equations_fit, is_unsolved
from autograder.documents.pdf.content.pictures import figure_rows, leads, small_figure
from autograder.documents.pdf.content.tables import folds, short_width, table
from autograder.documents.pdf.insets import NARROWEST_TEXT, Inset, Passage, flowed
from autograder.documents.pdf.slices import Keep, Slice, abreast, kept, stacked
from autograder.documents.pdf.style import INDENT, MEASURE
from autograder.wording import Wording
from autograder.working.views import Deflected, Setup

_SIDE_WIDTH, _SIDE_GAP, _TALLEST_BESIDE = 140.0, 8.0, 320.0
_NARROW_INDENT, _WIDEST_INSET_TABLE = 8.0, 260.0


@dataclass(frozen=True)
class _Headed:
    """A minor heading, and the paragraph that runs on from it."""

    title: Heading
    paragraph: Paragraph


_Group = Block | _Headed | list[Maths] | tuple[Figure, ...]


def column(blocks: Sequence[Block], wording: Wording) -> Iterator[Slice | NewPage]:
    for section in _sections(blocks):
        yield from (block for block in section if isinstance(block, NewPage))
        slices = list(_section(section, wording))
        if any(map(_stays_on_one_page, section)):
            slices[:-1] = [kept(part, Keep.RATHER) for part in slices[:-1]]
        yield from slices


def _stays_on_one_page(block: Block) -> bool:
    """Whether this block's section is a question or answer boxes, which a page must not split."""
    is_question = isinstance(block, Figure) and isinstance(block.view, Setup)
    return is_question or isinstance(block, AnswerBoxes)


def _sections(blocks: Sequence[Block]) -> list[list[Block]]:
    """The parts of a solution run on, so that the next may begin beside a figure in the last."""
    starts = [i for i, block in enumerate(blocks) if not i or isinstance(block, Heading | NewPage)]
    sections: list[list[Block]] = []
    runs_on = False
    for start, end in pairwise([*starts, len(blocks)]):
        first, own = blocks[start], list(blocks[start:end])
        minor = isinstance(first, Heading) and first.level > 1
        may_split = not any(map(_stays_on_one_page, own))
        if minor and runs_on and may_split:
            sections[-1] += own
        else:
            sections.append(own)
        runs_on = may_split
    return sections


def _section(blocks: Sequence[Block], wording: Wording) -> Iterator[Slice]:
    groups = _grouped(blocks)
    parts: list[Passage | Inset] = []
    for i, group in enumerate(groups):
        before = groups[i - 1] if i else None
        following, after, third = [*groups[i + 1 : i + 4], None, None, None][:3]
        closing = isinstance(following, Paragraph) and isinstance(after, Heading | None)
        keep = max(_keep_with_next(group, following), Keep.RATHER if closing else Keep.FREE)
        if isinstance(group, tuple):
            # Under a unit load, the figure of the forces is also the free body for their balance.
            balanced = any(isinstance(g, list) and g[0].lead for g in (following, after, third))
            parts += figure_rows(group, keep, wording, may_float=not balanced)
        else:
            passage = _passage(group, keep, wording)
            # A table that a figure follows can stand beside that figure instead.
            inset = None if isinstance(following, tuple) else _table_inset(before, group, passage)
            parts.append(inset or passage)
    return flowed(parts)


def _table_inset(before: _Group | None, block: _Group, passage: Passage) -> Inset | None:
    """A short and narrow table has text beside it.

    One that opens a part stays under its heading, which would otherwise seem to head nothing.
    """
    if not isinstance(block, Table) or folds(block) or isinstance(before, Heading):
        return None
    width = short_width(block, _WIDEST_INSET_TABLE)
    if not width:
        return None
    # One with no caption only backs up the sentence before it, whose equation need not wait.
    picture, captioned = stacked(table(block, width)), bool(block.caption)
    return Inset(picture, width, passage.keep, read_first=captioned, as_passage=passage)


def _grouped(blocks: Sequence[Block]) -> list[_Group]:
    """Neighbouring equations are set together, and so are neighbouring figures."""
    groups: list[_Group] = []
    for block in blocks:
        last = groups[-1] if groups else None
        if isinstance(block, Maths) and isinstance(last, list):
            last.append(block)
        elif isinstance(block, Figure) and isinstance(last, tuple):
            groups[-1] = (*last, block)
        elif isinstance(block, Paragraph) and isinstance(last, Heading) and _runs_in(last, block):
            groups[-1] = _Headed(last, block)
        elif isinstance(block, Figure):
            groups.append((block,))
        else:
            groups.append([block] if isinstance(block, Maths) else block)
    return groups


def _runs_in(title: Heading, block: Paragraph) -> bool:
    return title.level > 1 and not (title.aside or block.label or block.note)


def _keep_with_next(block: _Group, following: _Group | None) -> Keep:
    """Keep a sentence with what it introduces, and a table with the result that it gives."""
    following = following[0] if isinstance(following, tuple) else following
    if isinstance(block, Paragraph | _Headed):
        uncaptioned = isinstance(following, Figure | Table) and not following.caption
        if uncaptioned or isinstance(following, list | AnswerBoxes | Beside):
            return Keep.ALWAYS
        if isinstance(block, _Headed) and isinstance(following, Figure) and leads(following):
            return Keep.ALWAYS
        if isinstance(following, Figure) or (isinstance(following, Paragraph) and following.label):
            return Keep.RATHER
    if isinstance(following, Figure) and isinstance(following.view, Deflected):
        return Keep.ALWAYS  # It comes near the end, and must not have the last page to itself.
    if isinstance(block, AnswerBoxes) and isinstance(following, AnswerBoxes):
        return Keep.FREE if following.label else Keep.ALWAYS
    if isinstance(block, Table) and isinstance(following, list):
        return Keep.ALWAYS
    if isinstance(block, list) and isinstance(following, Paragraph) and is_unsolved(block[-1]):
        return Keep.RATHER  # Or a figure could float in between equations and their solution.
    return Keep.FREE


def _passage(block: _Group, keep: Keep, wording: Wording) -> Passage:
    match block:
        case Heading(level=2):
            fits = partial(_takes_heading, block)
            return Passage(lambda width, _: text.heading(block, width), fits, keep, "heading")
        case _Headed(title, paragraph):
            return Passage(partial(text.headed, title, paragraph), _takes_text, keep, "opening")
        case Paragraph():
            return Passage(partial(text.paragraph, block), _takes_text, keep, "text")
        case list():
            return Passage(
                lambda width, _: equations(block, width, _indent(width)),
                lambda width: equations_fit(block, width - _indent(width)),
                keep,
            )
        case Table():
            return Passage(
                lambda width, _: table(block, width),
                lambda width: bool(short_width(block, width)),
                keep,
            )
    return Passage(lambda *_: _across_the_page(block, wording), lambda _: False, keep)


def _takes_text(width: float) -> bool:
    return width >= NARROWEST_TEXT


def _takes_heading(block: Heading, width: float) -> bool:
    """Beside a figure, one with points at its right must still be whole, and on one line."""
    if not block.aside:
        return _takes_text(width)
    return width >= MEASURE / 2 and len(text.heading(block, width)) == 1


def _indent(width: float) -> float:
    return INDENT if width == MEASURE else _NARROW_INDENT


def _across_the_page(block: _Group, wording: Wording) -> list[Slice]:
    match block:
        case Heading():
            return text.heading(block, MEASURE)
        case AnswerBoxes():
            return answer_boxes(block, MEASURE)
        case Beside():
            return _beside(block, wording)
    return []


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
    return [abreast(picture, working)._replace(before=8, after=8)]
