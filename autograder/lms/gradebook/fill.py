"""Putting the class's grades into one column of an export, and changing nothing else."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from autograder.base.errors import InputError, at, listed
from autograder.course.tables.headings import folded
from autograder.course.tables.people import People, Person
from autograder.course.tables.read import InputTable, TableRow, columns_of, read_tables
from autograder.course.tables.write import PLAIN, not_a_formula, unaltered_csv
from autograder.lms.gradebook.choose import choose_column
from autograder.lms.gradebook.grades import Grades
from autograder.lms.gradebook.systems import (
    GradebookFormat,
    GradeColumn,
    points_in,
    points_row,
    system_of,
)
from autograder.lms.gradebook.workbook import with_cells
from autograder.quantities.display import digits

_MOST_POINTS = 10**6
_UNGRADED = ("", "-")
_EXCUSED = {"ex", "excused", "exempt", "na"}
_WARNINGS = {
    "missing": "No grade for those who handed nothing in (you can choose to give them 0): {}.",
    "review": "No grade for those in review (settle it, or include their marks so far): {}.",
    "dropped": "Dropped from this assignment, and left as they were: {}.",
    "kept": "Handed nothing in, but already have a grade, which is kept: {}.",
    "excused": "Excused or not assigned in the gradebook, and left so: {}.",
    "locked": "Locked in Moodle, and left so: {}.",
    "replaced": "Grades that this upload will replace: {}.",
    "unknown": "In the gradebook but not matched to a student who has a sheet: {}.",
    "twice": "No grade for those who fit several different rows: {}.",
    "loose": "Not an exact match of ids: {}.",
    "absent": "Have a grade, but no row in the gradebook: {}.",
}


@dataclass(frozen=True)
class FillOptions:
    """`out_of` is the column's points in the LMS, for a file that does not give them."""

    column: str | None = None
    zero_missing: bool = False
    include_review: bool = False
    out_of: float | None = None


@dataclass(frozen=True)
class Filled:
    data: bytes
    system: GradebookFormat
    heading: str
    count: int
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def fill_gradebook(
    data: bytes, source: str, grades: Grades, options: FillOptions, as_workbook: bool = False
) -> Filled:
    if options.out_of is not None and not 0.01 <= options.out_of <= _MOST_POINTS:
        raise InputError(f"the column's points: {options.out_of:g} cannot be. Give more than 0.")
    original, system = _gradebook_in(data, source)
    with at(original.source):
        table, column = original, choose_column(original, system, grades.title, options.column)
        if column is None:
            title, out_of = options.column or grades.title, options.out_of or float(grades.out_of)
            table, column = _with_column(table, system, title, out_of, as_workbook)
        filler = _Filler(table, system, column, grades, options)
        if not as_workbook:
            return filler.filled(filler.as_text())
        cells = filler.changed_cells(is_new=table is not original)
        return filler.filled(with_cells(data, table.sheet, cells), as_workbook=True)


def grade_columns(data: bytes, source: str) -> list[str]:
    """The headings of the columns that could take a grade."""
    table, system = _gradebook_in(data, source)
    return [table.header[column.at] for column in system.columns]


def _gradebook_in(data: bytes, source: str) -> tuple[InputTable, GradebookFormat]:
    tables = read_tables(data, source)
    table = next((table for table in tables if People(table).columns), tables[0])
    people = People(table)
    if not people.columns:
        raise InputError(
            f"{table.source}: no column says who the students are: the headings are "
            f"{columns_of(table)}. Use the file that the LMS exports, as it is."
        )
    return table, system_of(table, people)


def _with_column(
    table: InputTable, system: GradebookFormat, title: str, out_of: float, as_workbook: bool
) -> tuple[InputTable, GradeColumn]:
    """A workbook's new column goes past all the others, as its formulas point to those."""
    place = len(table.header) - (folded(table.header[-1]) == "endoflineindicator")
    heading = system.new_heading.format(title)
    if as_workbook:
        place = len(table.lines[0][1])
    points = points_row(table)
    given = {table.lines[0][0]: heading if as_workbook else not_a_formula(heading)}
    if points:
        given[points.number] = digits(out_of)
    lines = [
        (number, (*_padded(cells, place), given.get(number, ""), *cells[place:]))
        for number, cells in table.lines
    ]
    note = f'There was no column for this assignment, so "{title}" was added.'
    column = GradeColumn(place, title, possible=digits(out_of) if points else "")
    return replace(table, lines=lines, notes=(*table.notes, note)), column


def _padded(cells: Sequence[str], width: int) -> list[str]:
    return [*cells[:width], *[""] * (width - len(cells))]


