"""What the instructor's link shows: how far each student has got, and all of their answers."""

import time
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from autograder.course.issued import Issued
from autograder.course.issuing.roster import Student
from autograder.course.online.sitting import checks_of
from autograder.course.pool import Pool
from autograder.course.record.rows import ONLINE
from autograder.course.results.marking import work_of
from autograder.course.results.standings import Standing, kept_standing, mark_class, mark_stamps
from autograder.course.tables.write import csv_bytes

_MARKING_TIME = 2.0  # Seconds for which one look at the page may keep a worker from the students.


class StudentProgress(NamedTuple):
    """`standing` is None until their newest answers are marked. `checks` are by problem."""

    student: Student
    standing: Standing | None
    checks: tuple[int, ...]
    last_check: datetime | None


def class_progress(issued: Issued) -> Iterator[StudentProgress]:
    """Marks are kept, so each look goes on from where the last one stopped."""
    numbers, left = range(1, len(issued.settings.points) + 1), _MARKING_TIME
    for id, stamp in mark_stamps(issued).items():
        work = work_of(issued, id)
        ready = issued.record.stamp_of(f"marks/{id}") == stamp
        if not ready and work.handed_in and left > 0:
            began = time.monotonic()
            mark_class(issued, Pool(), [id])
            ready, left = True, left - (time.monotonic() - began)
        sent = (one.sent for own in work.revisions.values() for one in own)
        times = [one.submitted for one in sent if one.source == ONLINE and one.submitted]
        yield StudentProgress(
            issued.entrants[id].student,
            kept_standing(issued, id) if ready and work.handed_in else None,
            tuple(checks_of(work, number) for number in numbers),
            issued.settings.due.local(max(times)) if times else None,
        )


def answers_csv(issued: Issued) -> bytes:
    """Every check with its time, so that another copy of the folder gives the same marks."""
    rows = [
        (id, sent.code, sent.submitted.isoformat(timespec="microseconds"), field, typed)
        for id in issued.everyone
        for sent in issued.record.received(id)
        if sent.source == ONLINE and sent.submitted
        for field, typed in sent.answers.items()
    ]
    return csv_bytes([("student", "sheet", "submitted", "field", "answer"), *rows])
