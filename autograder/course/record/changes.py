"""The list of what was changed after issue: when, why, and whose score it moved."""

import json
from collections.abc import Iterable, Mapping
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

from autograder.course.record.database import decoding
from autograder.course.record.store import Record, json_text, now, storable


class ScoreChange(NamedTuple):
    student_id: str
    before: Fraction
    after: Fraction


class Change(NamedTuple):
    """`student_id` is empty for a change to the whole class."""

    made: datetime
    student_id: str
    what: str
    reason: str
    moved: tuple[ScoreChange, ...]


def score_changes(
    before: Mapping[str, Fraction], after: Mapping[str, Fraction]
) -> tuple[ScoreChange, ...]:
    both = (ScoreChange(id, before[id], score) for id, score in after.items() if id in before)
    return tuple(one for one in both if one.before != one.after)


def note_change(record: Record, what: str, reason: str, student_id: str | None = None) -> int:
    """Gives its number."""
    query = "INSERT INTO changes (made, student, what, reason) VALUES (?, ?, ?, ?)"
    values = (now(), student_id, storable(what), storable(reason))
    return record.database.execute(query, values).lastrowid or 0


def note_moved(record: Record, number: int, moved: Iterable[ScoreChange]) -> None:
    record.ask("UPDATE changes SET moved = ? WHERE number = ?", json_text(list(moved)), number)


def changes(record: Record) -> list[Change]:
    """Oldest first."""
    rows = record.ask("SELECT made, student, what, reason, moved FROM changes ORDER BY number")
    with decoding(record.path):
        return [
            Change(datetime.fromisoformat(made), id or "", what, reason, _moves(moved or "[]"))
            for made, id, what, reason, moved in rows
        ]


def _moves(text: str) -> tuple[ScoreChange, ...]:
    return tuple(ScoreChange(id, Fraction(old), Fraction(new)) for id, old, new in json.loads(text))
