"""What each column of a table of answers holds: long, wide, or a web form's export."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from autograder.base.errors import InputError
from autograder.course.submissions.field_ids import FieldIds, is_quiz_extra
from autograder.course.submissions.intake import ClassSheets
from autograder.course.tables.cells import is_split_number, spreadsheet_damage
from autograder.course.tables.headings import meaning
from autograder.course.tables.people import People
from autograder.course.tables.read import InputTable, TableRow, columns_of
from autograder.course.tables.workbook import Numeral

# A form asks in a sentence: "What is your student number?"
_ASKED = {
    "number": re.compile(r"\b(?:student|matric\w*|university|your) (?:id|number|no)\b", re.I),
    "email": re.compile(r"\byour\b.*\be-?mail\b", re.I),
    "username": re.compile(r"\byour (?:user ?name|login|net ?id)\b", re.I),
    "name": re.compile(r"\byour (?:full )?name\b", re.I),
    "sheet": re.compile(r"\bsheet code\b", re.I),
}
_LONG_ONLY = ("field", "answer", "problem", "unit", "sense")
_COMMA = re.compile(r"\d,\d")
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


class Cell(NamedTuple):
    """An answer, the heading or field cell that goes with it, and any reason not to trust it.

    `heading` is its column's, and `unit` is from a column of units.
    """

    label: str
    text: str
    doubt: str
    heading: str
    unit: str


def kind_of(heading: str, field_ids: FieldIds) -> str:
    """What a column holds, as `meaning` gives it, or "box" if it holds one answer field."""
    if is_quiz_extra(heading):
        return "other"
    if known := meaning(heading):
        return known
    if field_ids.candidates(heading):
        return "box"
    return next((kind for kind, asked in _ASKED.items() if asked.search(heading[:300])), "")


class Columns:
    def __init__(self, table: InputTable, sheets: ClassSheets) -> None:
        self._table, self._sheets = table, sheets
        field_ids, decimal_comma = sheets.field_ids, sheets.decimal_comma
        self._uses_decimal_commas = table.layout is None and (decimal_comma or _has_commas(table))
        self.people = People(table, lambda heading: kind_of(heading, field_ids))
        self.kinds = self.people.kinds
        self.is_long = "field" in self.kinds and "answer" in self.kinds
        if not self.is_long:
            self._reclaim_boxes(field_ids)
        self._first = {kind: self.kinds.index(kind) for kind in self.kinds}
        self.boxes = [at for at, kind in enumerate(self.kinds) if kind == "box"]
        if self.is_long:
            self.kinds[:] = ["" if kind == "box" else kind for kind in self.kinds]
            self.boxes = []

    def _reclaim_boxes(self, field_ids: FieldIds) -> None:
        """Treat a column headed "result" or "value" as a field, if the sheet has one so named."""
        for at, heading in enumerate(self._table.header):
            if self.kinds[at] in _LONG_ONLY:
                self.kinds[at] = "box" if field_ids.candidates(heading) else ""

    def check(self, needs_student: bool) -> None:
        found = f"the headings are {columns_of(self._table)}"
        if not self.is_long and not self.boxes:
            raise InputError(
                f"no column holds answers: {found}. Give it the columns student, field and "
                "answer, or a student column and then a column for each field, headed by its id."
            )
        if needs_student and not self.people.columns and "sheet" not in self.kinds:
            raise InputError(
                f'no column says whose answers these are: {found}. Add one headed "student".'
            )
        for kind in ("field", "answer") if self.is_long else ():
            if self.kinds.count(kind) > 1:
                raise InputError(
                    f"more than one column could hold the {kind}: {found}. Remove all but one."
                )

    def cell(self, row: TableRow, kind: str) -> str:
        return row.cells[self._first[kind]] if kind in self._first else ""

    def labelled(self, row: TableRow) -> Iterator[Cell]:
        """Each answer in the row that is not blank."""
        if self.is_long:
            row = replace(row, shifted=True) if self._decimals_in_next_column(row) else row
            if text := self._long_answer(row):
                heading = self._table.header[self._first["answer"]]
                yield Cell(
                    self._label(row), text, self._doubt(row, text), heading, self.cell(row, "unit")
                )
        for at in self.boxes:
            if text := self._answer(row, at):
                heading = self._table.header[at]
                yield Cell(heading, text, self._doubt(row, text), heading, "")

    def _doubt(self, row: TableRow, text: str) -> str:
        if row.shifted:
            return self._sheets.why_held("shifted", row=row.number)
        if harm := spreadsheet_damage(text):
            date = harm == "a date"
            return self._sheets.why_held("converted", row=row.number, date=date, text=text[:40])
        return ""

    def _decimals_in_next_column(self, row: TableRow) -> bool:
        """Whether the decimals seem to have gone into the column after the answer's."""
        at = self._first["answer"]
        if at + 1 == len(row.cells) or not is_split_number(*row.cells[at : at + 2]):
            return False
        return self.kinds[at + 1] in ("unit", "sense") or len(row.written) > self._fewest_cells

    @cached_property
    def _fewest_cells(self) -> int:
        """The fewest cells in any row that has an answer."""
        at = self._first["answer"]
        return min(len(row.written) for row in self._table.rows() if row.cells[at])

    def _answer(self, row: TableRow, at: int) -> str:
        """The cell's text, with a 0 added to a stored number such as 7.071.

        Where decimal commas are in use, 7.071 could be read as 7071, but 7.0710 could not.
        """
        text = row.cells[at]
        if self._uses_decimal_commas and _LIKE_THOUSANDS.fullmatch(text):
            return text + "0" if isinstance(row.written[at], Numeral) else text
        return text

    def _label(self, row: TableRow) -> str:
        label, problem = self.cell(row, "field"), self.cell(row, "problem")
        numbered = not problem or label.startswith(f"{problem}:")
        return label if numbered else f"{problem}:{label}"

    def _long_answer(self, row: TableRow) -> str:
        text = self._answer(row, self._first["answer"])
        if row.shifted:
            return ",".join(filter(None, [*row.cells[self._first["answer"] :], *row.extra]))
        sense = self.cell(row, "sense")
        return f"{text} {sense}" if text and sense and not spreadsheet_damage(text) else text


def _has_commas(table: InputTable) -> bool:
    return any(_COMMA.search(cell) for _, cells in table.lines[1:] for cell in cells if "," in cell)
