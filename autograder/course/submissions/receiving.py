"""Taking submissions into the record."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from sys import intern

from autograder.base.errors import InputError, listed
from autograder.course.folder import GRADES, REPORT
from autograder.course.issued import Issued
from autograder.course.issuing.saved_over import is_as_printed
from autograder.course.results.attempts import settled
from autograder.course.results.marking import work_of
from autograder.course.submissions.intake import Intake

_NOTHING_FOUND = (
    "no answers of this class were found in the files given. Check that they are saved."
)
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


def receive(issued: Issued, paths: Sequence[Path]) -> Receipt:
    """Records all of it or none of it."""
    if not paths:
        return Receipt()
    record, intake = issued.record, _read(issued, paths)
    before = {id: _lapsed(issued, id) for id in _with_readings(issued, intake)}
    with record.transaction():
        batch = record.next_batch()
        new = [one for one in intake.submissions if record.receive(one, batch)]
        record.set("unmatched", [[item.source, item.reason] for item in intake.unmatched])
    notes = list(intake.notes) if intake.submissions else [_NOTHING_FOUND, *intake.notes]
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
    intake = _read(issued, paths)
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


def _read(issued: Issued, paths: Sequence[Path]) -> Intake:
    from autograder.course.submissions.read import read_submissions

    record = issued.record
    fields = {
        id: {intern(field): intern(unit) for field, unit in record.fields(id).items()}
        for id in issued.everyone
    }
    comma = all(rules.decimal_mark == "," for rules in issued.settings.rules)
    intake = read_submissions(paths, issued.roster, fields, record.codes(), decimal_comma=comma)
    if not any(issued.folder.resolve().is_relative_to(path.resolve()) for path in paths):
        return intake
    # The issued folder was swept up with the rest. Its blank handouts are nobody's work.
    submissions = tuple(one for one in intake.submissions if not _is_own(issued, one.source))
    unmatched = tuple(one for one in intake.unmatched if not _is_own(issued, one.source))
    return replace(intake, submissions=submissions, unmatched=unmatched)


def _is_own(issued: Issued, source: str) -> bool:
    with suppress(OSError, ValueError):
        inside = Path(source).resolve().relative_to(issued.folder.resolve())
        fixed = str(inside) in (GRADES, REPORT) or inside.match("record*.sqlite")
        return fixed or is_as_printed(issued, issued.folder / inside)
    return False


def _with_readings(issued: Issued, intake: Intake) -> list[str]:
    senders = dict.fromkeys(submission.student_id for submission in intake.submissions)
    decisions = {id: issued.record.decisions(*issued.group_of(id)) for id in senders}
    return [id for id, own in decisions.items() if any(d.action == "reading" for d in own)]


def _lapsed(issued: Issued, student_id: str) -> tuple[str, ...]:
    return settled(issued.sheet(student_id), work_of(issued, student_id)).lapsed
