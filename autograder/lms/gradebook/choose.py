"""Finding the column that the grades belong in. If several could be meant, the user is asked."""

import re

from autograder.base.errors import InputError, listed, unknown
from autograder.course.tables.headings import folded
from autograder.course.tables.read import InputTable
from autograder.lms.gradebook.systems import GradebookFormat, GradeColumn

_SHORT_FORMS = {"hw": "homework", "hwk": "homework", "assign": "assignment"}


def choose_column(
    table: InputTable, system: GradebookFormat, title: str, told: str | None
) -> GradeColumn | None:
    """None means that a column is to be added."""
    columns = system.columns
    if told is not None and (columns or not system.new_heading):
        named = [c for c in columns if told.strip() in (table.header[c.at], c.id)]
        named = named or [c for c in columns if folded(told) == folded(c.title)]
        if named:
            return _only(named, table)
        if system.name and columns:
            raise unknown("grade column", told, (column.title for column in columns))
    elif len(columns) == 1 and system.name:
        return columns[0]
    elif alike := _called(title, columns):
        return _only(alike, table)
    elif columns and system.name:
        return _only(list(columns), table)
    if not system.new_heading:
        raise InputError(
            f"no column takes a grade in points. In {system.name}, create the assignment and "
            "have it graded and shown in points, then download this file again."
        )
    return None


def _only(columns: list[GradeColumn], table: InputTable) -> GradeColumn:
    if len(columns) > 1:
        headings = [f'"{table.header[column.at]}"' for column in columns]
        raise InputError(
            f"the grades could go in {listed(headings, 'or')}. "
            f"Say which column, such as {headings[-1]}"
        )
    return columns[0]


def _called(title: str, columns: tuple[GradeColumn, ...]) -> list[GradeColumn]:
    """Columns titled as the assignment is, or as its start: "HW4" fits "Homework 4: trusses"."""
    whole = [column for column in columns if _words(column.title) == _words(title)]
    lead = _lead(title)
    numbered = any(word.isdecimal() for word in lead)
    return whole or [
        column
        for column in columns
        if _words(column.title) == lead or (numbered and _lead(column.title) == lead)
    ]


def _lead(title: str) -> list[str]:
    return _words(re.split(r":| [-–—] ", title)[0])


def _words(title: str) -> list[str]:
    words = re.findall(r"\d+|[^\W\d_]+", title.casefold())
    return [_SHORT_FORMS.get(word, word.lstrip("0")) for word in words]
