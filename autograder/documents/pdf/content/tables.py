"""Tables as a book sets them: three rules, units in the header, decimal points in line."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from autograder.documents.model import Column, Table
from autograder.documents.pdf.content.text import centred
from autograder.documents.pdf.lines import unbroken, widest_word, wrapped
from autograder.documents.pdf.slices import Item, Keep, Slice, extent, spaced, stacked
from autograder.documents.pdf.style import MEASURE, NOTE
from autograder.documents.text_cells import side_by_side
from autograder.documents.typesetting.boxes import Box, rule
from autograder.documents.typesetting.fonts import Style
from autograder.documents.typesetting.maths import layout_text
from autograder.quantities.formula import Digits, Minus, Product
from autograder.wording import Inline

_SIZES = (NOTE, 8.5, 7.5)
_LEAST_GAP, _USUAL_GAP, _PANEL_GAP, _EDGE = 8.0, 18.0, 26.0, 3.0
_NARROW = 70.0  # A column of words is not wrapped to less than this.
_NARROWEST_CAPTION = 150.0
_SLIM = 36.0  # Columns hardly average less, so a table with too many need not be measured.
_FEWEST_ROWS = 4  # On either side of a page break.
_MOST_UNDIVIDED = 16  # Rows, with the total: a table of no more is never split across pages.
_FOLD_FROM = 8  # Rows: a narrow table with this many is set in panels, side by side.


class _Measured(NamedTuple):
    """`cells` end with the total, if the table has one. `points` is None if they do not align."""

    column: Column
    texts: tuple[Inline, ...]
    cells: tuple[Box, ...]
    points: tuple[float, ...] | None
    body: float
    least: float
    most: float


def table(block: Table, width: float) -> list[Slice]:
    """Too wide a table gets smaller type, and is then continued below with its first column."""
    totalled = any(column.total for column in block.columns)
    for size in _SIZES:
        columns = [_measured(column, size, totalled, width) for column in block.columns]
        if _least_width(columns) <= width:
            break
    else:
        size = _SIZES[1]
        columns = [_measured(column, size, totalled, width) for column in block.columns]
    slices = spaced(centred(block.caption, width, NOTE), 0, 3.5)
    for i, part in enumerate(side_by_side(columns, lambda some: _least_width(some) <= width)):
        slices += spaced(_rows(part, size, totalled, width), 10 if i else 0, 0)
    return spaced(slices, 7, 7)


def folds(block: Table) -> bool:
    """Whether it is set in panels side by side, where there is room for them."""
    return len(block.columns[0].cells) >= _FOLD_FROM and not any(c.total for c in block.columns)


def short_width(block: Table, most: float) -> float | None:
    """The width of a short table at full size, with no word wrapped, if that is within `most`."""
    if len(block.columns[0].cells) > _MOST_UNDIVIDED or len(block.columns) * _SLIM > most:
        return None
    totalled = any(column.total for column in block.columns)
    columns = [_measured(column, NOTE, totalled, MEASURE) for column in block.columns]
    least = sum(column.most + _LEAST_GAP for column in columns)
    roomy = least + (_USUAL_GAP - _LEAST_GAP) * len(columns)
    return min(most, max(roomy, _NARROWEST_CAPTION)) if least <= most else None


def _measured(column: Column, size: float, totalled: bool, width: float) -> _Measured:
    texts = (*column.cells, column.total) if totalled else column.cells
    cells = tuple([unbroken(text, size, _style(column, i)) for i, text in enumerate(texts)])
    points = _points(texts, cells, size) if column.numeric else None
    body = max([cell.width for cell in cells], default=0.0)
    if points:
        body = max(points) + max([c.width - p for c, p in zip(cells, points, strict=True)])
    unit = layout_text(f"({column.unit})" if column.unit else "", size).width
    least = body
    if not column.numeric and body > _NARROW:
        least = max(_NARROW, min(1.3 * _NARROW, max(widest_word(text, size) for text in texts)))
    least = min(max(least, unit, widest_word(column.heading, size)), 0.45 * width)
    most = max(body, unit, unbroken(column.heading, size).width)
    return _Measured(column, texts, cells, points, body, least, most)


def _style(column: Column, row: int) -> Style:
    return "bold" if row in column.stressed else "regular"


def _points(texts: Sequence[Inline], cells: Sequence[Box], size: float) -> tuple[float, ...] | None:
    """How far into each cell its decimal point is."""
    points = []
    for text, cell in zip(texts, cells, strict=True):
        first = text[0] if text else ""
        sign = "−" if isinstance(first, Minus) else ""
        first = first.of if isinstance(first, Minus) else first
        first = first.factors[0] if isinstance(first, Product) and first.sign == "×" else first
        if isinstance(first, Digits):
            points.append(layout_text(sign + first.text.partition(".")[0], size).width)
        elif isinstance(first, str):
            points.append(cell.width)
        else:
            return None
    return tuple(points)


def _least_width(columns: Sequence[_Measured]) -> float:
    return sum(column.least for column in columns) + _LEAST_GAP * (len(columns) - 1) + 2 * _EDGE


def _widths(columns: Sequence[_Measured], width: float) -> tuple[list[float], float]:
    """Each column's width, and the gap between them. Columns that need least extra get it first."""
    widths, spare = [column.least for column in columns], width - _least_width(columns)
    wanting = sorted(range(len(columns)), key=lambda i: columns[i].most - columns[i].least)
    for done, i in enumerate(wanting):
        extra = min(columns[i].most - columns[i].least, spare / (len(columns) - done))
        widths[i], spare = widths[i] + extra, spare - extra
    return widths, min(_USUAL_GAP, _LEAST_GAP + spare / max(1, len(columns) - 1))


