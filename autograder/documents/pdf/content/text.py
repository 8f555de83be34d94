"""Headings, paragraphs and captions as slices."""

import math
from functools import lru_cache

from autograder.documents.model import Heading, Paragraph
from autograder.documents.pdf.lines import Indents, shortened, space, wrapped
from autograder.documents.pdf.slices import Item, Keep, Slice, line, spaced
from autograder.documents.pdf.style import BODY, INDENT, LEADING, MEASURE, NOTE
from autograder.documents.text_cells import flat
from autograder.documents.typesetting.boxes import Box, gap, row, rule
from autograder.documents.typesetting.maths import layout_text
from autograder.wording import Inline

_MINOR, _ABOVE_MINOR, _AFTER_A_TITLE = 11.0, 11.0, 9.0


def heading(block: Heading, width: float) -> list[Slice]:
    major = block.level == 1
    size = 13.0 if major else _MINOR
    aside = shortened(block.aside, width / 3, BODY if major else NOTE)
    boxes = wrapped(block.text, width - aside.width - 12, size, "bold") or (gap(0),)
    lines = [line(box, 0, size, Keep.ALWAYS) for box in boxes]
    items = (*lines[0].items, Item(aside, width - aside.width, lines[0].items[0].down))
    lines[0] = lines[0]._replace(items=items, bookmark=(flat(block.text), block.level))
    if major:
        lines.append(Slice(2, (Item(rule(width, 0.5), 0, 1),), keep=Keep.ALWAYS))
    return spaced(lines, 14 if major else _ABOVE_MINOR, 5 if major else 3)


def headed(title: Heading, block: Paragraph, width: float, depth: float) -> list[Slice]:
    """A part of a solution opens with its title in bold, and its text runs on from there."""
    *above, last = wrapped(title.text, width, _MINOR, "bold") or (gap(0),)
    lines = [line(box, 0, _MINOR, Keep.ALWAYS) for box in above]
    opening = row((last, space(_AFTER_A_TITLE)))
    first, *rest = paragraph(block, width, depth - sum(own.height for own in lines), opening)
    lines += [first._replace(before=0), *rest]
    lines[0] = lines[0]._replace(before=_ABOVE_MINOR, bookmark=(flat(title.text), title.level))
    return lines


def paragraph(
    block: Paragraph, width: float, depth: float = math.inf, opening: Box | None = None
) -> list[Slice]:
    """Below `depth` it takes the whole measure. No line is left alone at the edge of a page."""
    indents = Indents(opening.width if opening else 0.0)
    if not math.isinf(depth):
        narrow = math.ceil(depth / (LEADING * (NOTE if block.note else BODY)))
        indents = Indents(indents.first, narrow, MEASURE - width)
    return list(_paragraph(block, width, indents, opening))


@lru_cache(maxsize=1024)
def _paragraph(
    block: Paragraph, width: float, indents: Indents, opening: Box | None
) -> tuple[Slice, ...]:
    """Most are the same for a whole class."""
    size = NOTE if block.note else BODY
    label = layout_text(block.label, size)
    indent = max(INDENT if len(block.label) > 1 else 12, label.width + 5) if block.label else 0
    boxes = wrapped(block.text, width + indents.by - indent, size, "regular", indents)
    if opening:
        boxes = (row((opening, boxes[0])), *boxes[1:])
    held = (0, len(boxes) - 2)
    usual = Keep.RATHER if block.label else Keep.FREE
    keeps = [Keep.ALWAYS if i in held else usual for i in range(len(boxes) - 1)] + [Keep.FREE]
    lines = [line(box, indent, size, keep) for box, keep in zip(boxes, keeps, strict=False)]
    if lines and block.label:
        first = lines[0].items[0]
        lines[0] = lines[0]._replace(items=(Item(label, 0, first.down), first))
    clear = 3.0 if block.label else 4.0
    return tuple(spaced(lines, clear, clear))


def centred(text: Inline, width: float, size: float) -> list[Slice]:
    """A caption."""
    boxes = wrapped(text, width, size)
    return [line(box, (width - box.width) / 2, size, Keep.ALWAYS) for box in boxes]
