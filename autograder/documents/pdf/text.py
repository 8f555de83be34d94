"""Headings, paragraphs and captions as slices."""

import math

from autograder.documents.boxes import gap, rule
from autograder.documents.maths import layout_text
from autograder.documents.model import Heading, Paragraph
from autograder.documents.pdf.lines import shortened, wrapped
from autograder.documents.pdf.slices import Item, Keep, Slice, line, spaced
from autograder.documents.pdf.style import BODY, INDENT, LEADING, MEASURE, NOTE
from autograder.documents.text_cells import flat
from autograder.wording import Inline


def heading(block: Heading, width: float) -> list[Slice]:
    major = block.level == 1
    size = 13.0 if major else 11.0
    aside = shortened(block.aside, width / 3, BODY if major else NOTE)
    boxes = wrapped(block.text, width - aside.width - 12, size, "bold") or (gap(0),)
    lines = [line(box, 0, size, Keep.ALWAYS) for box in boxes]
    items = (*lines[0].items, Item(aside, width - aside.width, lines[0].items[0].down))
    lines[0] = lines[0]._replace(items=items, bookmark=(flat(block.text), block.level))
    if major:
        lines.append(Slice(2, (Item(rule(width, 0.5), 0, 1),), keep=Keep.ALWAYS))
    return spaced(lines, 14 if major else 10, 5 if major else 3)


def paragraph(block: Paragraph, width: float, depth: float = math.inf) -> list[Slice]:
    """Below `depth` it takes the whole measure. No line is left alone at the edge of a page."""
    size = NOTE if block.note else BODY
    label = layout_text(block.label, size)
    indent = max(INDENT if len(block.label) > 1 else 12, label.width + 5) if block.label else 0
    if math.isinf(depth):
        boxes = wrapped(block.text, width - indent, size)
    else:
        short = math.ceil(depth / (LEADING * size))
        boxes = wrapped(block.text, MEASURE - indent, size, "regular", short, MEASURE - width)
    held = (0, len(boxes) - 2)
    usual = Keep.RATHER if block.label else Keep.FREE
    keeps = [Keep.ALWAYS if i in held else usual for i in range(len(boxes) - 1)] + [Keep.FREE]
    lines = [line(box, indent, size, keep) for box, keep in zip(boxes, keeps, strict=False)]
    if lines and block.label:
        first = lines[0].items[0]
        lines[0] = lines[0]._replace(items=(Item(label, 0, first.down), first))
    clear = 3.0 if block.label else 4.0
    return spaced(lines, clear, clear)


def centred(text: Inline, width: float, size: float) -> list[Slice]:
    """A caption."""
    boxes = wrapped(text, width, size)
    return [line(box, (width - box.width) / 2, size, Keep.ALWAYS) for box in boxes]
