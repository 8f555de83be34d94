"""Each student's number in Canvas or Moodle, from the roster or from the files they sent."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from autograder.base.errors import InputError
from autograder.course.issued import Issued
from autograder.course.issuing.roster import Roster, read_roster
from autograder.course.submissions.senders import canvas_upload, moodle_participant
from autograder.course.tables.people import Person


def participants(issued: Issued, worksheet: Path | None = None) -> dict[str, str]:
    """Each student's Moodle number.

    Moodle numbers students afresh for each assignment, so the roster's numbers are trusted least.
    """
    sent = dict(_sent_through_moodle(issued))
    listed = {s.id: n for s in issued.roster.students if (n := s.identifiers.get("participant"))}
    if any(listed.get(id_, number) != number for id_, number in sent.items()):
        listed = {}
    return {**listed, **sent, **(_in_worksheet(issued, worksheet) if worksheet else {})}


def with_participants(issued: Issued) -> Roster:
    """The roster with Moodle's numbers, which are all that an anonymous worksheet shows."""
    numbers = {id_: {"participant": number} for id_, number in participants(issued).items()}
    return Roster(
        tuple(
            replace(student, identifiers={**student.identifiers, **numbers.get(student.id, {})})
            for student in issued.roster.students
        )
    )


def canvas_attachments(issued: Issued) -> dict[str, str]:
    """Canvas's name for the file that each student last sent, preferring one that was read."""
    names = {}
    for id_ in issued.entrants:
        for sent in sorted(issued.record.received(id_), key=lambda r: (r.batch, not r.unreadable)):
            if name := canvas_upload(sent.source):
                names[id_] = name
    return names


def _sent_through_moodle(issued: Issued) -> Iterator[tuple[str, str]]:
    for id_ in issued.entrants:
        for sent in issued.record.received(id_):
            if number := moodle_participant(sent.source):
                yield id_, number


def _in_worksheet(issued: Issued, path: Path) -> dict[str, str]:
    rows = [row for row in read_roster(path).students if "participant" in row.identifiers]
    if not rows:
        raise InputError(
            f'{path}: this is not a grading worksheet: it has no "Identifier" column. '
            'In the Moodle assignment, choose "Download grading worksheet".'
        )
    lookup = issued.roster.lookup
    found = ((lookup.match(Person(row.identifiers, row.name)).student_id, row) for row in rows)
    return {id_: row.identifiers["participant"] for id_, row in found if id_ is not None}
