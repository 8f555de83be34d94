"""Step tables: scaled, rounded alike down each column, and narrow enough for the page."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from autograder.quantities import display
from autograder.quantities.formula import Digits, Formula, Minus, Power, Ratio
from autograder.quantities.number import Number
from autograder.quantities.plain import plain
from autograder.wording import Phrase
from autograder.working.notation import NOUGHT, clean_total, is_unwieldy, shown, words
from autograder.working.steps import StepColumn, StepTable

# In characters, with a gap after each column: an A4 page holds this many.
WIDEST = 98
_GAP = 2
_LONGEST_ROOT = 7
_NOISE = 1e-10
_NO_VALUE = "–"


@dataclass(frozen=True)
class Rows:
    """The rows of one table. A `symbolic` problem keeps short exact forms, as books do."""

    names: tuple[str, ...]
    symbolic: bool
    kind: str = "member"

    def column(
        self,
        heading: Formula | Phrase,
        values: Mapping[str, Number | None],
        unit: str = "",
        *,
        summed: bool = False,
        peers: Iterable[Number] = (),
    ) -> StepColumn:
        """A column that is read across with others is scaled and rounded with those `peers`."""
        items = [values[name] for name in self.names]
        known = [value for value in items if value is not None]
        known += [clean_total(known)] if summed else []
        cells, unit = _cells([*known, *peers], unit, self.symbolic, 3 if summed else 4)
        waiting = iter(cells)
        body = tuple(_NO_VALUE if value is None else next(waiting) for value in items)
        return StepColumn(heading, unit, body, next(waiting) if summed else None)

    def tables(
        self,
        groups: Iterable[Sequence[StepColumn]],
        caption: Phrase | None = None,
        repeated: Sequence[StepColumn] = (),
    ) -> list[StepTable]:
        """Groups that do not fit go on in a further table, after the `repeated` columns."""
        names = StepColumn(words(self.kind), "", self.names)
        pages: list[list[StepColumn]] = [[]]
        for group in groups:
            columns = [column for column in group if not is_empty(column.cells)]
            lead = [names, *repeated] if pages[1:] else [names]
            if pages[-1] and columns and sum(map(width, lead + pages[-1] + columns)) > WIDEST:
                pages.append([])
            pages[-1] += columns
        first = [StepTable((names, *pages[0]), caption)] if pages[0] else []
        return first + [_sparse([names, *repeated], page, words("continued")) for page in pages[1:]]

    def brief_table(
        self, lead: Sequence[StepColumn], columns: Sequence[StepColumn]
    ) -> list[StepTable]:
        """One table of only the rows where `columns` have something to say."""
        if all(is_empty(column.cells) for column in columns):
            return []
        return [_sparse([StepColumn(words(self.kind), "", self.names), *lead], columns, None)]


def width(column: StepColumn) -> int:
    return _GAP + max(
        map(_length, (column.heading, column.unit, column.total or "", *column.cells))
    )


def _length(cell: Formula | Phrase | str) -> int:
    if isinstance(cell, Phrase):
        return len("Member")
    if isinstance(cell, Ratio):
        return max(_length(cell.top), _length(cell.bottom), len(plain(cell)) - 3)
    return len(cell if isinstance(cell, str) else plain(cell))


def is_empty(cells: Iterable[Formula | Phrase | str]) -> bool:
    return all(cell in (NOUGHT, _NO_VALUE) for cell in cells)


def _sparse(
    lead: Sequence[StepColumn], columns: Sequence[StepColumn], caption: Phrase | None
) -> StepTable:
    rows = [i for i in range(len(lead[0].cells)) if not is_empty(c.cells[i] for c in columns)]
    kept = [replace(c, cells=tuple(c.cells[i] for i in rows)) for c in (*lead, *columns)]
    return StepTable(tuple(c for c in kept if not is_empty(c.cells)), caption)


def _cells(
    values: Sequence[Number], unit: str, symbolic: bool, least: int
) -> tuple[list[Formula], str]:
    if any(value.symbols for value in values):
        book = [shown(value) for value in values]
        alike = all(cell == display.exact(value) for cell, value in zip(book, values, strict=True))
        return book if alike else [*map(display.decimal, values)], ""
    if symbolic and any(value.exact and value.fraction is None for value in values):
        book = [*map(display.exact, values)]
        short = (_length(cell) <= _LONGEST_ROOT and not is_unwieldy(cell) for cell in book)
        if all(value.exact for value in values) and all(short):
            return book, unit
    rough = [float(value) for value in values]
    largest = max(map(abs, rough), default=0.0)
    if not largest:
        return [NOUGHT] * len(values), unit
    # Flexibilities are all small, and are best scaled alike; a movement keeps its answer's unit.
    smallest = 0.1 if "/" in unit else 0.01
    power = 0 if smallest <= largest < 1e6 else 3 * math.floor(math.log10(largest) / 3 + 1 / 3)
    sizes = [x / 10.0**power if abs(x) > _NOISE * largest else 0.0 for x in rough]
    places = _places([abs(size) for size in sizes if size], least)
    cells = [display.decimal(size, places=places) if size else NOUGHT for size in sizes]
    return cells, f"{_scale(power)} {unit}".strip()


def _places(sizes: Sequence[float], least: int) -> int:
    """Four figures for the largest and `least` for the smallest, or fewer if nothing is lost."""
    top, bottom = (math.floor(math.log10(size) + 1e-9) for size in (max(sizes), min(sizes)))
    places = max(0, min(max(3 - top, least - 1 - bottom), 5 - top))
    for fewer in range(max(places, 4 - top) + 1):
        if all(abs(round(size, fewer) - size) < 1e-9 * size for size in sizes):
            return fewer
    return places


def _scale(power: int) -> str:
    exponent = Digits(str(abs(power)))
    return plain(Power(Digits("10"), Minus(exponent) if power < 0 else exponent)) if power else ""
