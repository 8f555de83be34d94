"""Reading a table: CSV, TSV or a workbook, with its header found under any title rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise

from autograder.base.errors import InputError, at, listed
from autograder.base.limits import MOST_COLUMNS, at_most
from autograder.base.quick import quick_dataclass
from autograder.base.text import decode, guess_noted
from autograder.course.tables.cells import is_split_number, tidy
from autograder.course.tables.delimited import SPLIT_IT, TITLE_ROWS, Cells, Numbered, split_text
from autograder.course.tables.headings import meaning
from autograder.course.tables.workbook import is_workbook, split_workbook
from autograder.course.tables.write import Layout

Known = Callable[[str], object]

_ERRORS_UNSEEN = "in this format a cell with an error reads as empty. If it has any, save as .xlsx."


@quick_dataclass
class TableRow:
    """Tidy cells, one for each heading. `extra` is what lay beyond the last heading.

    `shifted`: the row has too many cells, so they may not be under their own headings.
    """

    number: int
    cells: Cells
    written: Cells
    extra: Cells = ()
    shifted: bool = False


@dataclass(frozen=True)
class InputTable:
    """`lines` are the header and all under it, as written. A workbook's sheet has no `layout`.

    `titles` are the lines above the header, and `sheet` is a sheet's name.
    """

    source: str
    lines: Sequence[Numbered]
    layout: Layout | None
    notes: tuple[str, ...] = ()
    titles: Sequence[Numbered] = ()
    sheet: str = ""

    @cached_property
    def header(self) -> tuple[str, ...]:
        headings = [" ".join(tidy(cell).split()) for cell in self.lines[0][1]]
        while headings and not headings[-1]:
            headings.pop()
        return tuple(headings)

    def rows(self) -> Iterator[TableRow]:
        """Every row but the empty ones, any repeat of the header and the end of a pasted block."""
        width = len(self.header)
        for number, written in islice(self.lines, 1, None):
            cells = tuple(map(tidy, written))
            if not any(cells) or cells[:width] == self.header or cells[0] == "```":
                continue
            if len(cells) <= width:
                yield TableRow(number, cells + ("",) * (width - len(cells)), written)
            else:
                extra = tuple(filter(None, cells[width:]))
                yield TableRow(number, cells[:width], written, extra, self._shifted(cells, extra))

    def _shifted(self, cells: Cells, extra: Cells) -> bool:
        too_long = len(cells) > len(self.lines[0][1])
        if too_long and extra:
            return True
        if not extra and (not too_long or self._all_end_in_separators):
            return False
        # Blank answers at the end of a row, or a spreadsheet's padding, can hide the overflow.
        return any(is_split_number(*pair) for pair in pairwise(cells[1:]))

    @cached_property
    def _all_end_in_separators(self) -> bool:
        if self.layout is None or self.layout.separator != ",":
            return True
        widths = [len(cells) for _, cells in islice(self.lines, 1, None) if any(cells)]
        return len(widths) > 1 and len(set(widths)) == 1


def read_tables(data: bytes, source: str, known: Known = meaning) -> list[InputTable]:
    """One table for each sheet that holds anything, hidden sheets last.

    The header is the row with the most headings that are `known`.
    """

    def score(cells: Cells) -> int:
        return sum(bool(known(tidy(cell))) for cell in set(cells[:MOST_COLUMNS]) if cell)

    with at(source):
        if is_workbook(data):
            tables = _sheets(data, source, score)
        else:
            decoded = decode(data)
            if re.match(r"\s*<(?:!doctype|html|\?xml|table)", decoded.text, re.IGNORECASE):
                raise InputError("this is a web page, not a table. Download it again as CSV.")
            lines, layout = split_text(decoded, score)
            guess = guess_noted(source, decoded, '"CSV UTF-8"')
            tables = _headed(source, lines, layout, score, (guess,) if guess else ())
        if not tables:
            raise InputError("the file is empty. Check that it was saved, and is the right one.")
    return tables


def columns_of(table: InputTable) -> str:
    """For a message that says which heading is missing."""
    return listed((f'"{heading[:40]}"' for heading in table.header if heading), most=8)


def _sheets(data: bytes, source: str, score: Callable[[Cells], int]) -> list[InputTable]:
    sheets = sorted(split_workbook(data), key=lambda sheet: sheet[1])
    tables = []
    notes = () if b"xl/workbook.xml" in data else (f"{source}: {_ERRORS_UNSEEN}",)
    for name, hidden, lines in sheets:
        kind = "hidden sheet" if hidden else "sheet"
        place = f'{source}, {kind} "{name}"' if len(sheets) > 1 else source
        tables += [replace(one, sheet=name) for one in _headed(place, lines, None, score, notes)]
    return tables


def _headed(
    source: str,
    lines: list[Numbered],
    layout: Layout | None,
    score: Callable[[Cells], int],
    notes: tuple[str, ...],
) -> list[InputTable]:
    filled = (index for index, (_, cells) in enumerate(lines) if any(map(tidy, cells)))
    top = list(islice(filled, TITLE_ROWS))
    if not top:
        return []
    start = max(top, key=lambda index: score(lines[index][1]))
    above = [lines[index] for index in top if index < start]
    if wide := [str(number) for number, cells in above if sum(map(bool, cells)) > 1]:
        notes += (f"{source}: left out as titles above the header: row {listed(wide)}.",)
    table = InputTable(source, lines[start:], layout, notes, above)
    at_most(len(table.header), MOST_COLUMNS, "columns", SPLIT_IT)
    return [table]
