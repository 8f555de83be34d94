"""Bringing a class's results up to date: marks, grades.csv, feedback and report.html."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from autograder.base.files import write_whole
from autograder.course.class_report import report_page
from autograder.course.grades_table import grades_csv
from autograder.course.issued import Issued, id_order
from autograder.course.pool import Pool
from autograder.course.printing import Batch, print_feedback, remove_old_feedback
from autograder.course.standings import (
    Flags,
    Review,
    Standing,
    class_flags,
    kept_standing,
    mark_class,
)

GRADES, REPORT = "grades.csv", "report.html"


class Move(NamedTuple):
    student_id: str
    before: Fraction
    after: Fraction


@dataclass(frozen=True)
class Results:
    """`moved` are the scores that differ from the last finished run's.

    `feedback` is None if none was printed; `removed` then counts out-of-date files taken away.
    """

    counts: Mapping[str, int]
    mean: Fraction | None
    reviews: tuple[tuple[str, Review], ...]
    flags: Flags
    moved: tuple[Move, ...]
    withheld: bool
    feedback: Batch | None
    removed: int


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
    mark_class(issued, pool)
    flags = class_flags(issued)
    write_whole(issued.folder / GRADES, grades_csv(issued, _kept(issued), flags))
    feedback = print_feedback(issued, pool, withhold) if pdf else None
    removed = 0 if pdf else remove_old_feedback(issued, withhold)
    write_whole(issued.folder / REPORT, report_page(issued, _kept(issued), flags).encode())
    counts: Counter[str] = Counter()
    scores, reviews = {}, list[tuple[str, Review]]()
    for standing in _kept(issued):
        counts[standing.status] += 1
        reviews += [(standing.student_id, review) for review in standing.reviews]
        if standing.has_score:
            scores[standing.student_id] = standing.score
    mean = sum(scores.values(), Fraction(0)) / len(scores) if scores else None
    moved = _moved(issued, scores)
    return Results(counts, mean, tuple(reviews), flags, moved, withhold, feedback, removed)


def spell_students(issued: Issued, flags: Flags) -> Iterator[dict[str, Any]]:
    """The students of `grade --json`."""
    for id in sorted(issued.entrants, key=id_order):
        standing = kept_standing(issued, id)
        fields = {
            field: mark._asdict() | {"score": float(mark.score), "out_of": float(mark.out_of)}
            for field, mark in standing.fields.items()
        }
        yield {
            "id": id,
            "name": issued.entrants[id].student.name,
            "score": float(standing.score),
            "out_of": float(standing.out_of),
            "status": standing.status,
            "late": standing.days_late > 0,
            "days_late": standing.days_late,
            "penalty": float(standing.penalty),
            "fields": fields,
            "review": [{"field": r.field or None, "reason": r.reason} for r in standing.reviews],
            "flags": [*standing.flags, *flags.get(id, ())],
        }


def _kept(issued: Issued) -> Iterator[Standing]:
    """Read afresh each time: a large class's marks are never all in memory."""
    return (kept_standing(issued, id) for id in issued.entrants)


def _moved(issued: Issued, scores: Mapping[str, Fraction]) -> tuple[Move, ...]:
    before = {id: Fraction(score) for id, score in issued.record.setting("scores", {}).items()}
    with issued.record.transaction():
        issued.record.set("scores", scores)
    moves = (Move(id, before.get(id, score), score) for id, score in scores.items())
    return tuple(move for move in moves if move.before != move.after)
