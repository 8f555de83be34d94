"""Bringing a class's results up to date: marks, grades.csv, feedback and report.html."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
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
class Tally:
    """`counts` is by status. `moved` are the scores that differ from the last finished run's."""

    counts: Mapping[str, int]
    mean: Fraction | None
    reviews: tuple[tuple[str, Review], ...]
    flagged: tuple[tuple[str, str], ...]
    moved: tuple[Move, ...]


@dataclass(frozen=True)
class Results:
    """`feedback` is None if none was printed; `removed` then counts the old files taken away."""

    tally: Tally
    classmates: Flags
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
    write_whole(issued.folder / GRADES, grades_csv(issued, _kept(issued, flags)))
    feedback = print_feedback(issued, pool, withhold) if pdf else None
    removed = 0 if pdf else remove_old_feedback(issued, withhold)
    write_whole(issued.folder / REPORT, report_page(issued, _kept(issued, flags)).encode())
    return Results(_tally(issued, flags), flags, withhold, feedback, removed)


def spell_students(issued: Issued, flags: Flags) -> Iterator[dict[str, Any]]:
    """The students of `grade --json`."""
    for standing in _kept(issued, flags, sorted(issued.entrants, key=id_order)):
        fields = {
            field: mark._asdict() | {"score": float(mark.score), "out_of": float(mark.out_of)}
            for field, mark in standing.fields.items()
        }
        yield {
            "id": standing.student_id,
            "name": issued.entrants[standing.student_id].student.name,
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


def _kept(issued: Issued, flags: Flags, ids: Sequence[str] = ()) -> Iterator[Standing]:
    """Read afresh each time: a large class's marks are never all in memory."""
    for id in ids or issued.entrants:
        standing = kept_standing(issued, id)
        yield replace(standing, flags=(*standing.flags, *flags.get(id, ())))


def _tally(issued: Issued, flags: Flags) -> Tally:
    counts: Counter[str] = Counter()
    scores, reviews, flagged = {}, list[tuple[str, Review]](), list[tuple[str, str]]()
    for standing in _kept(issued, flags):
        id = standing.student_id
        counts[standing.status] += 1
        reviews += [(id, review) for review in standing.reviews]
        flagged += [(id, flag["message"]) for flag in standing.flags]
        if standing.has_score:
            scores[id] = standing.score
    mean = sum(scores.values(), Fraction(0)) / len(scores) if scores else None
    return Tally(counts, mean, tuple(reviews), tuple(flagged), _moved(issued, scores))


def _moved(issued: Issued, scores: Mapping[str, Fraction]) -> tuple[Move, ...]:
    before = {id: Fraction(score) for id, score in issued.record.setting("scores", {}).items()}
    with issued.record.transaction():
        issued.record.set("scores", scores)
    moves = (Move(id, before.get(id, score), score) for id, score in scores.items())
    return tuple(move for move in moves if move.before != move.after)
