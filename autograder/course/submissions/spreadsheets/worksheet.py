"""Moodle's grading worksheet, which says what its zip does not: drafts and lateness."""

import re

from autograder.course.issuing.roster import Roster
from autograder.course.submissions.intake import Intake, MoodleStatus, Worksheet
from autograder.course.submissions.spreadsheets.times import read_times
from autograder.course.tables.headings import folded
from autograder.course.tables.people import People
from autograder.course.tables.read import InputTable

# A status is a few parts joined by dashes: "Submitted for grading - 2 days 3 hours late - Graded".
_DRAFT = re.compile(r"draft|entwurf|brouillon|borrador|rascunho|bozza|concept", re.IGNORECASE)
_LATE = re.compile(r"(?:^| - )((?:\d+ [a-z]+ )+)late\b")
_HAS_DEADLINE = re.compile(r"\blate\b|overdue|extension granted", re.IGNORECASE)
_ENGLISH = re.compile(r"Submitted|Draft|No submission|Reopened|No attempt")
_SECONDS = {"year": 365 * 86_400, "day": 86_400, "hour": 3_600, "min": 60, "sec": 1}
_STATUS = ("status", "statut", "estado", "stato")


def worksheet_in(table: InputTable, roster: Roster) -> Intake | None:
    people, headings = People(table), [folded(heading) for heading in table.header]
    status_at = next((at for at, heading in enumerate(headings) if heading in _STATUS), None)
    if not people.is_worksheet or status_at is None:
        return None
    rows = list(table.rows())
    time_at = next((at for at, h in enumerate(headings) if h == "lastmodifiedsubmission"), None)
    said = [row.cells[status_at] for row in rows]
    modified = ["" if time_at is None else row.cells[time_at] for row in rows]
    times, persons = read_times(modified).certain, list(map(people.person, rows))
    has_deadline = any(map(_HAS_DEADLINE.search, said))
    numbers = [person.identifiers.get("participant", "") for person in persons]
    statuses = (
        MoodleStatus(number, bool(_DRAFT.match(text)), times.get(time), _late(text, has_deadline))
        for number, text, time in zip(numbers, said, modified, strict=True)
        if time != "-" and not text.startswith(("No ", "Reopened"))
    )
    on_roster = any(roster.lookup.match(person).student_id for person in persons)
    worksheet = Worksheet(frozenset(numbers), tuple(statuses), on_roster)
    note = (
        f"{table.source}: lateness is read only from a worksheet in English. "
        "Set your language in Moodle to English, and download it again."
    )
    notes = table.notes if any(map(_ENGLISH.match, said)) else (*table.notes, note)
    return Intake(notes=notes, worksheets=(worksheet,))


def _late(status: str, has_deadline: bool) -> int | None:
    if not (late := _LATE.search(status)):
        return 0 if has_deadline else None
    parts = re.findall(r"(\d+) (year|day|hour|min|sec)", late[1])
    return sum(int(count) * _SECONDS[unit] for count, unit in parts)
