"""Which LMS a gradebook came from, and which of its columns can take a grade."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from autograder.course.tables.headings import folded
from autograder.course.tables.people import People
from autograder.course.tables.read import InputTable, TableRow

_CANVAS_COLUMN = re.compile(r"(?P<title>.*) \((?P<id>\d+)\)")
_BLACKBOARD_COLUMN = re.compile(r"(?P<title>.*?)(?: \[(?P<about>[^\[]*)\])? ?\|(?P<id>\d+)")
_BRIGHTSPACE_COLUMN = re.compile(r"(?P<title>.*) Points Grade(?: <(?P<about>.*)>)?", re.IGNORECASE)
_MOODLE_COLUMN = re.compile(r"(?:Assignment|Quiz): (?P<title>.*) \(Real\)")
_MOODLE_MAXIMUM = re.compile(r"max|bestwert|massim")
_MOODLE_GRADE = ("grade", "bewertung", "note", "calificacion", "nota", "cijfer", "valutazione")
_MOODLE_CAN_CHANGE = "gradecanbechanged"
_TOTAL = re.compile(r"\b(?:current|final) (?:score|points|grade)$|total\b", re.IGNORECASE)
_NOT_POINTS = re.compile(r"up to|Percentage|Letter|Text|Complete")
_NUMBER = re.compile(r"\d[\d.,]*")


@dataclass(frozen=True)
class GradeColumn:
    """`possible` is its points as the file spells them; Moodle gives them in `possible_at`."""

    at: int
    title: str
    id: str = ""
    possible: str = ""
    possible_at: int | None = None

    def possible_in(self, row: TableRow) -> str:
        return self.possible if self.possible_at is None else row.cells[self.possible_at]


@dataclass(frozen=True)
class GradebookFormat:
    """A plain table has no `name`.

    `new_heading` names a column to add, or is empty where an upload cannot create one.
    `skips_blanks`: the system is known to leave a grade alone when its cell is blank.
    """

    name: str
    columns: tuple[GradeColumn, ...]
    upload: str
    new_heading: str = "{}"
    skips_blanks: bool = False
    can_change_at: int | None = None


def points_in(cell: str) -> Fraction | None:
    """A gradebook's number. Its last point or comma is the decimal mark."""
    if not _NUMBER.fullmatch(cell):
        return None
    *whole, last = re.split(r"[.,]", cell)
    return Fraction(f"{''.join(whole)}.{last or 0}" if whole else last)


def system_of(table: InputTable, people: People) -> GradebookFormat:
    headings = [folded(heading) for heading in table.header]
    if people.is_canvas:
        return GradebookFormat(
            "Canvas", tuple(_canvas(table, people)), "In Canvas, choose Grades > Import."
        )
    if people.is_worksheet:
        return GradebookFormat(
            "Moodle",
            tuple(_worksheet(table, headings)),
            "In the Moodle assignment, choose Upload grading worksheet.",
            new_heading="",
            skips_blanks=True,
            can_change_at=headings.index(_MOODLE_CAN_CHANGE)
            if _MOODLE_CAN_CHANGE in headings
            else None,
        )
    if (items := tuple(_brightspace(table))) or people.is_brightspace:
        upload = "In Brightspace, choose Grades > Enter Grades > Import."
        return GradebookFormat("Brightspace", items, upload, "{} Points Grade")
    if "lastaccess" in headings or any(map(_BLACKBOARD_COLUMN.fullmatch, table.header)):
        upload = "In Blackboard, choose Upload Gradebook, or Work Offline > Upload."
        return GradebookFormat("Blackboard", tuple(_blackboard(table)), upload, new_heading="")
    return GradebookFormat(
        "", tuple(_plain(table, people)), "Import it into your gradebook.", skips_blanks=True
    )


def points_row(table: InputTable) -> TableRow | None:
    people = People(table)
    top = filter(people.is_label_row, islice(table.rows(), 3))
    return next((row for row in top if _is_points_row(row)), None)


def _is_points_row(row: TableRow) -> bool:
    return any(cell == "Points Possible" or points_in(cell) is not None for cell in row.cells)


def _canvas(table: InputTable, people: People) -> Iterator[GradeColumn]:
    points = points_row(table)
    for at, heading in enumerate(table.header):
        possible = points.cells[at] if points else ""
        if people.kinds[at] or (possible and points_in(possible) is None):
            continue
        if named := _CANVAS_COLUMN.fullmatch(heading):
            yield GradeColumn(at, named["title"], named["id"], possible)
        elif possible and not _TOTAL.search(heading):
            yield GradeColumn(at, heading, possible=possible)


def _worksheet(table: InputTable, headings: list[str]) -> Iterator[GradeColumn]:
    maximum = next((at for at, text in enumerate(headings) if _MOODLE_MAXIMUM.search(text)), None)
    # A scale takes the place of the maximum, and its grades are words.
    if maximum is not None:
        at = next((at for at, text in enumerate(headings) if text in _MOODLE_GRADE), maximum - 1)
        yield GradeColumn(at, table.header[at], possible_at=maximum)


def _brightspace(table: InputTable) -> Iterator[GradeColumn]:
    for at, heading in enumerate(table.header):
        if named := _BRIGHTSPACE_COLUMN.fullmatch(heading):
            most = re.search(r"MaxPoints: ?(\d[\d.,]*)", named["about"] or "")
            yield GradeColumn(at, named["title"], possible=most[1] if most else "")


def _blackboard(table: InputTable) -> Iterator[GradeColumn]:
    for at, heading in enumerate(table.header):
        named = _BLACKBOARD_COLUMN.fullmatch(heading)
        if not named or _NOT_POINTS.search(about := named["about"] or ""):
            continue
        if folded(named["title"]) not in ("total", "weightedtotal", "overallgrade"):
            most = _NUMBER.search(about)
            yield GradeColumn(at, named["title"], named["id"], most[0] if most else "")


def _plain(table: InputTable, people: People) -> Iterator[GradeColumn]:
    for at, heading in enumerate(table.header):
        if named := _MOODLE_COLUMN.fullmatch(heading):
            yield GradeColumn(at, named["title"])
        elif heading and (not people.kinds[at] or folded(heading) == "score"):
            yield GradeColumn(at, heading)
