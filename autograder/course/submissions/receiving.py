"""Taking submissions into the record."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from sys import intern

from autograder.base.errors import InputError, listed
from autograder.base.files import write_whole
from autograder.course.folder import FILES, GRADES, HANDED_IN, REPORT
from autograder.course.issued import Issued
from autograder.course.issuing.kept_keys import every_key, kept_problems
from autograder.course.issuing.saved_over import is_as_printed
from autograder.course.results.attempts import settled
from autograder.course.results.marking import work_of
from autograder.course.submissions.intake import ClassSheets, Intake, Submission
from autograder.course.submissions.outcomes import FileOutcome, note_files
from autograder.course.submissions.pdf.lost_signs import with_lost_signs_held
from autograder.course.submissions.sending.identity import with_one_account_each
from autograder.course.submissions.sending.lateness import take_worksheets
from autograder.course.submissions.sending.order import (
    by_student,
    not_yet_recorded,
    oldest_first,
    with_later_uploads,
)
from autograder.course.submissions.spreadsheets.rescaled import with_rescaled_held

_NOTHING_FOUND = (
    "no answers of this class were found in the files given. Check that they are saved."
)
_OWN = ("record*.sqlite", "grades-before-*.csv", f"{HANDED_IN}/*")
_MOST_LISTED = 10


@dataclass(frozen=True)
class Receipt:
    """`new` and `known` count submissions; `changed` names the settings that changed.

    `fruitless` says that there were new ones, but nothing in any of them could be read.
    """

    new: int = 0
    known: int = 0
    changed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    fruitless: bool = False
    forgotten: int = 0
    files: tuple[FileOutcome, ...] = ()


def receive(issued: Issued, paths: Sequence[Path]) -> Receipt:
    """Records all of it or none of it."""
    if not paths:
        return Receipt()
    record, sheets = issued.record, _class_sheets(issued)
    intake = _read(issued, paths, sheets, partial(_keep, issued))
    intake = with_one_account_each(intake, sheets, partial(_sources, issued))
    intake = with_rescaled_held(intake, partial(_keys, issued), sheets)
    checked = (
        with_lost_signs_held(one, issued.sheet(one.student_id), sheets)
        if one.signs_at_risk
        else one
        for one in intake.submissions
    )
    intake = replace(intake, submissions=tuple(checked))
    before = {id: _lapsed(issued, id) for id in _with_readings(issued, intake)}
    with record.transaction():
        new = _record_new(issued, intake.submissions, sheets)
        notes = [*intake.notes, *take_worksheets(issued, intake.worksheets)]
        record.set("unmatched", [[item.source, item.reason] for item in intake.unmatched])
        note_files(issued, intake)
    if not intake.submissions and not intake.worksheets:
        notes.insert(0, _NOTHING_FOUND)
    for id in before:
        if fields := [field for field in _lapsed(issued, id) if field not in before[id]]:
            notes.append(f"{id} has a newer answer to {listed(fields)}. It replaces your reading.")
    if dropped := sorted({one.student_id for one in new} - issued.entrants.keys()):
        notes.append(
            f"work from {listed(dropped)} was kept, but they stay dropped until you restore them."
        )
    fruitless = bool(new) and all(one.unreadable for one in new)
    return Receipt(len(new), len(intake.submissions) - len(new), (), tuple(notes), fruitless)


def forget(issued: Issued, paths: Sequence[Path]) -> int:
    """Take back what these files put in the record, as when they were the wrong ones."""
    if not paths:
        raise InputError("forgetting needs the files that were graded by mistake. Add them.")
    intake = _read(issued, paths, _class_sheets(issued))
    strays = {item.source for item in intake.unmatched}
    with issued.record.transaction():
        issued.record.set("unmatched", [u for u in unmatched_in(issued) if u[0] not in strays])
        return sum(map(issued.record.forget, intake.submissions))


def unmatched_in(issued: Issued) -> list[tuple[str, str]]:
    """(source, reason) for what could not be placed, among the files last given."""
    return [(source, reason) for source, reason in issued.record.setting("unmatched", [])]


def not_recorded(issued: Issued) -> list[str]:
    notes = [f"not recorded: {source}: {reason}" for source, reason in unmatched_in(issued)]
    return first_few(notes, f"that were not recorded are listed in {REPORT}")


def first_few(lines: Sequence[str], rest: str) -> list[str]:
    more = len(lines) - _MOST_LISTED
    return [*lines[:_MOST_LISTED], f"{more:,} more {rest}."] if more > 0 else list(lines)


def _record_new(
    issued: Issued, submissions: Sequence[Submission], sheets: ClassSheets
) -> list[Submission]:
    record, batch = issued.record, issued.record.next_batch()
    groups = defaultdict[tuple[str, ...], list[Submission]](list)
    for id, own in by_student(submissions).items():
        groups[tuple(issued.group_of(id))] += own
    new = []
    for members, own in groups.items():
        recorded = record.received(*members)
        new += not_yet_recorded(oldest_first(own), recorded, sheets)
        for known in with_later_uploads(own, recorded):
            record.revise(known)
    for one in new:
        record.receive(one, batch)
    return new


def _class_sheets(issued: Issued) -> ClassSheets:
    record = issued.record
    fields = {
        id: {intern(field): intern(unit) for field, unit in record.fields(id).items()}
        for id in issued.everyone
    }
    comma = all(rules.decimal_mark == "," for rules in issued.settings.rules)
    return ClassSheets(issued.roster, fields, record.codes(), comma, issued.wording)


def _read(
    issued: Issued,
    paths: Sequence[Path],
    sheets: ClassSheets,
    keep: Callable[[str, bytes], None] | None = None,
) -> Intake:
    from autograder.course.submissions.read import read_submissions

    # If the issued folder is swept up with the rest, its blank handouts are nobody's work.
    swept = any(issued.folder.resolve().is_relative_to(path.resolve()) for path in paths)
    is_own = partial(_is_own, issued) if swept else None
    return read_submissions(paths, sheets, keep=keep, is_own=is_own)


def _keep(issued: Issued, name: str, data: bytes) -> None:
    """So that a held answer can be seen on its page when the download is gone."""
    if not (path := issued.folder / HANDED_IN / name).exists():
        write_whole(path, data)


def _sources(issued: Issued, student_id: str) -> list[str]:
    return [one.source for one in issued.record.received(student_id)]


def _keys(issued: Issued, student_id: str) -> dict[str, float]:
    kept = every_key(kept_problems(issued.record, issued.entrant(student_id)))
    if kept and all(key.plain for key in kept.values()):
        return {id: key.value for id, key in kept.items()}
    fields = (item for task in issued.sheet(student_id).tasks for item in task.fields.items())
    return {id: float(f.value) for id, f in fields if not f.words and not f.value.symbols}


def _is_own(issued: Issued, source: str) -> bool:
    with suppress(OSError, ValueError):
        inside = Path(source).resolve().relative_to(issued.folder.resolve())
        fixed = str(inside) in (GRADES, REPORT, FILES) or any(map(inside.match, _OWN))
        return fixed or is_as_printed(issued, issued.folder / inside)
    return False


def _with_readings(issued: Issued, intake: Intake) -> list[str]:
    senders = dict.fromkeys(submission.student_id for submission in intake.submissions)
    decisions = {id: issued.record.decisions(*issued.group_of(id)) for id in senders}
    return [id for id, own in decisions.items() if any(d.action == "reading" for d in own)]


def _lapsed(issued: Issued, student_id: str) -> tuple[str, ...]:
    return settled(issued.sheet(student_id), work_of(issued, student_id)).lapsed
