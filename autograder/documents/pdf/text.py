"""Headings, paragraphs and displayed equations as slices."""

from collections.abc import Sequence

from autograder.documents.boxes import Box, frame, gap, row, rule
from autograder.documents.maths import layout, layout_text
from autograder.documents.model import Heading, Maths, Paragraph
from autograder.documents.pdf.lines import fitted, pieces, shortened, wrapped
from autograder.documents.pdf.slices import Item, Keep, Slice, line, spaced, stacked
from autograder.documents.pdf.style import BODY, INDENT, NOTE
from autograder.documents.text_cells import flat
from autograder.quantities.formula import Equation, Formula
from autograder.wording import Inline

_LEAD_WIDTH = 54.0  # The least, so that the equations of one free body start in line.
_PADDING = 5.0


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
    return spaced(lines, 18 if major else 12, 6 if major else 3)


def paragraph(block: Paragraph, width: float) -> list[Slice]:
    """It leaves no single line at the foot or the head of a page."""
    size = NOTE if block.note else BODY
    label = layout_text(block.label, size)
    indent = max(INDENT if len(block.label) > 1 else 12, label.width + 5) if block.label else 0
    boxes = wrapped(block.text, width - indent, size)
    held = {0, len(boxes) - 2} - {len(boxes) - 1}
    lines = [line(b, indent, size, Keep(2 * (i in held))) for i, b in enumerate(boxes)]
    if lines and block.label:
        first = lines[0].items[0]
        lines[0] = lines[0]._replace(items=(Item(label, 0, first.down), first))
    return spaced(lines, *(2 * [3.0 if block.label else 5.0]))


def centred(text: Inline, width: float, size: float) -> list[Slice]:
    """A caption."""
    boxes = wrapped(text, width - 2 * INDENT, size)
    return [line(box, (width - box.width) / 2, size, Keep.ALWAYS) for box in boxes]


def equation(block: Maths, width: float, indent: float = INDENT) -> list[Slice]:
    room = width - indent - 2 * _PADDING * block.boxed
    boxes = _with_remark(_with_lead(block, room), block.remark, room)
    if block.boxed:
        return [_boxed(boxes, indent)]
    lines = [line(box, indent, BODY, Keep.RATHER)._replace(after=1.5) for box in boxes]
    lines[-1] = lines[-1]._replace(keep=Keep.FREE)
    return spaced(lines, 3, 3)


def _with_lead(block: Maths, width: float) -> list[Box]:
    if block.lead is None:
        return _broken(block.formula, width)
    lead = row((layout(block.lead, BODY), layout_text(": ", BODY)))
    step = max(_LEAD_WIDTH, lead.width + 8)
    if step > 0.4 * width:
        rest = _broken(block.formula, width - INDENT)
        return [fitted(lead, width), *(row((gap(INDENT), box)) for box in rest)]
    first, *rest = _broken(block.formula, width - step)
    return [row((lead._replace(width=step), first)), *(row((gap(step), box)) for box in rest)]


def _broken(formula: Formula, width: float) -> list[Box]:
    """Further sides go under the first equals sign, and a side's overflow a little further in."""
    whole = layout(formula, BODY)
    if whole.width <= width:
        return [whole]
    first, *sides = formula.sides if isinstance(formula, Equation) else (formula,)
    equals, left = layout_text(" = ", BODY), layout(first, BODY).width
    hang = left if left < 0.25 * width else INDENT / 2
    deep = hang + equals.width
    lines = _filled([gap(0)], pieces(first, width - deep, BODY), deep, width)
    overflowed = False
    for i, side in enumerate(sides):
        parts = pieces(side, width - deep - equals.width, BODY)
        parts[0] = row((equals, parts[0]))
        fits = lines[-1].width + sum(part.width for part in parts) <= width
        if (not fits and (i or hang != left)) or (overflowed and i < len(sides) - 1):
            lines.append(gap(hang))
        count = len(lines)
        lines = _filled(lines, parts, deep, width)
        overflowed = len(lines) > count
    return [fitted(box, width) for box in lines]


def _filled(lines: list[Box], parts: Sequence[Box], indent: float, width: float) -> list[Box]:
    *done, last = lines
    for part in parts:
        if last.runs and last.width + part.width > width:
            done.append(last)
            last = gap(indent)
        last = row((last, part))
    return [*done, last]


def _with_remark(lines: list[Box], remark: Inline, width: float) -> list[Box]:
    said = wrapped(remark, width - INDENT, BODY)
    if len(said) == 1 and lines[-1].width + 14 + said[0].width <= width:
        space = layout_text(" ", BODY)._replace(width=14)
        return [*lines[:-1], row((lines[-1], space, said[0]))]
    return [*lines, *(row((gap(INDENT), box)) for box in said)]


def _boxed(boxes: Sequence[Box], indent: float) -> Slice:
    lines = [line(box, indent + _PADDING, BODY)._replace(after=1.5) for box in boxes]
    inner = stacked(lines, down=3)
    height = inner.height + 3
    border = frame(max(box.width for box in boxes) + 2 * _PADDING, height, 0.7)
    return Slice(height, (*inner.items, Item(border, indent, height)), 5, 5)
