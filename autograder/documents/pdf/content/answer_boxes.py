"""Answer boxes: drawn on the page, so that they print, with a form field over each."""

from functools import lru_cache

from autograder.documents.model import AnswerBox, AnswerBoxes
from autograder.documents.pdf.lines import fitted, unbroken, wrapped
from autograder.documents.pdf.slices import (
    FormField,
    Item,
    Keep,
    Slice,
    abreast,
    line,
    spaced,
    stacked,
)
from autograder.documents.pdf.style import BODY, INDENT, NOTE
from autograder.documents.text_cells import flat
from autograder.documents.typesetting.boxes import Box, frame
from autograder.documents.typesetting.maths import layout_text

_HEIGHT, _BASELINE, _ID_SIZE = 20.0, 13.5, 6.0
_WIDTH, _ALGEBRA_WIDTH = 83.0, 157.0
_UNIT, _LONGEST_LABEL = 36.0, 90.0
_CLEAR, _BETWEEN_CELLS = 3.0, 7.0  # Beside a box; and between a unit and the next box's label.
_MOST_UNDIVIDED = 7  # Up to this many rows of boxes are never split across pages.


def answer_boxes(block: AnswerBoxes, width: float) -> list[Slice]:
    return list(_set_out(block, width))


@lru_cache(maxsize=128)
def _set_out(block: AnswerBoxes, width: float) -> tuple[Slice, ...]:
    """Boxes that are named by a symbol go in a grid; those with long names take a row each."""
    size = _ALGEBRA_WIDTH if block.wide else _WIDTH
    labels = [unbroken(box.label, BODY) for box in block.boxes]
    worded = any(isinstance(part, str) for box in block.boxes for part in box.label)
    if worded or any(label.width > _LONGEST_LABEL for label in labels):
        rows = [_in_words(box, width, size) for box in block.boxes]
    else:
        rows = _grid(block.boxes, labels, size, INDENT if block.label else 0, width)
    if block.label:
        rows[0] = abreast(rows[0], Slice(0, (Item(layout_text(block.label, BODY), 0, _BASELINE),)))
    keep = Keep.ALWAYS if len(rows) <= _MOST_UNDIVIDED else Keep.RATHER
    held = [row._replace(keep=keep, after=2) for row in rows[:-1]]
    return tuple(spaced([*held, rows[-1]], 3, 4))


def _grid(
    boxes: tuple[AnswerBox, ...], labels: list[Box], size: float, left: float, width: float
) -> list[Slice]:
    """As many across as fit, spread over the width."""
    room = max(label.width for label in labels) + _CLEAR
    cell = room + size + _CLEAR + max(_unit(box).width for box in boxes)
    across = max(1, int((width - left + _BETWEEN_CELLS) / (cell + _BETWEEN_CELLS)))
    step = min((width - left - cell) / max(1, across - 1), cell + _UNIT)
    cells = []
    for i, (box, label) in enumerate(zip(boxes, labels, strict=True)):
        x = left + i % across * step + room
        named = Slice(0, (Item(label, x - _CLEAR - label.width, _BASELINE),))
        cells.append(abreast(named, _entry(box, x, size)))
    return [abreast(*cells[i : i + across]) for i in range(0, len(cells), across)]


def _in_words(box: AnswerBox, width: float, size: float) -> Slice:
    x = width - _UNIT - size
    room = x - INDENT - 10
    lines = [line(text, INDENT, BODY) for text in wrapped(box.label, room, BODY)]
    if box.hint:
        lines += [line(text, INDENT, NOTE) for text in wrapped((f"({box.hint})",), room, NOTE)]
    label = stacked(lines, down=_BASELINE - 0.95 * BODY)
    return abreast(label, _entry(box, x, size))


def _unit(box: AnswerBox) -> Box:
    return fitted(layout_text(box.unit, BODY), _UNIT - 5)


def _entry(box: AnswerBox, x: float, width: float) -> Slice:
    """The field id is printed under the box, for whoever types up a paper copy."""
    about = ", ".join(filter(None, (flat(box.label), box.unit, box.hint)))
    items = (
        Item(frame(width, _HEIGHT, 0.6), x, _HEIGHT),
        Item(FormField(box.name, about, width, _HEIGHT), x, _HEIGHT),
        Item(_unit(box), x + width + _CLEAR, _BASELINE),
        Item(fitted(layout_text(box.name, _ID_SIZE), width + _BETWEEN_CELLS), x, _HEIGHT + 6.5),
    )
    return Slice(_HEIGHT + 8, items)
