"""Each student's number in Canvas or Moodle, where the roster or their files make it certain."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from autograder.base.errors import InputError
from autograder.course.issued import Issued
from autograder.course.issuing.roster import Roster, read_roster
from autograder.course.record.rows import Received
from autograder.course.submissions.sending.senders import account_in, canvas_upload
from autograder.course.tables.people import Person


def participants(issued: Issued) -> dict[str, str]:
    """Each student's Moodle number.

    Moodle numbers students afresh for each assignment, so the roster's numbers hold only until
    files come in under none of them.
    """
    listed = {s.id: n for s in issued.roster.students if (n := s.identifiers.get("participant"))}
    codes, shown, seen = issued.record.codes(), {}, set[str]()
    for id_ in issued.entrants:
        files = _by_number(issued, id_, "Moodle")
        seen.update(files)
        if len(files) == 1 and any(_is_own_sheet(one, codes) for one in files[min(files)]):
            shown[id_] = min(files)
    is_current = not seen or not seen.isdisjoint(listed.values())
    return _one_each({**shown, **listed} if is_current else shown)


def with_participants(issued: Issued) -> Roster:
    """The roster with Moodle's numbers, which are all that an anonymous worksheet shows."""
    numbers = {id_: {"participant": number} for id_, number in participants(issued).items()}
    return Roster(
        tuple(
            replace(student, identifiers={**student.identifiers, **numbers.get(student.id, {})})
            for student in issued.roster.students
        )
    )


def in_worksheet(issued: Issued, path: Path) -> tuple[dict[str, str], tuple[str, ...]]:
    """Each student's Moodle number as this worksheet has it, and notes on reading it."""
    worksheet = read_roster(path)
    rows = {row.identifiers.get("participant", ""): row for row in worksheet.students}
    if "" in rows:
        raise InputError(
            f'{path}: this is not a grading worksheet: it has no "Identifier" column. '
            'In the Moodle assignment, choose "Download grading worksheet".'
        )
    roster = with_participants(issued)
    is_known = any(s.identifiers.get("participant") in rows for s in roster.students)
    numbers = defaultdict(list)
    for number, row in rows.items():
        given = {k: v for k, v in row.identifiers.items() if is_known or k != "participant"}
        if id_ := roster.lookup.match(Person(given, row.name)).student_id:
            numbers[id_].append(number)
    if not numbers:
        raise InputError(
            f"{path}: this worksheet matches nobody who has a sheet. Check that it is this "
            "class's. If it hides the students' names, reveal their identities in Moodle, and "
            "download it again."
        )
    return {id_: own[0] for id_, own in numbers.items() if len(own) == 1}, worksheet.notes


def canvas_attachments(issued: Issued) -> dict[str, str]:
    """Canvas's name for the file that each student last sent, preferring one that was read."""
    codes, names, users = issued.record.codes(), {}, {}
    for id_, entrant in issued.entrants.items():
        files = _by_number(issued, id_, "Canvas")
        user = entrant.student.identifiers.get("canvas", id_)
        if user not in files and len(files) == 1:
            (only,) = files
            proved = any(_is_own_sheet(one, codes) for one in files[only])
            user = only if proved else user
        if user in files:
            last = max(files[user], key=lambda r: (r.batch, not r.unreadable, r.number))
            names[id_], users[id_] = canvas_upload(last.source) or "", user
    return {id_: names[id_] for id_ in _one_each(users)}


def _by_number(issued: Issued, student_id: str, system: str) -> dict[str, list[Received]]:
    files = defaultdict(list)
    for sent in issued.record.received(student_id):
        if (account := account_in(sent.source)) and account.system == system:
            files[account.number].append(sent)
    return dict(files)


def _is_own_sheet(sent: Received, codes: Mapping[str, str]) -> bool:
    """A name alone may be a namesake's. Format 1 kept no codes, but flagged any that was wrong."""
    if sent.flags:
        return False
    if sent.code:
        return sent.code in codes
    return bool(sent.answers) and sent.source.lower().endswith(".pdf")


def _one_each(numbers: Mapping[str, str]) -> dict[str, str]:
    counts = Counter(numbers.values())
    return {id_: number for id_, number in numbers.items() if counts[number] == 1}
