"""The class list, from a plain table or from an LMS export as it was downloaded."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from autograder.base.errors import InputError, at, listed, nearest
from autograder.base.limits import LONGEST_ID, MOST_STUDENTS, at_most
from autograder.base.text import read_bytes
from autograder.course.tables.cells import as_id, lost_id
from autograder.course.tables.headings import ID_KINDS, folded
from autograder.course.tables.lookup import Lookup
from autograder.course.tables.people import People, Person
from autograder.course.tables.read import InputTable, TableRow, columns_of, read_tables

_SECTION = re.compile(
    r"(?:class|course|lab|tutorial|discussion|recitation)?sections?(?:name|number|no|id|code)?"
)
# What people and systems write for someone who is in no group or section.
_NONE = {"", "na", "none", "nogroup", "nogroups", "noteam", "unassigned", "tba", "tbd"}


@dataclass(frozen=True)
class Student:
    """`identifiers` are by kind: id, canvas, number, username, email, integration, participant."""

    id: str
    name: str = ""
    identifiers: Mapping[str, str] = field(default_factory=dict)
    section: str = ""
    group: str = ""


@dataclass(frozen=True)
class Roster:
    students: tuple[Student, ...]
    notes: tuple[str, ...] = ()

    @cached_property
    def lookup(self) -> Lookup:
        return Lookup({s.id: Person(s.identifiers, s.name) for s in self.students})

    @cached_property
    def by_id(self) -> Mapping[str, Student]:
        return {student.id: student for student in self.students}

    def find(self, text: str) -> Student:
        """The one student with this identifier or full name; else an error with the nearest."""
        match = self.lookup.match(Person({"student": text.strip()}))
        if match.student_id is None:
            raise InputError(match.remark)
        return self.by_id[match.student_id]


def read_roster(path: Path, groups: str = "") -> Roster:
    """`groups` is the heading of the column that puts students in groups, if there is one."""
    tables = read_tables(read_bytes(path), str(path))
    table = next((table for table in tables if People(table).has_ids), tables[0])
    others = [other.source for other in tables if other is not table and People(other).has_ids]
    notes = [*table.notes, *(f"{other} was not read: a roster is one sheet." for other in others)]
    with at(table.source):
        students, left_out = _students(table, groups)
    notes += [f"{table.source}: {note}" for note in (*left_out, *_doubts(table, students))]
    return Roster(students, tuple(notes))


def _doubts(table: InputTable, students: Sequence[Student]) -> Iterator[str]:
    if People(table).is_participants_list:
        yield (
            "Moodle's list of participants includes teachers and other staff, and does not say who "
            "they are. Each is issued a sheet: remove their rows, or use the grading worksheet."
        )
    emails = Counter(student.identifiers.get("email", "").casefold() for student in students)
    if shared := [email for email, count in emails.items() if email and count > 1]:
        yield (
            f"more than one student has the email {listed(shared, most=5)}. "
            "Work that names only that email will be held."
        )


def _students(table: InputTable, groups: str) -> tuple[tuple[Student, ...], list[str]]:
    people = People(table)
    if not people.has_ids:
        raise InputError(
            f"no column holds student ids: the headings are {columns_of(table)}. "
            'Put a row at the top with "id" over the ids and "name" over the names.'
        )
    section_at, group_at = _section_column(table), _group_column(table, groups)
    students: list[Student] = []
    first_rows: dict[str, TableRow] = {}
    left_out, repeats = [], []
    for row in table.rows():
        if people.is_label_row(row):
            continue
        if role := people.other_role(row):
            left_out.append(f"row {row.number} ({role})")
            continue
        with at(f"row {row.number}"):
            student = _student(people, row)
        if (first := first_rows.setdefault(student.id, row)) is not row:
            # With no name to compare, the second could be a slip for another student's id.
            if student.name and (row.cells, row.extra) == (first.cells, first.extra):
                repeats.append(f"row {row.number} ({student.name})")
                continue
            raise InputError(
                f'duplicate id "{student.id}", in row {first.number} and row {row.number}. '
                "Remove one row, or correct its id."
            )
        section, group = _label(row, section_at), _label(row, group_at)
        students.append(replace(student, section=section, group=group))
        if len(students) > MOST_STUDENTS:
            at_most(len(table.lines) - 1, MOST_STUDENTS, "students", "Split the class.")
    if not students:
        raise InputError("there are no students under the header. Add a row for each.")
    skipped = {"left out as not students": left_out, "left out as exact repeats": repeats}
    return tuple(students), [f"{why}: {listed(rows)}." for why, rows in skipped.items() if rows]


def label_key(label: str) -> str:
    """What two spellings of one section or group have in common."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split()).removesuffix(".")


def _section_column(table: InputTable) -> int | None:
    found = (i for i, heading in enumerate(table.header) if _SECTION.fullmatch(folded(heading)))
    return next(found, None)


def _group_column(table: InputTable, groups: str) -> int | None:
    if not groups:
        return None
    headings = [folded(heading) for heading in table.header]
    if folded(groups) in headings:
        return headings.index(folded(groups))
    close = nearest(groups, table.header)
    raise InputError(
        f'the assignment has groups = "{groups}", but the headings are {columns_of(table)}. '
        + (f'Did you mean "{close}"?' if close else "Add that column, or name another.")
    )


def _label(row: TableRow, column: int | None) -> str:
    text = "" if column is None else " ".join(as_id(row.cells[column]).split())
    return "" if folded(text) in _NONE and (text.isascii() or text in "–—") else text


def _student(people: People, row: TableRow) -> Student:
    person = people.person(row)
    name = person.name
    if row.shifted:
        if not people.ends_in_name:
            raise InputError(
                "there are more cells than headings. Put quotes round a name that has a comma."
            )
        name = ", ".join([name, *row.extra])
    given = [person.identifiers[kind] for kind in ID_KINDS if kind in person.identifiers]
    if not given:
        raise InputError(f'"{name or max(row.cells)}" has no id. Add one, or remove the row.')
    if reason := lost_id(given[0]):
        raise InputError(reason)
    at_most(len(given[0]), LONGEST_ID, "characters in this id", "Check the column.")
    kept = {kind: text for kind, text in person.identifiers.items() if not lost_id(text)}
    return Student(given[0], name, kept)
