"""Which student an LMS's user is, and which of their grades the LMS has yet to be given.

A grade waits for as long as it differs from the last that the LMS accepted. So the queue is the
record itself: nothing is lost to a restart, and an override or a regrade joins it unasked.
"""

import secrets
import time
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from autograder.base.limits import LONGEST_ID
from autograder.course.folder import locked
from autograder.course.issued import Issued, open_issued
from autograder.course.issuing.issue import add_student
from autograder.course.issuing.roster import Student
from autograder.course.online.links import tokens_for
from autograder.course.online.sitting import Sitting
from autograder.course.pool import Pool
from autograder.course.record.store import Record, storable
from autograder.course.results.standings import kept_standing, mark_class, mark_stamps
from autograder.course.stamps import digest

_MARKING_TIME = 1.0  # Seconds for which one look at the queue may keep a worker from the students.
_FIRST_WAIT, _LONGEST_WAIT = 30, 3600  # Seconds before a refused grade is tried again.
_ONE_USER = "WHERE platform = ? AND subject = ?"


class LmsUser(NamedTuple):
    """`subject` is the LMS's lasting name for them, and `line_item` where their grade goes."""

    platform: str
    subject: str
    name: str
    identifiers: Mapping[str, str]
    line_item: str


class Delivery(NamedTuple):
    """`receipt` is kept once the LMS has it: what it was worked out from, then the grade itself."""

    platform: str
    subject: str
    line_item: str
    score: float
    out_of: float
    receipt: str


def activity_code(record: Record) -> str:
    """Ties an LMS's activity to this folder, so last week's never gets this week's grades."""
    if not record.setting("activity code", ""):
        with record.transaction():
            record.set("activity code", record.setting("activity code", "") or secrets.token_hex(5))
    return str(record.setting("activity code"))


def admit(folder: Path, user: LmsUser) -> tuple[str, str] | None:
    """The student's id and link token. A newcomer is issued a sheet. None if they may have none."""
    with open_issued(folder, quick=True) as issued:
        record, who = issued.record, (user.platform, user.subject)
        known = record.ask(f"SELECT student FROM lti_users {_ONE_USER}", *who)
        id = known[0][0] if known else _first_launch(issued, user)
        if id is None or id in record.dropped():
            return None
        if user.line_item:
            record.ask(
                f"UPDATE lti_users SET line_item = ?, sent = '', tries = 0, retry = 0 {_ONE_USER} "
                "AND line_item != ?",
                *(user.line_item, *who, user.line_item),
            )
        return id, tokens_for(record, [id])[id]


def _first_launch(issued: Issued, user: LmsUser) -> str | None:
    """A sheet goes to one account only, and never by a name or a near match."""
    record, fits = issued.record, _on_roster(issued, user) or _newly_issued(issued, user)
    if len(fits) != 1:
        return None
    (id,) = fits
    with record.transaction():
        if record.ask("SELECT 1 FROM lti_users WHERE student = ?", id):
            return None
        columns = "lti_users (platform, subject, student, line_item)"
        record.ask(f"INSERT INTO {columns} VALUES (?, ?, ?, '')", user.platform, user.subject, id)
    return id


def _newly_issued(issued: Issued, user: LmsUser) -> set[str]:
    usable = (text for text in user.identifiers.values() if len(text) <= LONGEST_ID)
    id = storable(next(usable, f"lti-{digest(user.platform, user.subject)[:10]}"))
    student = Student(id, storable(user.name[:200]), user.identifiers or {"id": id})
    with locked(issued.folder):
        if issued.record.entrants(id):
            return set()
        add_student(issued.folder, student)
    return set(issued.record.entrants(id))


def _on_roster(issued: Issued, user: LmsUser) -> set[str]:
    """A roster's plain id column may hold a number, a username or an address."""

    def fits(student: Student, kind: str, text: str) -> bool:
        own = (student.identifiers.get(kind, ""), student.identifiers.get("id", ""))
        return text.casefold() in map(str.casefold, own)

    students, given = issued.roster.students, user.identifiers.items()
    return {one.id for one in students for kind, text in given if fits(one, kind, text)}


def waiting_grades(folder: Path, platform: str, now: datetime) -> list[Delivery]:
    """Some of those that are due to be tried. Ask again until there are none."""
    deliveries, stop = [], time.monotonic() + _MARKING_TIME
    with open_issued(folder, quick=True) as issued:
        rows = issued.record.ask(
            "SELECT subject, student, line_item, sent FROM lti_users "
            "WHERE platform = ? AND line_item != '' AND retry <= ?",
            *(platform, now.timestamp()),
        )
        dropped, stamps = issued.record.dropped(), mark_stamps(issued, [row[1] for row in rows])
        for subject, id, line_item, sent in rows:
            stamp, _, last = sent.partition(" ")
            if stamp == stamps[id] or id in dropped or _is_secret(Sitting(issued, id, now)):
                continue
            mark_class(issued, Pool(), [id])
            standing = kept_standing(issued, id)
            # As in a gradebook file, work that is missing or in review has no grade yet.
            final = standing.status == "graded" and standing.out_of > 0
            grade = f"{standing.score} {standing.out_of}" if final else last
            points = float(standing.score), float(standing.out_of)
            delivery = Delivery(platform, subject, line_item, *points, f"{stamps[id]} {grade}")
            if grade == last:
                note_delivered(issued.record, delivery)
            else:
                deliveries.append(delivery)
            if time.monotonic() > stop:
                break
    return deliveries


def _is_secret(sitting: Sitting) -> bool:
    """In a test, the gradebook must not give the feedback that the page withholds."""
    return sitting.rules.feedback == "none" and not (sitting.is_late or sitting.solutions_are_out)


def note_delivered(record: Record, delivery: Delivery) -> None:
    record.ask(
        f"UPDATE lti_users SET sent = ?, tries = 0, retry = 0, fault = '' {_ONE_USER} "
        "AND line_item = ?",
        *(delivery.receipt, delivery.platform, delivery.subject, delivery.line_item),
    )


def note_refused(record: Record, delivery: Delivery, fault: str, now: datetime) -> None:
    """Each wait is twice the last."""
    record.ask(
        "UPDATE lti_users SET fault = ?, retry = ? + min(?, ? << min(tries, 10)), "
        f"tries = tries + 1 {_ONE_USER}",
        *(fault, now.timestamp(), _LONGEST_WAIT, _FIRST_WAIT, delivery.platform, delivery.subject),
    )


def passback_faults(record: Record) -> dict[str, int]:
    """How many grades each fault is holding up."""
    return dict(record.ask("SELECT fault, count(*) FROM lti_users WHERE fault != '' GROUP BY 1"))
