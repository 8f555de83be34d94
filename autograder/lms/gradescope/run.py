"""Inside Gradescope: mark one upload with the full grader, and write results.json."""

import json
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from pathlib import Path
from typing import Any

from autograder.base.errors import InputError
from autograder.base.files import write_whole
from autograder.course.due import Due
from autograder.course.issued import StoredSheet
from autograder.course.issuing.roster import Roster
from autograder.course.record.rows import Received
from autograder.course.results.marking import marked
from autograder.course.results.work import counted
from autograder.course.submissions.intake import ClassSheets, Intake, Submission
from autograder.course.submissions.pdf.lost_signs import with_lost_signs_held
from autograder.course.submissions.read import read_submissions
from autograder.course.submissions.sending.order import held_where_unordered
from autograder.course.submissions.spreadsheets.times import instant
from autograder.course.tables.people import Person
from autograder.documents.sheet import Sheet
from autograder.grading.marks import FieldMark, Marked
from autograder.grading.task import Task
from autograder.lms.gradescope.stored import restore_class
from autograder.quantities.display import digits
from autograder.wording import phrase

Json = Mapping[str, Any]


def results(folder: Path, metadata: Json, sheets: Mapping[str, StoredSheet]) -> Json:
    roster = Roster(tuple(sheet.entrant.student for sheet in sheets.values()))
    codes = {sheet.entrant.code: id_ for id_, sheet in sheets.items()}
    wording = next(iter(sheets.values())).settings.wording
    everyone = ClassSheets(roster, {}, codes, wording=wording)
    users = metadata.get("users") or []
    # An instructor's test run has no user, and is marked as whoever the sheet was issued to.
    senders = list(_students(users, roster)) if users else _owners(folder, everyone)
    reason = wording.text(phrase("gradescope.unknown-student" if users else "gradescope.no-user"))
    for student_id in senders:
        sheet = sheets[student_id].solved()
        units = {id_: f.box_unit for task in sheet.tasks for id_, f in task.fields.items()}
        comma = any(task.rules.decimal_mark == "," for task in sheet.tasks)
        own = replace(everyone, fields={student_id: units}, decimal_comma=comma)
        intake = _read(folder, own, student_id)
        if any(submission.answers for submission in intake.submissions):
            due, rules = _due(metadata, sheets[student_id].due), sheets[student_id].settings.rules
            received = [
                _received(with_lost_signs_held(one, sheet, own), metadata)
                for one in intake.submissions
            ]
            marks = marked(sheet, counted(units, received, (), due, rules))
            outcome = _marked(sheet, marks, len(intake.unmatched))
            return _or_earlier(outcome, sheet, marks, _earlier_score(metadata))
        why = next((one.unreadable for one in intake.submissions if one.unreadable), "")
        reason = wording.text(phrase("gradescope.unreadable", reason=why.partition(". ")[0]))
    earlier = _earlier_score(metadata)
    said = wording.text(phrase("gradescope.not-marked", reason=reason, earlier=earlier))
    return {"score": earlier, "output": said, "output_format": "text"}


def _students(users: Sequence[Json], roster: Roster) -> Iterator[str]:
    """A user's "id" is Gradescope's own. Students can edit their names, so those come last."""
    for user in users:
        given = {"email": user.get("email"), "number": user.get("sid")}
        known = {kind: str(text).strip() for kind, text in given.items() if text}
        match = roster.lookup.match(Person(known))
        if match.student_id is None and not match.candidates:
            checked = {kind: text for kind, text in known.items() if kind in roster.lookup.kinds}
            match = roster.lookup.match(Person(checked, str(user.get("name") or "")))
        if match.student_id is not None:
            yield match.student_id


def _owners(folder: Path, sheets: ClassSheets) -> list[str]:
    return [one.student_id for one in _read(folder, sheets).submissions]


def _read(folder: Path, sheets: ClassSheets, sender: str | None = None) -> Intake:
    try:
        intake = read_submissions([folder], sheets, sender=sender)
    except InputError:  # Nothing was uploaded.
        return Intake()
    return replace(intake, submissions=tuple(held_where_unordered(intake.submissions, sheets)))


def _due(metadata: Json, ours: Due) -> Due:
    """Gradescope's date is the one that the student sees, unless we have put theirs off further."""
    own = [user.get("assignment") or {} for user in metadata.get("users") or []]
    dates = (one.get("due_date") for one in [*own, metadata.get("assignment") or {}])
    theirs = next((Due(date) for date in dates if date), ours)
    return ours if ours.put_off and theirs.is_before(ours) else theirs


def _received(sent: Submission, metadata: Json) -> Received:
    created = metadata.get("created_at")
    time = datetime.fromisoformat(created) if created else None
    return Received(1, 1, sent.source, time, False, sent.unreadable, sent.answers, sent.held, ())


def _earlier_score(metadata: Json) -> float:
    """The previous score. Gradescope counts the last upload, so an unreadable one repeats it."""
    earlier = [
        one
        for one in metadata.get("previous_submissions") or []
        if one.get("score") is not None and not one.get("autograder_error")
    ]
    if not earlier:
        return 0
    return float(max(earlier, key=_time_of)["score"])


def _time_of(submission: Json) -> datetime:
    """As text, times on either side of a change of the clocks would be out of order."""
    return instant(datetime.fromisoformat(submission.get("submission_time") or "1970-01-01"))


def _or_earlier(outcome: Json, sheet: Sheet, marks: Marked, earlier: float) -> Json:
    """Gradescope counts the last upload, which must not cost marks if it is late or a retry."""
    best_counts = all(task.rules.counts == "best" for task in sheet.tasks)
    if earlier <= outcome["score"] or not (marks.days_late or best_counts):
        return outcome
    stands = sheet.wording.text(phrase("gradescope.earlier-stands"))
    return {**outcome, "score": earlier, "output": f"{outcome['output']} {stands}"}


def _marked(sheet: Sheet, marks: Marked, stray: int) -> Json:
    summary = phrase(
        "gradescope.summary",
        code=sheet.code,
        review=marks.to_review,
        penalty=digits(float(marks.penalty)) if marks.penalty else "",
        stray=stray,
    )
    return {
        "score": _points(marks.score),
        "output": sheet.wording.text(summary),
        "output_format": "text",
        "tests": [
            _test(id_, marks.marks[id_], task, sheet) for task in sheet.tasks for id_ in task.fields
        ],
    }


def _test(field_id: str, mark: FieldMark, task: Task, sheet: Sheet) -> Json:
    """The student may upload again, so nothing here gives the key away."""
    message = mark.said(withhold=True)
    said = phrase("gradescope.answer", typed=mark.typed, read=mark.read, message=message)
    return {
        "name": field_id,
        "score": _points(mark.score),
        "max_score": 0 if task.bonus else _points(mark.out_of),
        "status": "passed" if mark.verdict in ("correct", "carried") else "failed",
        "output": sheet.wording.text(said),
        "output_format": "text",
        "extra_data": {"verdict": mark.verdict, "mistake": mark.mistake},
    }


def _points(amount: Fraction) -> float:
    return round(float(amount), 6)


def main(root: Path, class_file: Path) -> None:
    sheets = restore_class(json.loads(class_file.read_text(encoding="utf-8")))
    metadata = json.loads((root / "submission_metadata.json").read_text(encoding="utf-8"))
    outcome = results(root / "submission", metadata, sheets)
    write_whole(root / "results" / "results.json", json.dumps(outcome, indent=1).encode())


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