class _Filler:
    def __init__(
        self,
        table: InputTable,
        system: GradebookFormat,
        column: GradeColumn,
        grades: Grades,
        options: FillOptions,
    ) -> None:
        self._table, self._system, self._column = table, system, column
        self._grades, self._options = grades, options
        self._told = options.out_of and Fraction(str(options.out_of))
        self._people = People(table)
        self._rows = list(table.rows())
        self._remarks: defaultdict[str, list[str]] = defaultdict(list)
        self._owners = self._match_rows()
        written = (
            text for row in self._rows for text in (column.possible_in(row), row.cells[column.at])
        )
        marked = (text for text in written if points_in(text) is not None and not text.isdecimal())
        self._decimal_mark = next((text.rstrip("0123456789")[-1] for text in marked), ".")

        self._new = {row.number: grade for row in self._rows if (grade := self._grade(row))}

    def filled(self, data: bytes, as_workbook: bool = False) -> Filled:
        notes = list(self._notes())
        if self._table.layout is None and not as_workbook:
            notes.append("The export was a workbook, and this is CSV, as its name asks.")
        heading = self._table.header[self._column.at]
        warnings = (*self._table.notes, *self._grades.warnings, *self._warnings())
        return Filled(data, self._system, heading, len(self._new), tuple(notes), warnings)

    def as_text(self) -> bytes:
        # To Canvas, a blank cell erases a grade entered since the export.
        left_out = {row.number for row in self._rows if not self._stays(row)} - self._new.keys()
        at, width, lines = self._column.at, len(self._table.header), []
        for number, written in self._table.lines:
            cells = _padded(written, max(width, len(written)))
            cells[at] = self._new.get(number, cells[at])
            if number not in left_out:
                lines.append(cells)
        titles = () if self._system.name else (cells for _, cells in self._table.titles)
        return unaltered_csv([*titles, *lines], self._table.layout or PLAIN)

    def changed_cells(self, is_new: bool) -> dict[tuple[int, int], str | float]:
        at = self._column.at
        heads = {number: cells[at] for number, cells in self._table.lines if is_new and cells[at]}
        grades = {number: float(text.replace(",", ".")) for number, text in self._new.items()}
        return {(number, at + 1): value for number, value in (heads | grades).items()}

    def _stays(self, row: TableRow) -> bool:
        has_grade = bool(row.cells[self._column.at])
        return has_grade or self._system.skips_blanks or self._people.is_label_row(row)

    def _match_rows(self) -> dict[int, str]:
        owners, fits, reasons = {}, set(), []
        for row in self._rows:
            if row.shifted:
                raise InputError(
                    f"row {row.number} has more cells than headings. Download the file again."
                )
            if self._people.is_label_row(row) or self._people.other_role(row):
                continue
            person = self._people.person(row)
            match = self._grades.roster.lookup.match(person)
            if match.student_id is None:
                self._remarks["unknown"].append(f"{_called(person)} (row {row.number})")
                reasons.append(f"Row {row.number}: {match.remark}")
                continue
            if match.remark:
                self._remarks["loose"].append(match.remark)
            owners[row.number] = match.student_id
            fits.add((match.student_id, *person.identifiers.values()))
        if not owners:
            raise InputError(
                "none of its rows is a student of this assignment. Check that it is this "
                f"class's gradebook. {''.join(reasons[:1])}".strip()
            )
        twice = [id_ for id_, count in Counter(fit[0] for fit in fits).items() if count > 1]
        self._remarks["twice"] += sorted(twice)
        return {number: id_ for number, id_ in owners.items() if id_ not in twice}

    def _grade(self, row: TableRow) -> str:
        """The text for this row's cell, or nothing to leave the cell alone."""
        if (student_id := self._owners.get(row.number)) is None:
            return ""
        if student_id not in self._grades.scores:
            self._remarks["dropped"].append(student_id)
            return ""
        status, score = self._grades.scores[student_id]
        before = row.cells[self._column.at]
        if reason := self._why_left(row, status, before):
            self._remarks[reason].append(student_id)
            return ""
        possible = self._told or points_in(self._column.possible_in(row))
        scaled = score * possible / self._grades.out_of if possible and score else score
        grade = digits(float(scaled), places=2)
        if points_in(before) not in (None, Fraction(grade)):
            self._remarks["replaced"].append(f"{student_id} ({before} becomes {grade})")
        return grade.replace(".", self._decimal_mark)

    def _why_left(self, row: TableRow, status: str, before: str) -> str:
        can_change = self._system.can_change_at
        if folded(before) in _EXCUSED:
            return "excused"
        if status == "missing" and before not in _UNGRADED and points_in(before) != 0:
            return "kept"
        if status == "missing" and not self._options.zero_missing:
            return "missing"
        if status == "review" and not self._options.include_review:
            return "review"
        return "locked" if can_change is not None and folded(row.cells[can_change]) == "no" else ""

    def _possible(self) -> Fraction | None:
        written = (self._column.possible_in(row) for row in self._rows)
        return next(filter(None, map(points_in, written)), None)

    def _notes(self) -> Iterator[str]:
        out_of, possible = self._grades.out_of, self._told or self._possible()
        if possible and possible != out_of:
            old, new = digits(float(out_of)), digits(float(possible))
            yield f"Grades were scaled from {old} points to {new}."

    def _warnings(self) -> Iterator[str]:
        possible = self._possible()
        if not possible and not self._told:
            yield (
                "The file does not give the column's points, so grades are out of "
                f"{digits(float(self._grades.out_of))}. If the column is out of something else, "
                "as Moodle's are out of 100 at first, say what it is out of."
            )
        elif possible and self._told and possible != self._told:
            yield (
                f"The file says that the column is out of {digits(float(possible))}, but grades "
                f"are out of {digits(float(self._told))}, as you asked. Check which is right."
            )
        placed = {*self._owners.values(), *self._remarks["twice"]}
        self._remarks["absent"] = [
            id_
            for id_, (status, _) in self._grades.scores.items()
            if status != "missing" and id_ not in placed
        ]
        for reason, note in _WARNINGS.items():
            if self._remarks[reason]:
                yield note.format(listed(self._remarks[reason]))


def _called(person: Person) -> str:
    return f'"{person.name or next(iter(person.identifiers.values()), "")}"'
