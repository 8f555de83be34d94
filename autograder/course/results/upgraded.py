"""Scores that an earlier release gave out. One that would now be lower waits for review."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from autograder.course.issued import Issued
from autograder.course.record.database import decoding
from autograder.course.results.work import Work

_SETTLING = "field = '' AND action IN ('accept', 'score', 'days-late') OR action = 'reissue'"


@dataclass(frozen=True)
class EarlierScore:
    """`settings` are the assignment's as they then were, in their stored form."""

    score: Fraction
    settings: dict[str, Any]


def earlier_score(issued: Issued, student_id: str, work: Work) -> EarlierScore | None:
    """None once the student has changed an answer, or the instructor has ruled on the sheet."""
    record = issued.record
    if student_id not in issued.upgraded_scores:
        return None
    with decoding(record.path):
        last_submission, last_override, settings = record.setting("upgraded from")
        score = Fraction(issued.upgraded_scores[student_id])
    query = f"SELECT 1 FROM overrides WHERE (student = ? OR student IS NULL) AND ({_SETTLING})"
    if record.ask(f"{query} AND number > ?", student_id, last_override):
        return None
    changed = any(answer.since > last_submission for answer in work.answers.values())
    return None if changed else EarlierScore(score, settings)