def _rows(columns: list[_Measured], size: float, totalled: bool, width: float) -> list[Slice]:
    widths, gap = _widths(columns, width)
    span = sum(widths) + gap * (len(columns) - 1) + 2 * _EDGE
    count = len(columns[0].cells)
    panels = 1
    if count >= _FOLD_FROM and not totalled:
        panels = max(1, min(int((width + _PANEL_GAP) / (span + _PANEL_GAP)), count // 4, 4))
    depth = -(-count // panels)
    panels = -(-count // depth) if count else 1
    left = (width - panels * span - (panels - 1) * _PANEL_GAP) / 2
    lefts = [left + panel * (span + _PANEL_GAP) for panel in range(panels)]
    starts = list(accumulate((own + gap for own in widths[:-1]), initial=_EDGE))
    places = list(zip(columns, starts, widths, strict=True))

    def ruled(weight: float, above: float, below: float) -> Slice:
        return Slice(above + below, tuple(Item(rule(span, weight), x, above) for x in lefts))

    titles = [
        _title(column.column, x + start, own, size) for x in lefts for column, start, own in places
    ]
    header = stacked((ruled(0.8, 0.4, 2.5), _row(titles, size), ruled(0.4, 2, 2)))
    rows = []
    for row in range(depth):
        cells = [
            _cell(column, index, x + start, own, size)
            for x, index in zip(lefts, range(row, count, depth), strict=False)
            for column, start, own in places
        ]
        rows.append(_row(cells, size))
    if totalled:
        rows[-1] = stacked((ruled(0.4, 1.5, 2), rows[-1]))
    return _held_together(header, rows, ruled(0.8, 2, 0.4))


def _held_together(header: Slice, rows: list[Slice], foot: Slice) -> list[Slice]:
    inner = range(_FEWEST_ROWS - 1, len(rows) - _FEWEST_ROWS if len(rows) > _MOST_UNDIVIDED else 0)
    held = [
        row._replace(keep=Keep.RATHER if i in inner else Keep.ALWAYS, header=header)
        for i, row in enumerate(rows)
    ]
    return [header._replace(keep=Keep.ALWAYS), *held, foot]


def _title(column: Column, x: float, width: float, size: float) -> list[tuple[Box, float]]:
    unit = wrapped((f"({column.unit})",), width + 0.1, size) if column.unit else ()
    whole = unbroken(column.heading, size)
    heading = [whole] if whole.width <= width else wrapped(column.heading, width + 0.1, size)
    return _aligned([*heading, *unit], column, x, width)


def _aligned(
    lines: Sequence[Box], column: Column, x: float, width: float
) -> list[tuple[Box, float]]:
    """Each line with where it starts: centred in a numeric column, and otherwise at the left."""
    return [(box, x + (width - box.width) / 2 if column.numeric else x) for box in lines]


def _cell(
    column: _Measured, index: int, x: float, width: float, size: float
) -> list[tuple[Box, float]]:
    """Its lines, each with where it starts."""
    box = column.cells[index]
    if column.points and column.body <= width + 0.01:
        return [(box, x + (width - column.body) / 2 + max(column.points) - column.points[index])]
    style = _style(column.column, index)
    lines = [box] if box.width <= width + 0.01 else wrapped(column.texts[index], width, size, style)
    return _aligned(lines, column.column, x, width)


def _row(cells: Sequence[list[tuple[Box, float]]], size: float) -> Slice:
    """The cells' first lines share a baseline, and so do their second lines."""
    levels = [
        extent([cell[i][0] for cell in cells if i < len(cell)], size)
        for i in range(max(map(len, cells)))
    ]
    tops = list(accumulate([above + below for above, below in levels], initial=0.4))
    items = [
        Item(box, x, tops[i] + levels[i][0]) for cell in cells for i, (box, x) in enumerate(cell)
    ]
    return Slice(tops[-1] + 0.6, tuple(items))
