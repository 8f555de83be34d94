"""Marking one student's work as it stands in the record."""

from dataclasses import dataclass, replace
from fractions import Fraction

from autograder.course.issued import Issued, StoredSheet
from autograder.course.record.rows import Decision
from autograder.course.results.work import Work, counted
from autograder.documents.sheet import Sheet
from autograder.grading.mark import mark_sheet
from autograder.grading.marks import Marked, Override


@dataclass(frozen=True)
class Script:
    """A student's sheet with their work on it: all that marking needs."""

    sheet: StoredSheet
    work: Work


def work_of(issued: Issued, student_id: str) -> Work:
    record = issued.record
    received, decisions = record.received(student_id), record.decisions(student_id)
    return counted(record.fields(student_id), received, decisions, issued.settings.due)


def script_of(issued: Issued, student_id: str) -> Script:
    return Script(issued.stored(student_id), work_of(issued, student_id))


def points_by_field(sheet: Sheet) -> dict[str, Fraction]:
    return {id: task.points_for(f) for task in sheet.tasks for id, f in task.fields.items()}


def marked(sheet: Sheet, work: Work) -> Marked:
    worth = points_by_field(sheet)
    held = {id: answer.held for id, answer in work.answers.items() if answer.held}
    if work.unread:
        # What is not answered elsewhere may be in the file that could not be read.
        # The student reads this, so it stops short of the advice to the instructor.
        cause = work.unread[-1].unreadable.partition(". ")[0].removesuffix(".")
        held |= {id: f"{cause}." for id in worth if work.is_open(id)}
    overrides = {
        id: _override(work.readings.get(id), work.scores.get(id), points)
        for id, points in worth.items()
        if id in work.readings or id in work.scores
    }
    typed = {id: answer.typed for id, answer in work.answers.items()}
    marks = mark_sheet(sheet.tasks, typed, overrides, held, work.days_late)
    if total := work.scores.get(""):
        return replace(marks, total=_override(None, total, marks.out_of))
    return marks


def _override(reading: Decision | None, score: Decision | None, out_of: Fraction) -> Override:
    """A score is kept as a share, so that it stays fair if the points are changed."""
    reasons = dict.fromkeys(decision.reason for decision in (reading, score) if decision)
    return Override(
        reading=reading.value if reading else None,
        score=Fraction(score.value) * out_of if score else None,
        reason="; ".join(reasons),
    )
