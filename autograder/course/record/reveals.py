"""When each student could first have seen their own right answers."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from autograder.course.record.database import decoding
from autograder.course.record.store import Record, now


class Reveal(NamedTuple):
    """`code` is the sheet's, and `problem` a number, or "" for all of them.

    `seen` is the number of the last submission that had arrived by then.
    """

    code: str
    problem: str
    seen: int
    made: datetime


def note_reveals(record: Record, student_ids: Iterable[str], problem: str = "") -> None:
    """Only the first time counts, for each sheet."""
    query = "INSERT OR IGNORE INTO reveals SELECT id, code, ?, ?, ? FROM students WHERE id = ?"
    with record.transaction():
        seen, made = record.last_submission(), now()
        record.database.executemany(query, ((problem, seen, made, id) for id in student_ids))


def reveals(record: Record, student_ids: Iterable[str]) -> list[Reveal]:
    query = "SELECT code, problem, seen, made FROM reveals WHERE student = ?"
    rows = [row for id in student_ids for row in record.ask(query, id)]
    with decoding(record.path):
        return [
            Reveal(code, problem, seen, datetime.fromisoformat(made).astimezone())
            for code, problem, seen, made in rows
        ]
