"""Reading a batch of submissions. Whatever cannot be placed is listed, never dropped."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from autograder.base.errors import InputError, listed
from autograder.course.issuing.roster import Roster
from autograder.course.submissions.files import Found, Walk
from autograder.course.submissions.from_file import from_file
from autograder.course.submissions.intake import ClassSheets, Intake, Submission, Unmatched, joined
from autograder.course.submissions.senders import Sender, is_receipt, lms_sender
from autograder.course.submissions.times import instant


def read_submissions(
    paths: Iterable[Path],
    roster: Roster,
    fields: Mapping[str, Mapping[str, str]],
    codes: Mapping[str, str],
    *,
    decimal_comma: bool = False,
    sender: str | None = None,
) -> Intake:
    """`decimal_comma` is the marking's setting. `sender` handed in all of it, if that is known."""
    sheets = ClassSheets(roster, fields, codes, decimal_comma)
    parts = (part for path in paths for part in _from_path(path, sheets, sender))
    intake = _without_doubtful_senders(joined(parts))
    unique = {(one.student_id, one.digest): one for one in reversed(intake.submissions)}
    submissions = _oldest_first(list(reversed(unique.values())))
    notes = (*intake.notes, *_disagreement_notes(submissions))
    return Intake(tuple(_without_needless_holds(submissions)), intake.unmatched, notes)


def _from_path(path: Path, sheets: ClassSheets, student_id: str | None) -> Iterator[Intake]:
    """Read each file under a path. Raises InputError if none of them can be opened."""
    fault, useful = f"{path}: it holds no files. Check that it is the right one.", False
    for found in Walk(path):
        if not is_receipt(found.names[-1]):
            sender = _sender(found, sheets, student_id)
            part = from_file(found, sender, sheets, alone=found.source == str(path))
            fault = f"{found.source}: {found.fault}"
            useful = useful or not found.fault or bool(part.submissions)
            yield part
    if not useful:
        raise InputError(fault)


def _sender(found: Found, sheets: ClassSheets, student_id: str | None) -> Sender | None:
    if student_id is not None:
        return Sender(student_id, by_lms=True)
    return lms_sender(found.names, sheets.roster.lookup)


def _is_pdf(name: str) -> bool:
    return name.lower().endswith(".pdf")


def _without_doubtful_senders(intake: Intake) -> Intake:
    """Drop a sheet sent in by an unknown person, if its owner also handed in work."""

    def doubt(submission: Submission) -> str:
        return next((f["message"] for f in submission.flags if f["kind"] == "unknown-sender"), "")

    sure = {one.student_id for one in intake.submissions if not doubt(one)}
    kept, copies = [], []
    for one in intake.submissions:
        if doubt(one) and one.student_id in sure:
            reason = (
                f"it is the sheet of {one.student_id}, who handed in their own. Check who sent it."
            )
            copies.append(Unmatched(one.source, reason))
        else:
            kept.append(one)
    return Intake(tuple(kept), (*intake.unmatched, *copies), intake.notes)


def _oldest_first(submissions: list[Submission]) -> list[Submission]:
    """Sort the submissions that have a time. Those without one keep their places."""
    timed = [(instant(s.submitted), at) for at, s in enumerate(submissions) if s.submitted]
    ordered = list(submissions)
    for (_, place), (_, source) in zip(timed, sorted(timed), strict=True):
        ordered[place] = submissions[source]
    return ordered


def _without_needless_holds(submissions: Sequence[Submission]) -> Iterator[Submission]:
    """An empty box is not in doubt when another file of the batch answers it."""
    doubted = {one.student_id for one in submissions if one.held}
    answered: defaultdict[str, set[str]] = defaultdict(set)
    for one in submissions:
        if one.student_id in doubted:
            answered[one.student_id].update(one.answers)
    for one in submissions:
        elsewhere = answered[one.student_id] - one.answers.keys()
        held = {id_: reason for id_, reason in one.held.items() if id_ not in elsewhere}
        yield replace(one, held=held) if held != one.held else one


def _disagreement_notes(submissions: Sequence[Submission]) -> Iterator[str]:
    """Warn when a student's PDFs disagree and have no times to show which is the later."""
    latest: dict[str, Submission] = {}
    disagreeing = {}
    for one in submissions:
        if one.answers and one.submitted is None and _is_pdf(one.source):
            earlier = latest.get(one.student_id, one).answers
            if any(earlier.get(id_, text) != text for id_, text in one.answers.items()):
                disagreeing[one.student_id] = one.source
            latest[one.student_id] = one
    if disagreeing:
        which = listed(f"{source} for {id_}" for id_, source in disagreeing.items())
        yield f"Some students have several files that disagree. The last by name counts: {which}."
