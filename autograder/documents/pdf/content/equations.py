"""Displayed equations: in line with one another, broken where they are long, and boxed."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import groupby

from autograder.documents.model import Maths
from autograder.documents.pdf.lines import fitted, pieces, space, wrapped
from autograder.documents.pdf.slices import Item, Keep, Slice, extent, line, spaced
from autograder.documents.pdf.style import BODY, INDENT
from autograder.documents.typesetting.boxes import Box, arranged, frame, gap, row
from autograder.documents.typesetting.maths import layout, layout_text
from autograder.quantities.formula import (
    Brackets,
    Digits,
    Equation,
    Formula,
    Minus,
    Name,
    Prefixed,
    Product,
    Sum,
    WithUnit,
)
from autograder.wording import Inline

_LEAD_WIDTH = 50.0  # The least, so that the equations of one free body start in line.
_PADDING, _BEFORE_REMARK, _BESIDE_ARROW = 5.0, 8.0, 8.0
_BETWEEN_BOXES = 10.0
_BETWEEN_VALUES = 28.0
_FAIR_LINE = 235.0
_MOST_KEPT_TOGETHER, _MOST_UNDIVIDED = 8, 4  # Equations in a run, and lines of one equation.


def equations(blocks: Sequence[Maths], width: float, indent: float) -> list[Slice]:
    """Typeset a run of equations. A balance's result follows on its line, if it fits."""
    room, bands = width - indent, list[list[Slice]]()
    for boxed, pairs in groupby(_paired(blocks), lambda pair: pair[0].boxed):
        if boxed:
            answers = _answers([block for block, _ in pairs], room)
            bands += ([_band(box, indent)] for box in answers)
        else:
            bands += _unboxed(list(pairs), room, indent)
    for band in bands:
        free = len(blocks) > _MOST_KEPT_TOGETHER or band is bands[-1]
        band[-1] = band[-1].holding(Keep.FREE if free else Keep.RATHER)
    return [part for band in bands for part in band]


def equations_fit(blocks: Sequence[Maths], width: float) -> bool:
    """Whether they can be read in this width: unbroken, or else broken into fairly long lines."""
    if width >= _FAIR_LINE:
        return True
    # A result has no lead of its own, but is indented by that of its balance.
    room = width - max(_lead(block.lead).width for block in blocks) - 2 * _PADDING
    return all(layout(block.formula, BODY).width <= room for block in blocks)


def is_unsolved(block: Maths) -> bool:
    """Whether this is a labelled balance, such as ΣFx, that does not itself give an unknown."""
    balance = block.lead is not None and isinstance(block.formula, Equation)
    return balance and _unknown_given_by(block.formula) is None


def _unknown_given_by(formula: Formula) -> Name | None:
    left = formula.sides[0] if isinstance(formula, Equation) else None
    return left if isinstance(left, Name) else None


def _unboxed(
    pairs: Sequence[tuple[Maths, Maths | None]], width: float, indent: float
) -> list[list[Slice]]:
    """Short values that follow one another share a line."""
    entries: list[list[Box]] = []
    joinable = False
    for block, result in pairs:
        boxes = _lines(block, width)
        if result is not None:
            boxes = _with_result(boxes, result, _lead(block.lead).width, width)
        value = block.lead is None and _unknown_given_by(block.formula) is not None
        short = value and len(boxes) == 1 and boxes[0].width < width / 2
        if short and joinable and entries[-1][0].width + _BETWEEN_VALUES + boxes[0].width <= width:
            boxes = [row((entries.pop()[0], space(_BETWEEN_VALUES), boxes[0]))]
        entries.append(boxes)
        joinable = short
    return [_displayed(boxes, indent) for boxes in entries]


def _displayed(boxes: Sequence[Box], indent: float) -> list[Slice]:
    keep = Keep.ALWAYS if len(boxes) <= _MOST_UNDIVIDED else Keep.RATHER
    if len(boxes) == 1:
        return [line(boxes[0], indent, BODY, keep).clear_by(3, 3)]
    return spaced([line(box, indent, BODY, keep).clear_by(0, 1.5) for box in boxes], 3, 3)


def _answers(blocks: Sequence[Maths], width: float) -> list[Box]:
    """Neighbouring boxes are all of one width, and as many go abreast as there is room for."""
    contents = [_lines(block, width - 2 * _PADDING) for block in blocks]
    widest = max(box.width for lines in contents for box in lines)
    across = int((width + _BETWEEN_BOXES) / (widest + 2 * _PADDING + _BETWEEN_BOXES))
    if across < 2 or any(lines[1:] for lines in contents):
        return [_framed(lines, widest) for lines in contents]
    rows = []
    for start in range(0, len(contents), across):
        own = [lines[0] for lines in contents[start : start + across]]
        ascent, descent = max(box.ascent for box in own), max(box.descent for box in own)
        boxes = [_framed([box._replace(ascent=ascent, descent=descent)], widest) for box in own]
        rows.append(row([part for box in boxes for part in (gap(_BETWEEN_BOXES), box)][1:]))
    return rows


def _paired(blocks: Sequence[Maths]) -> Iterator[tuple[Maths, Maths | None]]:
    waiting = list(reversed(blocks))
    while waiting:
        block = waiting.pop()
        yield block, waiting.pop() if waiting and _solves(waiting[-1], block) else None


def _solves(result: Maths, block: Maths) -> bool:
    """Whether it gives the value of an unknown in the equation before it."""
    if block.lead is None or result.lead is not None or block.boxed:
        return False
    unknown = _unknown_given_by(result.formula)
    return unknown is not None and _contains(block.formula, unknown)


