"""Bringing a class's results up to date: marks, grades.csv, feedback and report.html."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from autograder.base.files import write_whole
from autograder.course.folder import GRADES, REPORT
from autograder.course.issued import Issued, id_order
from autograder.course.issuing.printing import Batch
from autograder.course.pool import Pool
from autograder.course.record.changes import ScoreChange, score_changes
from autograder.course.record.store import packed
from autograder.course.results.comparing import Flags, mark_and_compare
from autograder.course.results.publishing.class_faults import check_class
from autograder.course.results.publishing.class_report import report_page
from autograder.course.results.publishing.feedback_files import print_feedback, remove_old_feedback
from autograder.course.results.publishing.grades_table import grades_csv
from autograder.course.results.publishing.newer_grades import keep_newer_grades
from autograder.course.results.standings import Standing, kept_fields, kept_standing
from autograder.course.submissions.receiving import Receipt


@dataclass(frozen=True)
class Results:
    """`moved` are the scores that differ from the last finished run's.

    `feedback` is None if none was printed; `removed` then counts the old files taken away.
    """

    standings: tuple[Standing, ...]
    moved: tuple[ScoreChange, ...]
    withheld: bool = False
    feedback: Batch | None = None
    removed: int = 0
    receipt: Receipt = field(default_factory=Receipt)
    warnings: tuple[str, ...] = ()


def publish(
    issued: Issued, pool: Pool, pdf: bool | None = None, withhold: bool | None = None
) -> Results:
    """`pdf` and `withhold` stay as they last were if they are None."""
    record = issued.record
    last = record.setting("feedback", {"pdf": False, "withhold": False})
    pdf = last["pdf"] if pdf is None else pdf
    withhold = last["withhold"] if withhold is None else withhold
    with record.transaction():
        record.set("feedback", {"pdf": pdf, "withhold": withhold})
    issued, flags = mark_and_compare(issued, pool)
    everyone = tuple(_with_classmate_flags(issued, flags))
    warnings = (*keep_newer_grades(issued, everyone), *check_class(issued))
    write_whole(issued.folder / GRADES, grades_csv(issued, everyone))
    feedback = print_feedback(issued, pool, withhold) if pdf else None
    removed = 0 if pdf else remove_old_feedback(issued, withhold)
    write_whole(issued.folder / REPORT, report_page(issued, everyone).encode())
    moved = _moved(issued, everyone)
    return Results(everyone, moved, withhold, feedback, removed, warnings=warnings)


def students_to_json(issued: Issued, results: Results) -> Iterator[dict[str, Any]]:
    """Each student's marks, as plain JSON."""
    for standing in sorted(results.standings, key=lambda standing: id_order(standing.student_id)):
        id = standing.student_id
        fields = {
            name: mark._asdict()
            | {key: float(getattr(mark, key)) for key in ("score", "out_of", "penalty")}
            for name, mark in kept_fields(issued, id).items()
        }
        yield {
            "id": id,
            "name": issued.entrants[id].student.name,
            "section": issued.entrants[id].student.section,
            "group": issued.entrants[id].student.group,
            "score": float(standing.score),
            "out_of": float(standing.out_of),
            "status": standing.status,
            "late": standing.days_late > 0,
            "days_late": standing.days_late,
            "penalty": float(standing.penalty),
            "fields": fields,
            "review": [{"field": r.field or None, "reason": r.reason} for r in standing.reviews],
            "flags": standing.flags,
        }


def kept_flags(issued: Issued) -> Flags:
    """By student, the flags from comparing classmates, as the last `publish` left them."""
    return dict(issued.record.derived("flags") or {})


def _with_classmate_flags(issued: Issued, flags: Flags) -> Iterator[Standing]:
    if flags != kept_flags(issued):
        issued.record.keep([("flags", "", packed(flags))])
    for id in issued.entrants:
        standing = kept_standing(issued, id)
        yield replace(standing, flags=(*standing.flags, *flags.get(id, ())))


def _moved(issued: Issued, everyone: Sequence[Standing]) -> tuple[ScoreChange, ...]:
    record = issued.record
    before = {id: Fraction(score) for id, score in record.setting("scores", {}).items()}
    moved = score_changes(before, {standing.student_id: standing.score for standing in everyone})
    with record.transaction():
        record.set("scores", {s.student_id: s.score for s in everyone if s.has_score})
    return moved
