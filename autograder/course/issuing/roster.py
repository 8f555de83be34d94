"""The class list, from a plain table or from an LMS export as it was downloaded."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from autograder.base.errors import InputError, at, listed
from autograder.base.limits import LONGEST_ID, MOST_STUDENTS, at_most
from autograder.base.text import read_bytes
from autograder.course.tables.cells import lost_id
from autograder.course.tables.headings import ID_KINDS
from autograder.course.tables.lookup import Lookup
from autograder.course.tables.people import People, Person
from autograder.course.tables.read import InputTable, TableRow, columns_of, read_tables


@dataclass(frozen=True)
class Student:
    """`identifiers` are by kind: id, canvas, number, username, email, integration, participant."""

    id: str
    name: str = ""
    identifiers: Mapping[str, str] = field(default_factory=dict)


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


def read_roster(path: Path) -> Roster:
    tables = read_tables(read_bytes(path), str(path))
    table = next((table for table in tables if People(table).has_ids), tables[0])
    others = [other.source for other in tables if other is not table and People(other).has_ids]
    notes = [*table.notes, *(f"{other} was not read: a roster is one sheet." for other in others)]
    with at(table.source):
        students, left_out = _students(table)
    if left_out:
        notes.append(f"{table.source}: left out as not students: {listed(left_out)}.")
    return Roster(students, tuple(notes))


def _students(table: InputTable) -> tuple[tuple[Student, ...], list[str]]:
    people = People(table)
    if not people.has_ids:
        raise InputError(
            f"no column holds student ids: the headings are {columns_of(table)}. "
            'Put a row at the top with "id" over the ids and "name" over the names.'
        )
    students: list[Student] = []
    first_rows: dict[str, int] = {}
    left_out = []
    for row in table.rows():
        if people.is_label_row(row):
            continue
        if role := people.other_role(row):
            left_out.append(f"row {row.number} ({role})")
            continue
        with at(f"row {row.number}"):
            student = _student(people, row)
        if (first := first_rows.setdefault(student.id, row.number)) != row.number:
            raise InputError(
                f'duplicate id "{student.id}", in row {first} and row {row.number}. '
                "Remove one row, or correct its id."
            )
        students.append(student)
        if len(students) > MOST_STUDENTS:
            at_most(len(table.lines) - 1, MOST_STUDENTS, "students", "Split the class.")
    if not students:
        raise InputError("there are no students under the header. Add a row for each.")
    return tuple(students), left_out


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