def _contains(formula: Formula, name: Name) -> bool:
    """Whether it is a term or a factor of either side."""
    waiting = [formula]
    for part in waiting:
        if isinstance(part, Name):
            if part == name:
                return True
        elif isinstance(part, (Brackets, Minus, WithUnit, Prefixed)):
            waiting.append(part.of)
        elif isinstance(part, Product):
            waiting += part.factors
        elif isinstance(part, Sum):
            waiting += part.terms
        elif isinstance(part, Equation):
            waiting += part.sides
    return False


def _with_result(lines: list[Box], result: Maths, step: float, width: float) -> list[Box]:
    arrow = _arrow()
    step = step if step <= 0.4 * width else INDENT

    def set_in(room: float) -> list[Box]:
        if result.boxed:
            return [_framed(_lines(result, room - 2 * _PADDING))]
        return _lines(result, room)

    whole = set_in(float("inf"))[0]
    if lines[-1].width + _BESIDE_ARROW + arrow.width + whole.width <= width:
        return [*lines[:-1], row((lines[-1], space(_BESIDE_ARROW), arrow, whole))]
    first, *rest = [whole] if step + whole.width <= width else set_in(width - step)
    opening = _indented(row((arrow, first)), step - arrow.width)
    return [*lines, opening, *(_indented(box, step) for box in rest)]


@cache
def _arrow() -> Box:
    return row((layout_text("⇒", BODY), space(_BESIDE_ARROW)))


def _lines(block: Maths, width: float) -> list[Box]:
    lead = _lead(block.lead)
    remark, tail = _remark(block.remark, width)
    if lead.width > 0.4 * width:
        rest = _broken(block.formula, width - INDENT, tail)
        lines = [fitted(lead, width), *(_indented(box, INDENT) for box in rest)]
    else:
        first, *rest = _broken(block.formula, width - lead.width, tail)
        lines = [row((lead, first)) if lead.width else first]
        lines += (_indented(box, lead.width) for box in rest)
    if not remark:
        return lines
    if len(remark) == 1 and lines[-1].width + _BEFORE_REMARK + remark[0].width <= width:
        return [*lines[:-1], row((lines[-1], space(_BEFORE_REMARK), *remark))]
    return [*lines, *(_indented(box, INDENT) for box in remark)]


@lru_cache(maxsize=256)
def _remark(text: Inline, width: float) -> tuple[tuple[Box, ...], Box]:
    """The lines of a long remark; or else a short one, as a tail for the end of the equation."""
    lines = wrapped(("(", *text, ")"), width - INDENT, BODY) if text else ()
    if len(lines) == 1 and lines[0].width < 0.4 * width:
        return (), row((space(_BEFORE_REMARK), *lines))
    return lines, gap(0)


@lru_cache(maxsize=64)
def _lead(formula: Formula | None) -> Box:
    if formula is None:
        return gap(0)
    lead = row((layout(formula, BODY), layout_text(": ", BODY)))
    return lead._replace(width=max(_LEAD_WIDTH, lead.width + 6))


def _indented(box: Box, by: float) -> Box:
    return row((gap(by), box))


def _broken(formula: Formula, width: float, tail: Box) -> list[Box]:
    """Break a long equation into lines, keeping `tail` with the last side.

    Each further side goes under the first equals sign, and a side's overflow a little further in.
    """
    whole = layout(formula, BODY)
    if whole.width + tail.width <= width:
        return [row((whole, tail)) if tail.width else whole]
    first, *sides = formula.sides if isinstance(formula, Equation) else (formula,)
    equals, left = layout_text(" = ", BODY), layout(first, BODY).width
    hang = left if left < 0.25 * width else INDENT / 2
    deep = hang + equals.width
    opening = pieces(first, width - deep, BODY)
    if sides == [Digits("0")] and opening[1:]:
        # "= 0" never stands on a line by itself.
        opening[-1], sides = row((opening[-1], equals, layout(sides[0], BODY))), []
    lines = _filled([gap(0)], opening, deep, width)
    overflowed = False
    for i, side in enumerate(sides, 1):
        parts, last = pieces(side, width - deep, BODY), i == len(sides)
        parts[0] = row((equals, parts[0]))
        after = tail.width if last else 0
        fits = lines[-1].width + sum(part.width for part in parts) + after <= width
        if (not fits and (i > 1 or hang != left)) or (overflowed and not last):
            lines.append(gap(hang))
        count = len(lines)
        lines = _filled(lines, parts, deep, width)
        overflowed = len(lines) > count
    return [fitted(box, width) for box in _filled(lines, [tail] if tail.width else [], deep, width)]


def _filled(lines: list[Box], parts: Sequence[Box], indent: float, width: float) -> list[Box]:
    *done, last = lines
    for part in parts:
        if last.runs and last.width + part.width > width:
            done.append(last)
            last = gap(indent)
        last = row((last, part))
    return [*done, last]


def _framed(lines: Sequence[Box], width: float = 0.0) -> Box:
    """The lines in a frame at least this wide inside, on the baseline of the first."""
    parts, top, down = [], extent(lines[:1], BODY)[0], 0.0
    for box in lines:
        above, below = extent((box,), BODY)
        parts.append((box, _PADDING, top - down - above))
        down += above + below
    outer = max(width, *(box.width for box in lines)) + 2 * _PADDING
    return arranged([*parts, (frame(outer, down + 6, 0.7), 0, top - down - 3)], outer)


def _band(box: Box, indent: float) -> Slice:
    return Slice(box.ascent + box.descent, (Item(box, indent, box.ascent),), 4, 4)
